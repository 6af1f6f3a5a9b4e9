#include "importers/fastq/fastq_importer.h"

#include <algorithm>
#include <optional>
#include <string>
#include <utility>

#include "importers/fastq/clouds.h"
#include "importers/fastq/lanes.h"
#include "importers/fastq/pairs.h"
#include "importers/fastq/record_reader.h"
#include "storage/model/attributes.h"
#include "storage/model/fasta_header.h"
#include "storage/model/fastq_hints.h"
#include "storage/model/text.h"
#include "storage/model/unique_names.h"

namespace weft {
namespace fastq {
namespace {

class FastqImporter final : public Importer {
 public:
  explicit FastqImporter(const ImportContext& context)
      : context_(context),
        options_(context.options),
        paired_(options_.paired() || options_.clouds()),
        pairs_(context),
        lanes_(context),
        clouds_(context),
        names_(context.sink) {}

  Status Read(const InputFile& file) override {
    if (options_.clouds() && !std::exchange(begun_, true)) WEFT_TRY(clouds_.ReadWhitelist());
    context_.sink.KeepSegmentOrder();
    Diagnostics& diagnostics = context_.diagnostics;
    RecordReader reader(context_, file.lines);
    while (true) {
      const size_t number = pairs_.next_number();
      const Result<bool> more = reader.Next(record_);
      if (more.ok() && !*more) return paired_ ? pairs_.EndFile() : Status();
      const Location here = diagnostics.here();
      if (more.ok()) diagnostics.set_here(record_.where);
      WEFT_TRY(diagnostics.Recover(more.ok() ? AddRead() : more.status()));
      diagnostics.set_here(here);
      if (paired_ && pairs_.next_number() == number) pairs_.Skip();
    }
  }

  Status Finish() override {
    WEFT_TRY(pairs_.Finish());
    WEFT_TRY(lanes_.Finish());
    return clouds_.Finish();
  }

 private:
  Status AddRead() {
    WEFT_TRY(DescribeRead());
    const std::string name = read_.name();
    NameApart();
    if (options_.clouds() && pairs_.forward()) clouds_.TakeBarcode(pairs_.next_number(), read_);
    read_.set_length(read_.bases().size());
    WEFT_TRY(context_.sink.AddSegment(read_));
    WEFT_ASSIGN(const SegmentId id, context_.sink.Intern(read_.name()));
    if (options_.group_by_lane()) WEFT_TRY(lanes_.Add(id, record_.title));
    return paired_ ? Pair(id, name) : Status();
  }

  Status DescribeRead() {
    read_.Clear();
    const std::string_view title = Trim(record_.title);
    fasta::ReadHeader(title, read_);
    if (read_.name().empty()) return context_.diagnostics.Error("the read has no name");
    if (!read_.attributes().empty()) {
      const size_t begin = read_.name().size();
      const std::string_view spacing =
          title.substr(begin, title.size() - begin - read_.attributes(0).value().size());
      if (spacing != " ") AddHint(*read_.mutable_hints(), kSpacingHint, spacing);
    }
    if (record_.repeats_title) AddHint(*read_.mutable_hints(), kRepeatedTitleHint);
    read_.set_bases(record_.bases);
    if (!options_.drop_qualities()) {
      v1::Quality& quality = *read_.add_qualities();
      quality.set_type("Phred");
      quality.set_phred(record_.qualities);
    }
    return {};
  }

  // Mates often share a name, and nothing forbids other reads to.
  void NameApart() {
    std::string& name = *read_.mutable_name();
    const size_t size = name.size();
    const std::string_view side = pairs_.forward() ? "/1" : "/2";
    if (paired_ && !name.ends_with(side)) name += side;
    names_.MakeUnique(name);
    if (name.size() > size) AddHint(*read_.mutable_hints(), kSuffixHint, name.substr(size));
  }

  Status Pair(SegmentId id, std::string_view name) {
    if (pairs_.forward()) {
      pairs_.AddForward(id, name);
      return {};
    }
    WEFT_ASSIGN(const std::optional<ReadPair> pair, pairs_.AddReverse(id, name));
    if (pair && options_.clouds()) clouds_.Add(*pair);
    const std::string_view description = Trim(Trim(record_.title).substr(name.size()));
    if (!description.starts_with("1:N:") && !description.starts_with("1:Y:")) return {};
    return context_.diagnostics.Deviation(
        "read-number", "the file of reverse reads holds a read 1; give the forward file first");
  }

  ImportContext context_;
  const v1::ImportOptions& options_;
  bool paired_;
  bool begun_ = false;
  Pairs pairs_;
  Lanes lanes_;
  Clouds clouds_;
  UniqueNames names_;
  // Kept between reads to reuse their memory.
  Record record_;
  v1::Segment read_;
};

}  // namespace
}  // namespace fastq

bool LooksLikeFastq(std::string_view head) {
  head.remove_prefix(std::min(head.find_first_not_of(" \t\r\n"), head.size()));
  return head.starts_with('@');
}

std::unique_ptr<Importer> MakeFastqImporter(const ImportContext& context) {
  return std::make_unique<fastq::FastqImporter>(context);
}

}  // namespace weft
