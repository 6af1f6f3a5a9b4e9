// Selections on random graphs, against the rules of docs/regions.md carried out step by step.
#include <fmt/core.h>
#include <gtest/gtest.h>

#include <algorithm>
#include <map>
#include <set>
#include <string>
#include <vector>

#include "server/query/path/queries.h"
#include "server/query/select/path_runs.h"
#include "server/query/select/subgraph.h"
#include "tests/support/test_graph.h"
#include "tests/unit/paths/naive_graph.h"

namespace weft::test {
namespace {

using Chosen = std::set<int>;
using Texts = std::vector<std::string>;

struct Question {
  std::string text;  // A Selection.
  std::vector<Chosen> seeds;
  int fill = 0;
  int steps = 0;
  int context = 0;
  std::string sample;
};

void AskRegion(NaiveGraph& graph, Question& question) {
  const NaivePath& picked = graph.PickPath();
  const auto [begin, end] = graph.PickRange(picked, 40);
  question.text += fmt::format("regions {{ text: '{}' interval {{ begin: {} end: {} }} }} ",
                               picked.name, begin, end);
  Chosen& seeds = question.seeds.emplace_back();
  for (const NaivePath& path : graph.paths) {
    for (const NaiveStep& step : path.steps) {
      if (path.name == picked.name && step.begin < end && begin < step.end)
        seeds.insert(step.segment());
    }
  }
}

Question Ask(NaiveGraph& graph) {
  Question question;
  for (int regions = graph.Chance(75) ? 1 : graph.Pick(0, 2); regions > 0; --regions)
    AskRegion(graph, question);
  if (question.seeds.empty() || graph.Chance(10)) {
    Chosen& seeds = question.seeds.emplace_back();
    for (int left = graph.Pick(1, 3); left > 0; --left)
      seeds.insert(graph.Pick(0, static_cast<int>(graph.bases.size()) - 1));
    for (const int seed : seeds) question.text += fmt::format("segments: 's{}' ", seed);
  }
  question.fill = graph.Chance(10) ? 1000 : graph.Pick(0, 30);
  if (graph.Chance(20)) question.steps = graph.Pick(1, 2);
  if (graph.Chance(20)) question.context = graph.Pick(1, 10);
  question.text += fmt::format("fill: {} steps: {} context: {} ", question.fill, question.steps,
                               question.context);
  if (graph.Chance(15)) question.sample = graph.PickPath().sample;
  return question;
}

Chosen FillOnPaths(const NaiveGraph& graph, const Chosen& seeds, int fill) {
  Chosen chosen = seeds;
  for (const NaivePath& path : graph.paths) {
    std::vector<size_t> visits;
    for (size_t i = 0; i < path.steps.size(); ++i) {
      if (seeds.contains(path.steps[i].segment())) visits.push_back(i);
    }
    for (size_t v = 1; v < visits.size(); ++v) {
      const size_t first = visits[v - 1] + 1;
      if (path.steps[visits[v] - 1].end - path.steps[first].begin > fill) continue;
      for (size_t i = first; i < visits[v]; ++i) chosen.insert(path.steps[i].segment());
    }
  }
  return chosen;
}

// Follows every route out of the selection, and adds those that come back.
class RouteFill {
 public:
  RouteFill(const NaiveGraph& graph, const Chosen& chosen, int fill)
      : graph_(graph), chosen_(chosen), fill_(fill) {
    for (const NaivePath& path : graph.paths) {
      for (const NaiveStep& step : path.steps) visited_.insert(step.segment());
    }
    joins_.insert(graph.links.begin(), graph.links.end());
    joins_.insert(graph.jumps.begin(), graph.jumps.end());
  }

  Chosen Run() {
    Chosen filled = chosen_;
    for (const auto& [pair, distance] : joins_) {
      if (chosen_.contains(pair.first / 2)) Rejoins(pair.second, 0, filled);
    }
    return filled;
  }

 private:
  bool Rejoins(Side side, int64_t begin, Chosen& filled) {
    const int64_t end = begin + graph_.Length(side / 2);
    if (chosen_.contains(side / 2) || visited_.contains(side / 2) || end > fill_) return false;
    const auto [known, is_new] = rejoins_.try_emplace({side, begin}, false);
    if (!is_new) return known->second;
    for (auto join = joins_.lower_bound({side, 0});
         join != joins_.end() && join->first.first == side; ++join) {
      const Side next = join->first.second;
      if (chosen_.contains(next / 2) || Rejoins(next, end + join->second, filled))
        known->second = true;
    }
    if (known->second) filled.insert(side / 2);
    return known->second;
  }

  const NaiveGraph& graph_;
  const Chosen& chosen_;
  int fill_;
  Chosen visited_;
  std::multimap<SidePair, int> joins_;
  std::map<std::pair<Side, int64_t>, bool> rejoins_;
};

std::set<std::pair<int, int>> NeighborPairs(const NaiveGraph& graph) {
  std::set<std::pair<int, int>> pairs = graph.containments;
  for (const auto& [outer, inner] : graph.containments) pairs.emplace(inner, outer);
  for (const auto* joins : {&graph.links, &graph.jumps}) {
    for (const auto& [pair, distance] : *joins) pairs.emplace(pair.first / 2, pair.second / 2);
  }
  return pairs;
}

void Expand(const NaiveGraph& graph, const Question& question, Chosen& chosen) {
  const auto pairs = NeighborPairs(graph);
  for (int layer = 0; layer < question.steps; ++layer) {
    const Chosen before = chosen;
    for (const auto& [a, b] : pairs) {
      if (before.contains(a)) chosen.insert(b);
    }
  }
  std::vector<int64_t> separation(graph.bases.size(), 1'000'000);
  for (int round = 0; round < question.context; ++round) {
    for (const auto& [a, b] : pairs) {
      const int64_t through = chosen.contains(a) ? 0 : separation[a] + graph.Length(a);
      separation[b] = std::min(separation[b], through);
    }
  }
  for (size_t i = 0; i < separation.size(); ++i) {
    if (separation[i] < question.context) chosen.insert(static_cast<int>(i));
  }
}

Chosen Choose(const NaiveGraph& graph, const Question& question) {
  Chosen all;
  for (Chosen chosen : question.seeds) {
    if (question.fill != 0) {
      chosen = FillOnPaths(graph, chosen, question.fill);
      chosen = RouteFill(graph, chosen, question.fill).Run();
    }
    all.merge(chosen);
  }
  Expand(graph, question, all);
  return all;
}

struct NaiveRun {
  const NaivePath* path;
  std::vector<NaiveStep> steps;
};

std::vector<NaiveRun> RunsOf(const NaiveGraph& graph, const Chosen& chosen,
                             const std::string& sample) {
  std::vector<NaiveRun> runs;
  for (const NaivePath& path : graph.paths) {
    if (!sample.empty() && path.sample != sample) continue;
    bool inside = false;
    for (const NaiveStep& step : path.steps) {
      const bool was_inside = std::exchange(inside, chosen.contains(step.segment()));
      if (inside && !was_inside) runs.push_back({&path, {}});
      if (inside) runs.back().steps.push_back(step);
    }
  }
  return runs;
}

struct Content {
  std::set<std::string> segments;
  size_t edges = 0;
  size_t gaps = 0;
  Texts runs;
};

size_t CountInside(const std::map<SidePair, int>& joins, const Chosen& chosen) {
  return std::ranges::count_if(joins, [&](const auto& join) {
    const auto [from, to] = join.first;
    return join.first <= SidePair(to ^ 1, from ^ 1) && chosen.contains(from / 2) &&
           chosen.contains(to / 2);
  });
}

// A contained segment is placed on its container, so it comes along, though without path runs.
Chosen WithContained(const NaiveGraph& graph, Chosen chosen) {
  for (size_t round = 0; round < graph.containments.size(); ++round) {
    for (const auto& [outer, inner] : graph.containments) {
      if (chosen.contains(outer)) chosen.insert(inner);
    }
  }
  return chosen;
}

Content Expected(const NaiveGraph& graph, const Question& question) {
  const Chosen chosen = Choose(graph, question);
  const Chosen all = WithContained(graph, chosen);
  Content content{{}, CountInside(graph.links, all), CountInside(graph.jumps, all), {}};
  for (const int segment : all) content.segments.insert(NaiveGraph::Name(segment));
  for (const auto& [outer, inner] : graph.containments) content.edges += all.count(outer);
  for (const NaiveRun& run : RunsOf(graph, chosen, question.sample)) {
    std::string& text = content.runs.emplace_back(
        fmt::format("{} {}-{} ", run.path->name, run.steps.front().begin, run.steps.back().end));
    for (const NaiveStep& step : run.steps)
      text += fmt::format("{}{}@{}", step.jump && &step != run.steps.data() ? ";" : "",
                          NaiveGraph::WalkText({step.side}), step.begin);
  }
  return content;
}

Status AppendRun(const Subgraph& subgraph, const PathRun& run, Texts& runs) {
  const uint64_t start = run.record.start();
  std::string& text = runs.emplace_back(fmt::format(
      "{} {}-{} ", run.record.base_name(), start + run.offsets.begin, start + run.offsets.end));
  return subgraph.ForEachStep(run, [&](const Step& step) {
    const bool jump = step.entry == Entry::kGap && step.number != run.steps.begin;
    text += fmt::format("{}{}{}@{}", jump ? ";" : "", step.handle.reverse() ? '<' : '>', step.name,
                        start + step.offsets.begin);
    return Status();
  });
}

Result<Content> Selected(const TestGraph& stored, const std::string& selection) {
  const Limits limits;
  QueryContext context(stored.graph(), limits);
  WEFT_ASSIGN(const auto subgraph, Subgraph::Select(context, Proto<v1::Selection>(selection)));
  Content content;
  SegmentReader reader(stored.graph());
  WEFT_TRY(subgraph->ForEachSegment([&](SegmentId id) -> Status {
    WEFT_ASSIGN(const std::string_view name, reader.Name(id));
    content.segments.emplace(name);
    return {};
  }));
  const auto count_in = [](size_t& count) {
    return [&count](const auto&) {
      ++count;
      return Status();
    };
  };
  WEFT_TRY(subgraph->ForEachEdge(count_in(content.edges)));
  WEFT_TRY(subgraph->ForEachGap(count_in(content.gaps)));
  WEFT_TRY(subgraph->ForEachRun(
      [&](const PathRun& run) { return AppendRun(*subgraph, run, content.runs); }));
  return content;
}

std::string WithSample(const Question& question) {
  return question.text + (question.sample.empty() ? "" : "samples: '" + question.sample + "'");
}

bool LiesInGap(const Question& question) {
  return std::ranges::any_of(question.seeds, &Chosen::empty);
}

// Calls `check` with `questions` random selections on each of `graphs` random graphs.
template <typename Check>
void ForEachQuestion(uint32_t first_seed, uint32_t graphs, int questions, Check check) {
  for (uint32_t seed = first_seed; seed < first_seed + graphs; ++seed) {
    NaiveGraph graph(seed);
    ASSERT_ASSIGN(const TestGraph stored, TestGraph::FromText(graph.Gfa(), graph.ImportOptions()));
    for (int left = questions; left > 0; --left) {
      const Question question = Ask(graph);
      SCOPED_TRACE(fmt::format("seed {}: {}", seed, WithSample(question)));
      if (LiesInGap(question)) {
        EXPECT_EQ(Selected(stored, question.text).status().code(), Code::kOutOfRange);
      } else {
        check(graph, stored, question);
      }
      if (testing::Test::HasFailure()) return;
    }
  }
}

TEST(SelectionProperty, AgreesWithTheNaiveRules) {
  ForEachQuestion(0, 25, 16, [](NaiveGraph& graph, const TestGraph& stored, const Question& asked) {
    const Content expected = Expected(graph, asked);
    ASSERT_ASSIGN(const Content actual, Selected(stored, WithSample(asked)));
    EXPECT_EQ(actual.segments, expected.segments);
    EXPECT_EQ(actual.edges, expected.edges);
    EXPECT_EQ(actual.gaps, expected.gaps);
    EXPECT_EQ(actual.runs, expected.runs);
  });
}

TEST(SelectionProperty, ARegionOfItsOwnExportHasTheSameCoordinates) {
  ForEachQuestion(100, 12, 2, [](NaiveGraph& graph, const TestGraph& stored, Question asked) {
    asked.sample.clear();
    ASSERT_ASSIGN(const Exported exported, stored.Export("gfa", asked.text));
    ASSERT_ASSIGN(const TestGraph cut, TestGraph::FromText(exported.text, graph.ImportOptions()));
    ASSERT_ASSIGN(Content actual, Selected(cut, asked.text));
    Content expected = Expected(graph, asked);
    std::ranges::sort(actual.runs);
    std::ranges::sort(expected.runs);
    EXPECT_EQ(actual.segments, expected.segments);
    EXPECT_EQ(actual.runs, expected.runs);
  });
}

TEST(SelectionProperty, RunsAreTheSameWhenTilesCannotBeHeld) {
  ForEachQuestion(200, 6, 6, [](NaiveGraph& graph, const TestGraph& stored, Question asked) {
    if (!graph.containments.empty()) return;
    asked.sample.clear();
    const Limits limits;
    QueryContext context(stored.graph(), limits);
    ASSERT_ASSIGN(const auto subgraph, Subgraph::Select(context, Proto<v1::Selection>(asked.text)));
    StepBudget budget(context);
    ASSERT_ASSIGN(const PathRuns runs,
                  PathRuns::Find(budget, *subgraph->segments(), PathFilter(), graph.Pick(0, 4000)));
    Texts actual;
    ASSERT_OK(runs.ForEach(context,
                           [&](const PathRun& run) { return AppendRun(*subgraph, run, actual); }));
    EXPECT_EQ(actual, Expected(graph, asked).runs);
  });
}

// Each walk, on its lesser strand, with its carriers and their strands.
using Haplotypes = std::map<std::string, Texts>;

void AddCarrier(const std::vector<Side>& walk, const std::string& place, bool reverse,
                Haplotypes& haplotypes) {
  const std::vector<Side> other = NaiveGraph::Reversed(walk);
  const bool minus = walk != other && reverse != (other < walk);
  haplotypes[NaiveGraph::WalkText(std::min(walk, other))].push_back(place + (minus ? "-" : "+"));
}

TEST(SelectionProperty, HaplotypesGroupTheRuns) {
  ForEachQuestion(
      300, 15, 8, [](NaiveGraph& graph, const TestGraph& stored, const Question& asked) {
        Haplotypes expected;
        for (const NaiveRun& run : RunsOf(graph, Choose(graph, asked), asked.sample)) {
          std::vector<Side> walk(run.steps.size());
          std::ranges::transform(run.steps, walk.begin(), &NaiveStep::side);
          const auto place = fmt::format("{}:{}-{}", run.path->name, run.steps.front().begin,
                                         run.steps.back().end);
          AddCarrier(walk, place, false, expected);
        }
        ASSERT_ASSIGN(const auto rows,
                      stored.Query(QueryHaplotypes, "selection {" + WithSample(asked) + "}"));
        Haplotypes actual;
        for (const v1::HaplotypesRow& row : rows) {
          std::vector<Side> walk(row.steps().size());
          std::ranges::transform(row.steps(), walk.begin(), [](const v1::OrientedSegment& step) {
            return 2 * std::stoi(step.name().substr(1)) + (step.reverse() ? 1 : 0);
          });
          EXPECT_EQ(row.count(), row.carriers().size());
          for (const v1::Locus& carrier : row.carriers()) {
            const auto place = fmt::format("{}:{}-{}", carrier.name(), carrier.interval().begin(),
                                           carrier.interval().end());
            AddCarrier(walk, place, carrier.reverse(), actual);
          }
        }
        EXPECT_EQ(actual, expected);
        EXPECT_EQ(rows.size(), expected.size());
        EXPECT_TRUE(std::ranges::is_sorted(rows, std::greater<>(), &v1::HaplotypesRow::count));
      });
}

}  // namespace
}  // namespace weft::test
