#include "importers/gfa/gfa_importer.h"

#include <algorithm>
#include <array>
#include <vector>

#include "importers/gfa/edge_lines.h"
#include "importers/gfa/field_checks.h"
#include "importers/gfa/line_cursor.h"
#include "importers/gfa/line_shapes.h"
#include "importers/gfa/path_lines.h"
#include "importers/gfa/read_lines.h"
#include "importers/gfa/segment_lines.h"
#include "storage/model/attributes.h"
#include "storage/model/text.h"

namespace weft {
namespace gfa {
namespace {

constexpr std::array<std::string_view, 3> kVersions = {"1.0", "1.1", "1.2"};
constexpr size_t kVersionWithWalks = 1;
constexpr size_t kVersionWithJumps = 2;

// "Q name >a<b" defines a rule, and a Z line is a walk that uses rules.
bool IsGrammarLine(std::string_view line) {
  return (line.starts_with("Q\t") || line.starts_with("Z\t")) &&
         (line.find("\t>") != std::string_view::npos || line.find("\t<") != std::string_view::npos);
}

// Sends each line of one file to the reader of its type.
class FileReader {
 public:
  FileReader(const ImportContext& context, LineReader& lines)
      : sink_(context.sink),
        diagnostics_(context.diagnostics),
        line_(lines, context),
        segments_(context),
        edges_(context),
        paths_(context) {}

  Status Read() {
    while (true) {
      WEFT_ASSIGN(const bool more, line_.NextLine());
      if (!more) break;
      WEFT_TRY(diagnostics_.Recover(ReadLine()));
    }
    WEFT_TRY(CheckVersion());
    WEFT_TRY(edges_.Finish());
    WEFT_TRY(paths_.Finish());
    return segments_.Finish();
  }

 private:
  Status ReadLine() {
    const LineShape* shape = FindShape(line_.text());
    if (shape == nullptr) return ReadOtherLine();
    const char type = shape->type;
    if (type == 'A' || type == 'a') return ReadAssemblerLine(*shape);
    if (!CanStream(*shape)) WEFT_TRY(line_.RequireAll());
    if (HasSpacesForTabs(line_.text(), *shape)) {
      WEFT_TRY(line_.RequireAll());
      WEFT_TRY(ReportSpaces());
      line_.Replace(WithTabs(line_.text(), *shape));
    }
    if ((type == 'P' || type == 'W') && PathLines::IsEmpty(type, line_.text().substr(1))) {
      WEFT_TRY(line_.RequireAll());
      WEFT_TRY(diagnostics_.Deviation("path-empty", "the path has no steps; it is kept as text"));
      return AddNote(v1::Note::KIND_UNKNOWN_LINE, line_.text());
    }
    line_.Skip(1);
    return ReadFields(type);
  }

  // Whether the line is complete, or has a long column whose start is at hand.
  bool CanStream(const LineShape& shape) const {
    if (line_.complete()) return true;
    if (shape.type != 'S' && shape.type != 'P' && shape.type != 'W') return false;
    const std::string_view text = line_.text().substr(0, size_t{32} << 10);
    return std::ranges::count(text, '\t') >= (shape.type == 'W' ? 6 : 2);
  }

  Status ReadFields(char type) {
    switch (type) {
      case 'S':
        return segments_.Read(line_);
      case 'L':
        return edges_.ReadLink(line_);
      case 'C':
        return edges_.ReadContainment(line_);
      case 'J':
        NeedVersion(kVersionWithJumps);
        return edges_.ReadJump(line_);
      case 'W':
        NeedVersion(kVersionWithWalks);
        return paths_.ReadWalk(line_);
      case 'P':
        WEFT_TRY(paths_.ReadPath(line_));
        if (paths_.had_jumps()) NeedVersion(kVersionWithJumps);
        return {};
      default:
        return ReadHeader(line_.text());
    }
  }

  Status ReadHeader(std::string_view tags) {
    WEFT_TRY(CheckTags(diagnostics_, 'H', tags));
    if (const std::optional<std::string_view> text = FindTagValue(tags, "VN:Z:")) {
      const size_t version = std::ranges::find(kVersions, *text) - kVersions.begin();
      if (version == kVersions.size()) {
        WEFT_TRY(diagnostics_.Deviation("version-unknown",
                                        "the version is \"{}\", but the lines are read as GFA 1",
                                        Excerpt(*text)));
      }
      stated_version_ = std::max(version, stated_version_.value_or(0));
    }
    v1::Note note = MakeNote(v1::Note::KIND_HEADER, "");
    ParseTagText(tags, *note.mutable_attributes());
    return sink_.Add(note);
  }

  Status ReadAssemblerLine(const LineShape& shape) {
    WEFT_TRY(line_.RequireAll());
    const bool spaced = HasSpacesForTabs(line_.text(), shape);
    const std::optional<v1::Placement> placement =
        ParseReadLine(spaced ? WithTabs(line_.text(), shape) : line_.text(), sink_);
    if (!placement) return ReadOtherLine();
    if (spaced) WEFT_TRY(ReportSpaces());
    return sink_.Add(*placement);
  }

  Status ReadOtherLine() {
    if (line_.text().find('\0') != std::string_view::npos) {
      return diagnostics_.Error("the line holds zero bytes; the file is damaged or is not text");
    }
    WEFT_TRY(line_.RequireAll());
    const std::string_view text = line_.text();
    if (Trim(text).empty()) return {};
    if (text.front() == '#') return AddNote(v1::Note::KIND_COMMENT, text.substr(1));
    if (IsGrammarLine(text)) {
      return diagnostics_.Error(
          "Weft does not read grammar-compressed walks (Q and Z lines); expand them to W lines");
    }
    WEFT_TRY(diagnostics_.Deviation("unknown-line", "unknown line type \"{}\"; it is kept as text",
                                    Excerpt(text.substr(0, text.find('\t')), 20)));
    return AddNote(v1::Note::KIND_UNKNOWN_LINE, text);
  }

  Status ReportSpaces() {
    return diagnostics_.Deviation("spaces-for-tabs",
                                  "the fields are separated by spaces, not tabs");
  }

  void NeedVersion(size_t version) {
    if (version <= needed_version_) return;
    needed_version_ = version;
    needed_at_ = diagnostics_.here();
  }

  Status CheckVersion() {
    if (!stated_version_ || *stated_version_ >= needed_version_) return {};
    return diagnostics_.DeviationAt(needed_at_, "version-too-low",
                                    "the line needs GFA {}, but the header says {}",
                                    kVersions[needed_version_], kVersions[*stated_version_]);
  }

  static v1::Note MakeNote(v1::Note::Kind kind, std::string_view text) {
    v1::Note note;
    note.set_kind(kind);
    note.set_format("gfa");
    note.mutable_text()->assign(text);
    return note;
  }
  Status AddNote(v1::Note::Kind kind, std::string_view text) {
    return sink_.Add(MakeNote(kind, text));
  }

  GraphSink& sink_;
  Diagnostics& diagnostics_;
  LineCursor line_;
  SegmentLines segments_;
  EdgeLines edges_;
  PathLines paths_;
  std::optional<size_t> stated_version_;  // An index into kVersions.
  size_t needed_version_ = 0;
  Location needed_at_;
};

class GfaImporter final : public Importer {
 public:
  explicit GfaImporter(const ImportContext& context) : context_(context) {}

  Status Read(const InputFile& file) override {
    file.source.set_format("gfa");
    return FileReader(context_, file.lines).Read();
  }

 private:
  ImportContext context_;
};

// Stricter than the readers, so that prose does not pass.
bool IsTypicalLine(std::string_view line) {
  std::vector<std::string_view> words;
  SplitWords(line, words);
  if (words.size() < 2) return false;
  const auto is_sign = [&](size_t i) { return words[i] == "+" || words[i] == "-"; };
  switch (words[0].front()) {
    case 'H':
      return StartsLikeTag(words[1]);
    case 'S':
      return words.size() > 2 &&
             words[2].find_first_not_of("ACGTNacgtn*") == std::string_view::npos;
    case 'P':
      return words.size() > 2 && (words[2].ends_with('+') || words[2].ends_with('-'));
    case 'W':
      return words.size() > 6 && (words[6].front() == '>' || words[6].front() == '<');
    default:
      return words.size() > 4 && is_sign(2) && is_sign(4);
  }
}

}  // namespace
}  // namespace gfa

bool LooksLikeGfa(std::string_view head) {
  // An archive may hold GFA, but starts with zeros among its first bytes.
  if (head.substr(0, 128).find('\0') != std::string_view::npos && !gfa::FindShape(head))
    return false;
  for (bool first = true; !head.empty();) {
    const std::string_view line = head.substr(0, head.find_first_of("\r\n"));
    head.remove_prefix(std::min(line.size() + 1, head.size()));
    if (Trim(line).empty() || line.front() == '#') continue;
    const gfa::LineShape* shape = gfa::FindShape(line);
    if (shape != nullptr && shape->type != 'A' && shape->type != 'a') {
      if ((first && (line == "H" || line.substr(1).starts_with('\t'))) ||
          gfa::IsTypicalLine(line)) {
        return true;
      }
    }
    first = false;
  }
  return false;
}

std::unique_ptr<Importer> MakeGfaImporter(const ImportContext& context) {
  return std::make_unique<gfa::GfaImporter>(context);
}

}  // namespace weft
