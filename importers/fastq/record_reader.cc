#include "importers/fastq/record_reader.h"

#include <algorithm>
#include <utility>

#include "storage/model/text.h"

namespace weft::fastq {
namespace {

// Old Illumina software writes "." for N.
bool IsBase(char base) {
  return (base >= 'A' && base <= 'Z') || (base >= 'a' && base <= 'z') || base == '.';
}

bool IsQuality(char quality) { return quality >= '!' && quality <= '~'; }

bool AreColours(std::string_view line) {
  return line.size() > 1 && line.find_first_not_of("0123.", 1) == std::string_view::npos;
}

}  // namespace

Status RecordReader::Advance() {
  do {
    WEFT_ASSIGN(const bool more, lines_.Next(line_));
    line_ = more ? Trim(line_) : std::string_view();
    if (!more) break;
  } while (line_.empty());
  return {};
}

Result<bool> RecordReader::Next(Record& record) {
  do {
    WEFT_TRY(Advance());
    if (line_.empty()) return false;
  } while (lost_ && line_[0] != '@');
  lost_ = true;
  if (line_[0] != '@') {
    return diagnostics_.Error("expected a title that starts with \"@\", but found \"{}\"",
                              Excerpt(line_));
  }
  record.title = line_.substr(1);
  record.where = diagnostics_.here();
  WEFT_TRY(ReadBases(record));
  WEFT_TRY(ReadSeparator(record));
  WEFT_TRY(ReadQualities(record));
  lost_ = false;
  return true;
}

Status RecordReader::ReadBases(Record& record) {
  record.bases.clear();
  while (true) {
    WEFT_TRY(Advance());
    if (line_.empty()) {
      return diagnostics_.ErrorAt(record.where,
                                  "the file ends before the \"+\" line of read \"{}\"",
                                  Excerpt(record.title));
    }
    if (line_[0] == '+') return {};
    const auto odd = std::ranges::find_if_not(line_, IsBase);
    if (odd != line_.end()) {
      if (AreColours(line_)) {
        return diagnostics_.Error(
            "the read is in colour space, which Weft reads only as SOLiD GFF");
      }
      return diagnostics_.Error("expected bases or a \"+\" line, but found \"{}\" in \"{}\"",
                                Excerpt({&*odd, 1}), Excerpt(line_));
    }
    WEFT_TRY(limits_.line_bytes.Check(record.bases.size() + line_.size()));
    record.bases += line_;
  }
}

Status RecordReader::ReadSeparator(Record& record) {
  const std::string_view title = line_.substr(1);
  record.repeats_title = !title.empty();
  if (title.empty() || title == record.title) return {};
  return diagnostics_.Error("the \"+\" line names \"{}\", but the title is \"{}\"", Excerpt(title),
                            Excerpt(record.title));
}

Status RecordReader::ReadQualities(Record& record) {
  record.qualities.clear();
  while (record.qualities.size() < record.bases.size()) {
    WEFT_TRY(Advance());
    const size_t count = record.qualities.size() + line_.size();
    if (line_.empty() || count > record.bases.size()) {
      // A line that overshoots after a short one is most likely the next record's.
      return diagnostics_.ErrorAt(record.where, "read \"{}\" has {} bases but {} qualities",
                                  Excerpt(record.title), record.bases.size(),
                                  record.qualities.empty() ? count : record.qualities.size());
    }
    const auto odd = std::ranges::find_if_not(line_, IsQuality);
    if (odd != line_.end()) {
      return diagnostics_.Error("qualities run from \"!\" to \"~\", but the line holds \"{}\"",
                                Excerpt({&*odd, 1}));
    }
    record.qualities += line_;
  }
  return {};
}

}  // namespace weft::fastq
