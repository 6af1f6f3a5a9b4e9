#include "importers/fastq/clouds.h"

#include <algorithm>
#include <optional>
#include <string>

#include "importers/fastq/group_writer.h"
#include "storage/model/attributes.h"
#include "storage/model/colour_code.h"
#include "storage/model/text.h"

namespace weft::fastq {
namespace {

// The bases after the barcode come from a random primer, and are too error-prone to keep.
constexpr size_t kSpacerBases = 7;

// The tags are those that 10x Genomics' own software writes to BAM.
void MoveToTags(std::string& values, std::string_view barcode_tag, std::string_view spacer_tag,
                Attributes& attributes) {
  const std::string_view all = values;
  AddAttribute(attributes, barcode_tag, "Z", all.substr(0, kBarcodeBases));
  AddAttribute(attributes, spacer_tag, "Z", all.substr(kBarcodeBases, kSpacerBases));
  values.erase(0, kBarcodeBases + kSpacerBases);
}

}  // namespace

Status Clouds::ReadWhitelist() {
  for (const std::string& entry : context_.options.barcode_whitelist()) {
    // A suffix such as "-1" numbers the library.
    const std::string_view bases = Trim(std::string_view(entry).substr(0, entry.find('-')));
    if (bases.size() != kBarcodeBases || !HasOnlyPlainBases(bases)) {
      return Status::InvalidInput(
          fmt::format("the whitelist's barcode \"{}\" is not {} of A, C, G and T", Excerpt(entry),
                      kBarcodeBases));
    }
    valid_.insert(RawBarcode::Of(bases).bits);
  }
  return {};
}

void Clouds::TakeBarcode(size_t number, v1::Segment& read) {
  raw_.resize(number + 1);
  if (read.bases().size() < kBarcodeBases + kSpacerBases) return;
  raw_[number] = RawBarcode::Of(read.bases());
  MoveToTags(*read.mutable_bases(), "RX", "TR", *read.mutable_attributes());
  for (v1::Quality& quality : *read.mutable_qualities()) {
    MoveToTags(*quality.mutable_phred(), "QX", "TQ", *read.mutable_attributes());
  }
}

void Clouds::Add(const ReadPair& pair) { pairs_.push_back(pair); }

Status Clouds::Finish() {
  if (context_.options.barcode_whitelist().empty()) valid_ = FrequentBarcodes(raw_);
  std::vector<Member> members;
  for (const ReadPair& pair : pairs_) {
    if (const std::optional<Barcode> barcode = raw_[pair.number].Corrected(valid_)) {
      members.push_back({*barcode, pair.forward, pair.reverse});
    }
  }
  std::ranges::stable_sort(members, {}, &Member::barcode);
  for (size_t next = 0; next < members.size();) {
    const Barcode barcode = members[next].barcode;
    GroupWriter cloud(context_.sink, "cloud", SpellBarcode(barcode));
    for (; next < members.size() && members[next].barcode == barcode; ++next) {
      WEFT_TRY(cloud.Add(members[next].forward));
      WEFT_TRY(cloud.Add(members[next].reverse));
    }
    WEFT_TRY(cloud.Flush());
  }
  return ReportUnassigned(pairs_.size() - members.size());
}

Status Clouds::ReportUnassigned(size_t count) const {
  // Every run has such pairs, so they are no reason to refuse a file.
  if (count == 0 || context_.options.strict()) return {};
  Diagnostics& diagnostics = context_.diagnostics;
  return diagnostics.DeviationAt({diagnostics.here().file, 0}, "no-barcode",
                                 "{} of {} pairs have no valid barcode, and are in no cloud", count,
                                 pairs_.size());
}

}  // namespace weft::fastq
