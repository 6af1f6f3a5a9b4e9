#include "importers/vgp/vgp_importer.h"

#include <absl/strings/ascii.h>

#include <algorithm>
#include <optional>
#include <string>
#include <utility>

#include "importers/vgp/body_reader.h"
#include "importers/vgp/header.h"
#include "storage/model/text.h"

namespace weft {
namespace vgp {
namespace {

// The next line of `text` that is not blank, without leading blanks. Empty at the end.
std::string_view TakeLine(std::string_view& text) {
  text.remove_prefix(std::min(text.find_first_not_of(" \t\r\n"), text.size()));
  const std::string_view line = text.substr(0, text.find_first_of("\r\n"));
  text.remove_prefix(line.size());
  return line;
}

// Reads on to a line that holds something. False at the end of the file.
Result<bool> NextFilledLine(LineReader& lines, LineReader::Part& part) {
  for (;;) {
    WEFT_ASSIGN(const bool more, lines.NextPart(part));
    if (!more) return false;
    part.text = SkipBlanks(part.text);
    if (!part.text.empty() && !(part.last && Trim(part.text) == ".")) return true;
  }
}

ReaderResult MakeObjectReader(const OpenFile& file) {
  const Type type = file.dialect().type();
  if (HoldsSequences(type)) return MakeSequenceReader(file);
  if (HoldsMatches(type)) return MakeMatchReader(file);
  if (HoldsLists(type)) return MakeListReader(file);
  if (type == Type::kScf) return MakeJoinReader(file);
  if (type == Type::kBrm) return MakeMapReader(file);
  if (!file.dialect().lines().empty()) return std::unique_ptr<ObjectReader>();
  return file.context.diagnostics.ErrorAt(
      {file.context.diagnostics.here().file, 1},
      "Weft does not know this type of VGP file, and it has no schema");
}

class FileReader {
 public:
  FileReader(const ImportContext& context, const InputFile& input, RestatedSteps& restated_steps)
      : context_(context), input_(input), restated_steps_(restated_steps) {}

  Status Read() {
    WEFT_TRY(Advance());
    WEFT_ASSIGN(const std::string first_line, WholeLine());
    std::optional<Dialect> dialect = Dialect::FromFirstLine(first_line);
    if (!dialect) {
      return context_.diagnostics.Error("expected a line such as \"1 irp 1.0\", but found \"{}\"",
                                        Excerpt(first_line, 40));
    }
    AddHint(*input_.source.mutable_hints(), kOpeningHint, first_line);
    Header header(context_, input_.source, *std::move(dialect));
    WEFT_TRY(ReadHeader(header));
    return ReadBody(header);
  }

 private:
  Status Advance() {
    WEFT_ASSIGN(more_, NextFilledLine(input_.lines, part_));
    has_comments_ |= more_ && part_.text.starts_with('.');
    return {};
  }

  Result<std::string> WholeLine() {
    if (!more_) return std::string();
    std::string line(part_.text);
    if (part_.last) return line;
    WEFT_TRY(input_.lines.Next(part_.text).status());
    return line.append(part_.text);
  }

  Status ReadHeader(Header& header) {
    for (;;) {
      WEFT_TRY(Advance());
      if (!more_ || absl::ascii_isalpha(part_.text.front())) return {};
      if (part_.text.front() == '$') {
        return context_.diagnostics.Error(
            "the file is binary ONEcode, which Weft does not read: convert it to text with "
            "ONEview");
      }
      WEFT_ASSIGN(const std::string line, WholeLine());
      WEFT_TRY(context_.diagnostics.Recover(
          line.starts_with('.') ? AddLineNote(context_, line, nullptr) : header.Read(line)));
    }
  }

  Status ReadBody(const Header& header) {
    const Dialect& dialect = header.dialect();
    OpenFile file{context_, input_.source.name(), header, restated_steps_,
                  ChoosePrefix(dialect.type())};
    WEFT_ASSIGN(std::unique_ptr<ObjectReader> objects, MakeObjectReader(file));
    BodyReader body(file, std::move(objects), input_.lines);
    while (more_) {
      WEFT_TRY(context_.diagnostics.Recover(body.Read(part_)));
      WEFT_TRY(Advance());
    }
    WEFT_TRY(body.Finish());
    Hints& hints = *input_.source.mutable_hints();
    if (!file.prefix.empty()) AddHint(hints, kPrefixHint, file.prefix);
    const bool later_references = dialect.later() && !header.references().empty();
    if (body.beyond_draft() || has_comments_ || later_references || dialect.type() == Type::kOther)
      AddHint(hints, kBeyondDraftHint);
    return header.CheckSizes(body.tally());
  }

  // The first file's objects are named by their numbers alone.
  std::string ChoosePrefix(Type type) const {
    const GraphSink& sink = context_.sink;
    uint64_t earlier = HoldsLists(type)
                           ? sink.Count(v1::RECORD_KIND_PATH) + sink.Count(v1::RECORD_KIND_GROUP)
                           : sink.Count(KindOfObjects(type));
    if (type == Type::kScf) earlier += sink.Count(v1::RECORD_KIND_FEATURE);
    if (earlier == 0) return "";
    const std::string_view name = BaseName(input_.source.name());
    const std::string_view stem = name.substr(0, name.rfind('.'));
    std::string prefix = fmt::format("{}:", stem);
    const bool taken = std::ranges::any_of(sink.sources(), [&](const v1::Source& source) {
      return FindHint(source.hints(), kPrefixHint) == prefix;
    });
    return taken ? fmt::format("{}.{}:", stem, sink.sources().size() + 1) : prefix;
  }

  const ImportContext& context_;
  const InputFile& input_;
  RestatedSteps& restated_steps_;
  LineReader::Part part_;
  bool more_ = false;
  bool has_comments_ = false;
};

class VgpImporter final : public Importer {
 public:
  explicit VgpImporter(const ImportContext& context) : context_(context) {}

  Status Read(const InputFile& file) override {
    file.source.mutable_format()->assign(kFormat);
    context_.sink.KeepSegmentOrder();
    return FileReader(context_, file, restated_steps_).Read();
  }

 private:
  ImportContext context_;
  RestatedSteps restated_steps_;
};

}  // namespace
}  // namespace vgp

bool LooksLikeVgp(std::string_view head) {
  return vgp::Dialect::FromFirstLine(vgp::TakeLine(head)).has_value();
}

std::unique_ptr<Importer> MakeVgpImporter(const ImportContext& context) {
  return std::make_unique<vgp::VgpImporter>(context);
}

FileReferences FindVgpReferences(std::string_view head) {
  const std::optional<vgp::Dialect> dialect = vgp::Dialect::FromFirstLine(vgp::TakeLine(head));
  if (!dialect) return {};
  std::vector<vgp::Reference> all;
  for (std::string_view line = vgp::TakeLine(head); !line.empty() && !absl::ascii_isalpha(line[0]);
       line = vgp::TakeLine(head)) {
    if (line[0] == '$') return {};
    if (line[0] != '<' && line[0] != '>') continue;
    if (Result<vgp::Reference> parsed = vgp::Reference::Parse(line); parsed.ok())
      all.push_back(*std::move(parsed));
  }
  FileReferences found;
  for (const vgp::Reference& reference : vgp::NeededReferences(dialect->type(), all))
    found.needs.push_back(reference.name);
  for (const vgp::Reference& reference : all) {
    if (std::ranges::find(found.needs, reference.name) == found.needs.end())
      found.followed_by.push_back(reference.name);
  }
  return found;
}

}  // namespace weft
