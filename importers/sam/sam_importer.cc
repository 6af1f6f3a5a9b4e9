#include "importers/sam/sam_importer.h"

#include <algorithm>
#include <vector>

#include "importers/sam/record_reader.h"
#include "importers/sam/record_source.h"
#include "storage/model/cigar.h"
#include "storage/model/text.h"

namespace weft {
namespace sam {
namespace {

bool IsBam(std::string_view head) { return head.starts_with("BAM\1"); }

// FASTQ starts with '@' too.
bool IsHeaderLine(const std::vector<std::string_view>& fields) {
  constexpr std::string_view kTagged[] = {"@HD", "@SQ", "@RG", "@PG"};
  if (fields.size() < 2) return false;
  return fields[0] == "@CO" ||
         (std::ranges::find(kTagged, fields[0]) != std::end(kTagged) && fields[1].find(':') == 2);
}

// A long read's qualities may lie past the head.
bool IsRecordLine(const std::vector<std::string_view>& fields) {
  return fields.size() >= 10 && ParseUnsigned(fields[1]) && ParseUnsigned(fields[3]) &&
         ParseUnsigned(fields[4]) && (fields[5] == "*" || Cigar::Parse(fields[5])) &&
         ParseUnsigned(fields[7]) && ParseSigned(fields[8]);
}

class SamImporter final : public Importer {
 public:
  explicit SamImporter(const ImportContext& context) : context_(context) {}

  Status Read(const InputFile& file) override {
    context_.sink.KeepSegmentOrder();
    file.source.set_format("sam");
    InputHeader header(context_);
    RecordReader records(context_, header);
    const auto add = [&](bam1_t& record) { return records.Add(record); };
    WEFT_TRY(IsBam(file.head) ? ReadBam(context_, file.bytes, header, add)
                              : ReadSamText(context_, file.lines, header, add));
    WEFT_TRY(records.Finish());
    return header.DefineReferences();
  }

 private:
  ImportContext context_;
};

}  // namespace
}  // namespace sam

bool LooksLikeSam(std::string_view head) {
  if (sam::IsBam(head)) return true;
  head.remove_prefix(std::min(head.find_first_not_of(" \t\r\n"), head.size()));
  std::vector<std::string_view> fields;
  Split(head.substr(0, head.find_first_of("\r\n")), '\t', fields);
  return sam::IsHeaderLine(fields) || sam::IsRecordLine(fields);
}

std::unique_ptr<Importer> MakeSamImporter(const ImportContext& context) {
  return std::make_unique<sam::SamImporter>(context);
}

}  // namespace weft
