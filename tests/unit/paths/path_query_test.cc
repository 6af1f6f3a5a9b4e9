// The path queries: on random graphs against base-by-base answers, then on worked examples.
#include <fmt/core.h>
#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <algorithm>
#include <map>
#include <optional>
#include <set>
#include <string>
#include <tuple>
#include <vector>

#include "server/query/path/queries.h"
#include "storage/model/dna.h"
#include "tests/support/test_graph.h"
#include "tests/unit/paths/naive_graph.h"

namespace weft::test {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;
using Answers = std::vector<std::string>;

std::string Place(const std::string& name, int64_t begin, int64_t end, bool reverse) {
  return fmt::format("{}:{}-{}{}", name, begin, end, reverse ? '-' : '+');
}

std::string Place(const v1::Locus& locus) {
  return Place(locus.name(), static_cast<int64_t>(locus.interval().begin()),
               static_cast<int64_t>(locus.interval().end()), locus.reverse());
}

// A random region, and the parts of fragments that it covers.
struct Probe {
  struct Part {
    const NaivePath* path;
    int64_t begin;
    int64_t end;
  };

  explicit Probe(NaiveGraph& graph) : reverse(graph.Chance(30)) {
    const NaivePath& picked = graph.PickPath();
    name = picked.name;
    std::tie(begin, end) = graph.PickRange(picked, 60);
    text = fmt::format("regions {{ text: '{}:{}-{}' reverse: {} }} ", "{" + name + "}", begin + 1,
                       end, reverse);
    for (const NaivePath& path : graph.paths) {
      if (path.name == name && path.begin() < end && begin < path.end())
        parts.push_back({&path, std::max(begin, path.begin()), std::min(end, path.end())});
    }
  }

  bool reverse;
  std::string name;
  int64_t begin = 0;
  int64_t end = 0;
  std::string text;
  std::vector<Part> parts;
};

const NaiveStep* FirstStepAt(const NaivePath& path, int64_t position) {
  for (const NaiveStep& step : path.steps) {
    if (step.begin <= position && position < step.end) return &step;
  }
  return nullptr;
}

template <typename Check>
void ForEachTrial(uint32_t first_seed, Check check) {
  for (uint32_t seed = first_seed; seed < first_seed + 15; ++seed) {
    NaiveGraph graph(seed);
    ASSERT_ASSIGN(const TestGraph stored, TestGraph::FromText(graph.Gfa(), graph.ImportOptions()));
    for (int trial = 0; trial < 12; ++trial) {
      SCOPED_TRACE(fmt::format("seed {}, trial {}", seed, trial));
      check(graph, stored);
      if (testing::Test::HasFailure()) return;
    }
  }
}

TEST(PathQueryProperty, SequenceSpellsEachBase) {
  ForEachTrial(400, [](NaiveGraph& graph, const TestGraph& stored) {
    const Probe probe(graph);
    Answers expected;
    for (const auto& [path, begin, end] : probe.parts) {
      std::string bases;
      for (int64_t at = begin; at < end; ++at) {
        const NaiveStep* step = FirstStepAt(*path, at);
        bases += step == nullptr ? 'N' : graph.Bases(step->side)[at - step->begin];
      }
      expected.push_back(Place(probe.name, begin, end, probe.reverse) +
                         (probe.reverse ? ReverseComplement(bases) : bases));
    }
    ASSERT_ASSIGN(const auto rows, stored.Query(QuerySequence, probe.text));
    Answers actual;
    for (const v1::SequenceRow& row : rows) actual.push_back(Place(row.locus()) + row.bases());
    EXPECT_EQ(actual, expected);
  });
}

TEST(PathQueryProperty, LocateListsEachVisit) {
  ForEachTrial(500, [](NaiveGraph& graph, const TestGraph& stored) {
    const int segment = graph.Pick(0, static_cast<int>(graph.bases.size()) - 1);
    const std::string sample = graph.Chance(40) ? graph.PickPath().sample : "";
    Answers expected;
    for (const NaivePath& path : graph.paths) {
      for (const NaiveStep& step : path.steps) {
        if (step.segment() != segment || (!sample.empty() && sample != path.sample)) continue;
        expected.push_back(Place(path.name, step.begin, step.end, step.side % 2 != 0) +
                           std::to_string(&step - path.steps.data()));
      }
    }
    const std::string filter = sample.empty() ? "" : "samples: '" + sample + "'";
    ASSERT_ASSIGN(const auto rows,
                  stored.Query(QueryLocate, fmt::format("segments: 's{}' {}", segment, filter)));
    Answers actual;
    for (const v1::LocateRow& row : rows)
      actual.push_back(Place(row.locus()) + std::to_string(row.step()));
    EXPECT_EQ(actual, expected);
  });
}

TEST(PathQueryProperty, DepthCountsVisitsUnderEachBase) {
  ForEachTrial(600, [](NaiveGraph& graph, const TestGraph& stored) {
    std::map<int, uint64_t> visits;
    for (const NaivePath& path : graph.paths) {
      for (const NaiveStep& step : path.steps) ++visits[step.segment()];
    }
    const Probe probe(graph);
    Answers expected;
    for (const auto& [path, begin, end] : probe.parts) {
      const auto depth_at = [&, on = path](int64_t position) {
        const NaiveStep* step = FirstStepAt(*on, position);
        return step == nullptr ? 0 : visits[step->segment()];
      };
      for (int64_t from = begin, to = begin; from < end; from = to) {
        while (to < end && depth_at(to) == depth_at(from)) ++to;
        expected.push_back(Place(probe.name, from, to, false) + std::to_string(depth_at(from)));
      }
    }
    ASSERT_ASSIGN(const auto rows, stored.Query(QueryDepth, probe.text));
    Answers actual;
    for (const v1::DepthRow& row : rows)
      actual.push_back(Place(row.locus()) + std::to_string(row.depth()));
    EXPECT_EQ(actual, expected);
  });
}

// A source position, and the name, position and strand of a base that it lifts to.
using BasePair = std::tuple<int64_t, std::string, int64_t, bool>;

void AddBasePairs(const NaiveStep& from, int64_t at, const NaivePath& target, bool reverse,
                  std::set<BasePair>& pairs) {
  for (const NaiveStep& to : target.steps) {
    if (to.segment() != from.segment()) continue;
    const bool flipped = to.side != from.side;
    const int64_t into = at - from.begin;
    pairs.emplace(at, target.name, flipped ? to.end - 1 - into : to.begin + into,
                  flipped != reverse);
  }
}

std::set<BasePair> LiftEachBase(const NaiveGraph& graph, const Probe& probe,
                                const std::string& sample) {
  std::set<BasePair> pairs;
  for (const NaivePath& target : graph.paths) {
    if (sample.empty() ? target.name == probe.name : target.sample != sample) continue;
    for (const auto& [path, begin, end] : probe.parts) {
      for (const NaiveStep& from : path->steps) {
        for (int64_t at = std::max(begin, from.begin); at < std::min(end, from.end); ++at)
          AddBasePairs(from, at, target, probe.reverse, pairs);
      }
    }
  }
  return pairs;
}

bool Spans(const v1::Locus& locus, int64_t position) {
  const auto at = static_cast<uint64_t>(position);
  return locus.interval().begin() <= at && at < locus.interval().end();
}

// Each base of the region lies in some chain's source, or else in exactly one unlifted part.
void ExpectEachBaseReported(const Probe& probe, const std::vector<v1::LiftRow>& rows) {
  for (int64_t at = probe.begin; at < probe.end; ++at) {
    int lifted = 0;
    int unlifted = 0;
    for (const v1::LiftRow& row : rows)
      (row.has_target() ? lifted : unlifted) += Spans(row.source(), at) ? 1 : 0;
    EXPECT_EQ(unlifted, lifted == 0 ? 1 : 0) << at;
  }
}

TEST(PathQueryProperty, ExactLiftPairsEachBase) {
  ForEachTrial(700, [](NaiveGraph& graph, const TestGraph& stored) {
    const Probe probe(graph);
    const std::string sample = graph.Chance(60) ? graph.PickPath().sample : "";
    const std::string to = sample.empty() ? "" : "to: '" + sample + "'";
    ASSERT_ASSIGN(const auto rows, stored.Query(QueryLift, probe.text + "max_gap: 0 " + to));
    std::set<BasePair> actual;
    for (const v1::LiftRow& row : rows) {
      const v1::Interval& source = row.source().interval();
      const v1::Interval& target = row.target().interval();
      EXPECT_EQ(target.end() - target.begin(), row.matched());
      const bool flipped = row.source().reverse() != row.target().reverse();
      for (uint64_t i = 0; i < row.matched(); ++i) {
        const uint64_t position = flipped ? target.end() - 1 - i : target.begin() + i;
        EXPECT_TRUE(
            actual
                .emplace(source.begin() + i, row.target().name(), position, row.target().reverse())
                .second);
      }
    }
    EXPECT_EQ(actual, LiftEachBase(graph, probe, sample));
    ExpectEachBaseReported(probe, rows);
  });
}

TEST(PathQueryProperty, ChainsEndOnTruePairsAndSpanThemAll) {
  ForEachTrial(800, [](NaiveGraph& graph, const TestGraph& stored) {
    const Probe probe(graph);
    const std::string sample = graph.PickPath().sample;
    const auto request =
        fmt::format("{} max_gap: {} to: '{}'", probe.text, graph.Pick(1, 30), sample);
    ASSERT_ASSIGN(const auto rows, stored.Query(QueryLift, request));
    const std::set<BasePair> pairs = LiftEachBase(graph, probe, sample);
    for (const BasePair& pair : pairs) {
      EXPECT_TRUE(std::ranges::any_of(rows, [&](const v1::LiftRow& row) {
        return Spans(row.source(), std::get<0>(pair)) && Spans(row.target(), std::get<2>(pair)) &&
               row.target().reverse() == std::get<3>(pair);
      }));
    }
    for (const v1::LiftRow& row : rows) {
      if (!row.has_target()) continue;
      const v1::Locus& target = row.target();
      uint64_t first = target.interval().begin();
      uint64_t last = target.interval().end() - 1;
      if (target.reverse() != probe.reverse) std::swap(first, last);
      const v1::Interval& source = row.source().interval();
      EXPECT_TRUE(pairs.contains({source.begin(), target.name(), first, target.reverse()}));
      EXPECT_TRUE(pairs.contains({source.end() - 1, target.name(), last, target.reverse()}));
      EXPECT_LE(row.matched(), source.end() - source.begin());
    }
    ExpectEachBaseReported(probe, rows);
  });
}

// A stretch of a path, sometimes reversed or with one step changed.
std::vector<Side> PickWalk(NaiveGraph& graph) {
  const std::vector<NaiveStep>& steps = graph.PickPath().steps;
  const int last = static_cast<int>(steps.size()) - 1;
  const int first = graph.Pick(0, last);
  std::vector<Side> walk(graph.Pick(1, std::min(last - first + 1, 8)));
  for (size_t i = 0; i < walk.size(); ++i) walk[i] = steps[first + i].side;
  if (graph.Chance(30)) walk.back() = graph.PickPath().steps.back().side;
  return graph.Chance(50) ? walk : NaiveGraph::Reversed(walk);
}

// Empty if a step has no link or jump under it.
std::string SpellWalk(const NaiveGraph& graph, const std::vector<Side>& walk) {
  std::string bases = graph.Bases(walk.front());
  for (size_t i = 1; i < walk.size(); ++i) {
    const SidePair pair(walk[i - 1], walk[i]);
    if (graph.links.contains(pair)) {
      bases += graph.Bases(walk[i]).substr(-graph.links.at(pair));
    } else if (graph.jumps.contains(pair)) {
      bases += std::string(graph.jumps.at(pair), 'N') + graph.Bases(walk[i]);
    } else {
      return "";
    }
  }
  return bases;
}

TEST(PathQueryProperty, WalksAreCheckedSpelledAndFound) {
  ForEachTrial(900, [](NaiveGraph& graph, const TestGraph& stored) {
    const std::vector<Side> walk = PickWalk(graph);
    const std::string request = "walks { text: '" + NaiveGraph::WalkText(walk) + "' }";
    const std::string bases = SpellWalk(graph, walk);
    const auto spelled = stored.Query(QuerySequence, request);
    EXPECT_EQ(spelled.ok() ? spelled->front().bases() : "", bases);

    Answers expected;
    for (const NaivePath& path : graph.paths) {
      for (size_t i = 0; i + walk.size() <= path.steps.size(); ++i) {
        std::vector<Side> here(walk.size());
        for (size_t k = 0; k < walk.size(); ++k) here[k] = path.steps[i + k].side;
        if (here != walk && here != NaiveGraph::Reversed(walk)) continue;
        expected.push_back(Place(path.name, path.steps[i].begin,
                                 path.steps[i + walk.size() - 1].end, here != walk));
      }
    }
    ASSERT_ASSIGN(const auto rows, stored.Query(QueryMatch, request));
    EXPECT_EQ(rows.front().valid(), !bases.empty());
    Answers actual;
    for (size_t i = 1; i < rows.size(); ++i) actual.push_back(Place(rows[i].locus()));
    EXPECT_EQ(actual, expected);
  });
}

TEST(Sequence, SpellsTheSpecificationsPath) {
  ASSERT_ASSIGN(const TestGraph graph,
                TestGraph::FromText(Tabs("S|11|ACCTT\nS|12|TCAAGG\nS|13|CTTGATT\n"
                                         "L|11|+|12|-|4M\nL|12|-|13|+|5M\nL|11|+|13|+|3M\n"
                                         "P|14|11+,12-,13+|4M,5M\n")));
  ASSERT_ASSIGN(const auto rows,
                graph.Query(QuerySequence,
                            "regions { text: '14' } regions { text: '12:2-4' }"
                            "walks { text: '11+,12-,13+' } walks { text: '<13>12<11' }"));
  ASSERT_EQ(rows.size(), 4);
  EXPECT_EQ(rows[0].bases(), "ACCTTGATT");
  EXPECT_TRUE(rows[0].whole());
  EXPECT_EQ(rows[1].bases(), "CAA");
  EXPECT_EQ(rows[2].bases(), "ACCTTGATT");
  EXPECT_EQ(rows[3].bases(), "AATCAAGGT");
  EXPECT_EQ(rows[3].input(), 3);
  for (const std::string walk : {"", "11", "11+,", "11+,12", ">", ">11<"}) {
    EXPECT_EQ(graph.Query(QueryMatch, "walks { text: '" + walk + "' }").status().code(),
              Code::kInvalidInput)
        << walk;
  }
}

TEST(Sequence, ALongOneContinuesOverRowsOnEitherStrand) {
  ASSERT_ASSIGN(const TestGraph graph,
                TestGraph::FromText(Tabs("S|a|ACG\nS|b|*|LN:i:1048570\nS|c|TTGACCA\n"
                                         "L|a|+|b|+|0M\nL|b|+|c|+|0M\nP|p|a+,b+,c+|*\n")));
  const std::string unknown(1048570, 'N');
  ASSERT_ASSIGN(
      const auto rows,
      graph.Query(QuerySequence, "regions {text: 'p'} regions {text: 'p' reverse: true}"));
  ASSERT_EQ(rows.size(), 4);
  EXPECT_TRUE(rows[0].more() && !rows[1].more());
  EXPECT_TRUE(rows[0].bases() + rows[1].bases() == "ACG" + unknown + "TTGACCA");
  EXPECT_TRUE(rows[2].bases() + rows[3].bases() == "TGGTCAA" + unknown + "CGT");
  ASSERT_ASSIGN(const auto walks,
                graph.Query(QueryHaplotypes, "selection { regions {text: 'p'} } sequences: true"));
  std::string bases;
  for (const v1::HaplotypesRow& row : walks) {
    EXPECT_EQ(row.more(), &row != &walks.back());
    bases += row.bases();
  }
  EXPECT_TRUE(bases == "ACG" + unknown + "TTGACCA");
}

class LiftExample : public testing::Test {
 protected:
  static void SetUpTestSuite() {
    // a, b and c have 10 bases; x and y are the alleles of a SNP.
    ASSERT_ASSIGN(graph_, TestGraph::FromText(
                              Tabs("S|a|*|LN:i:10\nS|x|A\nS|y|C\nS|b|*|LN:i:10\nS|c|*|LN:i:10\n"
                                   "S|insert|*|LN:i:50\nP|ref|a+,x+,b+,c+|*\nP|snp|a+,y+,b+,c+|*\n"
                                   "P|minus|c-,b-,y-,a-|*\nP|inserted|a+,x+,b+,insert+,c+|*\n"
                                   "P|inverted|a+,x+,b-,c+|*\nP|twice|a+,y+,b+,a+,y+,b+,c+|*\n")));
  }
  static void TearDownTestSuite() { graph_.reset(); }

  static Answers Lift(const std::string& region, const std::string& rest) {
    const auto rows = graph_->Query(QueryLift, "regions { text: '" + region + "' } " + rest);
    if (!rows.ok()) return {std::string(rows.status().message())};
    Answers answers;
    for (const v1::LiftRow& row : *rows) {
      answers.push_back(fmt::format("{} {} {}", Place(row.source()),
                                    row.has_target() ? Place(row.target()) : ".", row.matched()));
    }
    return answers;
  }

  static inline std::optional<TestGraph> graph_;
};

TEST_F(LiftExample, ChainsAcrossVariantsUpToTheGap) {
  EXPECT_THAT(Lift("ref:3-25", "to: 'snp'"), ElementsAre("ref:2-25+ snp:2-25+ 22"));
  EXPECT_THAT(Lift("ref:3-25", "to: 'minus'"), ElementsAre("ref:2-25+ minus:6-29- 22"));
  EXPECT_THAT(Lift("ref", "to: 'inserted' max_gap: 50"),
              ElementsAre("ref:0-31+ inserted:0-81+ 31"));
  EXPECT_THAT(Lift("ref", "to: 'inserted' max_gap: 49"),
              ElementsAre("ref:0-21+ inserted:0-21+ 21", "ref:21-31+ inserted:71-81+ 10"));
  EXPECT_THAT(Lift("ref", "to: 'inverted'"),
              ElementsAre("ref:0-31+ inverted:0-31+ 21", "ref:11-21+ inverted:11-21- 10"));
}

TEST_F(LiftExample, GivesEachCopyOfARepeat) {
  EXPECT_THAT(Lift("ref:1-21", "to: 'twice'"),
              ElementsAre("ref:0-21+ twice:0-21+ 20", "ref:0-21+ twice:21-42+ 20"));
}

TEST_F(LiftExample, ListsWhatDoesNotLift) {
  EXPECT_THAT(Lift("ref:11", "to: 'snp'"), ElementsAre("ref:10-11+ . 0"));
  EXPECT_THAT(Lift("ref:40-50", "regions { text: 'ref:1' } to: 'snp'"),
              ElementsAre("ref:39-50+ . 0", "ref:0-1+ snp:0-1+ 1"));
  EXPECT_THAT(Lift("ref:40-50", "to: 'snp'"), ElementsAre(HasSubstr("covers 1-31")));
  EXPECT_THAT(Lift("ref", "to: 'snq'"), ElementsAre(HasSubstr("did you mean \"snp\"")));
}

TEST_F(LiftExample, GoesToAndFromSegments) {
  EXPECT_THAT(Lift("b:1-3", "to: 'minus'"), ElementsAre("b:0-3+ minus:17-20- 3"));
  EXPECT_THAT(Lift("minus:18-20", "to: 'b'"), ElementsAre("minus:17-20+ b:0-3- 3"));
}

}  // namespace
}  // namespace weft::test
