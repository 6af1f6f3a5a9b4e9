#include "server/query/constraint/relation.h"

#include <gtest/gtest.h>

#include <cstdint>
#include <string>

#include "tests/support/test_graph.h"

namespace weft {
namespace {

using test::Proto;

constexpr bool kPlus = false;
constexpr bool kMinus = true;

// The same layout, read along its other strand.
AxisPosition OnOtherStrand(const AxisPosition& at) {
  return {10'000 - at.end, 10'000 - at.begin, !at.reverse, at.clipped};
}

std::string Brief(const Judgement& judgement) {
  std::string text = judgement.verdict == Verdict::kSatisfied ? "ok" : judgement.failed_item;
  if (judgement.verdict == Verdict::kUndetermined) text = "?";
  if (judgement.measured) text += " = " + std::to_string(*judgement.measured);
  return judgement.category.empty() ? text : judgement.category + " " + text;
}

// Requires the same answer on both strands.
template <typename Judge>
std::string OnBothStrands(const Judge& judge, const AxisPosition& a, const AxisPosition& b) {
  std::string answer = Brief(judge(a, b));
  EXPECT_EQ(Brief(judge(OnOtherStrand(a), OnOtherStrand(b))), answer);
  return answer;
}

// A lies at 100-200 on the plus strand.
std::string Item(const std::string& item, const AxisPosition& b) {
  const auto relation = Proto<v1::Relation>("items {" + item + "}");
  return OnBothStrands([&](auto x, auto y) { return JudgeRelation(relation, x, y); }, {100, 200},
                       b);
}

TEST(Relation, JudgesOrientation) {
  EXPECT_EQ(Item("kind: KIND_SAME", {0, 50, kPlus}), "ok");
  EXPECT_EQ(Item("kind: KIND_SAME", {0, 50, kMinus}), "same");
  EXPECT_EQ(Item("kind: KIND_OPPOSITE", {0, 50, kMinus}), "ok");
  EXPECT_EQ(Item("kind: KIND_OPPOSITE", {0, 50, kPlus}), "opposite");
}

TEST(Relation, TakesAbuttingSegmentsAsNotOverlapping) {
  EXPECT_EQ(Item("kind: KIND_NO_OVERLAP", {200, 300}), "ok = 0");
  EXPECT_EQ(Item("kind: KIND_NO_OVERLAP", {199, 300}), "no_overlap = 1");
  EXPECT_EQ(Item("kind: KIND_OVERLAP", {199, 300}), "ok = 1");
  EXPECT_EQ(Item("kind: KIND_OVERLAP", {200, 300}), "overlap = 0");
}

TEST(Relation, JudgesTheShapeOfAnOverlap) {
  const std::string overlap = "kind: KIND_OVERLAP ";
  EXPECT_EQ(Item(overlap + "proper: true", {150, 201}), "ok = 50");
  EXPECT_EQ(Item(overlap + "proper: true", {50, 120, kMinus}), "ok = 20");
  EXPECT_EQ(Item(overlap + "proper: true", {150, 200}), "proper = 50");
  EXPECT_EQ(Item(overlap + "proper: true", {100, 300}), "proper = 100");
  EXPECT_EQ(Item(overlap + "contains: true", {150, 200}), "ok = 50");
  EXPECT_EQ(Item(overlap + "contains: true", {50, 300}), "contains = 100");
  EXPECT_EQ(Item(overlap + "reversed: true contains: true", {50, 300}), "ok = 100");
  EXPECT_EQ(Item(overlap + "reversed: true contains: true", {150, 200}), "contains = 50");
}

TEST(Relation, BoundsOffsetsAndLengthInclusively) {
  const auto with = [](const std::string& field, const AxisPosition& b) {
    return Item("kind: KIND_OVERLAP " + field + " { min: 10 max: 20 }", b);
  };
  EXPECT_EQ(with("a_offset", {110, 300}), "ok = 10");
  EXPECT_EQ(with("a_offset", {121, 300}), "Aoffset(10,20) = 21");
  EXPECT_EQ(with("a_offset", {85, 150}), "Aoffset(10,20) = 0");
  EXPECT_EQ(with("b_offset", {80, 150}), "ok = 20");
  EXPECT_EQ(with("b_offset", {91, 150}), "Boffset(10,20) = 9");
  EXPECT_EQ(with("reversed: true a_offset", {85, 150}), "ok = 15");
  EXPECT_EQ(with("reversed: true a_offset", {115, 300}), "Aoffset(10,20) = 0");
  EXPECT_EQ(with("offset", {85, 150}), "ok = 15");
  EXPECT_EQ(with("offset", {115, 300}), "ok = 15");
  EXPECT_EQ(with("offset", {105, 300}), "offset(10,20) = 5");
  EXPECT_EQ(with("overlap_length", {180, 300}), "ok = 20");
  EXPECT_EQ(with("overlap_length", {179, 300}), "overlap(10,20) = 21");
}

TEST(Relation, MovesAnchorsWithTheirSegments) {
  const std::string item = "kind: KIND_DISTANCE a_anchor: -10 b_anchor: 5 distance { max: 305 }";
  EXPECT_EQ(Item(item, {300, 400, kPlus}), "ok = 215");
  EXPECT_EQ(Item(item, {300, 400, kMinus}), "ok = 305");
  EXPECT_EQ(Item(item, {0, 50, kPlus}), "ok = 85");
  EXPECT_EQ(Item(item, {300, 400, kMinus, 7}), "distance -10 5 (0,305) = 312");
  EXPECT_EQ(Item("kind: KIND_DISTANCE a_anchor: 9223372036854775807 b_anchor: -9223372036854775807",
                 {0, 50}),
            "distance 9223372036854775807 -9223372036854775807 (0,0) = 9223372036854775807");
}

TEST(Relation, JudgesTheMatesOfTheGafReport) {
  const auto mates = Proto<v1::Relation>(
      "items { kind: KIND_OPPOSITE } items { kind: KIND_DISTANCE distance { min: 1000 max: 5000 "
      "}}");
  EXPECT_EQ(DescribeRelation(mates), "opposite distance 0 0 (1000,5000)");
  EXPECT_EQ(JudgeRelation(mates, {0, 500}, {2500, 3000, kMinus}).detail,
            "opposite strands, distance 3000");
  EXPECT_EQ(JudgeRelation(mates, {0, 500}, {2500, 3000}).detail,
            "same strand, distance 2500; fails opposite");
  EXPECT_EQ(MaxSeparation({}, &mates, nullptr), 5000);
}

// The first read lies at 5000-5025 on the plus strand.
std::string Pair(v1::Constraint::Pairing pairing, int64_t begin, bool reverse) {
  const auto insert = Proto<v1::Relation::Bounds>("min: 1025 max: 2025");
  return OnBothStrands([&](auto x, auto y) { return JudgePair(pairing, &insert, x, y); },
                       {5000, 5025}, {begin, begin + 25, reverse});
}

TEST(Pair, GivesSolidsTenCategories) {
  constexpr auto kSolid = v1::Constraint::PAIRING_SOLID;
  EXPECT_EQ(Pair(kSolid, 4000, kPlus), "AAA ok = 1025");
  EXPECT_EQ(Pair(kSolid, 3000, kPlus), "AAA ok = 2025");
  EXPECT_EQ(Pair(kSolid, 4001, kPlus), "AAB insert(1025,2025) = 1024");
  EXPECT_EQ(Pair(kSolid, 2999, kPlus), "AAC insert(1025,2025) = 2026");
  EXPECT_EQ(Pair(kSolid, 6500, kMinus), "BAA same = 1525");
  EXPECT_EQ(Pair(kSolid, 4900, kMinus), "BAB same = 125");
  EXPECT_EQ(Pair(kSolid, 0, kMinus), "BAC same = 5025");
  EXPECT_EQ(Pair(kSolid, 6500, kPlus), "ABA order = 1525");
  EXPECT_EQ(Pair(kSolid, 5100, kPlus), "ABB order = 125");
  EXPECT_EQ(Pair(kSolid, 9000, kPlus), "ABC order = 4025");
  EXPECT_EQ(Brief(JudgePairApart(kSolid)), "C** same reference");
}

TEST(Pair, WantsOtherReadsToFaceEachOther) {
  constexpr auto kInward = v1::Constraint::PAIRING_INWARD;
  EXPECT_EQ(Pair(kInward, 6500, kMinus), "AAA ok = 1525");
  EXPECT_EQ(Pair(kInward, 3500, kMinus), "ABA order = 1525");
  EXPECT_EQ(Pair(kInward, 6500, kPlus), "BAA opposite = 1525");
  EXPECT_EQ(Brief(JudgePair(kInward, nullptr, {0, 25}, {75, 100, kMinus})), "AA* ? = 100");
  EXPECT_EQ(Brief(JudgePairApart(kInward)), "C** ?");
}

TEST(Gap, AllowsSoManyStandardDeviations) {
  const auto with = [](const std::string& fields, const AxisPosition& b) {
    const auto gap = Proto<v1::Gap>("second { reverse: true } " + fields);
    return OnBothStrands([&](auto x, auto y) { return JudgeGap(gap, 3, x, y); }, {100, 200}, b);
  };
  EXPECT_EQ(with("distance: 50 variance: 100", {280, 300, kMinus}), "ok = 80");
  EXPECT_EQ(with("distance: 50 variance: 100", {281, 300, kMinus}), "distance(20,80) = 81");
  EXPECT_EQ(with("distance: -5", {195, 300, kMinus}), "ok = -5");
  EXPECT_EQ(with("distance: 50", {250, 300, kPlus}), "orientation = 50");
  EXPECT_EQ(with("", {0, 50, kMinus}), "order = -200");
  EXPECT_EQ(with("", {250, 300, kMinus}), "? = 50");
}

}  // namespace
}  // namespace weft
