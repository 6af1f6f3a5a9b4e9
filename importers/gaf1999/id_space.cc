#include "importers/gaf1999/id_space.h"

#include "storage/model/gaf_conventions.h"
#include "storage/model/text.h"

namespace weft::gaf {

void IdSpace::Restore(uint64_t id, std::string name, bool defined) {
  if (!name.empty()) names_.try_emplace(name, false);
  entries_.try_emplace(id, Entry{std::move(name), defined});
}

void IdSpace::Restore(uint64_t id, const std::string& name, const Hints& hints, bool defined) {
  Restore(id, name, defined);
  const std::string_view stated = FindHint(hints, kNameHint).value_or(name);
  if (defined && !stated.empty()) names_[std::string(stated)] = true;
}

std::string IdSpace::TakeName(std::string name, uint64_t id) {
  while (!names_.try_emplace(name, false).second) name += "." + std::to_string(id);
  return name;
}

Status IdSpace::CheckFree(const Header& header) {
  const auto found = entries_.find(header.id);
  if (found == entries_.end() || !found->second.defined) return {};
  return diagnostics_.ErrorAt(header.where, "{} id {} is defined twice", kind_, header.id);
}

void IdSpace::Note(uint64_t id, Location where) {
  if (id < highest_) return;
  highest_ = id;
  highest_where_ = where;
}

Result<std::string> IdSpace::Define(const Header& header) {
  // Stored records already refer to a placeholder by its name, so it keeps that.
  const bool was_placeholder = Find(header.id) != nullptr;
  WEFT_TRY(DefineUnnamed(header));
  const auto holder = names_.find(header.name);
  const bool repeated = holder != names_.end() && holder->second;
  const std::string& name = NameLate(header);
  if (!was_placeholder && repeated) {
    WEFT_TRY(diagnostics_.Recover(diagnostics_.DeviationAt(
        header.where, "duplicate-name", "the name \"{}\" is taken, so {} {} is known as \"{}\"",
        Excerpt(header.name), kind_, header.id, Excerpt(name))));
  }
  return name;
}

const std::string& IdSpace::NameLate(const Header& header) {
  std::string& name = entries_[header.id].name;
  if (!name.empty()) return name;
  name = TakeName(header.name.empty() ? std::to_string(header.id) : header.name, header.id);
  if (!header.name.empty()) names_[header.name] = true;
  return name;
}

Status IdSpace::DefineUnnamed(const Header& header) {
  WEFT_TRY(CheckFree(header));
  Note(header.id, header.where);
  entries_[header.id].defined = true;
  return {};
}

Result<std::string> IdSpace::AddPlaceholder(uint64_t id, Location where) {
  Note(id, where);
  const std::string name = TakeName(std::to_string(id), id);
  entries_.emplace(id, Entry{name, false});
  WEFT_TRY(diagnostics_.Recover(
      diagnostics_.DeviationAt(where, "undefined-id", "no {} has the id {}", kind_, id)));
  return name;
}

const std::string* IdSpace::Find(uint64_t id) const {
  const auto found = entries_.find(id);
  return found == entries_.end() ? nullptr : &found->second.name;
}

Status IdSpace::CheckDense() {
  if (entries_.empty() || highest_ < entries_.size()) return {};
  return diagnostics_.DeviationAt(highest_where_, "id-gap",
                                  "{} ids should run from 0 to {}, but one is {}", kind_,
                                  entries_.size() - 1, highest_);
}

void AddHeaderHints(const Header& header, std::string_view name, Hints& hints) {
  AddHint(hints, kIdHint, std::to_string(header.id));
  AddHint(hints, kOrderHint, std::to_string(header.order));
  if (!header.type.empty()) AddHint(hints, kTypeHint, header.type);
  if (header.name != name) AddHint(hints, kNameHint, header.name);
}

void AddScores(const std::vector<Score>& scores, Attributes& attributes) {
  for (const Score& score : scores)
    AddAttribute(attributes, ScoreName(score.type), "f", score.value);
}

}  // namespace weft::gaf
