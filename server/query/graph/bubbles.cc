#include <absl/container/flat_hash_set.h>

#include <algorithm>
#include <ranges>
#include <tuple>
#include <utility>
#include <vector>

#include "server/query/graph/bubble_passes.h"
#include "server/query/graph/queries.h"
#include "server/query/graph/row_parts.h"
#include "server/query/graph/walking.h"
#include "storage/model/edges.h"

namespace weft::topology {
namespace {

constexpr uint32_t kDefaultMaxAlleles = 16;

// Visits every walk through a bubble: its steps, and the bases between its ends.
Status ForEachWalkThrough(const StrandGraph& graph, const Superbubble& bubble,
                          Visitor<const std::vector<Node>&, int64_t> visit) {
  struct Choice {
    uint64_t next_arc;
    int64_t length;  // Up to the end of the step.
  };
  std::vector<Node> steps = {bubble.start};
  std::vector<Choice> choices = {{graph.FirstArc(bubble.start), 0}};
  while (!choices.empty()) {
    if (choices.back().next_arc == graph.EndArc(steps.back())) {
      choices.pop_back();
      steps.pop_back();
      continue;
    }
    const uint64_t arc = choices.back().next_arc++;
    const Node node = graph.Target(arc);
    const int64_t length = AddLengths(choices.back().length, graph.Distance(arc));
    steps.push_back(node);
    if (node == bubble.end) {
      WEFT_TRY(visit(steps, length));
      steps.pop_back();
    } else {
      choices.push_back({graph.FirstArc(node), AddLengths(length, graph.Length(node))});
    }
  }
  return {};
}

// Turns bubbles into rows. Bubbles are given by their canonical index.
class BubbleReport {
 public:
  BubbleReport(QueryContext& context, const v1::BubblesRequest& request, const StrandGraph& graph,
               const Superbubbles& bubbles, std::vector<BubblePasses> passes)
      : context_(context),
        request_(request),
        graph_(graph),
        bubbles_(bubbles),
        passes_(std::move(passes)),
        reader_(context.graph()),
        max_alleles_(request.has_max_alleles() ? request.max_alleles() : kDefaultMaxAlleles) {}

  Status Emit(Visitor<const v1::BubblesRow&> emit) {
    const std::vector<uint32_t> siblings = SortBySiblings();
    std::vector<Pending> pending;
    const auto add_children = [&](uint32_t parent, uint64_t parent_number, uint32_t depth) {
      const auto children = std::ranges::equal_range(
          siblings, parent, {}, [this](uint32_t bubble) { return ParentOf(bubble); });
      for (const uint32_t child : children | std::views::reverse)
        pending.push_back({child, depth, parent_number});
    };
    uint64_t number = 0;
    for (add_children(kNoBubble, 0, 0); !pending.empty();) {
      WEFT_TRY(context_.Poll());
      const Pending next = pending.back();
      pending.pop_back();
      const bool listed = IsLongEnough(bubbles_.all[DirectionOf(next.bubble)]);
      if (listed) {
        WEFT_TRY(Fill(next, ++number));
        WEFT_TRY(EmitRow(row_, emit));
      }
      if (!request_.top_level_only())
        add_children(next.bubble, listed ? number : next.parent_number, next.depth + 1);
    }
    return {};
  }

 private:
  struct Pending {
    uint32_t bubble;
    uint32_t depth;
    uint64_t parent_number;
  };

  uint32_t ParentOf(uint32_t bubble) const {
    const uint32_t parent = bubbles_.all[bubble].parent;
    return parent == kNoBubble ? parent : bubbles_.Canonical(parent);
  }

  // That of its guide, or else the one that starts on a forward strand.
  uint32_t DirectionOf(uint32_t bubble) const {
    if (passes_[bubble].rank != GuideRank::kNone) return passes_[bubble].guide.bubble;
    return std::ranges::min(bubble, bubbles_.Opposite(bubble), {}, [this](uint32_t direction) {
      const Node start = bubbles_.all[direction].start;
      return std::pair(start % 2, start);
    });
  }

  bool IsLongEnough(const Superbubble& bubble) const {
    return static_cast<uint64_t>(std::max<int64_t>(bubble.longest, 0)) >= request_.min_length();
  }

  // By parent, then along their guides.
  std::vector<uint32_t> SortBySiblings() const {
    std::vector<std::tuple<uint32_t, GuideRank, PathId, uint64_t, Node, uint32_t>> keys;
    for (uint32_t bubble = 0; bubble < bubbles_.all.size(); ++bubble) {
      if (bubbles_.Canonical(bubble) != bubble) continue;
      const BubblePasses& passes = passes_[bubble];
      keys.emplace_back(ParentOf(bubble), passes.rank, passes.guide.path, passes.guide.steps.begin,
                        bubbles_.all[DirectionOf(bubble)].start, bubble);
    }
    std::ranges::sort(keys);
    std::vector<uint32_t> order(keys.size());
    std::ranges::transform(keys, order.begin(), [](const auto& key) { return std::get<5>(key); });
    return order;
  }

  Status Fill(const Pending& pending, uint64_t number) {
    const uint32_t direction = DirectionOf(pending.bubble);
    const Superbubble& bubble = bubbles_.all[direction];
    BubblePasses& passes = passes_[pending.bubble];
    row_.Clear();
    row_.set_bubble(number);
    row_.set_parent(pending.parent_number);
    row_.set_depth(pending.depth);
    WEFT_TRY(Describe(reader_, graph_.HandleOf(bubble.start), *row_.mutable_start()));
    WEFT_TRY(Describe(reader_, graph_.HandleOf(bubble.end), *row_.mutable_end()));
    row_.set_segments(bubble.segments);
    row_.set_shortest(bubble.shortest);
    row_.set_longest(bubble.longest);
    row_.set_walks(bubble.walks);
    if (passes.rank != GuideRank::kNone) WEFT_TRY(Locate(passes.guide));
    WEFT_TRY(AddCarriedAlleles(direction, passes.alleles));
    if (bubble.walks > max_alleles_ || bubble.walks == passes.alleles.size()) return {};
    return AddOtherAlleles(bubble, passes.alleles);
  }

  // Where the ends overlap, the interval is the bases that they share.
  Status Locate(const Pass& pass) {
    WEFT_ASSIGN(const auto path, ReadPath(context_.graph(), pass.path));
    row_.set_path(path->base_name());
    const auto [begin, end] = std::minmax(pass.entered, pass.left);
    SetInterval({path->start() + begin, path->start() + end}, *row_.mutable_interval());
    return {};
  }

  Status AddCarriedAlleles(uint32_t direction, std::vector<CarriedAllele>& alleles) {
    std::ranges::stable_sort(alleles, std::ranges::greater(), &CarriedAllele::carriers);
    for (const CarriedAllele& carried : alleles) {
      row_.set_carriers(row_.carriers() + carried.carriers);
      if (std::cmp_equal(row_.alleles_size(), max_alleles_)) continue;
      v1::BubblesRow::Allele& allele = *row_.add_alleles();
      allele.set_length(carried.example.length());
      allele.set_carriers(carried.carriers);
      if (request_.with_walks()) WEFT_TRY(AddSteps(carried.example, direction, allele));
    }
    return {};
  }

  Status AddSteps(const Pass& pass, uint32_t direction, v1::BubblesRow::Allele& allele) const {
    const bool backward = pass.bubble != direction;
    WEFT_TRY(ForEachStep(context_.graph(), pass.path, pass.steps, [&](const Step& step) {
      SetOriented(step.name, step.handle.reverse() != backward, *allele.add_steps());
      return Status();
    }));
    if (backward)
      std::reverse(allele.mutable_steps()->pointer_begin(), allele.mutable_steps()->pointer_end());
    return {};
  }

  Status AddOtherAlleles(const Superbubble& bubble, const std::vector<CarriedAllele>& carried) {
    absl::flat_hash_set<uint64_t> listed;
    for (const CarriedAllele& allele : carried) listed.insert(allele.fingerprint);
    uint64_t states = 0;
    return ForEachWalkThrough(graph_, bubble, [&](const std::vector<Node>& steps, int64_t length) {
      states += steps.size();
      WEFT_TRY(context_.limits().search_states.Check(states));
      uint64_t fingerprint = 0;
      for (const Node step : steps) fingerprint += FingerprintOf(step);
      if (listed.contains(fingerprint)) return context_.Poll();
      v1::BubblesRow::Allele& allele = *row_.add_alleles();
      allele.set_length(length);
      if (!request_.with_walks()) return context_.Poll();
      for (const Node step : steps)
        WEFT_TRY(Describe(reader_, graph_.HandleOf(step), *allele.add_steps()));
      return context_.Poll();
    });
  }

  QueryContext& context_;
  const v1::BubblesRequest& request_;
  const StrandGraph& graph_;
  const Superbubbles& bubbles_;
  std::vector<BubblePasses> passes_;
  SegmentReader reader_;
  const uint32_t max_alleles_;
  v1::BubblesRow row_;
};

}  // namespace
}  // namespace weft::topology

namespace weft {

Status QueryBubbles(QueryContext& context, const v1::BubblesRequest& request,
                    Visitor<const v1::BubblesRow&> emit) {
  using namespace topology;
  WEFT_ASSIGN(const auto subgraph, Subgraph::Select(context, request.selection()));
  WEFT_ASSIGN(const StrandGraph graph, StrandGraph::Load(context, *subgraph));
  WEFT_ASSIGN(const Superbubbles bubbles, FindSuperbubbles(context, graph));
  if (bubbles.all.empty() && !subgraph->whole()) {
    context.Warn("no-bubbles",
                 "no bubble lies wholly in the selection; --steps 2 adds the ends and the other "
                 "alleles of a simple one");
  }
  WEFT_ASSIGN(auto passes, FindPasses(context, *subgraph, graph, bubbles, request.reference()));
  return BubbleReport(context, request, graph, bubbles, std::move(passes)).Emit(emit);
}

}  // namespace weft
