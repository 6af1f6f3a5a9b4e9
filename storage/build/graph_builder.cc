#include "storage/build/graph_builder.h"

#include <array>
#include <bit>
#include <thread>

#include "storage/build/graph_writer.h"
#include "storage/build/staged_graph.h"
#include "storage/model/edges.h"
#include "storage/model/text.h"

namespace weft {
namespace {

constexpr uint32_t kDefaultTileSegments = 512;

// Checks each record and puts it where it belongs in a StagedGraph.
class StagingBuilder final : public GraphBuilder {
 public:
  StagingBuilder(BuildOptions options, Diagnostics& diagnostics)
      : options_(std::move(options)),
        diagnostics_(diagnostics),
        graph_(options_, diagnostics),
        reader_(graph_.segments) {}

  Result<v1::GraphInfo> Finish() override { return WriteGraph(graph_, options_, diagnostics_); }

  Result<SegmentId> Intern(std::string_view name) override { return graph_.segments.Intern(name); }
  Status AppendBases(std::string_view bases) override { return graph_.segments.AppendBases(bases); }
  void DiscardBases() override { graph_.segments.DiscardBases(); }
  Status AddSegment(const v1::Segment& segment) override {
    return Define(segment, segment.placeholder() ? kPlaceholder : 0);
  }
  Status SupplyBases(const v1::Segment& segment) override { return Define(segment, kOnlySupplied); }
  Status AddPlainSegment(SegmentId id, std::optional<uint64_t> length,
                         std::string_view tags) override {
    return graph_.segments.Define(id, {length, tags});
  }
  void KeepSegmentOrder() override { graph_.keeps_segment_order = true; }

  Status AddLink(Handle from, Handle to, std::string_view overlap, std::string_view tags) override {
    return graph_.links.AddLink(from, to, overlap, tags);
  }

  Status Add(const v1::Edge& edge) override {
    WEFT_TRY(CheckInterval(edge.first_interval()));
    WEFT_TRY(CheckInterval(edge.second_interval()));
    WEFT_ASSIGN(Handle from, HandleOf(edge.first()));
    WEFT_ASSIGN(Handle to, HandleOf(edge.second()));
    WEFT_TRY(Store(edge, edge.name()));
    if (edge.kind() != v1::Edge::KIND_DOVETAIL)
      return graph_.links.AddRecorded(from, to, ArcKind::kOther, 0, 0);
    auto forward = -static_cast<int64_t>(ToRange(edge.second_interval()).size());
    auto backward = -static_cast<int64_t>(ToRange(edge.first_interval()).size());
    if (edge.second_leads()) {
      std::swap(from, to);
      std::swap(forward, backward);
    }
    return graph_.links.AddRecorded(from, to, ArcKind::kDovetail, forward, backward);
  }

  Status Add(const v1::Gap& gap) override {
    constexpr auto kFarthest = static_cast<int64_t>(kMaxCoordinate);
    if (gap.distance() <= -kFarthest || gap.distance() >= kFarthest)
      return diagnostics_.Error("the distance {} is too large", gap.distance());
    WEFT_ASSIGN(const Handle from, HandleOf(gap.first()));
    WEFT_ASSIGN(const Handle to, HandleOf(gap.second()));
    WEFT_TRY(Store(gap, gap.name()));
    return graph_.links.AddRecorded(from, to, ArcKind::kGap, gap.distance(), gap.distance());
  }

  Status Add(const v1::Placement& placement) override {
    WEFT_TRY(CheckInterval(placement.interval()));
    WEFT_TRY(Mention(placement.segment()));
    if (PlacesSegment(placement)) WEFT_TRY(Mention(placement.read()));
    return Store(placement, placement.read());
  }

  Status Add(const v1::Group& group) override {
    for (const v1::Group::Member& member : group.members()) {
      WEFT_TRY(member.kind() == v1::RECORD_KIND_SEGMENT ? Mention(member.name())
                                                        : graph_.text.Check(member.name()));
    }
    return Store(group, group.name(), group.type());
  }

  Status Add(const v1::Constraint& constraint) override {
    WEFT_TRY(Mention(constraint.first()));
    WEFT_TRY(Mention(constraint.second()));
    return Store(constraint, constraint.name(), constraint.relation());
  }

  Status Add(const v1::Feature& feature) override {
    WEFT_TRY(CheckInterval(feature.interval()));
    WEFT_TRY(Mention(feature.segment()));
    return Store(feature, feature.name(), feature.type());
  }

  Status Add(const v1::Relation& relation) override { return Store(relation, relation.name()); }
  Status Add(const v1::Map& map) override { return Store(map, map.name()); }

  Status Add(const v1::Note& note) override {
    if (note.kind() == v1::Note::KIND_HEADER) NoteReferenceSamples(note.attributes());
    return Store(note, note.format());
  }

  void BeginPath() override { graph_.paths.Begin(); }
  Status AddSteps(std::span<const Handle> steps) override { return graph_.paths.AddSteps(steps); }

  Status AddNamedSteps(std::span<const NamedStep> steps) override {
    const NameTable& names = graph_.segments.names();
    constexpr size_t kBatch = 256;
    const SegmentId* slots[kBatch];
    Handle handles[kBatch];
    while (!steps.empty()) {
      const size_t count = std::min(kBatch, steps.size());
      for (size_t i = 0; i < count; ++i) __builtin_prefetch(slots[i] = names.SlotOf(steps[i].name));
      for (size_t i = 0; i < count; ++i) {
        SegmentId id = *slots[i];
        if (id == NameTable::kAbsent) [[unlikely]] {
          WEFT_ASSIGN(id, Intern(steps[i].name));
        }
        handles[i] = Handle(id, steps[i].reverse);
      }
      WEFT_TRY(AddSteps({handles, count}));
      steps = steps.subspan(count);
    }
    return {};
  }

  Status AddJump() override {
    graph_.paths.AddJump();
    return {};
  }
  Status AddJoins(std::string_view text, uint64_t count) override {
    return graph_.paths.AddJoins(text, count);
  }

  Status EndPath(const v1::Path& path) override {
    if (graph_.paths.pending_steps() == 0) return diagnostics_.Error("the path has no steps");
    if (path.start() >= kMaxCoordinate)
      return diagnostics_.Error("the start {} is too large", path.start());
    if (Count(v1::RECORD_KIND_PATH) == INT32_MAX)
      return Status::LimitExceeded(fmt::format("a graph holds at most {} paths", INT32_MAX));
    WEFT_TRY(Store(path, path.name(), path.sample(), path.contig()));
    return graph_.paths.End(path.kind(), diagnostics_.here());
  }

  void BeginSource() override {
    source_starts_.emplace();
    for (int kind = 0; kind < v1::RecordKind_ARRAYSIZE; ++kind)
      (*source_starts_)[kind] = Count(static_cast<v1::RecordKind>(kind));
  }

  void EndSource(v1::Source source) override {
    if (!IsUtf8(source.name())) source.set_name(Excerpt(source.name(), source.name().size()));
    for (int number = 0; source_starts_ && number < v1::RecordKind_ARRAYSIZE; ++number) {
      const auto kind = static_cast<v1::RecordKind>(number);
      const uint64_t first = (*source_starts_)[kind];
      if (Count(kind) == first) continue;
      v1::Source::Span& span = *source.add_spans();
      span.set_kind(kind);
      span.set_first(first);
      span.set_count(Count(kind) - first);
    }
    source_starts_.reset();
    graph_.sources.push_back(std::move(source));
  }

  const std::vector<v1::Source>& sources() const override { return graph_.sources; }

  std::optional<SegmentId> Find(std::string_view name) const override {
    const SegmentId id = graph_.segments.names().Find(name);
    return id == NameTable::kAbsent ? std::nullopt : std::optional(id);
  }
  std::string_view Name(SegmentId id) const override { return graph_.segments.names().Name(id); }
  bool IsDefined(SegmentId id) const override { return !graph_.segments.Has(id, kPlaceholder); }
  std::optional<uint64_t> Length(SegmentId id) const override {
    return graph_.segments.Has(id, kHasLength) ? std::optional(graph_.segments.length(id))
                                               : std::nullopt;
  }
  bool HasBases(SegmentId id) const override { return graph_.segments.Has(id, kHasBases); }

  Result<std::string> ReadBases(SegmentId id, Range range) override {
    if (!HasBases(id) || range.begin > range.end || range.end > graph_.segments.length(id)) {
      return diagnostics_.Error("segment \"{}\" has no bases {}-{}", Excerpt(Name(id)), range.begin,
                                range.end);
    }
    WEFT_ASSIGN(const std::string_view bases, reader_.Bases(id, range));
    return std::string(bases);
  }

  Result<v1::Segment> ReadSegment(SegmentId id) override {
    WEFT_ASSIGN(const std::string_view details, reader_.Details(id));
    v1::Segment segment;
    if (!graph_.segments.Has(id, kRecordDetails)) {
      ParseTagText(details, *segment.mutable_attributes());
    } else if (!segment.ParseFromArray(details.data(), static_cast<int>(details.size()))) {
      return Status::IoError("a scratch file is damaged");
    }
    segment.mutable_name()->assign(Name(id));
    if (const std::optional<uint64_t> length = Length(id)) segment.set_length(*length);
    segment.set_placeholder(!IsDefined(id));
    return segment;
  }

  SegmentId SegmentAt(uint64_t number) const override { return graph_.segments.order()[number]; }
  uint64_t Count(v1::RecordKind kind) const override {
    return kind == v1::RECORD_KIND_SEGMENT ? graph_.segments.order().size()
                                           : graph_.records.Count(kind);
  }

  Status ForEachLink(Visitor<Handle, Handle, std::string_view> visit) override {
    for (size_t i = 0, count = graph_.links.links().size(); i < count; ++i) {
      const Link link = graph_.links.links()[i];
      const LinkStyle& style = graph_.links.style(link);
      if (!style.has_record) WEFT_TRY(visit(link.from, link.to, style.overlap));
    }
    return {};
  }

 private:
  Status ForEachRecord(v1::RecordKind kind, google::protobuf::MessageLite& record,
                       Visitor<> visit) override {
    return graph_.records.ForEach(kind, record,
                                  [&](uint64_t, std::string_view) { return visit(); });
  }

  Status Define(const v1::Segment& segment, uint8_t flags) {
    Status status = DefineWithDetails(segment, flags);
    DiscardBases();
    return status;
  }

  Status DefineWithDetails(const v1::Segment& segment, uint8_t flags) {
    WEFT_ASSIGN(const SegmentId id, Intern(segment.name()));
    WEFT_TRY(graph_.text.CheckAttributes(segment.attributes()));
    for (const v1::Quality& quality : segment.qualities())
      WEFT_TRY(graph_.text.Check(quality.type()));
    WEFT_TRY(AppendBases(segment.bases()));
    *details_.mutable_qualities() = segment.qualities();
    *details_.mutable_pads() = segment.pads();
    *details_.mutable_attributes() = segment.attributes();
    *details_.mutable_hints() = segment.hints();
    details_.set_derived(segment.derived());
    if (!details_.SerializeToString(&detail_bytes_))
      return diagnostics_.Error("the segment's qualities and attributes take more than 2 GiB");
    if (!detail_bytes_.empty()) flags |= kRecordDetails;
    return graph_.segments.Define(
        id, {segment.has_length() ? std::optional(segment.length()) : std::nullopt, detail_bytes_,
             flags});
  }

  template <typename Record, typename... Names>
  Status Store(const Record& record, const Names&... names) {
    WEFT_TRY(graph_.text.Check(names...));
    WEFT_TRY(graph_.text.CheckAttributes(record.attributes()));
    return graph_.records.Add(kKindOf<Record>, record);
  }

  Status Mention(std::string_view segment) { return Intern(segment).status(); }

  Result<Handle> HandleOf(const v1::OrientedSegment& oriented) {
    WEFT_ASSIGN(const SegmentId id, Intern(oriented.name()));
    return Handle(id, oriented.reverse());
  }

  Status CheckInterval(const v1::Interval& interval) const {
    if (interval.begin() <= interval.end() && interval.end() < kMaxCoordinate) return {};
    return diagnostics_.Error("{}-{} is not a possible interval", interval.begin(), interval.end());
  }

  void NoteReferenceSamples(const Attributes& header) {
    std::vector<std::string_view> samples;
    for (const v1::Attribute& attribute : header) {
      if (attribute.name() != "RS" || !IsUtf8(attribute.value())) continue;
      SplitWords(attribute.value(), samples);
      for (const std::string_view sample : samples) {
        if (std::ranges::find(graph_.reference_samples, sample) == graph_.reference_samples.end())
          graph_.reference_samples.emplace_back(sample);
      }
    }
  }

  BuildOptions options_;
  Diagnostics& diagnostics_;
  StagedGraph graph_;
  SegmentTable::Reader reader_;
  std::optional<std::array<uint64_t, v1::RecordKind_ARRAYSIZE>> source_starts_;
  // Reused between calls.

  v1::Segment details_;
  std::string detail_bytes_;
};

}  // namespace

Result<std::unique_ptr<GraphBuilder>> GraphBuilder::Create(const BuildOptions& options,
                                                           Diagnostics& diagnostics) {
  BuildOptions complete = options;
  if (complete.tile_segments == 0) complete.tile_segments = kDefaultTileSegments;
  if (complete.threads == 0) complete.threads = std::max(1U, std::thread::hardware_concurrency());
  if (!std::has_single_bit(complete.tile_segments) || complete.tile_segments > kMaxTileSegments) {
    return Status::InvalidInput(
        fmt::format("a tile's segments must be a power of two up to {}", kMaxTileSegments));
  }
  return std::make_unique<StagingBuilder>(std::move(complete), diagnostics);
}

}  // namespace weft
