#include "server/export/vgp/object_lines.h"

#include <fmt/core.h>

#include <algorithm>
#include <utility>

#include "storage/model/text.h"
#include "storage/model/vgp_line.h"

namespace weft::vgp {
namespace {

bool FitsOnLine(std::string_view text) { return text.find_first_of("\r\n") == std::string::npos; }

// The field or fields that a tag of this kind stands for. They are yet to be checked.
std::string FieldOfTag(const v1::Attribute& tag, char kind) {
  if (tag.type() != "B") return kind == 's' ? Counted(tag.value()) : tag.value();
  std::string items = tag.value().substr(std::min<size_t>(2, tag.value().size()));
  const auto count = items.empty() ? 0 : std::ranges::count(items, ',') + 1;
  std::ranges::replace(items, ',', ' ');
  if (kind != 'I' && kind != 'R') return items;
  return count == 0 ? "0" : fmt::format("{} {}", count, items);
}

}  // namespace

void ObjectLines::Add(Role role, std::string fields, std::optional<uint64_t> list_size) {
  if (const LineType* type = style_.dialect.Find(role))
    lines_.push_back({type->letter, std::move(fields), list_size});
}

void ObjectLines::AddString(Role role, std::string_view text) {
  Add(role, Counted(text), text.size());
}

void ObjectLines::Note(std::string_view key, std::string_view value) {
  FreeText::AppendNote(key, value, notes_);
}

std::string_view ObjectLines::Take(std::string_view name) {
  for (int index = 0; index < attributes_.size(); ++index) {
    if (taken_[index] || attributes_[index].name() != name) continue;
    taken_[index] = true;
    return attributes_[index].value();
  }
  return "0";
}

std::string ObjectLines::NumberField(double number) { return fmt::format("{}", number); }

std::vector<TextLine> ObjectLines::Finish() {
  if (!attributes_.empty()) {
    // The N and A lines of a read come together.
    const bool half_of_pulses = style_.dialect.type() == Type::kPbr && !style_.restating &&
                                (FindAttribute(attributes_, "sn") == nullptr ||
                                 FindAttribute(attributes_, "cw") == nullptr);
    for (const LineType& type : style_.dialect.lines()) {
      if (!type.tags.empty() && (!half_of_pulses || type.role == Role::kWell)) AddTagLine(type);
    }
    AddSchemaLines();
  }
  AddFreeText();
  Sort();
  return std::move(lines_);
}

TextLine ObjectLines::FinishLine() {
  AddFreeText();
  return std::move(lines_.front());
}

void ObjectLines::AddTagLine(const LineType& type) {
  std::string text;
  for (size_t index = 0; index < type.tags.size(); ++index) {
    const char kind = type.signature[index];
    const bool array = type.tags.size() < type.signature.size();
    const v1::Attribute* tag = FindAttribute(attributes_, type.tags[index]);
    if (tag == nullptr || tag->type() != (array ? "B" : TagTypeOf(kind))) return;
    text.append(" ").append(FieldOfTag(*tag, kind));
  }
  Fields fields;
  if (!fields.Parse(text, type.signature).ok() || !fields.free_text.empty()) return;
  for (const std::string_view name : type.tags) Take(name);
  lines_.push_back({type.letter, text.substr(1), fields.list_size});
}

void ObjectLines::AddSchemaLines() {
  for (int index = 0; style_.own_letters && index < attributes_.size(); ++index) {
    const v1::Attribute& attribute = attributes_[index];
    if (attribute.name().size() != 1) continue;
    lines_.push_back(ParseKeptLine(style_.dialect, attribute.name() + " " + attribute.value()));
    taken_[index] = true;
  }
}

void ObjectLines::AddFreeText() {
  std::string tags;
  for (int index = 0; index < attributes_.size(); ++index) {
    const v1::Attribute& attribute = attributes_[index];
    if (taken_[index] || attribute.derived() || AddComment(attribute)) continue;
    if (IsValidTag(attribute)) {
      AppendTagText(attribute, tags);
    } else if (!attribute.name().empty() || !attribute.value().empty()) {
      job_.losses.Add("attributes");
    }
  }
  lines_.front().free_text += notes_ + tags;
}

bool ObjectLines::AddComment(const v1::Attribute& attribute) {
  const std::string& text = attribute.value();
  if (attribute.type() != "Z" || text.empty() || Trim(text) != text || !FitsOnLine(text))
    return false;
  // Numbers after a list would look like more of it.
  if (!style_.restating && text.find_first_not_of("0123456789.- \t") == std::string::npos)
    return false;
  for (TextLine& line : lines_) {
    const bool own = &line == &lines_.front();
    if (!line.free_text.empty() || attribute.name() != (own ? kComment : CommentOn(line.letter)))
      continue;
    line.free_text = " " + text;
    return true;
  }
  return false;
}

void ObjectLines::Sort() {
  if (lines_.size() < 2) return;
  const std::optional<std::string_view> order =
      style_.own_letters ? FindHint(hints_, kOrderHint) : std::nullopt;
  if (!order) {
    std::ranges::stable_sort(
        lines_, {}, [&](const TextLine& line) { return style_.dialect.Find(line.letter); });
    return;
  }
  auto sorted = lines_.begin();
  for (const char letter : *order) {
    const auto next = std::ranges::find(sorted, lines_.end(), letter, &TextLine::letter);
    if (next != lines_.end()) std::rotate(sorted++, next, next + 1);
  }
}

TextLine ParseKeptLine(const Dialect& dialect, std::string_view line) {
  TextLine kept{.letter = line.front(), .free_text = std::string(line.substr(1))};
  Fields fields;
  const LineType* type = dialect.Find(kept.letter);
  if (type != nullptr && fields.Parse(kept.free_text, type->signature).ok())
    kept.list_size = fields.list_size;
  return kept;
}

}  // namespace weft::vgp
