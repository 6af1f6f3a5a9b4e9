#include <fmt/core.h>

#include <algorithm>
#include <set>
#include <string>
#include <tuple>
#include <utility>
#include <vector>

#include "server/query/graph/constraint_routes.h"
#include "server/query/graph/queries.h"
#include "server/query/graph/route_search.h"
#include "server/query/graph/row_parts.h"
#include "storage/model/text.h"

namespace weft::topology {
namespace {

Result<RouteRules> RulesOf(const Graph& graph, const v1::RouteRequest& request) {
  constexpr int kMaxVia = 32;
  if (request.via_size() > kMaxVia)
    return Status::InvalidInput(fmt::format("a route can go via at most {} segments", kMaxVia));
  RouteRules rules{.limit = std::max<uint64_t>(request.limit(), 1)};
  for (int index = 0; index < request.via_size(); ++index) {
    WEFT_ASSIGN(const SegmentChoice via, ChooseSegment(graph, request.via(index)));
    for (const Handle handle : via.Handles()) rules.via[handle] |= uint32_t{1} << index;
  }
  for (const std::string& text : request.avoid()) {
    WEFT_ASSIGN(const SegmentChoice avoided, ChooseSegment(graph, text));
    for (const Handle handle : avoided.Handles()) rules.avoid.insert(handle);
  }
  return rules;
}

DistanceWindow WindowOf(const v1::RouteRequest& request) {
  DistanceWindow window;
  if (request.has_min_distance())
    window.min = std::clamp(request.min_distance(), -kFarthest, kFarthest);
  if (request.has_max_distance())
    window.max = std::clamp(request.max_distance(), -kFarthest, kFarthest);
  return window;
}

// Answers the inputs of one request.
class Router {
 public:
  Router(QueryContext& context, const v1::RouteRequest& request, RouteRules rules,
         Visitor<const v1::RouteRow&> emit)
      : context_(context),
        request_(request),
        rules_(std::move(rules)),
        window_(WindowOf(request)),
        emit_(emit),
        reader_(context.graph()) {}

  Status Run() {
    const Limit& allowed = context_.limits().search_states;
    const bool lowered = request_.budget() > 0 && request_.budget() < allowed.value;
    const uint64_t states = lowered ? request_.budget() : allowed.value;
    std::vector<int> unfinished;
    for (int input = 0; input < request_.ends_size() + request_.constraints_size(); ++input) {
      SearchBudget budget(context_, states);
      WEFT_TRY(Answer(input, budget));
      if (budget.spent()) unfinished.push_back(input);
    }
    if (unfinished.empty()) return {};
    return Status::LimitExceeded(fmt::format(
        "the search {}{} spent its budget of {} states, so there may be routes that it did not "
        "find; narrow it with --max, or raise {}",
        Subject(unfinished.front()),
        unfinished.size() > 1 ? fmt::format(" (and {} more)", unfinished.size() - 1) : "", states,
        lowered ? "--budget" : allowed.flag));
  }

 private:
  std::string Subject(int input) const {
    if (input >= request_.ends_size())
      return "for constraint " + Excerpt(request_.constraints(input - request_.ends_size()));
    const v1::RouteRequest::Ends& ends = request_.ends(input);
    return fmt::format("from {} to {}", Excerpt(ends.from()), Excerpt(ends.to()));
  }

  // A spent budget is an outcome here, not a failure.
  Status Answer(int input, SearchBudget& budget) {
    v1::RouteRow row;
    row.set_input(input);
    const auto found = [&](const Route& route) {
      row.set_outcome(v1::RouteRow::OUTCOME_FOUND);
      row.set_distance(route.distance);
      row.clear_steps();
      for (const Handle step : route.steps) WEFT_TRY(Describe(reader_, step, *row.add_steps()));
      return EmitRow(row, emit_);
    };
    const Status status =
        input < request_.ends_size()
            ? SearchBetween(request_.ends(input), budget, found)
            : SearchToSatisfy(request_.constraints(input - request_.ends_size()), budget, found);
    if (!budget.spent() && (!status.ok() || row.outcome() == v1::RouteRow::OUTCOME_FOUND))
      return status;
    if (!budget.spent()) context_.Warn("no-route", "there is no route " + Subject(input));
    row.clear_distance();
    row.clear_steps();
    row.set_outcome(budget.spent() ? v1::RouteRow::OUTCOME_BUDGET_SPENT
                                   : v1::RouteRow::OUTCOME_NO_ROUTE);
    return emit_(row);
  }

  Status SearchBetween(const v1::RouteRequest::Ends& named, SearchBudget& budget,
                       Visitor<const Route&> found) const {
    RouteEnds ends{.window = window_};
    WEFT_ASSIGN(ends.from, ChooseSegment(context_.graph(), named.from()));
    WEFT_ASSIGN(ends.to, ChooseSegment(context_.graph(), named.to()));
    return FindRoutes(context_.graph(), ends, rules_, budget, found);
  }

  // Merges the walks of several searches.
  Status SearchToSatisfy(const std::string& constraint, SearchBudget& budget,
                         Visitor<const Route&> found) const {
    WEFT_ASSIGN(std::vector<RouteEnds> searches,
                EndsThatSatisfy(context_, constraint,
                                request_.has_insert() ? &request_.insert() : nullptr, budget));
    std::set<std::tuple<int64_t, size_t, std::vector<Handle>>> best;
    const auto keep = [&](const Route& route) {
      best.emplace(route.distance, route.steps.size(), route.steps);
      if (best.size() > rules_.limit) best.erase(std::prev(best.end()));
      return Status();
    };
    Status status;
    for (RouteEnds& ends : searches) {
      const int64_t worst = best.size() < rules_.limit ? window_.max : std::get<0>(*best.rbegin());
      ends.window = {std::max(ends.window.min, window_.min), std::min(ends.window.max, worst)};
      if (status.ok() && ends.window.min <= ends.window.max)
        status = FindRoutes(context_.graph(), ends, rules_, budget, keep);
    }
    for (const auto& [distance, size, steps] : best) WEFT_TRY(found({distance, steps}));
    return status;
  }

  QueryContext& context_;
  const v1::RouteRequest& request_;
  const RouteRules rules_;
  const DistanceWindow window_;
  Visitor<const v1::RouteRow&> emit_;
  SegmentReader reader_;
};

}  // namespace
}  // namespace weft::topology

namespace weft {

Status QueryRoute(QueryContext& context, const v1::RouteRequest& request,
                  Visitor<const v1::RouteRow&> emit) {
  if (request.ends().empty() && request.constraints().empty())
    return Status::InvalidInput("name two segments, or a constraint");
  const topology::DistanceWindow window = topology::WindowOf(request);
  if (window.min > window.max || request.insert().min() > request.insert().max())
    return Status::InvalidInput("the least distance is above the greatest");
  WEFT_ASSIGN(topology::RouteRules rules, topology::RulesOf(context.graph(), request));
  return topology::Router(context, request, std::move(rules), emit).Run();
}

}  // namespace weft
