#include <gmock/gmock.h>

#include <map>
#include <string>
#include <vector>

#include "storage/model/gfa_syntax.h"
#include "storage/read/paths.h"
#include "storage/read/records.h"
#include "tests/support/test_graph.h"

namespace weft::test {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;
using testing::IsEmpty;
using LossCounts = std::map<std::string, uint64_t>;

constexpr char kLinkedPair[] = "S|a|ACGT\nS|b|GTTAC\nL|a|+|b|+|2M\n";

// Checks the lines and losses of an export, and that it obeys the specification.
void ExpectExport(const std::string& source, const std::string& format,
                  const std::string& selection, const std::string& expected,
                  const LossCounts& losses = {}) {
  SCOPED_TRACE(source);
  ASSERT_ASSIGN(const TestGraph graph, TestGraph::FromText(Tabs(source), "tile_segments: 2"));
  ASSERT_ASSIGN(const Exported exported, graph.Export(format, selection));
  EXPECT_EQ(SortedLines(exported.text), SortedLines(Tabs(expected)));
  EXPECT_EQ(exported.losses, losses);
  ASSERT_OK(TestGraph::FromText(exported.text, "strict: true").status());
}

void ExpectSameLines(const std::string& text, const std::string& options = "strict: true") {
  ASSERT_ASSIGN(const TestGraph graph, TestGraph::FromText(text, options));
  ASSERT_ASSIGN(const Exported exported, graph.Export(""));
  EXPECT_TRUE(SortedLines(exported.text) == SortedLines(text)) << exported.text.substr(0, 2000);
  EXPECT_THAT(exported.losses, IsEmpty());
}

TEST(GfaSyntax, JudgesEveryByteAtEveryPlaceInASequence) {
  for (int byte = 0; byte < 256; ++byte) {
    const bool legal =
        (byte >= 'A' && byte <= 'Z') || (byte >= 'a' && byte <= 'z') || byte == '=' || byte == '.';
    for (size_t place = 0; place < 11; ++place) {
      std::string bases = "AzZaCGTNacg";
      bases[place] = static_cast<char>(byte);
      EXPECT_EQ(gfa::AreLegalBases(bases), legal) << byte << " at " << place;
    }
  }
}

TEST(GfaImport, LegalFilesComeBackWithoutWarnings) {
  ExpectSameLines(ReadFixture("matrix/sample.gfa"));
  ExpectSameLines(ReadFixture("pangenome.gfa"), "strict: true tile_segments: 4");
  ExpectSameLines(
      Tabs("W|s|01|c|*|*|>a<a\nW|s|2|c|7|*|>x,y\nP|p|x,y+,a;b-|*|xx:i:99999999999999999999\n"
           "L|x,y|+|a;b|-|*\nL|a|+|a|-|0M\nL|a|+|a|+|1M\nL|a|-|a|-|2M\nL|a|+|a|+|1M\n"
           "J|a|+|x,y|+|+07\nJ|a|-|x,y|+|*|SC:i:1\nC|a|+|x,y|-|01|*\nS|a|acgRYN\nS|x,y|A\nS|a;b|*\n"
           "a|a|0|read:3-9|-|2\na|a|2|read2|+|4\n#\n#caf\xe9\nH\nH|xx:Z:caf\xc3\xa9\n"));
}

TEST(GfaImport, DeviationsWarnAndComeBackAsWritten) {
  const std::pair<std::string, std::string> cases[] = {
      {"x|a|1", "unknown-line"},
      {"A|a|0|*|Ns|0|4", "unknown-line"},
      {"P|p|a+,b+|4M,5M", "path-overlap-count"},
      {"P|p|a+,b+|*,*", "path-overlap-count"},
      {"P|p|a+,b+|2", "path-overlap-unreadable"},
      {"P|p|a+,b+", "path-overlaps-missing"},
      {"P|p|a+,b+|xx:i:1", "path-overlaps-missing"},
      {"P|p|a+,b+,|*", "trailing-comma"},
      {"P|p|a+,b+|2M|", "trailing-tab"},
      {"P|p||*", "path-empty"},
      {"W|s|0|c|0|0|*", "path-empty"},
      {"P|a|a+|*", "path-named-like-segment"},
      {"P|p|a+|*\nP|p|b+|*", "path-name-repeated"},
      {"P|p|b+,a+|*", "step-without-link"},
      {"P|p|b+;a+|*", "jump-without-gap"},
      {"P|my path|a+|*", "name-illegal"},
      {"S|c d|A", "name-illegal"},
      {"S|c|A||", "trailing-tab"},
      {"S|c|A|LN:i:2", "length-mismatch"},
      {"S|c||LN:i:0", "sequence-empty"},
      {"S|c|A-C", "sequence-illegal"},
      {"S|c|A|LB:z:1", "tag-malformed"},
      {"S|c|A|FC:f:1.5", "tag-wrong-type"},
      {"S|c|A|xx:i:1|xx:i:2", "tag-repeated"},
      {"J|a|+|b|+|*|SC:Z:true", "tag-wrong-type"},
      {"L|b|+|a|+", "overlap-missing"},
      {"L|b|+|a|+|ID:Z:a link", "overlap-missing"},
      {"C|b|+|a|+|0", "overlap-missing"},
      {"L|b|+|a|+|9M", "overlap-past-end"},
      {"C|b|+|a|+|9|4M", "position-past-end"},
      {"L|b|+|z|+|0M", "undefined-segment"},
      {"H|VN:Z:bogart", "version-unknown"},
      {"H|VN:Z:1.0\nW|s|0|c|0|4|>a", "version-too-low"},
      {"W|s|0|c|10|99|>a", "walk-range"},
  };
  for (const auto& [line, kind] : cases) {
    SCOPED_TRACE(line);
    const std::string text = Tabs(kLinkedPair + line);
    ASSERT_ASSIGN(const TestGraph graph, TestGraph::FromText(text));
    EXPECT_THAT(graph.WarningKinds(), ElementsAre(kind));
    EXPECT_EQ(SortedLines(graph.Export("")->text), SortedLines(text));
    EXPECT_FALSE(TestGraph::FromText(text, "strict: true").ok());
    for (const char* selection : {"", "segments: ['a', 'b']"}) {
      ASSERT_ASSIGN(const Exported exported,
                    graph.Export(*selection == '\0' ? "gfa1.2" : "gfa", selection));
      ASSERT_OK(TestGraph::FromText(exported.text, "strict: true").status());
    }
  }
}

TEST(GfaImport, ReadsSpacesAsTabs) {
  ASSERT_ASSIGN(const TestGraph graph,
                TestGraph::FromText(Tabs("H  RS:Z:one two xx:i:1\n S a  ACGT \nS|b|GT LN:i:2\n"
                                         "L|a +|b +|2M\nP|p|a+,b+ 2M\nW s 0 c 0 4 >a\n | \n")));
  EXPECT_THAT(graph.WarningKinds(), ElementsAre("spaces-for-tabs"));
  EXPECT_EQ(graph.Export("")->text, Tabs("H|RS:Z:one two|xx:i:1\nS|a|ACGT\nS|b|GT|LN:i:2\n"
                                         "L|a|+|b|+|2M\nP|p|a+,b+|2M\nW|s|0|c|0|4|>a\n"));
}

TEST(GfaImport, ErrorsNameTheLineAndCause) {
  const std::pair<std::string, std::string> cases[] = {
      {"S|c", "too few fields"},
      {"S||A", "name is empty"},
      {"S|c|AC?T", "\"?\" at position 3"},
      {"S|c|*|LN:i:-1", "the length \"-1\""},
      {"S|a|TTTT", "\"a\""},
      {"L|a|+|b", "too few fields"},
      {"L|a|+|b|x|0M", "orientation \"x\""},
      {"L|a|+|b|+|OM", "overlap \"OM\""},
      {"C|a|+|b|+|-1|*", "position \"-1\""},
      {"J|a|+|b|+|far", "distance \"far\""},
      {"P|p", "too few fields"},
      {"P|p|a+,b|*", "does not end in + or -"},
      {"P|p|a+,+,b+|*", "no segment name"},
      {"P|p|a+;|*", "ends in a jump"},
      {"P|p|a+,z+|*", "\"z\", which is not defined"},
      {"W|s|0|c|0|4", "too few fields"},
      {"W|s|one|c|0|4|>a", "haplotype \"one\""},
      {"W|s|0|c|99999999999999999999|4|>a", "the start"},
      {"W|s|0|c|0|4|a>b", "starts with \"a\""},
      {"W|s|0|c|0|4|>a>>b", "no segment name"},
      {"W|s|0|c|0|4|>a<", "no segment name"},
      {"Q|q1|>a>b", "grammar-compressed"},
      {std::string(3, '\0'), "zero bytes"},
  };
  for (const auto& [line, cause] : cases) {
    const Status status = TestGraph::FromText(Tabs(kLinkedPair + line)).status();
    EXPECT_THAT(status.message(), HasSubstr("test:4: ")) << line;
    EXPECT_THAT(status.message(), HasSubstr(cause));
  }
}

// The first block of a file ends at 256 KiB. Each shift puts that end at another byte of the line.
TEST(GfaImport, ReadsALongLineWhereverABlockEnds) {
  const std::string name(3000, 'n');
  const std::string graph =
      Tabs("S|" + name + "|A\nS|a,b|C\nL|" + name + "|+|" + name + "|+|0M\nL|" + name +
           "|+|a,b|-|0M\nJ|a,b|-|a,b|+|5\nL|a,b|+|a,b|+|0M\n");
  std::string steps;
  std::string walk;
  std::string overlaps;
  for (int i = 0; i < 30; ++i) {
    steps += name + "+,";
    walk += ">" + name;
    overlaps += "0M,";
  }
  const std::pair<std::string, std::string> cases[] = {
      {"P|p|" + steps, "a,b-;a,b+,a,b+|0M,0M,"},
      {"W|s|0|c|0|31|" + walk, "<a,b|xx:i:1\r\n"},
      {"S|long|" + std::string(90'000, 'A'), "C|xx:i:1\n"},
  };
  for (const auto& [start, middle] : cases) {
    const std::string end = start[0] == 'P' ? overlaps.substr(6) + "5J,0M" : "";
    for (size_t shift = 0; shift <= middle.size(); ++shift) {
      SCOPED_TRACE(middle.substr(0, shift));
      std::string text = graph + "#";
      text.append((256 << 10) - text.size() - 1 - start.size() - shift, '-').append("\n");
      text.append(Tabs(start)).append(Tabs(middle)).append(end);
      ASSERT_ASSIGN(const TestGraph imported, TestGraph::FromText(text, "strict: true"));
      std::erase(text, '\r');
      ASSERT_TRUE(SortedLines(imported.Export("")->text) == SortedLines(text));
    }
  }
}

TEST(GfaImport, PlacesContainedSegmentsAndReads) {
  ASSERT_ASSIGN(const TestGraph graph,
                TestGraph::FromText(Tabs("C|a|-|b|+|2|1M1D3M\nS|a|*|LN:i:20\nS|b|ACGT\n"
                                         "A|a|3|-|r1|10|15\na|a|12|r2:101-110|+|4\n")));
  const char* const expected[] = {
      "segment: 'a' interval {begin: 3 end: 8} read: 'r1' external: true reverse: true "
      "read_interval {begin: 10 end: 15}",
      "segment: 'a' interval {begin: 12 end: 20} read: 'r2' external: true "
      "read_interval {begin: 100 end: 110}",
      "segment: 'a' interval {begin: 2 end: 7} read: 'b' reverse: true read_interval {end: 4} "
      "alignment {cigar: '3M1D1M'} derived: true"};
  ASSERT_EQ(graph.counts().placements(), 3);
  for (size_t i = 0; i < 3; ++i) {
    ASSERT_ASSIGN(v1::Placement placement, ReadRecord<v1::Placement>(graph.graph(), i));
    placement.clear_hints();
    EXPECT_EQ(placement.DebugString(), Proto<v1::Placement>(expected[i]).DebugString());
  }
}

TEST(GfaImport, MakesAPathOfEachStableStretch) {
  ASSERT_ASSIGN(
      const TestGraph graph,
      TestGraph::FromText(Tabs("S|b|GG|SN:Z:chr|SO:i:13|SR:i:0\nS|a|ACG|SN:Z:chr|SO:i:10|SR:i:0\n"
                               "S|c|T|SN:Z:chr|SO:i:50|SR:i:0\nS|d|TT|SN:Z:alt|SO:i:7|SR:i:1\n"),
                          "strict: true"));
  std::vector<std::string> paths;
  for (PathId id = 0; id < graph.graph().path_count(); ++id) {
    ASSERT_ASSIGN(const auto path, ReadPath(graph.graph(), id));
    paths.push_back(fmt::format("{} {}+{} {}", path->name(), path->start(), path->length(),
                                path->kind() == v1::Path::KIND_STABLE_REFERENCE));
  }
  EXPECT_THAT(paths, ElementsAre("chr 10+5 true", "chr 50+1 true", "alt 7+2 false"));
}

constexpr char kScaffolded[] =
    "H|VN:Z:1.2|RS:Z:s\n#note\nS|a|ACGT\nS|b|GTTAC\nS|c|CC\nL|a|+|b|+|2M\nJ|b|+|c|-|10\n"
    "P|p|a+,b+;c-|1M,20J\nW|s|1|x|100|107|>a>b\nW|s|2|x|0|4|>a\n";

TEST(GfaExport, CutsPathsToTrueCoordinates) {
  ExpectExport(kScaffolded, "gfa", "segments: ['b', 'c']",
               "H|VN:Z:1.2|RS:Z:s\nS|b|GTTAC\nS|c|CC\nJ|b|+|c|-|10\nP|p:3-30|b+;c-|20J\nW|s|1|x|"
               "102|107|>b\n");
  ExpectExport(kScaffolded, "gfa", "segments: 'c'", "H|VN:Z:1.0|RS:Z:s\nS|c|CC\nP|p:28-30|c-|*\n");
}

TEST(GfaExport, Version10HasNoWalksOrJumps) {
  ExpectExport(
      kScaffolded, "gfa1.0", "",
      "H|VN:Z:1.0|RS:Z:s\n#note\nS|a|ACGT\nS|b|GTTAC\nS|c|CC\nL|a|+|b|+|2M\nP|p:0-8|a+,b+|1M\n"
      "P|p:28-30|c-|*\nP|s#1#x:100-107|a+,b+|*\nP|s#2#x|a+|*\n",
      {{"gaps", 1}, {"jumps in paths", 1}});
}

TEST(GfaExport, MendsWhatTheSourceGotWrong) {
  ExpectExport(
      "H|VN:Z:9\nS|a|AC-T|LB:z:1|LN:i:7|xx:i:1|\nS|b|GT\nL|a|+|b|+\nL|b|+|a|+|3M\nL|a|-|z|+|*\n"
      "P|a|a+,b+,a+|1M,*\nP|q|b+,b+|*,*\nx|y\n",
      "gfa1.1", "",
      "H|VN:Z:1.1\nS|a|ACNT|LN:i:4|xx:i:1\nS|b|GT\nS|z|*\nL|a|+|b|+|*\nL|b|+|a|+|2M1I\nL|a|-|z|+|*"
      "\n"
      "P|a:0-7|a+,b+,a+|1M,2M\nP|q|b+,b+|*\nL|b|+|b|+|0M\n",
      {{"alignments that do not fit their segments", 1},
       {"attributes", 2},
       {"bases that are not letters", 1},
       {"unknown lines", 1}});
}

TEST(GfaExport, EscapesIllegalNamesApartFromOthers) {
  ExpectExport(
      "S|a b|A\nS|a%20b|C\nS|x>y|G\nL|a b|+|a%20b|+|0M\nP|=p|a b+,a%20b+|*\nW|*|0|c|0|1|>a b\n",
      "gfa1.1", "",
      "H|VN:Z:1.1\nS|a%2520b|A\nS|a%20b|C\nS|x%3Ey|G\nL|a%2520b|+|a%20b|+|0M\n"
      "P|%3Dp|a%2520b+,a%20b+|*\nW|%2A|0|c|0|1|>a%2520b\n");
}

TEST(GfaExport, StatesOverlapsThatOnlyIntervalsGave) {
  ExpectExport(
      "H|VN:Z:2.0|TS:i:4\nS|a|10|*\nS|b|8|*\nS|c|3|*\nE|e|b+|a+|0|4|5|10$|*\n"
      "E|*|a-|c+|2|5|0|3$|3M\nE|*|a+|b+|2|4|3|5|2M\nG|*|b+|c-|7|2\n",
      "gfa", "",
      "H|VN:Z:1.2|TS:i:4\nS|a|*|LN:i:10\nS|b|*|LN:i:8\nS|c|*|LN:i:3\nL|a|+|b|+|4M1D|ID:Z:e\n"
      "C|a|-|c|+|2|3M\nJ|b|+|c|-|7\n",
      {{"gap variances", 1}, {"internal edges", 1}});
}

TEST(GfaExport, MakesJumpsOfDistanceConstraints) {
  // Mates: 200 - 4 - 6 bases lie between them. In a row: 50 - (4 - 2) - 3.
  ExpectExport(
      "<contig> a 0 4 4\n<sequence>\nACGT\n</sequence>\n</contig>\n"
      "<contig> b 1 6 6\n<sequence>\nGGATCC\n</sequence>\n</contig>\n"
      "<relation> Mates 0\nopposite\ndistance 0 0 (100,300)\n</relation>\n"
      "<relation> Row 1\nsame\ndistance 2 3 (50,50)\n</relation>\n"
      "<relation> Alike 2\nsame\n</relation>\n"
      "<constraint> 0 1 0 must\n<constraint> 0 1 1 must\n<constraint> 0 1 2 must\n",
      "gfa", "", "H|VN:Z:1.2\nS|a|ACGT\nS|b|GGATCC\nJ|a|+|b|-|190\nJ|a|+|b|+|45\n",
      {{"constraint bounds", 2}, {"constraints", 1}, {"relations", 3}});
}

TEST(Fasta, KeepsOrderCaseAndDescriptions) {
  const std::string text = ReadFixture("matrix/sample.fasta");
  ASSERT_ASSIGN(const TestGraph graph, TestGraph::FromText(text, "strict: true"));
  EXPECT_TRUE(graph.graph().info().keeps_segment_order());
  EXPECT_EQ(graph.Export("")->text, text);
  ExpectExport(">a some words\nAC\n\nG T \n>empty\n", "gfa", "",
               "H|VN:Z:1.0\nS|a|ACGT|DS:Z:some words\nS|empty|*|LN:i:0\n");
}

TEST(Fasta, WarnsOfANoBreakSpaceInAName) {
  EXPECT_THAT(TestGraph::FromText(">a\u00a0words\nACGT\n")->WarningKinds(),
              ElementsAre("name-no-break-space"));
}

TEST(Fasta, StreamsALineAboveTheLimit) {
  Limits limits;
  limits.line_bytes.value = 100;
  const std::string bases(600'000, 'A');
  for (const std::string& text : {">a\n" + bases, "S\ta\t" + bases}) {
    ASSERT_ASSIGN(const TestGraph graph, TestGraph::Import({{"a", text}}, "", nullptr, limits));
    EXPECT_EQ(graph.counts().bases(), bases.size());
    EXPECT_EQ(graph.Export("fasta")->text.size(), 3 + bases.size() / 60 * 61);
  }
}

TEST(Fasta, ReportsWhatItCannotHold) {
  ASSERT_ASSIGN(
      const TestGraph graph,
      TestGraph::FromText(Tabs("S|a b|ACGT|LN:i:4|xx:i:1\nS|c|*\nL|c|+|c|+|*\nP|p|c+|*\n")));
  ASSERT_ASSIGN(const Exported exported, graph.Export("fasta"));
  EXPECT_EQ(exported.text, ">a%20b\nACGT\n");
  EXPECT_EQ(
      exported.losses,
      (LossCounts{{"attributes", 1}, {"edges", 1}, {"paths", 1}, {"segments without bases", 1}}));
  EXPECT_EQ(graph.Export("fasta", "segments: 'c'").status().code(), Code::kUnsupported);
}

TEST(Fasta, ErrorsNameTheLineAndCause) {
  const std::pair<std::string, std::string> cases[] = {
      {">a\nAC\n>\nGT\n", "test:3: the record has no name"},
      {">a\nAC\nG7\n", "test:3: the sequence holds \"7\""},
      {">a\nAC>b\nGT\n", "test:2: the sequence holds \">\""},
      {">a\nAC\n>a\nGT\n", "test:3: "},
  };
  for (const auto& [text, message] : cases) {
    EXPECT_THAT(TestGraph::FromText(text).status().message(), HasSubstr(message));
  }
}

}  // namespace
}  // namespace weft::test
