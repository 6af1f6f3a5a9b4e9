#include "server/export/vgp/sequence_plan.h"

#include <absl/container/flat_hash_map.h>

#include <algorithm>
#include <string>
#include <utility>

#include "storage/model/attributes.h"
#include "storage/model/text.h"

namespace weft::vgp {
namespace {

bool IsPacBioRead(const v1::Segment& segment) {
  static const Dialect kPacBio = Dialect::Draft(Type::kPbr);
  return std::ranges::all_of(kPacBio.Find(Role::kWell)->tags, [&](std::string_view tag) {
    const v1::Attribute* found = FindAttribute(segment.attributes(), tag);
    return found != nullptr && found->type() == (tag == "rq" ? "f" : "i") &&
           ParseReal(found->value()).has_value();
  });
}

}  // namespace

bool IsGroupOfSequences(const v1::Group& group) {
  return !group.has_path() && !group.ordered() && !group.members().empty() &&
         std::ranges::all_of(group.members(), [](const v1::Group::Member& member) {
           return member.kind() == v1::RECORD_KIND_SEGMENT;
         });
}

Result<SequencePlan> SequencePlan::Of(const ExportJob& job) {
  SequencePlan plan(job);
  if (!job.subgraph.whole()) plan.ids_ = job.subgraph.segments()->Ids();
  plan.slots_.resize(job.subgraph.whole() ? job.subgraph.graph().segment_count()
                                          : plan.ids_.size());
  WEFT_TRY(plan.FindPairs());
  WEFT_TRY(plan.FindGroups());
  return plan;
}

std::optional<uint32_t> SequencePlan::RankOf(SegmentId id) const {
  if (ids_.empty()) return id < slots_.size() ? std::optional(id) : std::nullopt;
  const auto found = std::ranges::lower_bound(ids_, id);
  if (found == ids_.end() || *found != id) return std::nullopt;
  return static_cast<uint32_t>(found - ids_.begin());
}

uint64_t SequencePlan::NumberOf(SegmentId id) const {
  const std::optional<uint32_t> rank = RankOf(id);
  return rank ? slots_[*rank].number : 0;
}

Status SequencePlan::FindPairs() {
  SegmentFinder firsts(job_->subgraph.graph());
  SegmentFinder seconds(job_->subgraph.graph());
  return job_->subgraph.ForEachConstraint([&](const v1::Constraint& pair) -> Status {
    if (pair.pairing() == v1::Constraint::PAIRING_NONE) return {};
    WEFT_ASSIGN(const SegmentId first_id, firsts.Find(pair.first()));
    WEFT_ASSIGN(const SegmentId second_id, seconds.Find(pair.second()));
    const std::optional<uint32_t> first = RankOf(first_id);
    const std::optional<uint32_t> second = RankOf(second_id);
    if (!first || !second || first == second) return {};
    if (slots_[*first].mate != kNone || slots_[*second].mate != kNone) return {};
    slots_[*first].mate = *second;
    slots_[*second] = {.mate = *first, .second = true};
    return job_->context.Poll();
  });
}

// A segment can be in only one group. A cloud says more about a read than its lane does.
Status SequencePlan::FindGroups() {
  SegmentFinder finder(job_->subgraph.graph());
  absl::flat_hash_map<std::pair<std::string, std::string>, uint32_t> named;
  for (const bool clouds : {true, false}) {
    WEFT_TRY(job_->subgraph.ForEachGroup([&](const v1::Group& group) -> Status {
      if (!IsGroupOfSequences(group) || (group.type() == GroupTypeOf(Type::k10x)) != clouds)
        return {};
      auto index = static_cast<uint32_t>(groups_.size());
      if (!group.name().empty())
        index = named.try_emplace({group.name(), group.type()}, index).first->second;
      if (index == groups_.size()) {
        v1::Group& record = groups_.emplace_back().record;
        record.set_name(group.name());
        record.set_type(group.type());
        record.set_derived(group.derived());
      }
      groups_[index].record.mutable_attributes()->MergeFrom(group.attributes());
      return AddMembers(group, index, finder);
    }));
  }
  return {};
}

Status SequencePlan::AddMembers(const v1::Group& group, uint32_t index, SegmentFinder& finder) {
  for (const v1::Group::Member& member : group.members()) {
    WEFT_TRY(job_->context.Poll());
    WEFT_ASSIGN(const SegmentId first, finder.Find(member.name()));
    const uint64_t end =
        std::min<uint64_t>(first + member.following() + 1, job_->subgraph.graph().segment_count());
    for (SegmentId id = first; id < end; ++id) {
      const std::optional<uint32_t> rank = RankOf(id);
      if (!rank || slots_[*rank].group == index) continue;
      ++groups_[index].size;
      if (slots_[*rank].group == kNone) slots_[*rank].group = index;
    }
  }
  return {};
}

Result<bool> SequencePlan::Fits(Type type, uint32_t rank, SegmentReader& reader) const {
  const Slot& slot = slots_[rank];
  if (type == Type::kSeq) return true;
  WEFT_ASSIGN(const bool placeholder, reader.Has(IdOf(rank), kPlaceholder));
  if (placeholder) return false;
  if (type == Type::kPbr) {
    v1::Segment segment;
    WEFT_TRY(reader.Read(IdOf(rank), segment));
    return IsPacBioRead(segment);
  }
  if (slot.mate == kNone || type == Type::kIrp) return slot.mate != kNone;
  const uint32_t group = slot.group;
  return group != kNone && group == slots_[slot.mate].group &&
         groups_[group].record.type() == GroupTypeOf(Type::k10x);
}

Result<Type> SequencePlan::BestType() {
  SegmentReader reader(job_->subgraph.graph());
  for (const Type type : {Type::k10x, Type::kIrp, Type::kPbr}) {
    bool fits = !slots_.empty();
    for (uint32_t rank = 0; fits && rank < slots_.size(); ++rank) {
      WEFT_TRY(job_->context.Poll());
      WEFT_ASSIGN(fits, Fits(type, rank, reader));
    }
    if (fits) return type;
  }
  return Type::kSeq;
}

// The single sequences and the first of each pair, in the order in which they are written.
Result<std::vector<uint32_t>> SequencePlan::ChooseLeaders(const ExportJob& job, Type type) {
  SegmentReader reader(job.subgraph.graph());
  std::vector<uint32_t> leaders;
  for (uint32_t rank = 0; rank < slots_.size(); ++rank) {
    Slot& slot = slots_[rank];
    if (type == Type::kPbr) slot = {.group = slot.group};
    if (slot.second) continue;
    WEFT_TRY(job.context.Poll());
    WEFT_ASSIGN(const bool fits, Fits(type, rank, reader));
    if (!fits) continue;
    leaders.push_back(rank);
    if (slot.mate != kNone && slots_[slot.mate].group != slot.group)
      slot.group = slots_[slot.mate].group = kNone;
    if (slot.group != kNone)
      groups_[slot.group].first_rank = std::min(groups_[slot.group].first_rank, rank);
  }
  std::ranges::stable_sort(leaders, {}, [&](uint32_t rank) {
    return slots_[rank].group == kNone ? rank : groups_[slots_[rank].group].first_rank;
  });
  return leaders;
}

Status SequencePlan::Arrange(const ExportJob& job, File& file) {
  const Type type = file.style.dialect.type();
  WEFT_ASSIGN(const std::vector<uint32_t> leaders, ChooseLeaders(job, type));
  SequenceList list;
  in_stored_order_ = job.subgraph.whole();
  for (const uint32_t leader : leaders) {
    for (const uint32_t rank : {leader, slots_[leader].mate}) {
      if (rank == kNone) continue;
      in_stored_order_ &= rank == list.ids.size();
      list.ids.push_back(IdOf(rank));
      list.opens_pair.push_back(rank == leader && slots_[leader].mate != kNone);
      slots_[rank].number = static_cast<uint32_t>(list.ids.size());
    }
  }
  size_ = list.ids.size();
  SegmentReader reader(job.subgraph.graph());
  for (uint32_t rank = 0; rank < slots_.size(); ++rank) {
    WEFT_ASSIGN(const bool placeholder, reader.Has(IdOf(rank), kPlaceholder));
    if (placeholder) continue;
    defined_ += slots_[rank].number > 0 ? 1 : 0;
    job.losses.Add("segments", slots_[rank].number > 0 ? 0 : 1);
  }
  AddGroupLines(job, file);
  WEFT_TRY(AddPairTexts(job, file.style, list));
  if (type == Type::kSeq) {
    WEFT_ASSIGN(list.with_qualities, AllHaveQualities());
  }
  file.write_objects = [list = std::move(list)](Pass& pass) { return PutSequences(pass, list); };
  return {};
}

void SequencePlan::AddGroupLines(const ExportJob& job, File& file) const {
  std::vector<uint64_t> written(groups_.size());
  for (const Slot& slot : slots_) {
    if (slot.number > 0 && slot.group != kNone) ++written[slot.group];
  }
  for (size_t index = 0; index < groups_.size(); ++index) {
    const PlannedGroup& group = groups_[index];
    if (!group.record.derived()) {
      job.losses.Add(written[index] == 0 ? "groups" : "members of groups",
                     written[index] == 0 ? 1 : group.size - written[index]);
    }
    if (written[index] == 0) continue;
    file.inserts.push_back({slots_[group.first_rank].number - uint64_t{1},
                            0,
                            written[index],
                            {GroupLine(job, file.style, group.record, written[index])}});
  }
}

Status SequencePlan::AddPairTexts(const ExportJob& job, const Style& style,
                                  SequenceList& list) const {
  SegmentFinder finder(job.subgraph.graph());
  std::vector<bool> unclaimed = list.opens_pair;
  return job.subgraph.ForEachConstraint([&](const v1::Constraint& pair) -> Status {
    WEFT_ASSIGN(const SegmentId first, finder.Find(pair.first()));
    const uint64_t number = NumberOf(first);
    if (pair.pairing() == v1::Constraint::PAIRING_NONE || number == 0 || !unclaimed[number - 1]) {
      job.losses.Add("constraints", pair.derived() ? 0 : 1);
      return {};
    }
    unclaimed[number - 1] = false;
    if (std::string text = PairText(job, style, pair); !text.empty())
      list.pair_texts[number - 1] = std::move(text);
    return job.context.Poll();
  });
}

// In a .seq file, all sequences have qualities or none has.
Result<bool> SequencePlan::AllHaveQualities() const {
  SegmentReader reader(job_->subgraph.graph());
  v1::Segment segment;
  for (uint32_t rank = 0; rank < slots_.size(); ++rank) {
    WEFT_TRY(job_->context.Poll());
    WEFT_TRY(reader.Read(IdOf(rank), segment));
    if (PhredOf(segment) == nullptr) return false;
  }
  return true;
}

Result<End> EndFinder::Of(SegmentId id) {
  WEFT_ASSIGN(const bool has_length, reader_.Has(id, kHasLength));
  WEFT_ASSIGN(const uint64_t length, reader_.Length(id));
  return End{plan_.NumberOf(id), has_length ? std::optional(length) : std::nullopt};
}

Result<End> EndFinder::Of(std::string_view name) {
  WEFT_ASSIGN(const SegmentId id, finder_.Find(name));
  return Of(id);
}

}  // namespace weft::vgp
