#include "importers/gfa2/group_table.h"

#include <algorithm>
#include <utility>

#include "importers/gfa2/shape.h"
#include "storage/model/attributes.h"
#include "storage/model/path_names.h"
#include "storage/model/text.h"

namespace weft::gfa2 {

Status GroupTable::Add(std::string_view name, bool ordered, GroupLine line) {
  line.group = Find(name).value_or(groups_.size());
  if (line.group == groups_.size()) {
    groups_.push_back({std::string(name), ordered, {}});
    if (!name.empty()) by_name_.emplace(name, line.group);
  } else if (groups_[line.group].ordered != ordered) {
    return context_.diagnostics.Error("\"{}\" names both an ordered and an unordered group",
                                      Excerpt(name));
  } else if (line.dialect == Dialect::kGfa2) {
    WEFT_TRY(context_.diagnostics.Deviation(
        "continued-group", "the group \"{}\" is defined again; its lines are read as one",
        Excerpt(name)));
  }
  groups_[line.group].lines.push_back(lines_.size());
  lines_.push_back(std::move(line));
  return {};
}

Status GroupTable::AddStored() {
  WEFT_TRY(context_.sink.ForEach<v1::Group>(
      [this](const v1::Group& group) { return AddStoredGroup(group); }));
  return context_.sink.ForEach<v1::Path>([this](const v1::Path& path) {
    if (IsStable(path) || path.name().empty()) return Status();
    const bool unseen = !Find(path.name());
    WEFT_ASSIGN(GroupEntry * entry, StoredEntry(path.name(), true));
    if (unseen) entry->path_only = true;
    return Status();
  });
}

std::optional<size_t> GroupTable::Find(std::string_view name) const {
  const auto found = by_name_.find(absl::string_view(name.data(), name.size()));
  return found == by_name_.end() ? std::nullopt : std::optional(found->second);
}

Status GroupTable::ForEachItem(const GroupLine& line, bool backward,
                               Visitor<const Item&> visit) const {
  const bool oriented = line.dialect == Dialect::kGfa2 && groups_[line.group].ordered;
  std::string text;
  std::vector<std::string_view> words;
  for (size_t index = 0; index < line.chunks.size(); ++index) {
    WEFT_TRY(spool_.Read(line.chunks[backward ? line.chunks.size() - 1 - index : index], text));
    SplitWords(text, words);
    if (backward) std::ranges::reverse(words);
    for (const std::string_view word : words) {
      if (oriented && !IsReference(word)) {
        return context_.diagnostics.ErrorAt(line.where, "the member \"{}\" lacks a + or -",
                                            Excerpt(word));
      }
      WEFT_TRY(visit(oriented ? Item{word.substr(0, word.size() - 1), word.back() == '-'}
                              : Item{word, std::nullopt}));
    }
  }
  return {};
}

Result<GroupEntry*> GroupTable::StoredEntry(const std::string& name, bool ordered) {
  const auto [found, added] = by_name_.try_emplace(name, groups_.size());
  if (added) groups_.push_back({name, ordered, {}, true});
  GroupEntry& entry = groups_[found->second];
  if (entry.stored) return &entry;
  if (!ordered && !entry.ordered) return static_cast<GroupEntry*>(nullptr);
  return context_.diagnostics.ErrorAt(
      lines_[entry.lines[0]].where,
      "the graph has a path or group \"{}\" already; only an unordered group can be continued",
      Excerpt(name));
}

Status GroupTable::AddStoredGroup(const v1::Group& group) {
  if (group.name().empty()) return {};
  WEFT_ASSIGN(GroupEntry * entry, StoredEntry(group.name(), group.ordered()));
  const std::optional<std::string_view> format = FindHint(group.hints(), kDialectHint);
  if (entry == nullptr || !format || !group.has_path()) return {};
  GroupLine line;
  line.dialect = *format == FormatName(Dialect::kDaf) ? Dialect::kDaf : Dialect::kGfa2;
  line.group = static_cast<size_t>(entry - groups_.data());
  std::string text;
  for (const v1::Group::Member& member : group.members()) {
    text += member.name();
    if (line.dialect == Dialect::kGfa2) text += member.reverse() ? '-' : '+';
    text += ' ';
  }
  WEFT_ASSIGN(const Range chunk, spool_.Append(text));
  line.chunks = {chunk};
  entry->lines.push_back(lines_.size());
  lines_.push_back(std::move(line));
  return {};
}

}  // namespace weft::gfa2
