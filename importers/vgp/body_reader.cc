#include "importers/vgp/body_reader.h"

#include <algorithm>
#include <utility>

#include "storage/model/text.h"

namespace weft::vgp {
namespace {

// Whether such a line belongs to no object.
bool StandsAlone(Role role) {
  return role == Role::kGroup || role == Role::kOtherObject || role == Role::kTraceSpacing ||
         role == Role::kRecognitionSites;
}

}  // namespace

Status AddLineNote(const ImportContext& context, std::string_view line, const OpenFile* position) {
  const bool comment = line.starts_with('.');
  v1::Note note;
  note.set_kind(comment ? v1::Note::KIND_COMMENT : v1::Note::KIND_UNKNOWN_LINE);
  note.mutable_format()->assign(kFormat);
  note.mutable_text()->assign(line.substr(comment ? 1 : 0));
  if (position != nullptr) {
    position->AddPosition(*note.mutable_hints());
    // The objects after such a line repeat what it says.
    const LineType* type = position->dialect().Find(line.front());
    note.set_derived(type != nullptr &&
                     (type->role == Role::kTraceSpacing || type->role == Role::kRecognitionSites));
  }
  return context.sink.Add(note);
}

BodyReader::BodyReader(OpenFile& file, std::unique_ptr<ObjectReader> objects, LineReader& lines)
    : file_(file),
      diagnostics_(file.context.diagnostics),
      objects_(std::move(objects)),
      lines_(lines),
      groups_(file, tally_) {}

Status BodyReader::Read(LineReader::Part part) {
  const char letter = part.text.front();
  if (const LineType* type = file_.dialect().Find(letter)) {
    part.text.remove_prefix(1);
    return ReadLine(letter, *type, part);
  }
  std::string line(part.text);
  if (!part.last) {
    WEFT_TRY(lines_.Next(part.text).status());
    line += part.text;
  }
  if (letter == '.') {
    OpenFile after_open = file_;
    if (!open_.lines.empty()) after_open.objects += objects_->Size(open_.lines.front()->role());
    return AddLineNote(file_.context, line, &after_open);
  }
  if (std::string_view("12#@+%!<>=~").find(letter) != std::string_view::npos)
    return diagnostics_.Error("the header line \"{}\" comes after data", Excerpt(line, 40));
  return diagnostics_.Error("\"{}\" starts no line of this type of file ({})",
                            Excerpt({&letter, 1}), SuffixOf(file_.dialect().type()));
}

Status BodyReader::ReadLine(char letter, const LineType& type, LineReader::Part part) {
  const bool opens = objects_ != nullptr && objects_->Opens(type.role, open_);
  if (opens || StandsAlone(type.role)) WEFT_TRY(diagnostics_.Recover(Close()));
  if (opens) WEFT_TRY(diagnostics_.Recover(Open(type.role)));
  if (type.role == Role::kGroup) WEFT_TRY(diagnostics_.Recover(groups_.End()));

  if (storage_.size() == open_.lines.size()) storage_.emplace_back();
  Line& line = storage_[open_.lines.size()];
  line.type = &type;
  line.where = diagnostics_.here();
  const bool joins_object = opens || !open_.lines.empty();
  if (joins_object) open_.lines.push_back(&line);
  Status outcome = ReadFields(line, part);
  tally_.Add(type.letter, line.fields.list_size);
  if (letter != type.letter) tally_.Add(letter, line.fields.list_size);
  open_is_broken_ |= joins_object && !outcome.ok();
  if (!outcome.ok()) return outcome;
  if (!joins_object) return ReadLoneLine(line);
  open_bytes_ += sizeof(Line) + line.text.size();
  return file_.context.limits.line_bytes.Check(open_bytes_);
}

Status BodyReader::ReadFields(Line& line, LineReader::Part part) {
  if (!part.last && line.role() == Role::kSequence &&
      objects_->Size(open_.lines.front()->role()) == 1) {
    return StreamBases(line, part);
  }
  line.text = part.text;
  if (!part.last) {
    WEFT_TRY(lines_.Next(part.text).status());
    line.text += part.text;
  }
  const Status outcome = line.fields.Parse(line.text, line.type->signature);
  if (!outcome.ok()) return diagnostics_.Error("{} line: {}", line.type->letter, outcome.message());
  return CheckListEnd(line);
}

Status BodyReader::StreamBases(Line& line, LineReader::Part part) {
  Status outcome = line.fields.Parse(part.text, "i");
  const Field count = line.fields[0];
  if (!outcome.ok() || count.number < 0) outcome = diagnostics_.Error("S line: no length");
  uint64_t left = outcome.ok() ? count.size() : 0;
  if (outcome.ok()) part.text = line.fields.free_text;
  if (left > 0 && !part.text.empty()) part.text.remove_prefix(1);
  line.text.clear();
  for (std::string bases;;) {
    bases = part.text.substr(0, left);
    left -= bases.size();
    if (outcome.ok()) outcome = CleanBases(file_, bases);
    if (outcome.ok()) outcome = file_.context.sink.AppendBases(bases);
    if (outcome.ok()) line.text += part.text.substr(bases.size());
    WEFT_TRY(file_.context.limits.line_bytes.Check(line.text.size()));
    if (part.last) break;
    WEFT_TRY(lines_.NextPart(part).status());
  }
  if (!outcome.ok()) return outcome;
  line.fields = {{Field{{}, count.number}}, count.size(), {}, line.text};
  if (left == 0 && (line.text.empty() || IsBlank(line.text.front()))) return {};
  return diagnostics_.Error("S line: a string of {} characters is announced, but {} follow",
                            count.number, left > 0 ? "fewer" : "more");
}

// Free text may be anything, but numbers after a list are more likely a wrong count.
Status BodyReader::CheckListEnd(const Line& line) const {
  const std::string_view extra = Trim(line.fields.free_text);
  const std::string& signature = line.type->signature;
  if (extra.empty() || !(signature.ends_with('I') || signature.ends_with('R'))) return {};
  if (extra.find_first_not_of("0123456789.- \t") != std::string_view::npos) return {};
  return diagnostics_.Deviation("list-overrun",
                                "\"{}\" follows the {} values announced, and is kept as free text",
                                Excerpt(extra, 40), line.fields.values.back().number);
}

Status BodyReader::Open(Role role) {
  return objects_->Size(role) > 0 ? groups_.BeginObject() : Status();
}

Status BodyReader::Close() {
  if (open_.lines.empty()) return {};
  const Location here = diagnostics_.here();
  diagnostics_.set_here(open_.lines.front()->where);
  Status outcome = open_is_broken_ ? Status() : objects_->Add(open_);
  diagnostics_.set_here(here);
  if (open_is_broken_ || !outcome.ok()) file_.context.sink.DiscardBases();
  file_.objects += objects_->Size(open_.lines.front()->role());
  open_.lines.clear();
  open_bytes_ = 0;
  open_is_broken_ = false;
  return outcome;
}

Status BodyReader::ReadLoneLine(const Line& line) {
  const Role role = line.role();
  if (role == Role::kGroup) {
    groups_.Begin(line);
    return {};
  }
  if (role == Role::kTraceSpacing || role == Role::kRecognitionSites) {
    WEFT_TRY(objects_->Prepare(line));
  } else if (role != Role::kOtherObject && role != Role::kOtherDetail) {
    return diagnostics_.Error("the {} line follows no object that it could describe",
                              line.type->letter);
  }
  return AddLineNote(file_.context, line.type->letter + line.text, &file_);
}

Status BodyReader::Finish() {
  WEFT_TRY(diagnostics_.Recover(Close()));
  return diagnostics_.Recover(groups_.End());
}

bool BodyReader::beyond_draft() const {
  const Dialect draft = Dialect::Draft(file_.dialect().type());
  const auto count = [&](char letter) {
    return tally_.file().contains(letter) ? tally_.file().at(letter).lines : 0;
  };
  // The draft gives every PacBio read a well, and either both kinds of pulse line or neither.
  if (draft.type() == Type::kPbr && (count('W') != count('S') || count('N') != count('A')))
    return true;
  return groups_.has_uncounted() || std::ranges::any_of(tally_.file(), [&](const auto& used) {
           return !draft.CanExpress(*file_.dialect().Find(used.first));
         });
}

}  // namespace weft::vgp
