#include "importers/vgp/object.h"

#include <fmt/core.h>

#include <algorithm>
#include <filesystem>

#include "storage/model/text.h"

namespace weft::vgp {
namespace {

std::string ArrayValue(char kind, std::string_view items) {
  std::vector<std::string_view> words;
  SplitWords(items, words);
  std::string value(ArrayPrefixOf(kind));
  for (const std::string_view word : words) value.append(",").append(word);
  return value;
}

void AddTagsOf(const Line& line, Attributes& attributes) {
  const LineType& type = *line.type;
  if (type.tags.size() == 1 && type.signature.size() > 1) {
    AddAttribute(attributes, type.tags[0], "B", ArrayValue(type.signature[0], line.fields.written));
    return;
  }
  for (size_t index = 0; index < type.tags.size(); ++index) {
    const char kind = type.signature[index];
    const std::string_view text = line[index].text;
    AddAttribute(attributes, type.tags[index], TagTypeOf(kind),
                 TagTypeOf(kind) == "B" ? ArrayValue(kind, text) : std::string(text));
  }
}

std::filesystem::path FolderOfReference(std::string_view name) {
  return std::filesystem::path(name).lexically_normal().parent_path();
}

}  // namespace

const Line* Object::Find(Role role) const {
  const auto found = std::ranges::find(lines, role, &Line::role);
  return found == lines.end() ? nullptr : *found;
}

size_t Object::Count(Role role) const {
  return static_cast<size_t>(std::ranges::count(lines, role, &Line::role));
}

std::string OpenFile::NameOf(uint64_t number, const FreeText& notes) const {
  if (!dialect().translated()) return NameOf(number);
  const std::string* name = notes.Find("name");
  return name == nullptr ? "" : *name;
}

FreeText OpenFile::NotesOn(const Line& line, std::string_view keys) const {
  return {line.fields.free_text, dialect().translated() ? keys : ""};
}

Result<std::vector<Reference>> OpenFile::Needs() const {
  std::vector<Reference> needs = NeededReferences(dialect().type(), header.references());
  Diagnostics& diagnostics = context.diagnostics;
  if (needs.empty())
    return diagnostics.Error("the header has no < line to say which file the numbers are of");
  std::map<std::string_view, std::string_view> paths;  // By base name.
  for (const Reference& reference : needs) {
    const std::string_view known =
        paths.try_emplace(BaseName(reference.name), reference.name).first->second;
    if (FolderOfReference(known) == FolderOfReference(reference.name)) continue;
    WEFT_TRY(diagnostics.Deviation(
        "same-base-name",
        "\"{}\" and \"{}\" are taken for one file; if they are two, give them different base names",
        Excerpt(known), Excerpt(reference.name)));
  }
  return needs;
}

Status OpenFile::Describe(const Object& object, const Line& own_line, const FreeText& notes,
                          Attributes& attributes, Hints& hints) const {
  notes.AddTo(attributes);
  std::string order;
  for (const Line* line : object.lines) {
    const char letter = line->type->letter;
    if (line->role() == Role::kOtherDetail) {
      AddAttribute(attributes, {&letter, 1}, "", SkipBlanks(line->text));
    } else if (order.find(letter) != std::string::npos) {
      return context.diagnostics.ErrorAt(line->where, "one object has a second {} line", letter);
    } else {
      AddTagsOf(*line, attributes);
      const std::string_view comment = Trim(line->fields.free_text);
      if (line != &own_line && !comment.empty())
        AddAttribute(attributes, CommentOn(letter), "Z", comment);
    }
    order += letter;
  }
  if (!std::ranges::is_sorted(object.lines, {}, &Line::type)) AddHint(hints, kOrderHint, order);
  return {};
}

void OpenFile::AddPosition(Hints& hints) const {
  AddHint(hints, kPositionHint, fmt::format("{} {}", objects, context.diagnostics.here().line));
}

void OpenFile::AddNumbers(std::string_view first, int64_t first_number, std::string_view second,
                          int64_t second_number, Hints& hints) const {
  const bool shown = NumberInName(first) == static_cast<uint64_t>(first_number) &&
                     NumberInName(second) == static_cast<uint64_t>(second_number);
  if (shown || dialect().translated()) return;
  AddHint(hints, kNumbersHint, fmt::format("{} {}", first_number, second_number));
}

}  // namespace weft::vgp
