#include "importers/gfa2/file_reader.h"

#include <absl/strings/ascii.h>

#include <algorithm>
#include <array>
#include <utility>

#include "importers/gfa2/columns.h"
#include "importers/gfa2/shape.h"
#include "storage/model/attributes.h"
#include "storage/model/gfa_syntax.h"
#include "storage/model/text.h"

namespace weft::gfa2 {
namespace {

constexpr size_t kChunkBytes = size_t{64} << 10;

bool IsGroupCode(std::string_view code) {
  return code == "O" || code == "U" || code == "PO" || code == "PU";
}

bool IsCoreCode(std::string_view code) {
  constexpr std::array<std::string_view, 6> kCodes = {"H", "S", "F", "E", "G", "L"};
  return IsGroupCode(code) || std::ranges::count(kCodes, code) > 0;
}

// Joins the words of a typed line with tabs, but a group's members with spaces.
std::string JoinTypedWords(Fields words) {
  std::string line(words[0]);
  bool in_tags = false;
  for (size_t index = 1; index < words.size(); ++index) {
    const bool tag = IsShapedLikeTag(words[index]);
    const bool continues = !tag && (in_tags || (IsGroupCode(words[0]) && index > 2));
    line.append(continues ? " " : "\t").append(words[index]);
    in_tags |= tag;
  }
  return line;
}

// Moves the members that stand in columns of their own from the front of `tags` to `members`.
bool TakeTabbedMembers(bool oriented, std::string& tags, std::string& members) {
  std::string_view rest = tags;
  for (std::string_view ahead = rest; !ahead.empty(); rest = ahead) {
    const std::string_view field = gfa::TakeTabbedField(ahead);
    if (field.empty() || field.find_first_of(": ") != field.npos ||
        (oriented && !IsReference(field))) {
      break;
    }
    members.append(" ").append(field);
  }
  const size_t taken = tags.size() - rest.size();
  tags.erase(0, taken);
  return taken > 0;
}

}  // namespace

FileReader::FileReader(const ImportContext& context, const InputFile& file, TextSpool& spool,
                       GroupTable& groups)
    : context_(context),
      diagnostics_(context.diagnostics),
      file_(file),
      spool_(spool),
      groups_(groups),
      shape_(ShapeOfHead(file.head).dialect) {}

Result<HeldLines> FileReader::Read() {
  while (true) {
    const bool within_line = !part_.last;  // After an error.
    WEFT_ASSIGN(const bool more, file_.lines.NextPart(part_));
    if (!more) break;
    if (!within_line) WEFT_TRY(diagnostics_.Recover(ReadLine()));
  }
  WEFT_TRY(FlushHeld());
  WEFT_TRY(diagnostics_.Recover(CheckDialectRules()));
  held_.file = diagnostics_.here().file;
  held_.dialect = dialect();
  file_.source.mutable_format()->assign(FormatName(dialect()));
  return std::move(held_);
}

Status FileReader::ReadLine() {
  if (part_.last && Trim(part_.text).empty()) return {};
  WEFT_TRY(Tidy());
  const std::string_view code = part_.text.substr(0, part_.text.find('\t'));
  if (code == "S") return ReadSegment();
  if (IsGroupCode(code)) {
    const Dialect own = code.size() == 2 ? Dialect::kDaf : Dialect::kGfa2;
    if (!shape_) shape_ = own;
    if (shape_ == own) return ReadGroup(std::string(code));
  }
  WEFT_ASSIGN(const std::string_view line, Rest());
  if (line.find('\0') != std::string_view::npos)
    return diagnostics_.Error("the line holds zero bytes; the file is damaged or is not text");
  if (line.starts_with('#')) return AddNote(v1::Note::KIND_COMMENT, line.substr(1));
  if (line == "H" || line.starts_with("H\t")) return ReadHeader(line.substr(1));
  return ReadOther(line);
}

Status FileReader::Tidy() {
  const std::string_view text = part_.text;
  const std::string_view body = text.substr(std::min(text.find_first_not_of(" \t"), text.size()));
  const std::string_view code = body.substr(0, body.find_first_of(" \t"));
  if (!IsCoreCode(code)) return {};
  if (body.substr(code.size()).starts_with(' ')) {
    WEFT_ASSIGN(const std::string_view line, Rest());
    SplitWords(line, fields_);
    joined_ = JoinTypedWords(fields_);
    part_.text = joined_;
    return diagnostics_.Deviation("spaces-for-tabs", "the columns are separated by spaces");
  }
  part_.text = body;
  // Spaces are part of a text tag.
  const std::string_view last = body.substr(body.rfind('\t') + 1);
  if (part_.last && !(IsShapedLikeTag(last) && (last[3] == 'Z' || last[3] == 'J')))
    part_.text = body.substr(0, body.find_last_not_of(' ') + 1);
  if (part_.text.size() == text.size()) return {};
  return diagnostics_.Deviation("stray-blanks", "the line starts or ends with blanks");
}

Status FileReader::ReadSegment() {
  WEFT_TRY(TakeColumn("S", "identifier").status());
  WEFT_ASSIGN(const std::string name, TakeColumn("S", "length"));
  WEFT_ASSIGN(const std::string length, TakeColumn("S", "sequence"));
  const bool absent = part_.text == "*" || part_.text.starts_with("*\t");
  if (IsShapedLikeTag(part_.text)) return diagnostics_.Error("the S line has no sequence column");
  uint64_t bases = 0;
  context_.sink.DiscardBases();
  const Result<std::string> tags = StreamColumn([&](std::string_view text) {
    if (absent) return Status();
    if (!std::ranges::all_of(text, absl::ascii_isalpha)) {
      if (!std::ranges::all_of(text, absl::ascii_isgraph))
        return diagnostics_.Error("the sequence has a space or an unprintable character");
      if (!odd_bases_at_) odd_bases_at_ = diagnostics_.here();
    }
    bases += text.size();
    return context_.sink.AppendBases(text);
  });
  Status outcome = tags.status();
  if (outcome.ok() && !absent && bases == 0)
    outcome = diagnostics_.Deviation("empty-sequence", "the sequence is empty rather than *");
  if (outcome.ok()) outcome = AddSegment(name, length, bases, *tags);
  if (!outcome.ok()) context_.sink.DiscardBases();
  return outcome;
}

Status FileReader::AddSegment(std::string_view name, std::string_view length, uint64_t bases,
                              std::string_view tags) {
  WEFT_TRY(CheckId(name, diagnostics_));
  WEFT_TRY(CheckTags(tags, diagnostics_));
  WEFT_ASSIGN(const uint64_t stated, ReadNumber(length, "length", diagnostics_));
  const uint64_t actual = bases == 0 ? stated : bases;
  if (length == std::to_string(actual)) {
    WEFT_ASSIGN(const SegmentId id, context_.sink.Intern(name));
    return context_.sink.AddPlainSegment(id, actual, tags);
  }
  if (stated != actual && !odd_length_at_) odd_length_at_ = diagnostics_.here();
  v1::Segment segment;
  segment.mutable_name()->assign(name);
  segment.set_length(actual);
  ParseTagText(tags, *segment.mutable_attributes());
  AddHint(*segment.mutable_hints(), kLengthHint, length);
  return context_.sink.AddSegment(segment);
}

Status FileReader::ReadGroup(std::string_view code) {
  WEFT_TRY(TakeColumn(code, "identifier").status());
  WEFT_ASSIGN(const std::string name, TakeColumn(code, "members"));
  WEFT_TRY(CheckId(name, diagnostics_));
  GroupLine line{diagnostics_.here(), *shape_, {}, {}};
  std::string members;
  bool evenly_spaced = true;
  const auto spool = [&](size_t size) {
    const std::string_view chunk = std::string_view(members).substr(0, size);
    evenly_spaced &= !chunk.empty() && Trim(chunk) == chunk && chunk.find("  ") == chunk.npos;
    if (!Trim(chunk).empty()) {
      WEFT_ASSIGN(line.chunks.emplace_back(), spool_.Append(chunk));
    }
    members.erase(0, size + 1);
    return Status();
  };
  const auto take = [&](std::string_view text) {
    members += text;
    const size_t last_space = members.rfind(' ');
    WEFT_TRY(
        context_.limits.name_bytes.Check(members.size() - std::min(last_space + 2, members.size()))
            .WithContext(diagnostics_.Describe(line.where)));
    return members.size() < kChunkBytes || last_space == members.npos ? Status()
                                                                      : spool(last_space);
  };
  WEFT_ASSIGN(line.tags, StreamColumn(take));
  const bool single = line.chunks.empty() && members.find(' ') == members.npos;
  if (single && TakeTabbedMembers(code == "O", line.tags, members))
    WEFT_TRY(diagnostics_.Deviation("tabs-for-spaces", "members are separated by tabs"));
  WEFT_TRY(spool(members.size()));
  if (line.chunks.empty()) return diagnostics_.Error("the {} line has no members", code);
  if (!evenly_spaced)
    WEFT_TRY(diagnostics_.Deviation("stray-blanks", "members are not separated by single spaces"));
  WEFT_TRY(CheckTags(line.tags, diagnostics_));
  return groups_.Add(name == "*" ? "" : name, code.back() == 'O', std::move(line));
}

Status FileReader::ReadHeader(std::string_view tags) {
  WEFT_TRY(CheckTags(tags, diagnostics_));
  v1::Note note;
  ParseTagText(tags, *note.mutable_attributes());
  for (const v1::Attribute& tag : note.attributes()) {
    if (tag.name() == "VN" && !version_) {
      version_ = tag.value();
      version_at_ = diagnostics_.here();
    } else if (tag.name() == "VN" && version_ != tag.value()) {
      other_version_at_ = diagnostics_.here();
    } else if (tag.name() == "TS") {
      WEFT_ASSIGN(const uint64_t spacing, ReadNumber(tag.value(), "trace spacing", diagnostics_));
      if (held_.spacing != 0 && held_.spacing != spacing)
        return diagnostics_.Error("TS is {} here but {} before", spacing, held_.spacing);
      held_.spacing = spacing;
    }
  }
  note.set_kind(v1::Note::KIND_HEADER);
  note.mutable_format()->assign(FormatName(dialect()));
  return context_.sink.Add(note);
}

Status FileReader::ReadOther(std::string_view line) {
  const std::string_view code = line.substr(0, line.find('\t'));
  if (!shape_) {
    Split(line, '\t', fields_);
    shape_ = DialectOfLine(fields_);
  }
  const bool daf = dialect() == Dialect::kDaf;
  if (code == "E" || code == "F" || code == "G" || (code == "L" && daf)) return Hold(line);
  if (code == "P" && daf) return diagnostics_.Error("a group line starts with PO or PU, not P");
  if (!shape_ && !early_line_at_ && (code == "L" || code == "P"))
    early_line_at_ = diagnostics_.here();
  Split(line, '\t', fields_);
  if (IsGfa1Line(fields_) || DialectOfLine(fields_)) {
    WEFT_TRY(diagnostics_.Deviation("foreign-line", "{} has no {} lines; it is kept but not read",
                                    FormatName(dialect()), code));
  } else if (!absl::ascii_isalpha(line[0]) && !Trim(line).starts_with('#')) {
    WEFT_TRY(diagnostics_.Deviation("unknown-line", "the line does not start with a letter"));
  }
  return AddNote(v1::Note::KIND_UNKNOWN_LINE, line);
}

Status FileReader::AddNote(v1::Note::Kind kind, std::string_view text) {
  v1::Note note;
  note.set_kind(kind);
  note.mutable_format()->assign(FormatName(dialect()));
  note.mutable_text()->assign(text);
  return context_.sink.Add(note);
}

Status FileReader::Hold(std::string_view line) {
  batch_.append(std::to_string(diagnostics_.here().line)).append("\t").append(line).append("\n");
  return batch_.size() < kChunkBytes ? Status() : FlushHeld();
}

Status FileReader::FlushHeld() {
  if (batch_.empty()) return {};
  batch_.pop_back();
  WEFT_ASSIGN(held_.chunks.emplace_back(), spool_.Append(batch_));
  batch_.clear();
  return {};
}

Status FileReader::CheckDialectRules() {
  const bool daf = dialect() == Dialect::kDaf;
  if (early_line_at_ && daf)
    return diagnostics_.ErrorAt(*early_line_at_, "the line is no L, PO or PU line of daf");
  if (other_version_at_ && daf)
    return diagnostics_.ErrorAt(*other_version_at_, "VN differs from an earlier one");
  if (other_version_at_ || (version_ && *version_ != Version(dialect()))) {
    WEFT_TRY(diagnostics_.DeviationAt(other_version_at_.value_or(version_at_), "odd-version",
                                      "the lines are {}, whose VN is {}", FormatName(dialect()),
                                      Version(dialect())));
  }
  if (daf && odd_length_at_) {
    WEFT_TRY(diagnostics_.DeviationAt(*odd_length_at_, "length-mismatch",
                                      "the length is not the sequence's, which $ counts from"));
  }
  if (!daf || !odd_bases_at_) return {};
  return diagnostics_.DeviationAt(*odd_bases_at_, "odd-sequence",
                                  "the sequence has characters other than letters");
}

Result<std::string> FileReader::TakeColumn(std::string_view code, std::string_view what) {
  const size_t tab = part_.text.find('\t');
  if (tab == std::string_view::npos)
    return diagnostics_.Error("the {} line has no {} column", code, what);
  std::string column(part_.text.substr(0, tab));
  part_.text.remove_prefix(tab + 1);
  return column;
}

Result<std::string> FileReader::StreamColumn(Visitor<std::string_view> visit) {
  while (true) {
    const size_t size = std::min(part_.text.find('\t'), part_.text.size());
    WEFT_TRY(visit(part_.text.substr(0, size)));
    part_.text.remove_prefix(size);
    if (part_.last || !part_.text.empty()) break;
    WEFT_TRY(file_.lines.NextPart(part_).status());
  }
  WEFT_ASSIGN(const std::string_view rest, Rest());
  return std::string(rest);
}

Result<std::string_view> FileReader::Rest() {
  if (part_.last) return part_.text;
  joined_ = std::string(part_.text);
  std::string_view rest;
  WEFT_TRY(file_.lines.Next(rest).status());
  joined_ += rest;
  part_ = {joined_, true};
  return part_.text;
}

Dialect FileReader::dialect() const {
  if (shape_) return *shape_;
  const std::string& requested = context_.options.format();
  const bool daf = requested.empty() ? version_ == Version(Dialect::kDaf) : requested == "daf";
  return daf ? Dialect::kDaf : Dialect::kGfa2;
}

}  // namespace weft::gfa2
