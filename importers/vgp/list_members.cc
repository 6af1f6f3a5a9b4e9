#include "importers/vgp/list_members.h"

#include <absl/container/flat_hash_map.h>

#include <tuple>
#include <utility>

#include "storage/model/edges.h"

namespace weft::vgp {
namespace {

v1::RecordKind KindOfMembers(char letter, const std::optional<Dialect>& target, Type list_type) {
  if (letter == 'B') return v1::RECORD_KIND_FEATURE;
  if (target) return KindOfObjects(target->type());
  if (letter == 'S') return v1::RECORD_KIND_SEGMENT;
  if (letter == 'M' || letter == 'R') return v1::RECORD_KIND_MAP;
  return letter == 'J' || list_type == Type::kSfl ? v1::RECORD_KIND_GAP : v1::RECORD_KIND_EDGE;
}

}  // namespace

Result<ListMembers> ListMembers::Of(const OpenFile& file) {
  const ImportContext& context = file.context;
  WEFT_ASSIGN(const std::vector<Reference> needs, file.Needs());
  if (needs.size() > 1)
    return context.diagnostics.Error("lists refer to one file, not {}", needs.size());
  const std::optional<size_t> index = file.AsReferrer().Find(needs[0]);
  const v1::RecordKind kind = KindOfMembers(
      needs[0].letter, index ? DialectOf(context.sink.sources()[*index]) : std::nullopt,
      file.dialect().type());
  WEFT_ASSIGN(Numbering numbering, Numbering::Bind(context, file.AsReferrer(), needs, kind));
  ListMembers members(file, kind, std::move(numbering));
  if (index) WEFT_TRY(members.Load(*index));
  return members;
}

Status ListMembers::Load(size_t source_index) {
  const v1::Source& source = file_->context.sink.sources()[source_index];
  const Range span = SpanOf(source, kind_);
  if (kind_ == v1::RECORD_KIND_FEATURE) return LoadRecords<v1::Feature>(span);
  if (kind_ == v1::RECORD_KIND_MAP) return LoadRecords<v1::Map>(span);
  if (kind_ != v1::RECORD_KIND_EDGE && kind_ != v1::RECORD_KIND_GAP) return {};
  const bool matches = kind_ == v1::RECORD_KIND_EDGE;
  WEFT_TRY(matches ? LoadRecords<v1::Edge>(span) : LoadRecords<v1::Gap>(span));
  BindParallelJunctions();
  for (const Junction& step : file_->restated_steps[source_index])
    candidates_.push_back({"", step});
  std::vector<Reference> files =
      NeededReferences(matches ? Type::kSxs : Type::kScf, ReferencesOf(source));
  if (matches && !files.empty()) files.resize(1);
  const Referrer referrer = Referrer::At(file_->context.sink.sources(), source_index);
  WEFT_ASSIGN(sequences_,
              Numbering::Bind(file_->context, referrer, files, v1::RECORD_KIND_SEGMENT));
  return {};
}

template <typename Record>
Status ListMembers::LoadRecords(Range span) {
  uint64_t next = 0;
  return file_->context.sink.ForEach<Record>([&](const Record& record) {
    if (const uint64_t number = next++; number < span.begin || number >= span.end) return Status();
    candidates_.push_back({record.name()});
    if constexpr (requires { record.first(); }) candidates_.back().junction = JunctionOf(record);
    return Status();
  });
}

std::optional<Junction> ListMembers::JunctionOf(const v1::Edge& edge) const {
  if (edge.kind() != v1::Edge::KIND_DOVETAIL) return std::nullopt;
  const LeadingView view = ViewFromLeader(edge);
  std::optional<Junction> junction = Between(view.leader, view.follower);
  if (!junction) return std::nullopt;
  junction->distance = -static_cast<int64_t>(view.follower_interval.size());
  junction->distance_back = -static_cast<int64_t>(view.leader_interval.size());
  return junction;
}

std::optional<Junction> ListMembers::JunctionOf(const v1::Gap& gap) const {
  std::optional<Junction> junction = Between(gap.first(), gap.second());
  if (!junction) return std::nullopt;
  junction->distance = junction->distance_back = gap.distance();
  junction->jump = true;
  return junction;
}

std::optional<Junction> ListMembers::Between(const v1::OrientedSegment& from,
                                             const v1::OrientedSegment& to) const {
  const GraphSink& sink = file_->context.sink;
  const std::optional<SegmentId> from_id = sink.Find(from.name());
  const std::optional<SegmentId> to_id = sink.Find(to.name());
  if (!from_id || !to_id || !sink.IsDefined(*from_id) || !sink.IsDefined(*to_id))
    return std::nullopt;
  return Junction{Handle(*from_id, from.reverse()), Handle(*to_id, to.reverse())};
}

void ListMembers::BindParallelJunctions() {
  // The distance from one handle to another, or nothing where there are several.
  absl::flat_hash_map<std::pair<Handle, Handle>, std::optional<int64_t>> distances;
  const auto note = [&](Handle from, Handle to, int64_t distance) {
    std::optional<int64_t>& known = distances.try_emplace({from, to}, distance).first->second;
    if (known != distance) known.reset();
  };
  for (const auto& [name, junction] : candidates_) {
    if (!junction) continue;
    note(junction->from, junction->to, junction->distance);
    note(junction->to.Flipped(), junction->from.Flipped(), junction->distance_back);
  }
  for (auto& [name, junction] : candidates_) {
    if (!junction) continue;
    junction->binding = !distances[{junction->from, junction->to}] ||
                        !distances[{junction->to.Flipped(), junction->from.Flipped()}];
  }
}

const ListMembers::Candidate* ListMembers::CandidateAt(int64_t number) const {
  const bool known = number >= 1 && std::cmp_less_equal(number, candidates_.size());
  return known ? &candidates_[number - 1] : nullptr;
}

Result<const Junction*> ListMembers::JunctionAt(int64_t number) const {
  const Candidate* candidate = CandidateAt(number);
  const bool restated = candidate != nullptr && file_->dialect().translated();
  if (!restated) WEFT_TRY(numbering_.At(number).status());
  return candidate != nullptr && candidate->junction ? &*candidate->junction : nullptr;
}

Status ListMembers::SetMember(int64_t number, v1::Group::Member& member) const {
  if (kind_ == v1::RECORD_KIND_SEGMENT) {
    WEFT_ASSIGN(const NumberedSegment segment, numbering_.SegmentAt(number));
    member.set_kind(kind_);
    member.set_name(segment.name);
  } else if (const Candidate* candidate = CandidateAt(number)) {
    member.set_kind(candidate->name.empty() ? v1::RECORD_KIND_UNSPECIFIED : kind_);
    member.set_name(candidate->name.empty() ? std::to_string(number) : candidate->name);
  } else {
    WEFT_ASSIGN(const NumberedObject object, numbering_.At(number));
    member.set_name(object.record ? std::to_string(number) : object.name);
  }
  return {};
}

Result<std::optional<NumberedSegment>> ListMembers::SequenceAt(int64_t number) const {
  if (!sequences_) return std::optional<NumberedSegment>();
  WEFT_ASSIGN(NumberedSegment segment, sequences_->SegmentAt(number));
  return std::optional(std::move(segment));
}

}  // namespace weft::vgp
