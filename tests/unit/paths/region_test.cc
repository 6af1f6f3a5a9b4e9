// Region syntax, name resolution, and what a selection keeps of each kind of record.
#include "server/query/select/region.h"

#include <fmt/core.h>
#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <algorithm>
#include <memory>
#include <string>
#include <tuple>
#include <utility>
#include <vector>

#include "server/query/select/subgraph.h"
#include "storage/build/graph_builder.h"
#include "tests/support/test_graph.h"

namespace weft::test {
namespace {

using testing::HasSubstr;

constexpr char kNamedGraph[] =
    "H|RS:Z:GRCh38 CHM13\n"
    "S|s1|*|LN:i:1000\nS|s2|*|LN:i:1000\nS|odd:1-5|*|LN:i:20\nS|unsized|*\nS|shared|ACGT\n"
    "S|r1|*|LN:i:10|SN:Z:stable|SO:i:0|SR:i:0\nS|r2|*|LN:i:10|SN:Z:stable|SO:i:10|SR:i:0\n"
    "S|r3|*|LN:i:10|SN:Z:alt|SO:i:500|SR:i:1\n"
    "L|s1|+|s2|+|0M\nL|r1|+|r2|+|0M\nL|r1|+|r3|+|0M\nL|r3|+|r2|+|0M\n"
    "P|chr1|s1+,s2+|*\nP|cut:100-1100|s1+|*\nP|cut:5001-6000|s2+|*\nP|label:1-5|s1+|*\n"
    "W|GRCh38|0|chr6|300|1300|>s1\nW|HG1|1|chr6|0|1000|>s1\n"
    "W|GRCh38|0|chr7|0|1000|>s1\nW|CHM13|0|chr7|0|1000|>s1\n"
    "W|HG1|1|own|5000|6000|>s2\nW|HG1|1|own|0|1000|>s1\n"
    "W|HG1|1|both|0|1000|>s1\nW|HG1|2|both|0|1000|>s1\n"
    "W|HG1|1|shared|0|1000|>s1\nW|HG1|2|shared|0|1000|>s1\n";

// The name and its windows in true coordinates, or the error.
std::string Resolved(RegionResolver& resolver, const v1::Region& asked) {
  const Result<ResolvedRegion> region = resolver.Resolve(asked);
  if (!region.ok()) return std::string(region.status().message());
  std::string text = region->name;
  if (const auto& window = region->segment)
    text += fmt::format(" segment {}-{}", window->range.begin, window->range.end);
  for (const PathWindow& window : region->paths) {
    const uint64_t start = window.record->start();
    text += fmt::format(" {}-{}", start + window.offsets.begin, start + window.offsets.end);
  }
  return text;
}

class RegionNames : public testing::Test {
 protected:
  void SetUp() override {
    ASSERT_TRUE(graph_.ok()) << graph_.status().message();
    context_ = std::make_unique<QueryContext>(graph_->graph(), limits_);
    resolver_ = std::make_unique<RegionResolver>(*context_);
  }

  static v1::Region Text(const std::string& text, bool zero_based = false) {
    v1::Region region;
    region.set_text(text);
    region.set_zero_based(zero_based);
    return region;
  }

  Result<TestGraph> graph_ = TestGraph::FromText(Tabs(kNamedGraph));
  Limits limits_;
  std::unique_ptr<QueryContext> context_;
  std::unique_ptr<RegionResolver> resolver_;
};

TEST_F(RegionNames, Resolve) {
  const std::pair<const char*, const char*> cases[] = {
      {"chr1", "chr1 0-2000"},
      {"chr1:5", "chr1 4-5"},
      {"chr1:5-5", "chr1 4-5"},
      {"chr1:5-", "chr1 4-2000"},
      {"chr1:-9", "chr1 0-9"},
      {"chr1:1,001-1,500", "chr1 1000-1500"},
      {"chr1:1990-9999", "chr1 1989-2000"},
      {"{chr1}", "chr1 0-2000"},
      {"{chr1}:1-9", "chr1 0-9"},
      {"cut", "cut 100-1100 5000-6000"},
      {"cut:1001-5010", "cut 1000-1100 5000-5010"},
      {"cut:100-1100", "cut 100-1100"},
      {"{cut}:100-1100", "cut 100-1100"},
      {"cut:100-1100:1-10", "cut 100-110"},
      {"cut:5001-6000:991-", "cut 5990-6000"},
      {"label:1-5", "label:1-5 0-1000"},
      {"label:1-5:2-3", "label:1-5 1-3"},
      {"HG1#1#chr6:1-9", "HG1#1#chr6 0-9"},
      {"chr6:1-310", "GRCh38#0#chr6 300-310"},
      {"own", "HG1#1#own 0-1000 5000-6000"},
      {"stable:6-15", "stable 5-15"},
      {"alt", "alt 500-510"},
      {"s2:11-20", "s2 segment 10-20"},
      {"odd:1-5", "odd:1-5 segment 0-20"},
      {"{odd:1-5}:19-30", "odd:1-5 segment 18-20"},
      {"unsized:7-9", "unsized segment 6-9"},
      {"shared", "shared segment 0-4"},
  };
  for (const auto& [text, expected] : cases)
    EXPECT_EQ(Resolved(*resolver_, Text(text)), expected) << text;
  ASSERT_EQ(context_->summary().warnings_size(), 1);
  EXPECT_THAT(context_->summary().warnings(0).message(), HasSubstr("HG1#2#shared"));
}

TEST_F(RegionNames, MayCountFromZero) {
  EXPECT_EQ(Resolved(*resolver_, Text("chr1:0-9", true)), "chr1 0-9");
  EXPECT_EQ(Resolved(*resolver_, Text("chr1:5", true)), "chr1 5-6");
  EXPECT_THAT(Resolved(*resolver_, Text("chr1:5-5", true)), HasSubstr("greater than the start"));
  const auto bed = [&](const std::string& interval) {
    return Resolved(*resolver_, Proto<v1::Region>("text: 'chr1' interval {" + interval + "}"));
  };
  EXPECT_EQ(bed("begin: 5 end: 18446744073709551615"), "chr1 5-2000");
  EXPECT_THAT(bed("begin: 5 end: 5"), HasSubstr("is empty"));
  EXPECT_THAT(bed("begin: 5 end: 4"), HasSubstr("ends before it begins"));
  EXPECT_THAT(bed("begin: 2000 end: 2001"), HasSubstr("covers 0-2000"));
}

TEST_F(RegionNames, MistakesSayHowToMendThem) {
  const std::tuple<const char*, Code, const char*> cases[] = {
      {"", Code::kInvalidInput, "needs a name"},
      {":1-5", Code::kInvalidInput, "needs a name"},
      {"chr1:", Code::kInvalidInput, "NAME:START-END"},
      {"chr1:-", Code::kInvalidInput, "NAME:START-END"},
      {"chr1:1-2-3", Code::kInvalidInput, "\"2-3\" is not a position"},
      {"chr1:1k", Code::kInvalidInput, "\"1k\" is not a position"},
      {"chr1:99999999999999999999", Code::kInvalidInput, "is not a position"},
      {"chr1:0-5", Code::kInvalidInput, "--zero-based"},
      {"chr1:9-5", Code::kInvalidInput, "less than the start"},
      {"chr7:1-5", Code::kInvalidInput, "\"CHM13#0#chr7\", \"GRCh38#0#chr7\""},
      {"both", Code::kInvalidInput, "\"HG1#1#both\", \"HG1#2#both\""},
      {"HG1#1#onw:1-5", Code::kNotFound, "\"HG1#1#own\""},
      {"s3", Code::kNotFound, "\"s2\""},
      {"chr1:2001-", Code::kOutOfRange, "covers 1-2000"},
      {"own:2000-3000", Code::kOutOfRange, "covers 1-1000, 5001-6000"},
      {"cut:100-1100:1001", Code::kOutOfRange, "covers 1-1000"},
      {"s1:1001", Code::kOutOfRange, "covers 1-1000"},
  };
  for (const auto& [text, code, hint] : cases) {
    const Status status = resolver_->Resolve(Text(text)).status();
    EXPECT_EQ(status.code(), code) << text;
    EXPECT_THAT(std::string(status.message()), HasSubstr(hint)) << text;
  }
}

Status SelectionStatus(const TestGraph& graph, const std::string& selection,
                       const Limits& limits = {}) {
  QueryContext context(graph.graph(), limits);
  return Subgraph::Select(context, Proto<v1::Selection>(selection)).status();
}

TEST(RegionNamesAmongMany, OfferTheNearest) {
  std::string gfa = "S|a|ACGT\n";
  for (int sample = 1000; sample < 1700; ++sample)
    gfa += fmt::format("W|HG{}|1|c|0|4|>a\n", sample);
  ASSERT_ASSIGN(const TestGraph graph, TestGraph::FromText(Tabs(gfa)));
  EXPECT_THAT(std::string(SelectionStatus(graph, "regions { text: 'HG1650#2#c' }").message()),
              HasSubstr("mean \"HG1650#1#c\""));
  EXPECT_THAT(std::string(SelectionStatus(graph, "samples: 'HG1650x'").message()),
              HasSubstr("\"HG1650\""));
}

// The names of what a selection holds, kind by kind.
Result<std::string> Contents(const Graph& graph, const std::string& selection,
                             const Limits& limits = {}) {
  QueryContext context(graph, limits);
  WEFT_ASSIGN(const auto subgraph, Subgraph::Select(context, Proto<v1::Selection>(selection)));
  std::vector<std::string> names;
  SegmentReader reader(graph);
  WEFT_TRY(subgraph->ForEachSegment([&](SegmentId id) -> Status {
    WEFT_ASSIGN(const std::string_view name, reader.Name(id));
    names.emplace_back(name);
    return {};
  }));
  std::ranges::sort(names);
  std::string text;
  for (const std::string& name : names) text += (text.empty() ? "" : " ") + name;
  WEFT_TRY(subgraph->ForEachPlacement([&](const v1::Placement& placement) {
    text += fmt::format("; {} on {}", placement.read(), placement.segment());
    return Status();
  }));
  const auto add_name = [&](const auto& record) {
    text += "; " + record.name();
    return Status();
  };
  WEFT_TRY(subgraph->ForEachFeature(add_name));
  WEFT_TRY(subgraph->ForEachConstraint(add_name));
  WEFT_TRY(subgraph->ForEachRelation(add_name));
  WEFT_TRY(subgraph->ForEachMap(add_name));
  WEFT_TRY(subgraph->ForEachGroup([&](const v1::Group& group) {
    text += fmt::format("; {} =", group.name());
    for (const v1::Group::Member& member : group.members())
      text += " " + member.name() + std::string(member.following(), '+');
    return Status();
  }));
  WEFT_TRY(subgraph->ForEachRun([&](const PathRun& run) {
    text += fmt::format("; {} {}-{}", run.record.name(), run.offsets.begin, run.offsets.end);
    return Status();
  }));
  return text;
}

void ExpectContents(const std::string& file,
                    const std::vector<std::pair<const char*, const char*>>& cases) {
  ASSERT_ASSIGN(const TestGraph graph, TestGraph::FromText(Tabs(file), "tile_segments: 2"));
  for (const auto& [selection, expected] : cases) {
    const Result<std::string> text = Contents(graph.graph(), selection);
    EXPECT_EQ(text.ok() ? *text : std::string(text.status().message()), expected) << selection;
  }
}

TEST(SelectionContents, StableSequencesFillButMakeNoRuns) {
  ExpectContents(kNamedGraph, {{"regions { text: 'stable:10-11' }", "r1 r2 r3"},
                               {"regions { text: 'stable:10-11' } fill: 9", "r1 r2"},
                               {"regions { text: 'stable:1-10' }", "r1"},
                               {"regions { text: 'alt:501' }", "r3"}});
}

TEST(SelectionContents, PathFiltersLeaveTheSegmentsAlone) {
  ExpectContents(
      kNamedGraph,
      {{"segments: 's2' no_paths: true", "s2"},
       {"segments: 's2' paths: 'cut'", "s2; cut:5001-6000 0-1000"},
       {"segments: 's1' samples: 'CHM13' paths: 'chr1'", "s1; chr1 0-1000; CHM13#0#chr7 0-1000"},
       {"segments: 's1' samples: 'HG1#2'", "s1; HG1#2#both 0-1000; HG1#2#shared 0-1000"}});
}

TEST(SelectionContents, ARangeOnASegmentKeepsThePlacementsThatOverlapIt) {
  ExpectContents(
      "S|contig|*|LN:i:100\n"
      "A|contig|0|+|left|0|40\nA|contig|30|+|middle|0|40\nA|contig|60|-|right|0|40\n",
      {{"regions { text: 'contig:41-60' }", "contig; middle on contig"},
       {"regions { text: 'contig:1' } regions { text: 'contig:100' }",
        "contig; left on contig; right on contig"},
       {"regions { text: 'contig:1' } segments: 'contig'",
        "contig; left on contig; middle on contig; right on contig"}});
}

TEST(SelectionContents, GroupsAreClosedAndCutDown) {
  ExpectContents(
      "H|VN:Z:2.0\nS|a|4|*\nS|b|4|*\nS|c|4|*\nS|d|4|*\nS|e|4|*\n"
      "E|ab|a+|b+|4$|4$|0|0|*\nE|bc|b+|c+|4$|4$|0|0|*\nE|cd|c+|d+|4$|4$|0|0|*\n"
      "O|route|b+ c+ d+\nU|inner|ab\nU|outer|inner e\nU|mixed|route a\n",
      {{"group: 'inner'", "a b; inner = ab; outer = inner; mixed = route:0-4 a; route 0-4"},
       {"group: 'outer' no_paths: true", "a b e; inner = ab; outer = inner e; mixed = a"},
       {"group: 'route'", "b c d; mixed = route; route 0-12"},
       {"segments: 'e'", "e; outer = e"},
       {"group: 'outre'",
        "no group is named \"outre\"; did you mean \"outer\", \"route\", \"inner\"?"}});
}

// A scaffold of two contigs with two reads each, which no single format could hold with all this.
Status AddAssembly(GraphSink& sink) {
  sink.KeepSegmentOrder();
  for (const std::string name : {"r1", "r2", "r3", "r4", "c1", "c2", "top"})
    WEFT_TRY(sink.AddSegment(Proto<v1::Segment>("length: 100 name: '" + name + "'")));
  const std::tuple<const char*, const char*, int> layouts[] = {{"top", "c1", 0}, {"top", "c2", 50},
                                                               {"c1", "r1", 0},  {"c1", "r2", 50},
                                                               {"c2", "r3", 0},  {"c2", "r4", 50}};
  for (const auto& [host, read, begin] : layouts) {
    WEFT_TRY(sink.Add(
        Proto<v1::Placement>(fmt::format("segment: '{}' read: '{}' interval {{begin: {} end: {}}}",
                                         host, read, begin, begin + 50))));
  }
  WEFT_TRY(sink.Add(Proto<v1::Map>("name: 'molecule'")));
  WEFT_TRY(sink.Add(Proto<v1::Placement>(
      "segment: 'c2' read: 'molecule' external: true restriction_map: true interval {end: 9}")));
  WEFT_TRY(sink.Add(Proto<v1::Feature>("name: 'tag' segment: 'c1' interval {begin: 60 end: 70}")));
  WEFT_TRY(sink.Add(Proto<v1::Relation>("name: 'near'")));
  WEFT_TRY(sink.Add(Proto<v1::Relation>("name: 'far'")));
  WEFT_TRY(
      sink.Add(Proto<v1::Constraint>("name: 'k12' first: 'r1' second: 'r2' relation: 'near'")));
  WEFT_TRY(sink.Add(Proto<v1::Constraint>("name: 'k14' first: 'r1' second: 'r4' relation: 'far'")));
  return sink.Add(Proto<v1::Group>(
      "name: 'lane' members { kind: RECORD_KIND_SEGMENT name: 'r1' following: 3 }"));
}

TEST(SelectionContents, PlacedReadsBringTheirOwnRecords) {
  const TempDir directory;
  Diagnostics diagnostics({});
  BuildOptions options;
  options.directory = directory.path();
  ASSERT_ASSIGN(const auto builder, GraphBuilder::Create(options, diagnostics));
  ASSERT_OK(AddAssembly(*builder));
  ASSERT_OK(builder->Finish().status());
  ASSERT_ASSIGN(const auto graph, Graph::Open(directory.path(), std::make_shared<ReadCache>()));
  const std::pair<const char*, const char*> cases[] = {
      {"regions { text: 'top:1-50' }",
       "c1 r1 r2 top; c1 on top; r1 on c1; r2 on c1; tag; k12; near; lane = r1+"},
      {"regions { text: 'c1:1-50' }", "c1 r1; r1 on c1; lane = r1"},
      {"segments: ['c2', 'r1']",
       "c2 r1 r3 r4; r3 on c2; r4 on c2; molecule on c2; k14; far; molecule; lane = r1 r3+"},
      {"group: 'lane'", "r1 r2 r3 r4; k12; k14; near; far; lane = r1+++"}};
  for (const auto& [selection, expected] : cases) {
    ASSERT_ASSIGN(const std::string text, Contents(*graph, selection));
    EXPECT_EQ(text, expected);
  }
  Limits shallow;
  shallow.nesting_depth.value = 1;
  EXPECT_TRUE(Contents(*graph, "segments: 'c1'", shallow).ok());
  EXPECT_EQ(Contents(*graph, "segments: 'top'", shallow).status().code(), Code::kLimitExceeded);
}

TEST(SelectionMistakes, AreErrors) {
  ASSERT_ASSIGN(const TestGraph graph,
                TestGraph::FromText(Tabs("S|a|ACGT\nS|b|ACGT\nJ|a|+|b|+|100\nL|b|+|ghost|+|0M\n"
                                         "P|HG1#1#c|a+;b+|*\n")));
  const auto message = [&](const std::string& selection, const Limits& limits = {}) {
    return std::string(SelectionStatus(graph, selection, limits).message());
  };
  EXPECT_THAT(message("regions { text: 'c:10-20' }"), HasSubstr("lie in a gap"));
  EXPECT_THAT(message("segments: 'ghost'"), HasSubstr("never defined"));
  EXPECT_THAT(message("samples: 'HG2'"), HasSubstr("did you mean \"HG1\""));
  EXPECT_THAT(message("paths: 'c'"), HasSubstr("did you mean \"HG1#1#c\""));
  EXPECT_THAT(message("group: 'g'"), HasSubstr("the graph has none"));
  Limits limits;
  limits.selection_steps.value = 1;
  EXPECT_THAT(message("regions { text: 'c' }", limits), HasSubstr("--max-selection-steps"));
}

}  // namespace
}  // namespace weft::test
