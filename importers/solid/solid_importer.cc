#include "importers/solid/solid_importer.h"

#include <algorithm>
#include <optional>
#include <string>

#include "importers/solid/detection.h"
#include "importers/solid/metadata.h"
#include "importers/solid/read_line.h"
#include "importers/solid/read_names.h"
#include "importers/solid/read_values.h"
#include "importers/solid/references.h"
#include "storage/model/attributes.h"
#include "storage/model/edges.h"
#include "storage/model/solid_read.h"
#include "storage/model/text.h"

namespace weft {
namespace solid {
namespace {

// Names such as HG002#1#chr1 hold "#", so only one that starts a word starts a comment. The name on
// a ##contig line may even start with it.
MetadataLine WithoutComment(MetadataLine line) {
  const size_t comment = std::min(line.value.find(" #"), line.value.find("\t#"));
  if (line.key != "contig") line.value = Trim(line.value.substr(0, comment));
  return line;
}

// Turns the lines of one file into records.
class FileReader {
 public:
  FileReader(const ImportContext& context, ReadNames& names, v1::Source& source)
      : sink_(context.sink),
        diagnostics_(context.diagnostics),
        names_(names),
        source_(source),
        references_(context, metadata_),
        values_(metadata_, context.diagnostics) {}

  Status Take(std::string_view line) {
    const size_t indent = line.find_first_not_of(" \t");
    if (indent == std::string_view::npos) return {};
    return line[indent] == '#' ? AddNote(line.substr(0, indent), line.substr(indent + 1))
                               : AddRead(line);
  }

 private:
  Status AddNote(std::string_view indent, std::string_view text) {
    v1::Note note;
    note.set_kind(v1::Note::KIND_COMMENT);
    note.set_format(std::string(kFormat));
    if (text.starts_with('#')) {
      text.remove_prefix(1);
      const MetadataLine line(text);
      WEFT_TRY(TakeMetadata(WithoutComment(line)));
      note.set_kind(line.key == "history" ? v1::Note::KIND_PROVENANCE : v1::Note::KIND_HEADER);
      if (line.key == "history") SetProvenance(line.value, *note.mutable_provenance());
    }
    note.set_text(std::string(text));
    if (!indent.empty()) AddHint(*note.mutable_hints(), kIndentHint, indent);
    if (reads_ > 0) AddHint(*note.mutable_hints(), kAfterHint, std::to_string(reads_));
    return sink_.Add(note);
  }

  static void SetProvenance(std::string_view command, v1::Provenance& step) {
    step.set_program(std::string(command.substr(0, command.find_first_of(" \t"))));
    step.set_command(std::string(command));
  }

  // Metadata among the reads, as in files that were joined, holds from there on.
  Status TakeMetadata(const MetadataLine& line) {
    const bool assumed_code = !metadata_.states_code;
    WEFT_TRY(metadata_.Apply(line, diagnostics_));
    const bool governs_reads = line.key == "type" || line.key == "contig" ||
                               line.key == "color-code" || line.key == "primer-base" ||
                               line.key == "line-order" || line.key.starts_with("max-");
    if (reads_ == 0 || !governs_reads) return {};
    if (assumed_code && metadata_.code != ColourCode()) {
      return diagnostics_.Error("##color-code must come before the reads that it encodes");
    }
    references_.Forget();
    order_ = {};
    if (!FindHint(source_.hints(), kMixedHint)) AddHint(*source_.mutable_hints(), kMixedHint);
    return diagnostics_.Deviation("late-metadata",
                                  "##{} follows reads, and holds only for those after it",
                                  Excerpt(line.key));
  }

  Status AddRead(std::string_view line) {
    WEFT_TRY(ParseReadLine(line, diagnostics_, read_));
    WEFT_ASSIGN(const uint64_t index, values_.Check(read_));
    WEFT_ASSIGN(const SegmentId reference, references_.Resolve(index));
    read_.mutable_segment()->assign(sink_.Name(reference));
    AddCodingHints();
    WEFT_TRY(CheckEnd(index, reference));
    WEFT_ASSIGN(const std::string facing, ReferenceBases(reference));
    DeriveAttributes(facing, read_);
    WEFT_TRY(values_.CheckMismatches(read_));

    const FragmentKey key(index, read_.interval().begin(), read_.read());
    WEFT_ASSIGN(const SegmentId id, Store());
    const bool needs_mate = !metadata_.incomplete_mates && FindLineAttribute(read_, "c") != nullptr;
    WEFT_ASSIGN(const std::optional<SegmentId> mate, names_.Pair(id, needs_mate));
    return order_.Next(metadata_.order, key, id, mate, diagnostics_);
  }

  void AddCodingHints() {
    Hints& hints = *read_.mutable_hints();
    if (metadata_.code != ColourCode()) AddHint(hints, kCodeHint, metadata_.code.digits());
    const auto primer = metadata_.primer_bases.find(PrimerSet(read_.read()));
    if (primer != metadata_.primer_bases.end()) AddHint(hints, kPrimerHint, {&primer->second, 1});
  }

  Status CheckEnd(uint64_t index, SegmentId reference) {
    const auto contig = metadata_.contigs.find(index);
    const bool listed = contig != metadata_.contigs.end();
    uint64_t length = listed ? contig->second.length.value_or(UINT64_MAX) : UINT64_MAX;
    if (!listed || sink_.HasBases(reference))
      length = std::min(length, sink_.Length(reference).value_or(UINT64_MAX));
    if (read_.interval().end() <= length) return {};
    return diagnostics_.Deviation("past-reference", "the read ends at {}, past the {} bases of {}",
                                  read_.interval().end(), length, Excerpt(read_.segment()));
  }

  // Empty unless the reference has a base for each position of the read.
  Result<std::string> ReferenceBases(SegmentId reference) {
    const Range range = ToRange(read_.interval());
    if (!sink_.HasBases(reference) || range.end > sink_.Length(reference).value_or(0))
      return std::string();
    if (range.size() != FindLineAttribute(read_, "g")->value().size()) return std::string();
    return sink_.ReadBases(reference, range);
  }

  Result<SegmentId> Store() {
    names_.MakeUnique(read_);
    segment_.Clear();
    segment_.set_name(read_.read());
    values_.Fill(read_, segment_);
    const uint64_t length = segment_.bases().size();
    SetInterval({0, length}, *read_.mutable_read_interval());
    if (length == ToRange(read_.interval()).size()) {
      read_.mutable_alignment()->set_cigar(std::to_string(length) + 'M');
    }
    WEFT_TRY(sink_.AddSegment(segment_));
    WEFT_TRY(sink_.Add(read_));
    ++reads_;
    return sink_.Intern(read_.read());
  }

  GraphSink& sink_;
  Diagnostics& diagnostics_;
  ReadNames& names_;
  v1::Source& source_;
  Metadata metadata_;
  References references_;
  ReadValues values_;
  OrderCheck order_;
  uint64_t reads_ = 0;
  // Kept between lines to reuse their memory.
  v1::Placement read_;
  v1::Segment segment_;
};

class SolidImporter final : public Importer {
 public:
  explicit SolidImporter(const ImportContext& context) : context_(context), names_(context) {}

  Status Read(const InputFile& file) override {
    Diagnostics& diagnostics = context_.diagnostics;
    if (const std::string_view relative = FindRelative(file.head); !relative.empty()) {
      return diagnostics.Error("the file is {}; of the GFF family, Weft reads only SOLiD GFF 0.2",
                               relative);
    }
    context_.sink.KeepSegmentOrder();
    FileReader reader(context_, names_, file.source);
    for (std::string_view line;;) {
      WEFT_ASSIGN(const bool more, file.lines.Next(line));
      if (!more) return {};
      WEFT_TRY(diagnostics.Recover(reader.Take(line)));
    }
  }

  Status Finish() override { return names_.Finish(); }

 private:
  ImportContext context_;
  ReadNames names_;
};

}  // namespace
}  // namespace solid

bool LooksLikeSolid(std::string_view head) { return solid::HasSolidMarks(head); }

std::unique_ptr<Importer> MakeSolidImporter(const ImportContext& context) {
  return std::make_unique<solid::SolidImporter>(context);
}

}  // namespace weft
