// The worked examples of Myers' report, with its errata corrected, and what the reader refuses.
#include <fmt/core.h>
#include <gmock/gmock.h>

#include <algorithm>
#include <map>
#include <string>
#include <utility>
#include <vector>

#include "server/query/layout/queries.h"
#include "storage/read/records.h"
#include "storage/read/segment_reader.h"
#include "tests/support/test_graph.h"

namespace weft {
namespace {

using test::TestGraph;
using ::testing::ElementsAre;
using ::testing::ElementsAreArray;
using ::testing::HasSubstr;
using ::testing::IsEmpty;
using ::testing::Not;
using ::testing::UnorderedElementsAre;

constexpr char kStrict[] = "strict: true";

std::string Read(std::string_view name, int id, std::string_view row, std::string_view rest = "") {
  const auto dashes = static_cast<size_t>(std::count(row.begin(), row.end(), '-'));
  return fmt::format("<contig> {} {} {} {}\n<sequence>\n{}\n</sequence>\n{}</contig>\n", name, id,
                     row.size() - dashes, row.size(), row, rest);
}

template <typename Record>
std::vector<Record> All(const TestGraph& graph) {
  std::vector<Record> records;
  EXPECT_TRUE(ForEachRecord<Record>(graph.graph(), [&](uint64_t, const Record& record) {
                records.push_back(record);
                return Status();
              }).ok());
  return records;
}

// "read [begin,end) strand CIGAR"
std::vector<std::string> Placements(const TestGraph& graph) {
  std::vector<std::string> lines;
  for (const v1::Placement& each : All<v1::Placement>(graph)) {
    lines.push_back(fmt::format("{} [{},{}) {} {}", each.read(), each.interval().begin(),
                                each.interval().end(), each.reverse() ? '-' : '+',
                                each.alignment().cigar()));
  }
  return lines;
}

std::vector<std::string> Rows(const TestGraph& graph, std::string_view region) {
  const auto rows =
      graph.Query(QueryLayout, fmt::format("regions {{ text: '{}' }} alignment: true", region));
  if (!rows.ok()) return {std::string(rows.status().message())};
  std::vector<std::string> texts;
  for (const v1::LayoutRow& row : *rows)
    texts.push_back(std::string(row.column(), ' ') + row.text());
  return texts;
}

// The export, up to its own provenance line.
std::string Written(const TestGraph& graph, const std::string& options = "") {
  const Result<test::Exported> exported = graph.Export("gaf1999", "", options);
  if (!exported.ok()) return std::string(exported.status().message());
  EXPECT_THAT(exported->losses, IsEmpty());
  const size_t step = exported->text.rfind("<info(Provenance)> weft\t");
  EXPECT_NE(step, std::string::npos);
  return exported->text.substr(0, step);
}

std::string DashStyle() {
  return Read("Fragment0", 0, "ata-aagtgagaccttttcctgatagcg-tctacca-tgaaag-atgt") +
         Read("Fragment1", 1, "aca-aagtgagaccttttc-tgatagcg-tctacca-tgaa") +
         Read("Fragment2", 2, "agtgagaccttttc-tgataggg-tccaccattgaaag-atgt") +
         Read("Fragment3", 3, "ctctacca-tgaaag-at") +
         Read("Multi1", 4, "ANA-AAGTGAGACCTTTTC-TGATAGCG-TCTACCA-TGAAAG-ATGT",
              "<layout>\n0(1,48)\n1(1,41)\n2(6,48)\n3(29,46)\n</layout>\n");
}

std::string DeltaStyle() {
  return Read("Fragment0", 0, "ataaagtgagaccttttcctgatagcgtctaccatgaaagatgt") +
         Read("Fragment1", 1, "acaaagtgagaccttttctgatagcgtctaccatgaa") +
         Read("Fragment2", 2, "agtgagaccttttctgatagggtccaccattgaaagatgt") +
         Read("Fragment3", 3, "ctctaccatgaaagat") +
         "<contig> Multi1 4 43 48\n<sequence>\nANAAAGTGAGACCTTTTCTGATAGCGTCTACCATGAAAGATGT\n"
         "</sequence>\n<layout>\n<delta> 5\n4 19 27 34 40\n</delta>\n"
         "0(1,48)\n<delta> 4\n4 28 35 41\n</delta>\n1(1,41)\n<delta> 4\n4 19 27 34\n</delta>\n"
         "2(6,48)\n<delta> 3\n15 23 37\n</delta>\n3(29,46)\n<delta> 2\n9 15\n</delta>\n"
         "</layout>\n</contig>\n";
}

TEST(GafExamples, BothStylesGiveTheSameRowsAndCigars) {
  for (const std::string& text : {DashStyle(), DeltaStyle()}) {
    ASSERT_ASSIGN(const TestGraph graph, TestGraph::FromText(text, kStrict));
    EXPECT_THAT(Rows(graph, "Multi1"),
                ElementsAre("ANA-AAGTGAGACCTTTTC-TGATAGCG-TCTACCA-TGAAAG-ATGT",
                            "ata-aagtgagaccttttcctgatagcg-tctacca-tgaaag-atgt",
                            "aca-aagtgagaccttttc-tgatagcg-tctacca-tgaa",
                            "     agtgagaccttttc-tgataggg-tccaccattgaaag-atgt",
                            "                            ctctacca-tgaaag-at"));
    EXPECT_THAT(Placements(graph),
                ElementsAre("Fragment0 [0,43) + 18M1I25M", "Fragment1 [0,37) + 37M",
                            "Fragment2 [4,43) + 29M1I10M", "Fragment3 [26,41) + 1I15M"));
    EXPECT_EQ(Written(graph), text);
    EXPECT_EQ(Written(graph, "padding: PADDING_DASHES"), DashStyle());
    EXPECT_EQ(Written(graph, "padding: PADDING_DELTAS"), DeltaStyle());
  }
}

TEST(GafExamples, PrintedErrataAreReportedAndTheSequenceIsTrusted) {
  std::string text = DashStyle();
  text.replace(text.find("2 40 43"), 7, "2 39 42");
  text.replace(text.find("<layout>\n0(1,48)"), 16, "<lavout>\n  0(1, 48)");
  ASSERT_ASSIGN(const TestGraph graph, TestGraph::FromText(text));
  EXPECT_THAT(graph.WarningKinds(), UnorderedElementsAre("contig-length", "misspelled-key"));
  EXPECT_EQ(Written(graph), DashStyle());
}

TEST(GafExamples, DeltasPutDashesBeforeBasesOfTheForwardStrand) {
  ASSERT_ASSIGN(
      const TestGraph graph,
      TestGraph::FromText(Read("a", 0, "acgta") + Read("b", 1, "aacgt") +
                              "<contig> c 2 9 9 <layout> 0(1,9) <delta> 4 1 3 3 6 </delta>"
                              " 1(6,1) <delta> 1 2 </delta> </layout> </contig>",
                          kStrict));
  EXPECT_THAT(Rows(graph, "c"), ElementsAre("?????????", "-ac--gta-", "acgt-t"));
  EXPECT_THAT(Placements(graph), ElementsAre("a [1,8) + 2M2D3M", "b [0,6) - 4M1D1M"));
}

TEST(GafExamples, ReadWithPhredNumbers) {
  std::string values;
  for (int i = 0; i < 71; ++i) values += fmt::format("{} ", i == 0 ? 10 : i == 1 ? 5 : 32);
  const std::string body =
      "\n<sequence>\nacgcagcaccagagtatgactagctacgatcgagca\nacgctgctcgatcgaaacgatcgatccatcgatcc\n"
      "</sequence>\n<quality(Phred)>\n";
  ASSERT_ASSIGN(const TestGraph graph, TestGraph::FromText("<contig> sbl15.r 13 71 71" + body +
                                                           values + "\n</quality>\n</contig>\n"));
  EXPECT_THAT(graph.WarningKinds(), ElementsAre("id-gap"));
  v1::Segment read;
  ASSERT_OK(SegmentReader(graph.graph()).Read(0, read));
  EXPECT_EQ(read.length(), 71);
  EXPECT_EQ(read.qualities(0).phred(), "+&" + std::string(69, 'A'));
  EXPECT_THAT(Written(graph), HasSubstr("<contig> sbl15.r 0 71 71\n"));
  EXPECT_FALSE(TestGraph::FromText("<contig> sbl15.r 13 100 100" + body +
                                   "10 5 32 ...\n</quality>\n</contig>\n")
                   .ok());
}

TEST(GafExamples, LayoutOfUndefinedContigs) {
  const std::string layout = " 55 55\n<layout>\n0(1,25)\n1(11,40)\n2(26,50)\n3(31,55)\n</layout>\n";
  ASSERT_ASSIGN(const TestGraph graph, TestGraph::FromText("<contig> Layout1 10" + layout));
  EXPECT_THAT(graph.WarningKinds(),
              UnorderedElementsAre("unclosed-contig", "undefined-id", "id-gap"));
  EXPECT_THAT(Placements(graph),
              ElementsAre("0 [0,25) + ", "1 [10,40) + ", "2 [25,50) + ", "3 [30,55) + "));
  EXPECT_EQ(Written(graph), "<contig> Layout1 4" + layout + "</contig>\n");
}

TEST(GafExamples, AlignIndexesAreAbsolute) {
  ASSERT_ASSIGN(const TestGraph graph,
                TestGraph::FromText(Read("x", 12, "accgtactacgatacacgg") +
                                    Read("y", 15, "tacctactataccggattacag") +
                                    "<overlap> 12 15\n  <spec> 12(5,19) 15(1,15)\n  <align>\n"
                                    "    7 -13\n  </align>\n</overlap>\n"));
  const v1::Edge edge = All<v1::Edge>(graph).at(0);
  EXPECT_EQ(edge.name(), "12");
  EXPECT_EQ(edge.alignment().cigar(), "2M1I9M1D3M");
  EXPECT_EQ(edge.kind(), v1::Edge::KIND_DOVETAIL);
  EXPECT_THAT(Written(graph),
              HasSubstr("<overlap> 12 0\n<spec> 0(5,19) 1(1,15)\n<align>\n7 -13\n"));
}

TEST(GafExamples, AlignOnTheReverseStrand) {
  // The second contig is the reverse complement of the example's, so its dash moves: 23 - 13 + 1.
  ASSERT_ASSIGN(const TestGraph graph,
                TestGraph::FromText(Read("x", 0, "accgtactacgatacacgg") +
                                        Read("y", 1, "ctgtaatccggtatagtaggta") +
                                        "<overlap> 0 <spec> 0(5,19) 1(22,8) <align> -11 7 </align>"
                                        "</overlap>",
                                    kStrict));
  EXPECT_EQ(All<v1::Edge>(graph).at(0).alignment().cigar(), "2M1I9M1D3M");
  EXPECT_THAT(Written(graph), HasSubstr("<align>\n-11 7\n"));
}

TEST(GafExamples, Relations) {
  ASSERT_ASSIGN(const TestGraph graph,
                TestGraph::FromText(
                    "<relation> Mates 1 opposite distance 0 0 (1000,5000) </relation>\n"
                    "<relation(T) > 0 same overlap reversed contains Aoffset(1,2) Boffset(3, 4)\n"
                    "offset(5,6) overlap(7,8) distance -100 +100 (0,9)</relation>\n"
                    "<relation> same 2 no_overlap </relation>",
                    kStrict));
  const std::vector<v1::Relation> relations = All<v1::Relation>(graph);
  EXPECT_EQ(relations.at(0).items(1).distance().max(), 5000);
  EXPECT_EQ(relations.at(1).items(2).a_anchor(), -100);
  EXPECT_EQ(Written(graph),
            "<relation> Mates 1\nopposite\ndistance 0 0 (1000,5000)\n</relation>\n<relation(T)> 0\n"
            "same\noverlap reversed contains Aoffset(1,2) Boffset(3,4) offset(5,6) overlap(7,8)\n"
            "distance -100 100 (0,9)\n</relation>\n<relation> same 2\nno_overlap\n</relation>\n");
}

TEST(GafImport, SampleComesBackAsItWas) {
  const std::string text = test::ReadFixture("matrix/sample.gaf");
  ASSERT_ASSIGN(const TestGraph graph, TestGraph::FromText(text, kStrict));
  EXPECT_EQ(Written(graph), text);
}

TEST(GafImport, RangePlacesAllOrTheClippedPartOrIsOnlyAPosition) {
  ASSERT_ASSIGN(const TestGraph graph,
                TestGraph::FromText(Read("r", 0, "AAC-GTTT", "<clip> 1 5\n<clip(V)> 3 7\n") +
                                        "<contig> c 1 9 9 <layout> 0(1,8) 0(2,5) 0(5,2) 0(3,8)"
                                        "</layout></contig>",
                                    kStrict));
  EXPECT_THAT(Rows(graph, "c"), ElementsAre("?????????", "AAC-GTTT", " C-GT", " AC-G", "  ??????"));
}

TEST(GafImport, QualitiesOfColumnsLoseThoseOfTheDashes) {
  ASSERT_ASSIGN(
      const TestGraph graph,
      TestGraph::FromText(Read("r", 0, "A-CG", "<quality> 1 2 3 99.5 </quality>"), kStrict));
  EXPECT_THAT(Written(graph), HasSubstr("<quality>\n1 3 99.5\n"));
}

TEST(GafImport, UsesMayComeFirstAndAreWrittenLast) {
  const std::string constraint = "<constraint> 0 1 0 may\n";
  const std::string relation = "<relation> 0\nsame\n</relation>\n";
  const std::string overlap = "<overlap> 0\n<spec> 0(3,4) 1(1,2)\n</overlap>\n";
  const std::string assembly =
      "<contig> 2 6 6\n<layout>\n0(1,4)\n1(3,6)\n</layout>\n<joins>\n0\n</joins>\n</contig>\n";
  const std::string reads = Read("a", 0, "ACGT") + Read("b", 1, "GTAA");
  ASSERT_ASSIGN(const TestGraph graph,
                TestGraph::FromText(assembly + constraint + overlap + relation + reads, kStrict));
  EXPECT_EQ(Written(graph), reads + overlap + assembly + relation + constraint);
}

TEST(GafImport, LaterStagesReferToStoredIds) {
  const std::vector<std::string> stages = {
      Read("b", 1, "GTAA") + Read("a", 0, "AC-GT") + "<relation> R 0\nsame\n</relation>\n",
      "<overlap> 0\n<spec> 0(3,4) 1(1,2)\n</overlap>\n",
      "<contig> c 2 7 7\n<layout>\n0(1,5)\n1(4,7)\n</layout>\n<joins>\n0\n</joins>\n</contig>\n"
      "<constraint> 0 1 0 must\n"};
  ASSERT_ASSIGN(TestGraph graph, TestGraph::FromText(stages[0], kStrict));
  for (size_t i = 1; i < stages.size(); ++i) {
    ASSERT_ASSIGN(graph, TestGraph::Import({{"stage", stages[i]}}, kStrict, &graph));
  }
  EXPECT_EQ(Written(graph), stages[0] + stages[1] + stages[2]);
  EXPECT_THAT(Rows(graph, "c"), ElementsAre("???????", "AC-GT", "   GTAA"));
  EXPECT_THAT(TestGraph::Import({{"again", stages[1]}}, "", &graph).status().message(),
              HasSubstr("again:1: overlap id 0 is defined twice"));
}

TEST(GafImport, AppendUsesTheIdsThatAnExportGaveToOtherFormats) {
  ASSERT_ASSIGN(const TestGraph reads, TestGraph::FromText(">a\nACGT\n>b\nGTAA\n"));
  const std::string overlap = "<overlap> 0\n<spec> 0(3,4) 1(1,2)\n</overlap>\n";
  ASSERT_ASSIGN(const TestGraph graph, TestGraph::Import({{"stage", overlap}}, kStrict, &reads));
  EXPECT_EQ(Written(graph), Written(reads) + overlap);
}

TEST(GafImport, AppendDefinesAnIdThatWasUndefined) {
  const std::string layout = "<contig> c 1 4 4\n<layout>\n0(1,4)\n</layout>\n</contig>\n";
  ASSERT_ASSIGN(const TestGraph first, TestGraph::FromText(layout));
  ASSERT_ASSIGN(const TestGraph graph,
                TestGraph::Import({{"r", Read("r", 0, "ACGT")}}, "", &first));
  EXPECT_EQ(Written(graph), Read("r", 0, "ACGT") + layout);
  EXPECT_THAT(
      TestGraph::Import({{"r", "<contig> 0 4 4 <layout> 1(1,4) </layout> </contig>"}}, "", &first)
          .status()
          .message(),
      HasSubstr("contains itself"));
}

TEST(GafImport, ContigsMayShareAName) {
  const std::string text = Read("r", 0, "AC") + Read("r", 1, "GT");
  ASSERT_ASSIGN(const TestGraph graph, TestGraph::FromText(text));
  EXPECT_THAT(graph.WarningKinds(), ElementsAre("duplicate-name"));
  EXPECT_TRUE(graph.graph().RequireSegment("r.1").ok());
  EXPECT_EQ(Written(graph), text);
}

TEST(GafImport, TokensMaySpanThePartsOfALongLine) {
  constexpr size_t kBases = 100'000;
  std::string values;
  for (size_t i = 0; i < kBases; ++i) values += " 40";
  std::string text = Read("r", 0, std::string(kBases, 'A'), "<quality>" + values + "</quality>");
  std::replace(text.begin(), text.end(), '\n', ' ');
  ASSERT_ASSIGN(const TestGraph graph, TestGraph::FromText(text, kStrict));
  v1::Segment read;
  ASSERT_OK(SegmentReader(graph.graph()).Read(0, read));
  EXPECT_TRUE(read.qualities(0).phred() == std::string(kBases, 'I'));
}

TEST(GafImport, ErrorsNameTheLineAndCause) {
  const std::string layout = "<contig> 1 9 9\n<layout>\n";
  const std::string end = "\n</layout>\n</contig>\n";
  const std::string overlap = "<overlap> 0\n<spec> 0(2,4) 0(1,3)\n<align> ";
  const std::vector<std::pair<std::string, std::string>> cases = {
      {Read("s", 0, "A"), "6: contig id 0 is defined twice"},
      {"<contig> 1 0 0\n</contig>", "6: contig 1 has neither"},
      {"<contig> s 1 4\n", "6: expected the contig's padded length"},
      {Read("s", 1, "AC3T"), "8: expected letters"},
      {Read("s", 1, "ACGT", "<quality> 1 2 </quality>"), "10: 2 quality values"},
      {Read("s", 1, "ACGT", "<clip> 3 2\n"), "10: 3 2 is no range"},
      {"<contig> 1 4 4\n<sequence>\nACGT", "8: expected letters, dashes or </sequence>, but the"},
      {layout + "0(0,4)" + end, "8: the range (0,4)"},
      {layout + "0(1,9999999999999999999999)" + end, "8: expected a position"},
      {layout + "1(1,4)" + end, "6: the layout of contig \"1\" contains itself"},
      {layout + "0(1,5) <delta> 2 1 </delta>" + end, "8: the delta announces 2 values"},
      {layout + "0(1,6) <delta> 2 3 1 </delta>" + end, "8: a delta counts from 1 and never"},
      {layout + "0(1,5) <delta> 1 6 </delta>" + end, "8: a delta has the index 6"},
      {"<overlap> 0\n</overlap>", "6: overlap 0 has no <spec>"},
      {overlap + "0 </align></overlap>", "8: an index of <align>"},
      {overlap + "1 -2 </align></overlap>", "8: an index of <align> lies outside the first"},
      {overlap + "3 </align></overlap>", "8: the aligned rows have 4 and 3"},
      {"<relation> 0\n</relation>", "7: expected same"},
      {"<relation> 0 Aoffset(1,2) </relation>", "6: Aoffset(i,j) must follow"},
      {"<constraint> 0 0 0 perhaps", "6: expected must or may"},
      {"<contig(WeftPath)> p 1 4 4\n<layout>\n0(1,3)" + end, "8: a step has 3 columns"},
      {"<table>", "6: expected <contig>"},
  };
  for (const auto& [text, message] : cases) {
    EXPECT_THAT(TestGraph::FromText(Read("r", 0, "ACGT") + text).status().message(),
                HasSubstr("test:" + message));
  }
}

TEST(GafImport, DeviationsWarnOrFailWhenStrict) {
  const std::vector<std::pair<std::string, std::string>> cases = {
      {"<contig> 1 9 9 <layout> 0(1,9) <delta> 0 </delta> </layout></contig>", "layout-width"},
      {Read("c", 1, "AC", "<layout> 0(1,4) </layout>"), "range-past-end"},
      {"<relation> 0 same opposite </relation>", "contradictory-relation"},
      {"<relation> 0 distance 0 0 (5,4) </relation>", "contradictory-relation"},
      {"<constraint> 0 0 0", "undefined-id"},
  };
  for (const auto& [text, kind] : cases) {
    ASSERT_ASSIGN(const TestGraph graph, TestGraph::FromText(Read("r", 0, "ACGT") + text));
    EXPECT_THAT(graph.WarningKinds(), ElementsAre(kind));
    EXPECT_FALSE(TestGraph::FromText(Read("r", 0, "ACGT") + text, kStrict).ok()) << text;
  }
}

TEST(GafImport, NestingIsLimited) {
  std::string text = Read("r", 0, "ACGT");
  for (int id = 1; id <= 4; ++id)
    text += fmt::format("<contig> {} 4 4 <layout> {}(1,4) </layout></contig>\n", id, id - 1);
  Limits limits;
  limits.nesting_depth.value = 4;
  EXPECT_TRUE(TestGraph::Import({{"deep", text}}, "", nullptr, limits).ok());
  limits.nesting_depth.value = 3;
  EXPECT_EQ(TestGraph::Import({{"deep", text}}, "", nullptr, limits).status().code(),
            Code::kLimitExceeded);
}

TEST(GafLayout, ExpansionIsLimited) {
  std::string text = Read("r", 0, "ACGT");
  for (int id = 1; id <= 40; ++id)
    text += fmt::format("<contig> c{0} {0} 4 4 <layout> {1}(1,4) {1}(4,1) </layout></contig>\n", id,
                        id - 1);
  Limits limits;
  limits.expansion.value = 100;
  ASSERT_ASSIGN(const TestGraph graph,
                TestGraph::Import({{"doubling", text}}, "", nullptr, limits));
  EXPECT_EQ(graph.Query(QueryLayout, "regions { text: 'c40' }").status().code(),
            Code::kLimitExceeded);
  ASSERT_ASSIGN(const auto rows, graph.Query(QueryLayout, "regions { text: 'c40' } max_depth: 3"));
  EXPECT_EQ(rows.size(), 2 + 4 + 8);
}

TEST(GafExport, TwoAssembliesOfOneReadKeepDeltasWhereDashesCannotServe) {
  const std::string text =
      Read("r", 0, "ACGT") +
      "<contig> p 1 5 5 <layout> 0(1,5) <delta> 1 2 </delta> </layout></contig>"
      "<contig> q 2 5 5 <layout> 0(1,5) <delta> 1 4 </delta> </layout></contig>";
  ASSERT_ASSIGN(const TestGraph graph, TestGraph::FromText(text, kStrict));
  const std::string dashed = Written(graph, "padding: PADDING_DASHES");
  EXPECT_THAT(dashed, HasSubstr("A-CGT"));
  ASSERT_ASSIGN(const TestGraph again, TestGraph::FromText(dashed, kStrict));
  EXPECT_THAT(Rows(again, "p"), ElementsAre("?????", "A-CGT"));
  EXPECT_THAT(Rows(again, "q"), ElementsAre("?????", "ACG-T"));
}

TEST(GafExport, GfaComesBackLineForLine) {
  const std::string gfa = test::Tabs(
      "S|a|ACGTAC\nS|b|G\nS|c|TTACG\nS|d|*|LN:i:7\n"
      "L|a|+|b|-|0M\nL|b|-|c|+|*\nL|a|-|c|-|2M1I1M\nL|b|+|b|-|1M\nL|c|+|a|-|2I\nC|a|+|b|-|2|1M\n"
      "J|c|+|d|-|10\nJ|d|+|a|-|*\nJ|a|-|d|+|-2\n"
      "P|p|a+,b-,c+;d-|*\nP|q|a-,c-|*\nP|r|c+,a-|*\nP|s|b-|*\nP|t|d+;a-;d+|*\n"
      "W|HG1|2|chr#1|100|107|>a<b\n");
  ASSERT_ASSIGN(const TestGraph graph, TestGraph::FromText(gfa));
  const std::string gaf = Written(graph);
  ASSERT_ASSIGN(const TestGraph again, TestGraph::FromText(gaf, kStrict));
  EXPECT_EQ(Written(again), gaf);
  ASSERT_ASSIGN(const test::Exported back, again.Export("gfa"));
  std::vector<std::string> lines = test::SortedLines(back.text);
  std::erase_if(lines, [](const std::string& line) { return line.starts_with('H'); });
  EXPECT_THAT(lines, ElementsAreArray(test::SortedLines(gfa)));
}

TEST(GafExport, StepsWithoutALinkAreAValidLayout) {
  ASSERT_ASSIGN(const TestGraph graph,
                TestGraph::FromText(test::Tabs("S|a|AC\nS|b|G\nP|p|a+,b-|*\n")));
  ASSERT_ASSIGN(const TestGraph again, TestGraph::FromText(Written(graph), kStrict));
  EXPECT_EQ(again.counts().edges(), 0);
  EXPECT_THAT(Rows(again, "p"), ElementsAre("ACC", "AC", "  C"));
}

TEST(GafExport, CutOutImportsUnderStrict) {
  ASSERT_ASSIGN(const TestGraph graph, TestGraph::FromText(DeltaStyle()));
  ASSERT_ASSIGN(const test::Exported part,
                graph.Export("gaf1999", "regions { text: 'Multi1:1-3' }"));
  EXPECT_THAT(part.text, Not(HasSubstr("Fragment2")));
  ASSERT_ASSIGN(const TestGraph again, TestGraph::FromText(part.text, kStrict));
  EXPECT_THAT(Rows(again, "Multi1:1-5"), ElementsAre("ANA-AA", "ata-aa", "aca-aa"));
}

TEST(GafExport, ReportsWhatItCannotHold) {
  ASSERT_ASSIGN(const TestGraph graph,
                TestGraph::FromText(test::Tabs("S|a b|AC.T|xy:i:1\nL|a b|+|a b|+|1=\n")));
  ASSERT_ASSIGN(const test::Exported exported, graph.Export("gaf1999"));
  EXPECT_THAT(exported.text, HasSubstr("<contig> a%20b 0 4 4\n<sequence>\nACNT\n"));
  EXPECT_EQ(exported.losses,
            (std::map<std::string, uint64_t>{{"CIGAR operations other than M, I and D", 1},
                                             {"bases that are not letters", 1},
                                             {"names with blanks", 1},
                                             {"segment attributes", 1}}));
}

}  // namespace
}  // namespace weft
