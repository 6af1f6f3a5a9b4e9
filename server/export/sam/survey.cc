#include "server/export/sam/survey.h"

#include <algorithm>
#include <cstdlib>
#include <functional>
#include <string_view>

#include "server/export/sam/fields.h"
#include "storage/model/edges.h"

namespace weft::sam {
namespace {

// A read's name less a suffix such as "/1", ".r" or "_F3".
std::string_view WithoutSuffix(std::string_view name) {
  return name.substr(0, name.find_last_of("/._"));
}

}  // namespace

Status Survey::Run() {
  const Subgraph& subgraph = job_.subgraph;
  WEFT_TRY(subgraph.ForEachNote([&](const v1::Note& each) { return AddListedReference(each); }));
  WEFT_TRY(
      subgraph.ForEachPlacement([&](const v1::Placement& each) { return AddPlacement(each); }));
  WEFT_TRY(subgraph.ForEachRelation([&](const v1::Relation& each) { return AddRelation(each); }));
  return subgraph.ForEachConstraint([&](const v1::Constraint& constraint) {
    WEFT_ASSIGN(const bool paired, AddPair(constraint));
    job_.losses.Add("constraints", paired || constraint.derived() ? 0 : 1);
    job_.written.set_constraints(job_.written.constraints() + (paired ? 1 : 0));
    return job_.context.Poll();
  });
}

Result<std::optional<SegmentId>> Survey::ReadOf(const v1::Placement& placement) const {
  if (placement.external() || placement.read().empty()) return std::optional<SegmentId>();
  return job_.subgraph.graph().FindSegment(placement.read());
}

Result<std::optional<uint64_t>> Survey::BaseCount(std::optional<SegmentId> read) {
  if (!read) return std::optional<uint64_t>();
  WEFT_ASSIGN(const bool has_bases, reader_.Has(*read, kHasBases));
  WEFT_ASSIGN(const uint64_t length, reader_.Length(*read));
  return has_bases ? std::optional(length) : std::nullopt;
}

Result<Locus> Survey::LocusOf(const v1::Placement& placement, std::optional<SegmentId> read) {
  WEFT_ASSIGN(const SegmentId host, job_.subgraph.graph().RequireSegment(placement.segment()));
  WEFT_ASSIGN(const std::optional<uint64_t> count, BaseCount(read));
  const std::optional<PlacedBases> bases = BasesOf(placement, count);
  Locus locus;
  WEFT_ASSIGN(locus.reference, ReferenceOf(host, placement.segment()));
  locus.interval = bases ? bases->interval : ToRange(placement.interval());
  locus.reverse = placement.reverse();
  locus.aligned = bases.has_value();
  const auto clipped = static_cast<int64_t>(bases ? bases->read_interval.begin : 0);
  locus.five_prime = locus.reverse ? static_cast<int64_t>(locus.interval.end) + clipped
                                   : static_cast<int64_t>(locus.interval.begin) - clipped;
  return locus;
}

Result<uint32_t> Survey::ReferenceOf(SegmentId segment, std::string_view name) {
  const auto [entry, added] = reference_indexes_.try_emplace(segment, references_.size());
  if (added) {
    WEFT_ASSIGN(const uint64_t length, reader_.Length(segment));
    references_.push_back(
        {segment, ReferenceName(name, job_.losses), std::max<uint64_t>(length, 1), ""});
  }
  return entry->second;
}

// The references of an imported SAM file keep their order, whether or not reads lie on them.
Status Survey::AddListedReference(const v1::Note& note) {
  const std::vector<std::string_view> fields = HeaderFieldsOf(note);
  if (fields.size() < 3 || fields[0] != "SQ") return job_.context.Poll();
  const std::string_view name = fields[1].substr(3);
  WEFT_ASSIGN(const std::optional<SegmentId> id, job_.subgraph.graph().FindSegment(name));
  if (!id) return {};
  WEFT_ASSIGN(const uint32_t index, ReferenceOf(*id, name));
  std::string description;
  for (size_t next = 3; next < fields.size(); ++next) description.append("\t").append(fields[next]);
  references_[index].listed = true;
  std::string& kept = references_[index].description;
  if (kept.empty()) kept = description;
  job_.losses.Add("notes", description.empty() || description == kept ? 0 : 1);
  return job_.context.Poll();
}

Status Survey::AddPlacement(const v1::Placement& placement) {
  if (placement.restriction_map()) return {};
  WEFT_ASSIGN(const std::optional<SegmentId> read, ReadOf(placement));
  WEFT_ASSIGN(const Locus locus, LocusOf(placement, read));
  if (read && !IsStatedAsFurther(placement)) primaries_.try_emplace(*read, locus);
  Reference& reference = references_[locus.reference];
  WEFT_ASSIGN(const bool has_bases, reader_.Has(reference.segment, kHasBases));
  if (!has_bases && !reference.listed)
    reference.length = std::max({reference.length, locus.interval.end, uint64_t{1}});
  return job_.context.Poll();
}

// Opposite strands and a distance between the reads' starts describe mates.
Status Survey::AddRelation(const v1::Relation& relation) {
  using Item = v1::Relation::Item;
  const auto& items = relation.items();
  const auto distance = std::find_if(items.begin(), items.end(), [](const Item& item) {
    return item.kind() == Item::KIND_DISTANCE && item.a_anchor() == 0 && item.b_anchor() == 0;
  });
  const bool opposite = std::any_of(items.begin(), items.end(), [](const Item& item) {
    return item.kind() == Item::KIND_OPPOSITE;
  });
  if (opposite && distance != items.end()) {
    insert_indexes_.emplace(relation.name(), static_cast<int32_t>(inserts_.size()));
    inserts_.push_back(distance->distance());
  }
  return job_.context.Poll();
}

Result<bool> Survey::AddPair(const v1::Constraint& constraint) {
  const auto insert = insert_indexes_.find(constraint.relation());
  const bool bounded = insert != insert_indexes_.end();
  if (constraint.pairing() == v1::Constraint::PAIRING_NONE && !bounded) return false;
  WEFT_ASSIGN(const SegmentId first, job_.subgraph.graph().RequireSegment(constraint.first()));
  WEFT_ASSIGN(const SegmentId second, job_.subgraph.graph().RequireSegment(constraint.second()));
  for (const SegmentId read : {first, second}) {
    WEFT_ASSIGN(const bool placeholder, reader_.Has(read, kPlaceholder));
    const bool has_line = primaries_.contains(read) || (!placeholder && !IsReference(read));
    if (!has_line || first == second || mates_.contains(read)) return false;
  }
  Mate mate{second, true, constraint.pairing() == v1::Constraint::PAIRING_SOLID,
            bounded ? insert->second : -1, StemLength(constraint)};
  mates_[first] = mate;
  mate.other = first;
  mate.first = false;
  mates_[second] = mate;
  return true;
}

// Mates share a name, which must be that of no other read or pair.
uint32_t Survey::StemLength(const v1::Constraint& constraint) {
  const std::string_view stem = WithoutSuffix(constraint.first());
  bool usable = !stem.empty() && stem == WithoutSuffix(constraint.second());
  if (usable) {
    const Result<std::optional<SegmentId>> taken = job_.subgraph.graph().FindSegment(stem);
    usable = taken.ok() && !*taken && stems_.insert(std::hash<std::string_view>()(stem)).second;
  }
  return usable ? stem.size() : constraint.first().size();
}

const Locus* Survey::Primary(SegmentId read) const {
  const auto found = primaries_.find(read);
  return found == primaries_.end() ? nullptr : &found->second;
}

const Mate* Survey::MateOf(SegmentId read) const {
  const auto found = mates_.find(read);
  return found == mates_.end() ? nullptr : &found->second;
}

bool Survey::IsProper(const Mate& mate, const Locus& own, const Locus& other) const {
  const Locus& first = mate.first ? own : other;
  const Locus& second = mate.first ? other : own;
  if (first.reference != second.reference || (first.reverse == second.reverse) != mate.solid)
    return false;
  // From the first read's start to the second's, in the direction of the first.
  const int64_t ahead = (second.five_prime - first.five_prime) * (first.reverse ? -1 : 1);
  if (mate.solid ? ahead >= 0 : ahead <= 0) return false;
  return mate.insert < 0 || (inserts_[mate.insert].min() <= std::abs(ahead) &&
                             std::abs(ahead) <= inserts_[mate.insert].max());
}

}  // namespace weft::sam
