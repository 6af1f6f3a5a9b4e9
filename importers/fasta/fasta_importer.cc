#include "importers/fasta/fasta_importer.h"

#include <algorithm>
#include <string>

#include "storage/model/attributes.h"
#include "storage/model/fasta_header.h"
#include "storage/model/gfa_syntax.h"
#include "storage/model/text.h"

namespace weft {
namespace fasta {
namespace {

class RecordReader {
 public:
  RecordReader(const ImportContext& context, LineReader& lines)
      : sink_(context.sink), diagnostics_(context.diagnostics), lines_(lines) {}

  Status Read() {
    LineReader::Part part;
    for (bool starts_line = true;; starts_line = part.last) {
      WEFT_ASSIGN(const bool more, lines_.NextPart(part));
      if (!more) return diagnostics_.Recover(EndRecord());
      const std::string_view start = starts_line ? Trim(part.text).substr(0, 1) : "";
      if (start == ">" || start == ";" || start == "#") {
        WEFT_ASSIGN(const std::string line, WholeLine(part));
        WEFT_TRY(start == ">" ? NextRecord(line) : AddComment(line));
      } else if (state_ != State::kSkipping) {
        WEFT_TRY(SkipRecordIfFailed(AddBases(part.text)));
      }
    }
  }

 private:
  enum class State : uint8_t { kBeforeFirst, kReading, kSkipping };

  // From after its marker.
  Result<std::string> WholeLine(LineReader::Part& part) {
    std::string line(part.text.substr(part.text.find_first_not_of(" \t") + 1));
    if (!part.last) {
      WEFT_TRY(lines_.Next(part.text).status());
      line += part.text;
      part.last = true;
    }
    return line;
  }

  Status NextRecord(std::string_view header) {
    WEFT_TRY(diagnostics_.Recover(EndRecord()));
    state_ = State::kReading;
    header_at_ = diagnostics_.here();
    length_ = 0;
    segment_.Clear();
    ReadHeader(header, segment_);
    return SkipRecordIfFailed(CheckName(segment_.name()));
  }

  Status CheckName(std::string_view name) {
    if (name.empty()) return diagnostics_.Error("the record has no name after its '>'");
    // Text copied from a web page has these in place of spaces.
    if (name.find("\u00a0") == std::string_view::npos) return {};
    return diagnostics_.Deviation("name-no-break-space",
                                  "the name \"{}\" holds a no-break space, which does not end it",
                                  Excerpt(name));
  }

  Status AddBases(std::string_view text) {
    while (!text.empty()) {
      const size_t size = gfa::AreLegalBases(text) ? text.size() : CountResidues(text);
      if (size > 0 && state_ == State::kBeforeFirst) {
        return diagnostics_.Error("expected a '>' line, but found \"{}\"", Excerpt(text));
      }
      if (size > 0) WEFT_TRY(sink_.AppendBases(text.substr(0, size)));
      length_ += size;
      const size_t next = std::min(text.find_first_not_of(" \t", size), text.size());
      if (next == 0) {
        return diagnostics_.Error(
            "the sequence holds \"{}\"{}", Excerpt(text.substr(0, 1)),
            text.front() == '>' ? "; was a file without a last newline joined to another?" : "");
      }
      text.remove_prefix(next);
    }
    return {};
  }

  // Alignments and proteins have '-' and '*' too.
  static size_t CountResidues(std::string_view text) {
    const auto is_residue = [](char c) { return gfa::IsLegalBase(c) || c == '-' || c == '*'; };
    return std::ranges::find_if_not(text, is_residue) - text.begin();
  }

  Status EndRecord() {
    if (state_ != State::kReading) return {};
    const Location here = diagnostics_.here();
    diagnostics_.set_here(header_at_);
    if (length_ == 0) segment_.set_length(0);
    Status outcome = sink_.SupplyBases(segment_);
    if (!outcome.ok()) sink_.DiscardBases();
    diagnostics_.set_here(here);
    return outcome;
  }

  Status SkipRecordIfFailed(Status outcome) {
    if (outcome.ok()) return outcome;
    sink_.DiscardBases();
    state_ = State::kSkipping;
    return diagnostics_.Recover(std::move(outcome));
  }

  Status AddComment(const std::string& text) {
    v1::Note note;
    note.set_kind(v1::Note::KIND_COMMENT);
    note.set_format("fasta");
    note.set_text(text);
    return sink_.Add(note);
  }

  GraphSink& sink_;
  Diagnostics& diagnostics_;
  LineReader& lines_;
  State state_ = State::kBeforeFirst;
  v1::Segment segment_;
  Location header_at_;
  uint64_t length_ = 0;
};

class FastaImporter final : public Importer {
 public:
  explicit FastaImporter(const ImportContext& context) : context_(context) {}

  Status Read(const InputFile& file) override { return RecordReader(context_, file.lines).Read(); }

  Status Finish() override {
    const auto is_fasta = [](const v1::Source& source) { return source.format() == "fasta"; };
    if (std::ranges::all_of(context_.sink.sources(), is_fasta)) context_.sink.KeepSegmentOrder();
    return {};
  }

 private:
  ImportContext context_;
};

}  // namespace
}  // namespace fasta

bool LooksLikeFasta(std::string_view head) {
  while (true) {
    head.remove_prefix(std::min(head.find_first_not_of(" \t\r\n"), head.size()));
    if (!head.starts_with(';') && !head.starts_with('#')) return head.starts_with('>');
    head.remove_prefix(std::min(head.find_first_of("\r\n"), head.size()));
  }
}

std::unique_ptr<Importer> MakeFastaImporter(const ImportContext& context) {
  return std::make_unique<fasta::FastaImporter>(context);
}

}  // namespace weft
