#include "importers/caf/mates.h"

#include <absl/container/flat_hash_set.h>
#include <fmt/core.h>

#include "storage/model/attributes.h"
#include "storage/model/text.h"

namespace weft::caf {
namespace {

std::string_view ValueOf(const v1::Segment& read, std::string_view keyword) {
  const v1::Attribute* attribute = FindAttribute(read.attributes(), keyword);
  return attribute != nullptr ? std::string_view(attribute->value()) : std::string_view();
}

v1::Relation InsertRelation(uint64_t min, uint64_t max) {
  v1::Relation relation;
  relation.set_name(fmt::format("Insert_{}_{}", min, max));
  relation.add_items()->set_kind(v1::Relation::Item::KIND_OPPOSITE);
  v1::Relation::Item& distance = *relation.add_items();
  distance.set_kind(v1::Relation::Item::KIND_DISTANCE);
  distance.mutable_distance()->set_min(static_cast<int64_t>(min));
  distance.mutable_distance()->set_max(static_cast<int64_t>(max));
  return relation;
}

}  // namespace

Status Mates::Note(const v1::Segment& read, Diagnostics& diagnostics) {
  const std::string_view name = ValueOf(read, "Template");
  const std::string_view strand = ValueOf(read, "Strand");
  // A custom primer lies somewhere inside the insert.
  if (name.empty() || (strand != "Forward" && strand != "Reverse") ||
      ValueOf(read, "Primer").starts_with("Custom"))
    return {};
  if (!IsUtf8(name)) return diagnostics.Error("the template \"{}\" is not UTF-8", Excerpt(name));
  const auto [entry, added] = indexes_.try_emplace(std::string(name), templates_.size());
  if (added) templates_.emplace_back().name = name;
  Template& molecule = templates_[entry->second];
  (strand == "Forward" ? molecule.forward : molecule.reverse).push_back(read.name());

  std::vector<std::string_view> words;
  SplitWords(ValueOf(read, "Insert_size"), words);
  if (words.empty() || molecule.insert) return {};
  const std::optional<uint64_t> min = ParseUnsigned(words.front());
  const std::optional<uint64_t> max = ParseUnsigned(words.back());
  if (words.size() > 2 || !min || !max || *min > *max || *max >= kMaxCoordinate) {
    return diagnostics.Deviation("insert-size",
                                 "Insert_size \"{}\" is not a least and a greatest size",
                                 Excerpt(ValueOf(read, "Insert_size")));
  }
  if (*max > 0) molecule.insert = {*min, *max};
  return {};
}

Status Mates::AddConstraints(GraphSink& sink) const {
  absl::flat_hash_set<std::string> relations;
  WEFT_TRY(sink.ForEach<v1::Relation>([&](const v1::Relation& stored) {
    relations.insert(stored.name());
    return Status();
  }));
  for (const Template& molecule : templates_) {
    if (molecule.forward.empty() || molecule.reverse.empty()) continue;
    v1::Constraint constraint;
    constraint.set_name(molecule.name);
    constraint.set_pairing(v1::Constraint::PAIRING_INWARD);
    if (molecule.insert) {
      const v1::Relation relation = InsertRelation(molecule.insert->first, molecule.insert->second);
      if (relations.insert(relation.name()).second) WEFT_TRY(sink.Add(relation));
      constraint.set_relation(relation.name());
    }
    const auto add = [&](const std::string& forward, const std::string& reverse) {
      constraint.set_first(forward);
      constraint.set_second(reverse);
      return sink.Add(constraint);
    };
    for (const std::string& reverse : molecule.reverse) WEFT_TRY(add(molecule.forward[0], reverse));
    for (size_t i = 1; i < molecule.forward.size(); ++i)
      WEFT_TRY(add(molecule.forward[i], molecule.reverse[0]));
  }
  return {};
}

}  // namespace weft::caf
