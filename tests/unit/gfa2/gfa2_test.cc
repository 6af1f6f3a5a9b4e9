#include <fmt/core.h>
#include <gmock/gmock.h>

#include <algorithm>
#include <string>
#include <utility>
#include <vector>

#include "importers/gfa2/gfa2_importer.h"
#include "importers/gfa2/text_spool.h"
#include "storage/read/paths.h"
#include "tests/support/test_graph.h"

namespace weft::test {
namespace {

using ::testing::Contains;
using ::testing::ElementsAre;
using ::testing::HasSubstr;
using ::testing::IsEmpty;
using ::testing::Pair;

const std::string kDafSegments = "S|11|5|ACCTT\nS|12|6|TCAAGG\nS|13|7|CTTGATT\n";
const std::string kDafGraph = kDafSegments +
                              "E|x|11|-|12|$4|$0|$4|$0|4M\n"
                              "E|y|12|-|13|0|5|0|5|5M\n"
                              "E|z|11|+|13|$3|$0|0|3|3M\n";
const std::string kPair = "S|a|10|*\nS|b|10|*\n";
const std::string kChain = kPair + "S|c|10|*\nE|ab|a+|b-|8|10$|8|10$|2M\nE|bc|c-|b+|9|10$|0|1|1M\n";

Result<TestGraph> Load(const std::string& text, const std::string& options = "strict: true") {
  return TestGraph::FromText(Tabs(text), options);
}

// The lines of an export that start with `prefix`, with '|' for each tab, or else the error.
std::string LinesOf(const Result<TestGraph>& graph, const std::string& format,
                    const std::string& prefix, const std::string& selection = "") {
  if (!graph.ok()) return std::string(graph.status().message());
  const Result<Exported> exported = graph->Export(format, selection);
  if (!exported.ok()) return std::string(exported.status().message());
  std::string text;
  for (const std::string& line : Lines(exported->text)) {
    if (line.starts_with(prefix)) text += (text.empty() ? "" : "\n") + line;
  }
  std::ranges::replace(text, '\t', '|');
  return text;
}

// Each step and its start, such as "a+0 b-8", or else the error.
std::string StepsOf(const Result<TestGraph>& graph, const std::string& name) {
  if (!graph.ok()) return std::string(graph.status().message());
  const Result<std::vector<PathId>> ids = FindPaths(graph->graph(), PathField::kName, name);
  if (!ids.ok() || ids->size() != 1) return "no path";
  const Range steps{0, (*ReadPath(graph->graph(), ids->front()))->step_count()};
  std::string text;
  EXPECT_TRUE(ForEachStep(graph->graph(), ids->front(), steps, [&](const Step& step) {
                text += fmt::format("{}{}{}{}", text.empty() ? "" : " ", step.name,
                                    step.handle.reverse() ? '-' : '+', step.offsets.begin);
                return Status();
              }).ok());
  return text;
}

void ExpectSameLines(const std::string& text, const std::string& format) {
  ASSERT_ASSIGN(const TestGraph graph, Load(text, ""));
  EXPECT_EQ(graph.graph().info().source_format(), format);
  ASSERT_ASSIGN(const Exported exported, graph.Export(""));
  EXPECT_EQ(SortedLines(exported.text), SortedLines(Tabs(text)));
  EXPECT_THAT(exported.losses, IsEmpty());
}

TEST(Gfa2Shape, ClaimsOnlyFilesWithItsColumns) {
  for (const char* text : {"S|a|4|ACGT", "H|VN:Z:1.0\nS|a|4|*|LN:i:4", "S a 4 ACGT", "H|VN:Z:2.0",
                           "PO|p|a b", "O|p|a+ b+", "E|*|a|+|b|0|0|0|0|*", "L|*|a|+|b|+|0|0"}) {
    EXPECT_TRUE(LooksLikeGfa2(Tabs(text))) << text;
  }
  for (const char* text :
       {"S|a|ACGT", "H|VN:Z:2.0\nS|a|*|LN:i:4", "S|1|1234|LN:i:4", "H|VN:Z:1.0", "L|a|+|b|+|0M",
        "O|x|y\nU|x|y\nS|a|ACGT", "H|VN:Z:2.0\nP|p|a+|*", "S|a|ACGT|", "S 4 acgt"}) {
    EXPECT_FALSE(LooksLikeGfa2(Tabs(text))) << text;
  }
}

TEST(Gfa2RoundTrip, KeepsEveryLine) {
  ExpectSameLines(ReadFixture("matrix/sample.gfa2"), "gfa2");
  ExpectSameLines(ReadFixture("matrix/sample.daf"), "daf");
  ExpectSameLines("H|VN:Z:1.0\nS|a|4|ACGT\n", "daf");
  ExpectSameLines("S|a|4|ACGT\n", "gfa2");
}

TEST(Gfa2RoundTrip, KeepsOddSpellings) {
  ExpectSameLines(
      "U|*|a ghost\nH\nS|a|99|ACGT|1x:Z:\nS|b|010|*|odd|\nE|*|a+|b+|02|4|0|12$|02M\n"
      "E|*|a-|ghost+|0|2|0|2|2M\nG|*|a-|b-|-05|00\nF|ghost|*-|1|2|3|4$|01\nL|a|+|b|+|*\n"
      "E|*|a+|b+|0|4$|0|4|4M|ld:i:1\nO|*|a+ b+\nO|p|a+\nO|p|b+|xx:i:1\n",
      "gfa2");
  ExpectSameLines(kPair +
                      "E|a|a|+|b|8|$0|$10|2|2=\nE|a|a|+|b|0|2|$2|$0|1M1I1D\nL|*|a|-|b|-|02|2\n"
                      "L|*|a|-|b|+|3|3|1,2|TS:i:2\nL|*|a|+|b|-|0|0|xx:i:1\nL|*|a|+|a|+|0|0|*\n"
                      "G|*|a|+|b|$7|0\nG|*|a|-|b|$-7|3\nF|a|-|r|0|$0|$12|$2|*\nO|custom|line\n"
                      "E|*|a|-|ghost|0|2|$5|$3|*\nE|*|a|-|b|0|3|0|2|1D2M\n",
                  "daf");
}

TEST(Gfa2RoundTrip, StreamsLongLines) {
  std::string loop = "a+";
  for (int step = 1; step < 30'000; ++step) loop += " a+";
  const std::string text = "O|long|" + loop + "|xx:i:1\nO|mixed|e+ " + loop + "\nO|back|long-\n" +
                           "U|set|long\nE|e|a+|a+|70000$|70000$|0|0|*\nS|a|70000|" +
                           std::string(70'000, 'A') + "|yy:i:2\n";
  ExpectSameLines(text, "gfa2");
  ASSERT_ASSIGN(const TestGraph graph, Load(text));
  EXPECT_EQ(graph.counts().steps(), 90'001);
  EXPECT_EQ(graph.counts().groups(), 30 + 2);  // None for the line of segments alone.
}

TEST(Gfa2Spool, ReadsBackFromMemoryAndFile) {
  gfa2::TextSpool spool(8);
  std::vector<Range> ranges(20);
  for (size_t size = 0; size < ranges.size(); ++size) {
    ASSERT_ASSIGN(ranges[size], spool.Append(std::string(size, static_cast<char>('a' + size))));
  }
  std::string text;
  for (size_t size = 0; size < ranges.size(); ++size) {
    ASSERT_OK(spool.Read(ranges[size], text));
    EXPECT_EQ(text, std::string(size, static_cast<char>('a' + size)));
  }
}

TEST(DafEdges, LinksAndEdgesFollowTheTable) {
  struct Row {
    const char *first, *second, *link, *edge;
  };
  for (const Row& row : {Row{"CCCCCGATTA", "GACTTAGG", "s1|+|s2|+", "s1|+|s2|$5|$0|0|6|2M1I3M"},
                         Row{"CCCCCGATTA", "CCTAAGTC", "s1|+|s2|-", "s1|-|s2|$5|$0|$6|$0|2M1I3M"},
                         Row{"TAATCGGGGG", "GACTTAGG", "s1|-|s2|+", "s1|-|s2|0|5|0|6|3M1I2M"},
                         Row{"TAATCGGGGG", "CCTAAGTC", "s1|-|s2|-", "s1|+|s2|0|5|$6|$0|3M1I2M"}}) {
    const std::string segments = fmt::format("S|s1|10|{}\nS|s2|8|{}\n", row.first, row.second);
    const std::string edge = fmt::format("E|*|{}", row.edge);
    const std::string link = fmt::format("L|{}|2M1I3M", row.link);
    const auto from_link = Load(fmt::format("{}L|*|{}|5|6|2M1I3M\n", segments, row.link));
    EXPECT_EQ(LinesOf(from_link, "daf", "E", "segments: ['s1', 's2']"), edge);
    EXPECT_EQ(LinesOf(from_link, "gfa", "L"), link);
    EXPECT_EQ(LinesOf(Load(segments + edge), "gfa", "L"), link);
  }
}

TEST(DafEdges, TranslateToAndFromGfa2) {
  EXPECT_EQ(LinesOf(Load(kDafGraph), "gfa2", "E"),
            "E|x|11+|12-|1|5$|2|6$|4M\nE|y|12+|13-|0|5|0|5|5M\nE|z|11+|13+|2|5$|0|3|3M");
  EXPECT_EQ(LinesOf(Load(kPair + "E|*|a|-|b|0|5|0|5|5M"), "gfa2", "E"), "E|*|a+|b-|0|5|0|5|5M");
  EXPECT_EQ(LinesOf(Load(kPair + "E|*|a-|b+|1|6|2|8|2M1I3M"), "daf", "E"),
            "E|*|a|-|b|1|6|2|8|3M1I2M");
}

TEST(DafEdges, AreClassifiedByResolvedPositions) {
  EXPECT_EQ(LinesOf(Load(kPair + "E|*|a|+|b|8|10|$10|$8|2M"), "gfa", "L"), "L|a|+|b|+|2M");
  EXPECT_EQ(LinesOf(Load(kPair + "E|*|a|-|b|$2|$0|0|2|2M"), "gfa", "L"), "");
  EXPECT_EQ(LinesOf(Load(kPair + "E|*|a|+|b|3|3|0|0|*"), "gfa", "L"), "");
  EXPECT_EQ(LinesOf(Load("S|a|9|*\nS|b|4|*\nE|*|a|+|b|5|$0|0|$0|4M"), "gfa", "C"),
            "C|a|+|b|+|5|4M");
  // The sequence, not the stated length, says where the end is.
  EXPECT_EQ(LinesOf(Load("S|a|99|ACGT\nS|b|9|*\nE|*|a|+|b|$1|$0|0|1|1M", ""), "gfa2", "E"),
            "E|*|a+|b+|3|4$|0|1|1M");
}

TEST(DafEdges, KeepBluntAndWholeOverlapsOfGfa1) {
  const auto graph = Load("S|a|ACGT\nS|b|GT\nL|a|+|a|+|*\nL|b|+|b|+|0M\nL|a|+|b|+|2M");
  const std::string daf = LinesOf(graph, "daf", "");
  EXPECT_THAT(Lines(daf), testing::IsSupersetOf({"E|*|a|+|a|$0|$0|0|0|*", "E|*|b|+|b|$0|$0|0|0|0M",
                                                 "E|*|a|+|b|$2|$0|0|$0|2M|ld:i:1"}));
  EXPECT_EQ(SortedLines(LinesOf(Load(daf), "gfa", "L")), SortedLines(LinesOf(graph, "gfa", "L")));
}

TEST(DafTraces, MayCountPanelsEitherWay) {
  const auto with_panels = [](int count) {
    std::string trace = "2694";
    for (int panel = 1; panel < count; ++panel) trace += ",0";
    return Load("H|TS:i:100\nS|a|9999|*\nS|b|9999|*\nE|*|a|+|b|6909|9603|1|2695|" + trace);
  };
  EXPECT_TRUE(with_panels(27).ok());
  EXPECT_TRUE(with_panels(28).ok());
  EXPECT_THAT(with_panels(29).status().message(), HasSubstr("test:4: the alignment"));
}

TEST(DafGaps, CoverAllFourOrientations) {
  const std::string gfa2 = "G|*|a+|b+|5|*\nG|*|a+|b-|-5|2\nG|*|a-|b-|6|*\nG|*|a-|b+|7|*";
  const std::string daf = "G|*|a|+|b|5|0\nG|*|a|-|b|-5|2\nG|*|b|+|a|6|0\nG|*|a|-|b|$7|0";
  EXPECT_EQ(LinesOf(Load(kPair + gfa2), "daf", "G"), daf);
  EXPECT_EQ(LinesOf(Load(kPair + daf + "\nG|*|a|+|b|$8|0"), "gfa2", "G"),
            "G|*|a+|b+|5|*\nG|*|a+|b-|-5|2\nG|*|b+|a+|6|*\nG|*|a-|b+|7|*\nG|*|b+|a+|8|*");
  EXPECT_EQ(Load(kPair + gfa2)->Export("daf")->summary.warnings(0).kind(), "gap-between-starts");
}

TEST(DafGroups, InferOrientations) {
  const auto graph = Load(kDafGraph +
                          "PO|p|11 12 13\nPO|q|13 12 11\nPO|edges|y x\nPO|part|13 y\n"
                          "PO|nested|part 11\nPO|split|11\nPO|split|12 y 13\nPO|one|12\n");
  EXPECT_EQ(StepsOf(graph, "p"), "11+0 12-1 13+2");
  for (const char* name : {"q", "edges", "nested"})
    EXPECT_EQ(StepsOf(graph, name), "13-0 12+2 11-4") << name;
  EXPECT_EQ(StepsOf(graph, "split"), StepsOf(graph, "p"));
  EXPECT_EQ(StepsOf(graph, "one"), "12+0");
}

TEST(DafGroups, LookAheadAndStartForwardIfBothFit) {
  const std::string graph = kPair + "S|c|10|*\nL|*|a|+|b|+|0|0\n";
  EXPECT_EQ(StepsOf(Load(graph + "L|*|a|-|b|-|0|0\nPO|p|a b a"), "p"), "a+0 b+10 a+20");
  EXPECT_EQ(StepsOf(Load(graph + "L|*|a|-|b|-|0|0\nG|*|b|-|c|$5|0\nPO|p|a b c"), "p"),
            "a-0 b-10 c+25");
  EXPECT_EQ(StepsOf(Load(graph + "L|*|a|+|b|-|0|0\nL|*|b|-|c|-|1|1\nPO|p|a b c"), "p"),
            "a+0 b-10 c-19");
}

TEST(DafGroups, UnorderedOnesInduceASubgraph) {
  const auto graph =
      Load(kDafGraph + "S|14|1|A\nPU|ends|z\nPU|pair|11\nPU|all|ends 14\nPU|pair|12");
  EXPECT_EQ(LinesOf(graph, "daf", "E", "group: 'pair'"), "E|x|11|-|12|$4|$0|$4|$0|4M");
  EXPECT_THAT(SortedLines(LinesOf(graph, "daf", "S", "group: 'all'")),
              ElementsAre("S|11|5|ACCTT", "S|13|7|CTTGATT", "S|14|1|A"));
  EXPECT_THAT(Lines(LinesOf(graph, "gfa2", "U")), Contains("U|pair|11 12"));
}

TEST(DafGroups, AreWrittenWithTheirEdges) {
  const auto graph = Load("S|a|AC\nS|b|GG\nL|a|-|b|+|0M\nP|p|b-,a+|*\nP|back|a-|*");
  EXPECT_EQ(LinesOf(graph, "daf", "PO"), "PO|p|b e1 a\nPO|back|a");
  EXPECT_THAT(graph->Export("daf")->losses, ElementsAre(Pair("orientations of paths", 1)));
}

TEST(Gfa2Groups, FillInWhatTheyImply) {
  const std::string text = kPair +
                           "S|c|10|*\nE|ab|a+|b-|8|10$|8|10$|2M\nE|bc|c+|b-|0|1|0|1|1M\n"
                           "G|gap|c+|a+|5|*\nO|p|ab+ bc+\nO|back|p-\nO|on|p+ a+ b-\n"
                           "O|listed|c+ gap+ a+\nO|next|c+ p+\n";
  const auto graph = Load(text);
  EXPECT_EQ(StepsOf(graph, "p"), "a+0 b-8 c+17");
  EXPECT_EQ(StepsOf(graph, "back"), "c-0 b+9 a-17");
  EXPECT_EQ(StepsOf(graph, "on"), "a+0 b-8 c+17 a+32 b-40");
  EXPECT_EQ(StepsOf(graph, "listed"), "c+0 a+15");
  EXPECT_EQ(StepsOf(graph, "next"), "c+0 a+15 b-23 c+32");
}

TEST(Gfa2Groups, ChooseAmongParallelEdges) {
  const auto graph = Load(kChain + "E|wide|b+|a-|5|10$|5|10$|5M\nO|p|a+ wide- b-\nO|q|a+ ab+ b-");
  EXPECT_EQ(StepsOf(graph, "p"), "a+0 b-5");
  EXPECT_EQ(StepsOf(graph, "q"), "a+0 b-8");
  EXPECT_EQ(LinesOf(graph, "daf", "PO"), "PO|p|a wide b\nPO|q|a ab b");
  EXPECT_EQ(LinesOf(graph, "gfa2", "O", "segments: ['a', 'b']"), "O|p|a+ wide- b-\nO|q|a+ ab+ b-");
}

TEST(Gfa2Groups, CanBeAppended) {
  ASSERT_ASSIGN(const TestGraph base, Load(kChain + "O|p|ab+\nU|set|a"));
  const auto append = [&](const std::string& text) {
    return TestGraph::Import({{"more", Tabs(text)}}, "", &base);
  };
  const auto graph = append("E|*|b-|c+|0|3|0|3|3M\nO|q|p+ c+\nO|r|ab-\nU|set|p");
  EXPECT_EQ(StepsOf(graph, "q"), "a+0 b-8 c+15");
  EXPECT_EQ(StepsOf(graph, "r"), "b+0 a-8");
  EXPECT_EQ(StepsOf(append("PO|d|b a"), "d"), "b+0 a-8");
  EXPECT_THAT(append("O|p|c+").status().message(), HasSubstr("more:1: the graph has a path"));
}

TEST(Gfa2Groups, ObeyLimits) {
  std::string deep = "S|g0|1|*\n";
  std::string wide = deep;
  for (int level = 1; level <= 300; ++level) deep += fmt::format("U|g{}|g{}\n", level, level - 1);
  for (int level = 1; level <= 100; ++level)
    wide += fmt::format("O|g{0}|g{1}+ g{1}-\n", level, level - 1);
  EXPECT_THAT(Load(deep).status().message(), HasSubstr("--max-nesting-depth"));
  EXPECT_THAT(Load(wide).status().message(), HasSubstr("--max-expansion"));
}

TEST(Gfa2Errors, NameLineAndCause) {
  const std::string link = "L|e|a|+|b|+|0|0\n";
  const std::vector<std::pair<std::string, std::string>> cases = {
      {"S|c|x|*", "3: the length \"x\""},
      {"S|c|4", "3: the S line has no sequence"},
      {"S|c|3|A C", "3: the sequence has a space"},
      {"E|*|a+|b+|0|1|0", "3: the E line has 7 columns"},
      {"E|*|a+|b|0|1|0|1|*", "3: \"b\" is not an identifier and a + or -"},
      {"E|*|a+|b+|$1|2|0|1|*", "3: \"$1\" is not a position"},
      {"E|*|a+|b+|5|2|0|1|*", "3: the interval of \"a\" begins at 5"},
      {"E|*|a+|b+|0|1|0|1|1Q", "3: the alignment \"1Q\""},
      {"E|*|a|+|b|$11|$0|0|1|*", "3: position $11 lies outside"},
      {"E|*|a|+|b|0|0|0|0|*\nG|*|a+|b+|1|*", "4: the G line is written as in gfa2"},
      {"G|*|a+|b+|1|-1", "3: the variance \"-1\""},
      {"G|*|a+|b+|99999999999999999999|*", "3: the distance"},
      {"H|TS:i:1\nH|TS:i:2", "4: TS is 2 here"},
      {link + "H|VN:Z:1.0\nH|VN:Z:1.1", "5: VN differs"},
      {"L|*|a|+|b|+|11|0", "3: overlaps of 11"},
      {link + "P|p|a b", "4: a group line starts with PO or PU"},
      {"O|p|a", "3: the member \"a\" lacks a + or -"},
      {"U|p|", "3: the U line has no members"},
      {"PO|p|a\nPU|p|b", "4: \"p\" names both"},
      {"PU|u|a\nPO|p|u", "4: the member \"u\" is unordered"},
      {"PU|u|v\nPU|v|u", "3: the group \"u\" contains itself"},
      {"G|g|a|+|b|1|0\nPU|u|g", "4: the member \"g\" is no segment"},
      {link + link + "PU|u|e", "5: the member \"e\" names several edges"},
      {"PO|p|a b", "3: the group \"p\" is no path: no edge or gap"},
      {link + link + "PO|p|a b", "5: the group \"p\" is no path: several edges"},
      {link + "L|*|a|+|b|-|0|0\nPO|p|a b", "5: the group \"p\" is no path: several edges"},
      {link + "PO|p|a b a", "4: the group \"p\" is no path: no edge or gap"},
  };
  for (const auto& [lines, cause] : cases)
    EXPECT_THAT(Load(kPair + lines, "").status().message(), HasSubstr("test:" + cause)) << lines;
}

TEST(Gfa2Deviations, WarnOrFailUnderStrict) {
  const std::vector<std::pair<std::string, std::string>> cases = {
      {"E|*|a+|b+|8|11$|0|3|*", "position-past-end"},
      {"E|*|a+|b+|8|10|0|2|*", "end-mark"},
      {"E|*|a+|b+|1|2|1|2|1X", "cigar-operation"},
      {"E|*|a+|b+|1|2|1|2|1", "trace-without-spacing"},
      {"E|*|a|+|b|1|2|1|2|2M", "alignment-length"},
      {"E|a|a+|b+|1|2|1|2|*", "duplicate-id"},
      {"H|VN:Z:1.0\nS|c|9|ACGT", "length-mismatch"},
      {"H|VN:Z:1.0\nS|c|2|A.", "odd-sequence"},
      {"H|VN:Z:2.0\nPU|u|a", "odd-version"},
      {"S c 1 A xx:Z:two words", "spaces-for-tabs"},
      {" S|c|1|A ", "stray-blanks"},
      {"S|c|1|A|xx:i:y", "odd-tag"},
      {"L|a|+|b|+|0M", "foreign-line"},
      {"U|u|a\nU|u|b", "continued-group"},
      {"O|p|a+ ghost+", "undefined-member"},
      {"E|e|a+|b+|10$|10$|0|0|*\nO|p|a+ e- b+", "broken-group"},
  };
  for (const auto& [lines, kind] : cases) {
    ASSERT_ASSIGN(const TestGraph graph, Load(kPair + lines, ""));
    EXPECT_THAT(graph.WarningKinds(), ElementsAre(kind)) << lines;
    EXPECT_FALSE(Load(kPair + lines).ok()) << lines;
  }
}

TEST(Gfa2Translation, ReportsWhatGfa1AloneCanSay) {
  const auto graph = Load(
      "S|a|AC=.\nS|b|ACGT\nS|c|*\nL|a|+|b|+|1M1N1S\nL|b|+|c|+|2M\nJ|b|+|a|+|*\nP|p|a+,b+|3M\n"
      "W|s|1|chr|4|8|>b",
      "");
  ASSERT_TRUE(graph.ok()) << graph.status().message();
  ASSERT_ASSIGN(const Exported daf, graph->Export("daf"));
  EXPECT_THAT(daf.losses,
              ElementsAre(Pair("CIGAR operations", 1), Pair("bases that are not letters", 2),
                          Pair("path overlaps", 1), Pair("unknown gap distances", 1),
                          Pair("unknown segment lengths", 1)));
  EXPECT_EQ(StepsOf(Load(daf.text), "s#1#chr:4-8"), "b+0");
}

TEST(Gfa2Translation, GivesEveryLineItsOwnIdentifier) {
  const auto graph =
      Load("S|1|AC\nS|e1|GG\nS|a b|T\nC|1|+|a b|+|0|1M|ID:Z:1\nP|1|1+,e1+,a b-|*", "");
  const auto again = Load(LinesOf(graph, "gfa2", ""));
  EXPECT_EQ(StepsOf(again, "1:0-5"), "1+0 e1+2 a%20b-4");
  EXPECT_EQ(StepsOf(Load(LinesOf(graph, "daf", "")), "1:0-5"), "1+0 e1+2 a%20b-4");
}

TEST(Gfa2Translation, KeepsPositionsFromAFragmentsEnd) {
  const auto graph = Load(kPair + "F|a|-|r|0|4|$4|$0|4M");
  EXPECT_EQ(LinesOf(graph, "daf", "F", "segments: 'a'"), "F|a|-|r|0|4|$4|$0|4M");
  EXPECT_THAT(graph->Export("gfa2")->losses, ElementsAre(Pair("unknown read intervals", 1)));
}

TEST(Gfa2Translation, ListsAGapBesideAnEdgeWhichDafCannot) {
  const auto graph = Load("S|a|AC\nS|b|GG\nL|a|+|b|+|0M\nJ|a|+|b|+|7\nP|p|a+;b+|*\nP|q|a+,b+|*");
  const auto again = Load(LinesOf(graph, "gfa2", ""));
  EXPECT_EQ(StepsOf(again, "p"), "a+0 b+9");
  EXPECT_EQ(StepsOf(again, "q"), "a+0 b+2");
  EXPECT_THAT(graph->Export("daf")->losses, ElementsAre(Pair("paths over ambiguous gaps", 1)));
}

}  // namespace
}  // namespace weft::test
