#include "importers/gaf1999/parser.h"

#include <algorithm>
#include <string>
#include <utility>
#include <vector>

#include "storage/model/gaf_conventions.h"
#include "storage/model/text.h"

namespace weft::gaf {
namespace {

// Takes the first blank-separated field off `line`.
std::string_view TakeField(std::string_view& line) {
  line.remove_prefix(std::min(line.size(), line.find_first_not_of(" \t")));
  const std::string_view field = line.substr(0, line.find_first_of(" \t"));
  line.remove_prefix(field.size());
  return field;
}

bool ReadProvenance(std::string_view text, v1::Note& note) {
  std::vector<std::string_view> fields;
  Split(text, '\t', fields);
  if (fields.size() != 4) return false;
  v1::Provenance& step = *note.mutable_provenance();
  step.mutable_program()->assign(fields[0]);
  step.mutable_version()->assign(fields[1]);
  step.mutable_date()->assign(fields[2]);
  step.mutable_command()->assign(fields[3]);
  note.set_kind(v1::Note::KIND_PROVENANCE);
  return true;
}

}  // namespace

bool IsObjectKey(std::string_view key) {
  return key == "contig" || key == "overlap" || key == "constraint" || key == "relation" ||
         key == "info";
}

void Parser::SkipObject() {
  while (!lexer_.Peek().empty() && !IsObjectKey(lexer_.PeekKey())) {
    while (!lexer_.PeekOnLine().empty()) lexer_.Advance(lexer_.PeekOnLine().size());
  }
}

Result<Header> Parser::ParseKey() {
  Header header;
  header.where = diagnostics().here();
  header.order = next_order_++;
  WEFT_ASSIGN(header.type, lexer_.TakeKey());
  return header;
}

Result<Header> Parser::ParseHeader(size_t numbers) {
  WEFT_ASSIGN(Header header, ParseKey());
  std::string_view line = lexer_.PeekOnLine();
  const std::string_view first = TakeField(line);
  bool all_numbers = true;
  for (size_t i = 0; i < numbers; ++i) {
    const std::string_view field = TakeField(line);
    all_numbers = all_numbers && ParseSigned(field.substr(0, field.find('<')));
  }
  if (all_numbers || !ParseSigned(first.substr(0, first.find('<')))) {
    header.name = first;
    lexer_.Advance(first.size());
    WEFT_TRY(lexer_.Check(context_.limits.name_bytes, header.name.size()));
    if (!IsUtf8(header.name))
      return diagnostics().Error("the name \"{}\" is not UTF-8", Excerpt(header.name));
  }
  WEFT_ASSIGN(header.id, TakeOnLine("an id"));
  return header;
}

Result<uint64_t> Parser::TakeOnLine(std::string_view what) {
  if (lexer_.PeekOnLine().empty())
    return diagnostics().Error("expected {}, but the line ends", what);
  return lexer_.TakeCount(what);
}

Result<Reference> Parser::ParseReference(const Header& header) {
  Reference reference;
  const bool anonymous = lexer_.Peek().starts_with('(');
  reference.lines_down = static_cast<uint32_t>(
      std::min<uint64_t>(diagnostics().here().line - header.where.line, UINT32_MAX));
  if (!anonymous) {
    WEFT_ASSIGN(reference.id, lexer_.TakeCount("a contig and its range, such as 3(1,25)"));
  }
  WEFT_TRY(lexer_.Expect("("));
  WEFT_ASSIGN(const uint64_t from, lexer_.TakeCount("a position"));
  WEFT_TRY(lexer_.Expect(","));
  WEFT_ASSIGN(const uint64_t to, lexer_.TakeCount("a position"));
  WEFT_TRY(lexer_.Expect(")"));
  if (from == 0 || to == 0)
    return diagnostics().Error("the range ({},{}) has a 0, but positions count from 1", from, to);
  reference.reverse = from > to;
  reference.range = {std::min(from, to) - 1, std::max(from, to)};
  return reference;
}

Result<Score> Parser::ParseScore() {
  Score score;
  WEFT_ASSIGN(score.type, lexer_.TakeKey());
  score.value = lexer_.PeekWord();
  WEFT_TRY(lexer_.TakeReal("a score").status());
  return score;
}

Result<v1::Note> Parser::ParseInfo() {
  WEFT_ASSIGN(const Header header, ParseKey());
  std::string text = lexer_.TakeLine();
  if (text.starts_with(' ') || text.starts_with('\t')) text.erase(0, 1);
  v1::Note note;
  note.mutable_format()->assign(kFormat);
  if (header.type != kProvenanceType || !ReadProvenance(text, note)) {
    note.set_kind(v1::Note::KIND_COMMENT);
    note.set_text(std::move(text));
    if (!header.type.empty()) AddHint(*note.mutable_hints(), kTypeHint, header.type);
  }
  AddHint(*note.mutable_hints(), kOrderHint, std::to_string(header.order));
  return note;
}

Result<Overlap> Parser::ParseOverlap() {
  Overlap overlap;
  WEFT_ASSIGN(overlap.header, ParseHeader(1));
  bool has_spec = false;
  for (std::string_view key; (key = lexer_.PeekKey()) != "/overlap";) {
    if (key == "spec" && !std::exchange(has_spec, true)) {
      WEFT_TRY(lexer_.ExpectKey("spec"));
      WEFT_ASSIGN(overlap.first, ParseReference(overlap.header));
      WEFT_ASSIGN(overlap.second, ParseReference(overlap.header));
      if (overlap.first.id == Reference::kAnonymous || overlap.second.id == Reference::kAnonymous)
        return diagnostics().Error("<spec> needs the ids of two contigs");
    } else if (key == "align" && !overlap.align) {
      overlap.align_where = diagnostics().here();
      WEFT_TRY(lexer_.ExpectKey("align"));
      for (overlap.align.emplace(); lexer_.PeekKey().empty();) {
        WEFT_ASSIGN(overlap.align->emplace_back(), lexer_.TakeInteger("an index or </align>"));
        WEFT_TRY(lexer_.Check(context_.limits.line_bytes, overlap.align->size() * sizeof(int64_t)));
      }
      WEFT_TRY(lexer_.ExpectKey("/align"));
    } else if (key == "score") {
      WEFT_ASSIGN(overlap.scores.emplace_back(), ParseScore());
    } else {
      return lexer_.Unexpected("one <spec>, at most one <align>, <score> or </overlap>");
    }
  }
  WEFT_TRY(lexer_.ExpectKey("/overlap"));
  if (!has_spec)
    return diagnostics().ErrorAt(overlap.header.where, "overlap {} has no <spec>",
                                 overlap.header.id);
  return overlap;
}

Result<Constraint> Parser::ParseConstraint() {
  Constraint constraint;
  WEFT_ASSIGN(constraint.header, ParseKey());
  WEFT_ASSIGN(constraint.first, TakeOnLine("the id of a contig"));
  WEFT_ASSIGN(constraint.second, TakeOnLine("the id of a second contig"));
  WEFT_ASSIGN(constraint.relation, TakeOnLine("the id of a relation"));
  if (lexer_.PeekOnLine().empty() || lexer_.PeekOnLine().starts_with('<')) return constraint;
  const std::string_view flag = lexer_.PeekWord();
  constraint.must = flag == "must" || flag == "1";
  if (!constraint.must && flag != "may" && flag != "0") return lexer_.Unexpected("must or may");
  lexer_.Advance(flag.size());
  return constraint;
}

}  // namespace weft::gaf
