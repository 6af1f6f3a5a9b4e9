#include <fmt/core.h>

#include <algorithm>
#include <optional>
#include <string>
#include <type_traits>
#include <vector>

#include "server/query/graph/attribute_values.h"
#include "server/query/graph/queries.h"
#include "server/query/graph/row_parts.h"
#include "server/query/select/subgraph.h"
#include "storage/model/edges.h"
#include "storage/model/text.h"
#include "storage/read/records.h"

namespace weft::topology {
namespace {

v1::Edge& SlotFor(const v1::Edge&, v1::GetRow& row) { return *row.mutable_edge(); }
v1::Gap& SlotFor(const v1::Gap&, v1::GetRow& row) { return *row.mutable_gap(); }
v1::Path& SlotFor(const v1::Path&, v1::GetRow& row) { return *row.mutable_path(); }
v1::Placement& SlotFor(const v1::Placement&, v1::GetRow& row) { return *row.mutable_placement(); }
v1::Group& SlotFor(const v1::Group&, v1::GetRow& row) { return *row.mutable_group(); }
v1::Relation& SlotFor(const v1::Relation&, v1::GetRow& row) { return *row.mutable_relation(); }
v1::Constraint& SlotFor(const v1::Constraint&, v1::GetRow& row) {
  return *row.mutable_constraint();
}
v1::Feature& SlotFor(const v1::Feature&, v1::GetRow& row) { return *row.mutable_feature(); }
v1::Map& SlotFor(const v1::Map&, v1::GetRow& row) { return *row.mutable_map(); }
v1::Note& SlotFor(const v1::Note&, v1::GetRow& row) { return *row.mutable_note(); }

// What the bounds on length apply to. Gives nothing if it is unknown. The type holds every 64-bit
// integer, and a map's fractions too.
template <typename Record>
std::optional<long double> LengthOf(const Record& record) {
  if constexpr (std::is_same_v<Record, v1::Segment>) {
    if (record.has_length()) return record.length();
  } else if constexpr (std::is_same_v<Record, v1::Gap>) {
    if (record.has_distance()) return record.distance();
  } else if constexpr (std::is_same_v<Record, v1::Edge>) {
    return std::max(ToRange(record.first_interval()).size(),
                    ToRange(record.second_interval()).size());
  } else if constexpr (requires { record.interval(); }) {
    return ToRange(record.interval()).size();
  } else if constexpr (requires { record.length(); }) {
    return record.length();
  }
  return std::nullopt;
}

std::string KindName(v1::RecordKind kind) {
  constexpr std::string_view kPrefix = "RECORD_KIND_";
  std::string name = v1::RecordKind_Name(kind).substr(kPrefix.size());
  for (char& letter : name) letter = static_cast<char>(letter - 'A' + 'a');
  return name;
}

Status CheckGetRequest(const v1::GetRequest& request) {
  const v1::RecordKind kind = request.kind();
  if (kind == v1::RECORD_KIND_UNSPECIFIED || !v1::RecordKind_IsValid(kind))
    return Status::InvalidInput("choose a kind of record, such as segments");
  if (!request.names().empty() && request.selection().ByteSizeLong() > 0)
    return Status::InvalidInput("ask for records by name or by selection, not both");
  const bool lengthless = kind == v1::RECORD_KIND_GROUP || kind == v1::RECORD_KIND_RELATION ||
                          kind == v1::RECORD_KIND_CONSTRAINT || kind == v1::RECORD_KIND_NOTE;
  if (lengthless && (request.has_min_length() || request.has_max_length()))
    return Status::InvalidInput(fmt::format("a {} has no length to filter by", KindName(kind)));
  if (request.has_max_length() && request.min_length() > request.max_length())
    return Status::InvalidInput("the least length is above the greatest");
  if (!request.relation().empty() && kind != v1::RECORD_KIND_CONSTRAINT)
    return Status::InvalidInput("only constraints can be chosen by their relation");
  for (const v1::AttributeFilter& filter : request.filters()) {
    if (!v1::AttributeFilter::Test_IsValid(filter.test()))
      return Status::Unsupported("this server does not know that test of an attribute");
  }
  return {};
}

// Finds the records of one request, and emits those that pass its filters.
class Getter {
 public:
  Getter(QueryContext& context, const v1::GetRequest& request, Visitor<const v1::GetRow&> emit)
      : context_(context),
        graph_(context.graph()),
        request_(request),
        emit_(emit),
        reader_(graph_) {}

  Status Run() {
    const Status status = request_.names().empty() ? GetSelected() : GetNamed();
    if (emitted_ == 0 && !request_.filters().empty()) {
      context_.Warn("no-records",
                    "no record passes the filters; leave out --where to see the attributes");
    }
    return full_ ? Status() : status;
  }

 private:
  Status GetNamed() {
    for (const std::string& name : request_.names()) {
      if (request_.kind() == v1::RECORD_KIND_SEGMENT) {
        WEFT_ASSIGN(const SegmentId id, graph_.RequireSegment(name));
        WEFT_TRY(OfferSegment(id));
        continue;
      }
      WEFT_ASSIGN(const RecordNumbers numbers, FindNamed(name));
      if (numbers.empty()) {
        return Status::NotFound(
            fmt::format("no {0} is named \"{1}\"; `weft get {2} {0}s` lists them",
                        KindName(request_.kind()), Excerpt(name), Excerpt(request_.graph())));
      }
      WEFT_TRY(OfferNumbered(numbers));
    }
    return {};
  }

  Result<RecordNumbers> FindNamed(const std::string& name) const {
    if (request_.kind() == v1::RECORD_KIND_PATH) {
      WEFT_ASSIGN(std::vector<PathId> paths, FindPaths(graph_, PathField::kName, name));
      if (paths.empty()) {
        WEFT_ASSIGN(paths, FindPaths(graph_, PathField::kBaseName, name));
      }
      return RecordNumbers(paths.begin(), paths.end());
    }
    WEFT_ASSIGN(RecordNumbers numbers, FindByName(graph_, request_.kind(), name));
    if (request_.kind() != v1::RECORD_KIND_PLACEMENT || !numbers.empty()) return numbers;
    WEFT_ASSIGN(const std::optional<SegmentId> read, graph_.FindSegment(name));
    if (!read) return numbers;
    return FindBySegments(graph_, SegmentRole::kRead, {&*read, 1});
  }

  Status OfferNumbered(const RecordNumbers& numbers) {
    switch (request_.kind()) {
      case v1::RECORD_KIND_EDGE:
        return OfferEach<v1::Edge>(numbers);
      case v1::RECORD_KIND_GAP:
        return OfferEach<v1::Gap>(numbers);
      case v1::RECORD_KIND_PATH:
        return OfferEach<v1::Path>(numbers);
      case v1::RECORD_KIND_PLACEMENT:
        return OfferEach<v1::Placement>(numbers);
      case v1::RECORD_KIND_GROUP:
        return OfferEach<v1::Group>(numbers);
      case v1::RECORD_KIND_RELATION:
        return OfferEach<v1::Relation>(numbers);
      case v1::RECORD_KIND_CONSTRAINT:
        return OfferEach<v1::Constraint>(numbers);
      case v1::RECORD_KIND_FEATURE:
        return OfferEach<v1::Feature>(numbers);
      case v1::RECORD_KIND_MAP:
        return OfferEach<v1::Map>(numbers);
      default:
        return OfferEach<v1::Note>(numbers);
    }
  }

  template <typename Record>
  Status OfferEach(const RecordNumbers& numbers) {
    return ForEachRecord<Record>(graph_, numbers, [&](uint64_t number, const Record& record) {
      return Offer(record, number);
    });
  }

  Status GetSelected() {
    WEFT_ASSIGN(const auto subgraph, Subgraph::Select(context_, request_.selection()));
    const auto offer = [this](const auto& record) { return Offer(record); };
    switch (request_.kind()) {
      case v1::RECORD_KIND_SEGMENT:
        return subgraph->ForEachSegment([&](SegmentId id) {
          WEFT_ASSIGN(const bool placeholder, reader_.Has(id, kPlaceholder));
          return placeholder ? Status() : OfferSegment(id);
        });
      case v1::RECORD_KIND_EDGE:
        return subgraph->ForEachEdge(offer);
      case v1::RECORD_KIND_GAP:
        return subgraph->ForEachGap(offer);
      case v1::RECORD_KIND_PATH:
        return subgraph->ForEachRun([&](const PathRun& run) { return OfferRun(run); });
      case v1::RECORD_KIND_PLACEMENT:
        return subgraph->ForEachPlacement(offer);
      case v1::RECORD_KIND_GROUP:
        return subgraph->ForEachGroup(offer);
      case v1::RECORD_KIND_RELATION:
        return subgraph->ForEachRelation(offer);
      case v1::RECORD_KIND_CONSTRAINT:
        return OfferConstraints(*subgraph);
      case v1::RECORD_KIND_FEATURE:
        return subgraph->ForEachFeature(offer);
      case v1::RECORD_KIND_MAP:
        return subgraph->ForEachMap(offer);
      default:
        return subgraph->ForEachNote(offer);
    }
  }

  // Not through the Subgraph's own loop, which does not give their numbers.
  Status OfferConstraints(const Subgraph& subgraph) {
    const auto offer = [&](uint64_t number, const v1::Constraint& constraint) {
      for (const std::string* end : {&constraint.first(), &constraint.second()}) {
        if (subgraph.whole()) break;
        WEFT_ASSIGN(const std::optional<SegmentId> id, graph_.FindSegment(*end));
        if (!id || !subgraph.Contains(*id)) return context_.Poll();
      }
      return Offer(constraint, number);
    };
    if (subgraph.whole() && request_.relation().empty())
      return ForEachRecord<v1::Constraint>(graph_, offer);
    WEFT_ASSIGN(const RecordNumbers numbers,
                subgraph.whole()
                    ? FindConstraintsOf(graph_, request_.relation())
                    : FindBySegments(graph_, SegmentRole::kConstraint, subgraph.segments()->Ids()));
    if (numbers.empty() && subgraph.whole()) {
      return Status::NotFound(
          fmt::format("no constraint uses a relation \"{}\"; `weft get {} relations` lists them",
                      Excerpt(request_.relation()), Excerpt(request_.graph())));
    }
    return ForEachRecord<v1::Constraint>(graph_, numbers, offer);
  }

  Status OfferRun(const PathRun& run) {
    if (run.whole()) return Offer(run.record);
    v1::Path part = run.record;
    part.set_start(run.record.start() + run.offsets.begin);
    part.set_length(run.offsets.size());
    part.set_step_count(run.steps.size());
    part.clear_stated_end();
    part.clear_stated_join_count();
    return Offer(part);
  }

  // Bases are read only for a segment that passes.
  Status OfferSegment(SegmentId id) {
    v1::Segment& segment = *row_.mutable_segment();
    WEFT_TRY(reader_.Read(id, segment));
    if (!Accepts(segment)) return context_.Poll();
    if (request_.with_sequence()) {
      WEFT_TRY(context_.limits().line_bytes.Check(segment.length()));
      WEFT_TRY(reader_.AppendBases(id, {0, segment.length()}, *segment.mutable_bases()));
    } else {
      segment.clear_qualities();
    }
    return Emit(segment.attributes());
  }

  template <typename Record>
  Status Offer(const Record& record, uint64_t number = 0) {
    if (!Accepts(record)) return context_.Poll();
    if constexpr (std::is_same_v<Record, v1::Constraint>) {
      if (!request_.relation().empty() && record.relation() != request_.relation())
        return context_.Poll();
    }
    row_.set_number(std::is_same_v<Record, v1::Constraint> ? number : 0);
    SlotFor(record, row_) = record;
    return Emit(record.attributes());
  }

  template <typename Record>
  bool Accepts(const Record& record) const {
    const std::optional<long double> length = LengthOf(record);
    if (request_.has_min_length() && (!length || *length < request_.min_length())) return false;
    if (request_.has_max_length() && (!length || *length > request_.max_length())) return false;
    return std::ranges::all_of(request_.filters(), [&](const v1::AttributeFilter& filter) {
      return Passes(record.attributes(), filter);
    });
  }

  Status Emit(const Attributes& attributes) {
    row_.clear_values();
    for (const v1::Attribute& attribute : attributes) *row_.add_values() = ValueOf(attribute);
    WEFT_TRY(EmitRow(row_, emit_));
    full_ = ++emitted_ == request_.limit();
    return full_ ? Status::Cancelled("the limit is reached") : Status();
  }

  QueryContext& context_;
  const Graph& graph_;
  const v1::GetRequest& request_;
  Visitor<const v1::GetRow&> emit_;
  SegmentReader reader_;
  v1::GetRow row_;
  uint64_t emitted_ = 0;
  bool full_ = false;  // The loops were stopped on purpose.
};

}  // namespace
}  // namespace weft::topology

namespace weft {

Status QueryGet(QueryContext& context, const v1::GetRequest& request,
                Visitor<const v1::GetRow&> emit) {
  WEFT_TRY(topology::CheckGetRequest(request));
  return topology::Getter(context, request, emit).Run();
}

}  // namespace weft
