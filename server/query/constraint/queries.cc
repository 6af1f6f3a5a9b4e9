#include "server/query/constraint/queries.h"

#include <fmt/core.h>

#include <cmath>
#include <string>

#include "server/query/constraint/checker.h"
#include "server/query/constraint/filters.h"
#include "server/query/constraint/relation.h"

namespace weft {
namespace {

std::string DescribeDemands(const v1::Constraint& constraint, const v1::Relation* relation) {
  std::string text = relation == nullptr ? "" : DescribeRelation(*relation);
  if (constraint.pairing() == v1::Constraint::PAIRING_NONE) return text;
  if (!text.empty()) text += "; ";
  return text +
         (constraint.pairing() == v1::Constraint::PAIRING_SOLID ? "SOLiD pair" : "inward pair");
}

Status ValidateCheck(const v1::CheckRequest& request) {
  const v1::Relation::Bounds& insert = request.insert();
  if (insert.min() < 0 || insert.min() > insert.max()) {
    return Status::InvalidInput(fmt::format(
        "the insert sizes {}-{} must be 0 or more, the least first", insert.min(), insert.max()));
  }
  if (!std::isfinite(request.gap_deviations()) || request.gap_deviations() < 0) {
    return Status::InvalidInput("the number of standard deviations must be 0 or more");
  }
  return {};
}

const char* WhyNothingIsChecked(const Graph& graph, const v1::CheckRequest& request) {
  if (graph.info().counts().constraints() + graph.info().counts().gaps() == 0)
    return "the graph has no constraints, read pairs or gaps to check";
  return request.layouts().empty()
             ? "nothing was checked: no constraint, read pair or gap passes the filters"
             : "nothing was checked: no chosen constraint, read pair or gap has both ends on that "
               "layout";
}

}  // namespace

Status QueryConstraints(QueryContext& context, const v1::ConstraintsRequest& request,
                        Visitor<const v1::ConstraintsRow&> emit) {
  const Graph& graph = context.graph();
  constraint::Chosen chosen;
  WEFT_TRY(chosen.KeepNaming(graph, SegmentRole::kConstraint, request.segments()));
  WEFT_TRY(chosen.KeepUnder(graph, request.relations()));
  constraint::RelationCache relations(graph);
  v1::ConstraintsRow row;
  return chosen.ForEach<v1::Constraint>(
      graph, [&](uint64_t number, const v1::Constraint& each) -> Status {
        WEFT_TRY(context.Poll());
        WEFT_ASSIGN(const v1::Relation* relation, relations.Of(each));
        row.Clear();
        row.set_number(number);
        *row.mutable_constraint() = each;
        if (relation != nullptr) *row.mutable_relation() = *relation;
        row.set_demands(DescribeDemands(each, relation));
        return emit(row);
      });
}

Status QueryCheck(QueryContext& context, const v1::CheckRequest& request,
                  Visitor<const v1::CheckRow&> emit) {
  WEFT_TRY(ValidateCheck(request));
  const Graph& graph = context.graph();
  constraint::Chosen constraints;
  constraint::Chosen gaps;
  WEFT_TRY(constraints.KeepNaming(graph, SegmentRole::kConstraint, request.segments()));
  WEFT_TRY(gaps.KeepNaming(graph, SegmentRole::kGap, request.segments()));
  WEFT_TRY(constraints.KeepUnder(graph, request.relations()));
  if (!request.relations().empty()) gaps.KeepOnly({});
  WEFT_ASSIGN(const constraint::NamedLayouts layouts,
              constraint::FindLayouts(context, request.layouts()));
  if (!request.layouts().empty()) {
    WEFT_TRY(constraints.KeepNaming(graph, SegmentRole::kConstraint, layouts.segments));
    WEFT_TRY(gaps.KeepNaming(graph, SegmentRole::kGap, layouts.segments));
  }

  constraint::Checker checker(context, request, layouts.axes, emit);
  WEFT_TRY(constraints.ForEach<v1::Constraint>(
      graph,
      [&](uint64_t number, const v1::Constraint& each) { return checker.Add(number, each); }));
  WEFT_TRY(gaps.ForEach<v1::Gap>(graph, [&](uint64_t number, const v1::Gap& each) {
    return each.derived() ? Status() : checker.Add(number, each);
  }));
  WEFT_TRY(checker.Flush());
  if (!checker.has_judged()) context.Warn("nothing-to-check", WhyNothingIsChecked(graph, request));
  return {};
}

}  // namespace weft
