// The worked values of the SOLiD GFF 0.2 specification, and properties of the colour code.
#include <gtest/gtest.h>

#include <random>
#include <string>
#include <vector>

#include "storage/model/attributes.h"
#include "storage/model/colour_calls.h"
#include "storage/model/colour_code.h"
#include "storage/model/dna.h"
#include "storage/model/solid_read.h"

namespace weft {
namespace {

constexpr std::string_view kPrintedCode =
    "AA=0,AC=1,AG=2,AT=3,CA=1,CC=0,CG=3,CT=2,GA=2,GC=3,GG=0,GT=1,TA=3,TC=2,TG=1,TT=0";
constexpr std::string_view kReference = "TTGACTGAGTACT";

// "r s b" of a read on kReference.
std::string Annotated(std::string_view read, std::optional<char> primer = std::nullopt) {
  const ColourCode code;
  const ColourAlignment alignment(code, read, kReference);
  const std::string marks = alignment.Marks();
  return FormatReferenceColours(alignment.ReferenceColours(primer)) + " " + FormatMarks(marks) +
         " " + alignment.CorrectedBases(marks);
}

TEST(ColourCode, IsThePrintedTableByDefault) {
  EXPECT_EQ(ColourCode().ToString(), kPrintedCode);
  EXPECT_EQ(ColourCode::Parse(kPrintedCode), ColourCode());
}

TEST(ColourCode, DecodesTheSpecificationsReads) {
  const ColourCode code;
  EXPECT_EQ(code.Decode("C010311200313021323311032"), "CCAATGTCCCGTAAGTAGCGTGGCT");
  EXPECT_EQ(ReverseComplement(code.Decode("A322121003310310232103022")),
            "AGAATTGATCCATTGCGGGTCAGAT");
  EXPECT_EQ(code.Decode("T212103303030220112301333"), "TCAGTTATTAATTCTTGTCGGTATA");
  EXPECT_EQ(ReverseComplement(code.Decode("T311321113210032130300120")),
            "AAGTTTAATGATTTGATGTGATGTA");
  EXPECT_EQ(code.Decode("T012122221312"), "TTGACTCTCATGA");
  EXPECT_EQ(code.Encode(kReference), "T012121221312");
}

TEST(ColourCode, LosesEveryBaseAfterAMissingColour) {
  EXPECT_EQ(ColourCode().Decode("A13.01"), "ACGNNN");
  EXPECT_EQ(ColourCode().Encode("acNgt"), "A1..1");
}

TEST(ColourCode, FoldsThePrimerIntoTheFirstBase) {
  const ColourCode code;
  EXPECT_EQ(code.FromInstrument("T210033221"), "C10033221");
  EXPECT_EQ(code.Decode("C10033221"), "CAAATAGAC");
  EXPECT_EQ(code.ToInstrument('T', "C10033221"), "T210033221");

  v1::Placement read;
  EXPECT_EQ(InstrumentColours(read), "");
  AddAttribute(*read.mutable_attributes(), "g", "", "C10033221");
  AddHint(*read.mutable_hints(), solid::kPrimerHint, "G");
  EXPECT_EQ(InstrumentColours(read), "G310033221");
}

TEST(ColourCode, RefusesATableThatCannotBeDecoded) {
  std::string text(kPrintedCode);
  EXPECT_FALSE(ColourCode::Parse(text.substr(5)));
  EXPECT_FALSE(ColourCode::Parse("AC" + text.substr(2)));
  EXPECT_FALSE(ColourCode::Parse("AA=1" + text.substr(4)));
  EXPECT_FALSE(ColourCode::Parse("AA=x" + text.substr(4)));
}

TEST(ColourCalls, ScoresAllQualities) {
  std::vector<int64_t> values;
  ASSERT_TRUE(
      ParseColourQualities("23,12,18,17,10,24,19,14,27,9,23,9,16,20,11,7,8,4,4,14", values));
  EXPECT_EQ(SummaryScore(values), "10.4");
  EXPECT_EQ(SummaryScore(std::vector<int64_t>{20, -1, 20}), "20.0");
  EXPECT_EQ(SummaryScore(std::vector<int64_t>{0}), "0.0");
  EXPECT_EQ(SummaryScore(std::vector<int64_t>{-1}), std::nullopt);
  EXPECT_FALSE(ParseColourQualities("101", values));
  EXPECT_FALSE(ParseColourQualities("1,,2", values));
}

TEST(ColourCalls, GivesTheSpecificationsMappabilities) {
  const auto of = [](const std::vector<int64_t>& hits, uint64_t length = 25) {
    return Mappability(hits, length).value_or("none");
  };
  EXPECT_EQ(of({1}), "1.000");
  EXPECT_EQ(of({0, 0, 1}), "1.000");
  EXPECT_EQ(of({2}), "2.000");
  EXPECT_EQ(of({0, 3, 25}), "3.694");
  EXPECT_EQ(of({0, 3, 25}, 24), "3.725");
  EXPECT_EQ(of({0, 3, 15}), "3.417");
  EXPECT_EQ(of({0, 0, 3, 1}), "3.043");
  EXPECT_EQ(of({0, 0}), "none");
}

TEST(ColourCalls, CountsPositionsFromTheLeadingBase) {
  EXPECT_EQ(ParseReferenceColours("2_3,4_1,5", 5), " 3 1?");
  EXPECT_EQ(ParseMarks("a5,g7,g8", 8), "    a gg");
  EXPECT_FALSE(ParseMarks("a9", 8));
  EXPECT_FALSE(ParseReferenceColours("0_1", 8));
}

TEST(ColourAlignment, CorrectsTheReadsOfAppendixB) {
  EXPECT_EQ(Annotated("T012122221312"), "7_1 a7 TTGACTGAGTACT");
  EXPECT_EQ(Annotated("T012122121312"), "7_1,8_2 g7,g8 TTGACTcAGTACT");
}

TEST(ColourAlignment, MarksEachKindOfMismatch) {
  EXPECT_EQ(Annotated("T012121221312"), "  TTGACTGAGTACT");
  EXPECT_EQ(Annotated("T012122021312"), "7_1,8_2 b7,b8 TTGACTGAGTACT");
  // GA becomes CT: the colour between the two is kept.
  EXPECT_EQ(Annotated("T012122211312"), "7_1,9_2 y7,y8,y9 TTGACTctGTACT");
  // GAG becomes CTC.
  EXPECT_EQ(Annotated("T012122222312"), "7_1,10_1 r7,r8,r9,r10 TTGACTctcTACT");
  EXPECT_EQ(Annotated("T01212.221312"), "7_1 a7 TTGACTGAGTACT");
  EXPECT_EQ(Annotated("T012121221310"), "13_2 a13 TTGACTGAGTACT");
}

TEST(ColourAlignment, TreatsTheLeadingBaseAsAColourFromThePrimer) {
  EXPECT_EQ(Annotated("G012121221312", 'G'), "1_1 a1 TTGACTGAGTACT");
  EXPECT_EQ(Annotated("G112121221312"), "2_0 g1,g2 gTGACTGAGTACT");
}

TEST(ColourAlignment, KeepsABaseChangeAndMendsAMiscallUnderAnyCode) {
  std::mt19937 random(2);  // NOLINT(bugprone-random-generator-seed,cert-msc51-cpp)
  for (int round = 0; round < 300; ++round) {
    // Shifting each row of a table leaves both its rows and its columns distinct.
    std::string digits;
    const unsigned shift = random() % 4;
    for (unsigned pair = 0; pair < 16; ++pair) digits += "0123"[(pair / 4 + pair + shift) % 4];
    const ColourCode code =
        round % 2 == 0 ? ColourCode() : ColourCode::FromDigits(digits).value_or(ColourCode());
    std::string reference;
    while (reference.size() < 30) reference += "ACGT"[random() % 4];

    std::string expected = reference;
    const size_t changed = 1 + random() % 10;
    expected[changed] = "acgt"[(std::string_view("ACGT").find(reference[changed]) + 1) % 4];
    std::string read = code.Encode(expected);
    char& miscalled = read[18 + random() % 12];
    miscalled = miscalled == '0' ? '3' : '0';

    const ColourAlignment alignment(code, read, reference);
    EXPECT_EQ(alignment.CorrectedBases(alignment.Marks()), expected);
  }
}

}  // namespace
}  // namespace weft
