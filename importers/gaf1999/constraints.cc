#include "importers/gaf1999/constraints.h"

#include <absl/container/flat_hash_set.h>

#include <optional>
#include <string>
#include <utility>

#include "storage/model/edges.h"
#include "storage/model/text.h"

namespace weft::gaf {
namespace {

v1::Constraint::Pairing PairingOf(std::string_view type) {
  if (type == kInwardType) return v1::Constraint::PAIRING_INWARD;
  return type == kSolidType ? v1::Constraint::PAIRING_SOLID : v1::Constraint::PAIRING_NONE;
}

}  // namespace

Status Constraints::Restore() {
  GraphSink& sink = context_.sink;
  absl::flat_hash_set<std::string> defined;
  WEFT_TRY(sink.ForEach<v1::Relation>([&](const v1::Relation& relation) {
    defined.insert(relation.name());
    if (const auto id = NumberHint(relation.hints(), kIdHint)) {
      ids_.Restore(*id, relation.name(), relation.hints());
    } else {
      ids_.ReserveName(relation.name());
    }
    return Status();
  }));
  WEFT_TRY(sink.ForEach<v1::Gap>([&](const v1::Gap& gap) {
    if (const auto id = NumberHint(gap.hints(), kIdHint)) ids_.Restore(*id, "");
    return Status();
  }));
  return sink.ForEach<v1::Constraint>([&](const v1::Constraint& constraint) {
    const std::optional<uint64_t> id = ParseUnsigned(constraint.relation());
    if (id && !defined.contains(constraint.relation()))
      ids_.Restore(*id, constraint.relation(), false);
    return Status();
  });
}

Status Constraints::AddRelation(Relation relation) {
  const std::optional<OrientedType> type = OrientedType::Parse(relation.header.type);
  const bool is_gap = type && type->is_gap();
  if (!is_gap && relation.header.type != kPairingType) {
    WEFT_TRY(ids_.Define(relation.header).status());
    return Store(relation);
  }
  WEFT_TRY(ids_.DefineUnnamed(relation.header));
  const uint64_t id = relation.header.id;
  held_[id].relation = std::move(relation);
  return {};
}

Status Constraints::Store(Relation& relation) {
  relation.record.set_name(ids_.NameLate(relation.header));
  AddHeaderHints(relation.header, relation.record.name(), *relation.record.mutable_hints());
  context_.diagnostics.set_here(relation.header.where);
  return context_.sink.Add(relation.record);
}

bool Constraints::IsReady(const Constraint& constraint) const {
  return contigs_.Knows(constraint.first) && contigs_.Knows(constraint.second) &&
         ids_.Find(constraint.relation) != nullptr;
}

Status Constraints::Add(const Constraint& constraint) {
  const Header& header = constraint.header;
  WEFT_ASSIGN(const SegmentId first, contigs_.Require(constraint.first, header.where));
  WEFT_ASSIGN(const SegmentId second, contigs_.Require(constraint.second, header.where));
  v1::Constraint record;
  record.mutable_first()->assign(context_.sink.Name(first));
  record.mutable_second()->assign(context_.sink.Name(second));
  record.set_must(constraint.must);
  record.set_pairing(PairingOf(header.type));
  AddHint(*record.mutable_hints(), kOrderHint, std::to_string(header.order));
  if (!header.type.empty()) AddHint(*record.mutable_hints(), kTypeHint, header.type);

  bool needs_relation = true;
  if (const auto found = held_.find(constraint.relation); found != held_.end()) {
    Held& held = found->second;
    WEFT_ASSIGN(const bool is_gap, AddGap(constraint, held.relation, first, second));
    needs_relation = !is_gap && (record.pairing() == v1::Constraint::PAIRING_NONE ||
                                 held.relation.header.type != kPairingType);
    held.absorbed = held.absorbed || !needs_relation;
    if (is_gap) return {};
    if (needs_relation && !std::exchange(held.stored, true)) WEFT_TRY(Store(held.relation));
  } else if (ids_.Find(constraint.relation) == nullptr) {
    WEFT_TRY(ids_.AddPlaceholder(constraint.relation, header.where).status());
  }
  context_.diagnostics.set_here(header.where);
  if (needs_relation) {
    record.set_relation(*ids_.Find(constraint.relation));
    if (record.relation().empty())
      return context_.diagnostics.Error("relation {} belongs to a stored gap", constraint.relation);
  }
  return context_.sink.Add(record);
}

Result<bool> Constraints::AddGap(const Constraint& constraint, const Relation& relation,
                                 SegmentId first, SegmentId second) {
  GraphSink& sink = context_.sink;
  const std::optional<OrientedType> type = OrientedType::Parse(relation.header.type);
  if (!type) return false;
  v1::Gap gap;
  gap.set_name(relation.header.name);
  SetOriented(sink.Name(first), type->first_reverse, *gap.mutable_first());
  SetOriented(sink.Name(second), type->second_reverse, *gap.mutable_second());
  gap.set_shortcut(type->kind == OrientedType::kJump);
  if (!constraint.must || !ReadGapItems(relation.record, sink.Length(first).value_or(0),
                                        sink.Length(second).value_or(0), gap))
    return false;
  AddHint(*gap.mutable_hints(), kIdHint, std::to_string(relation.header.id));
  AddHint(*gap.mutable_hints(), kOrderHint, std::to_string(constraint.header.order));
  paths_.NoteArc(true, {first, type->first_reverse}, {second, type->second_reverse}, gap.distance(),
                 gap.distance());
  context_.diagnostics.set_here(constraint.header.where);
  WEFT_TRY(sink.Add(gap));
  return true;
}

Status Constraints::Finish() {
  for (auto& [id, held] : held_) {
    if (!held.absorbed && !held.stored) WEFT_TRY(Store(held.relation));
  }
  return {};
}

}  // namespace weft::gaf
