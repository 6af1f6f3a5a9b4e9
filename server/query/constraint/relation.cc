#include "server/query/constraint/relation.h"

#include <absl/numeric/int128.h>
#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <limits>
#include <string_view>
#include <utility>

#include "storage/model/handle.h"

namespace weft {
namespace {

using Bounds = v1::Relation::Bounds;
using Item = v1::Relation::Item;

// Anchors and bounds come from files, so their sums need more than 64 bits.
int64_t SaturatedMagnitude(absl::int128 value) {
  const absl::int128 most = std::numeric_limits<int64_t>::max();
  return static_cast<int64_t>(std::min(value < 0 ? -value : value, most));
}

absl::int128 AnchorOnAxis(const AxisPosition& segment, int64_t anchor) {
  const absl::int128 along = absl::int128(anchor) - segment.clipped;
  return segment.reverse ? segment.end - along : segment.begin + along;
}

AxisPosition Mirrored(const AxisPosition& segment) {
  return {-segment.end, -segment.begin, !segment.reverse, segment.clipped};
}

// Negative for segments that lie apart.
int64_t SharedBases(const AxisPosition& a, const AxisPosition& b) {
  return std::min(a.end, b.end) - std::max(a.begin, b.begin);
}

bool Covers(const AxisPosition& outer, const AxisPosition& inner) {
  return outer.begin <= inner.begin && inner.end <= outer.end;
}

bool InBounds(int64_t value, const Bounds& bounds) {
  return bounds.min() <= value && value <= bounds.max();
}

std::string BoundsText(std::string_view keyword, const Bounds& bounds) {
  return fmt::format("{}({},{})", keyword, bounds.min(), bounds.max());
}

std::string DistanceText(const Item& item) {
  return BoundsText(fmt::format("distance {} {} ", item.a_anchor(), item.b_anchor()),
                    item.distance());
}

std::string OverlapText(const Item& item) {
  std::string text = "overlap";
  if (item.reversed()) text += " reversed";
  if (item.proper()) text += " proper";
  if (item.contains()) text += " contains";
  if (item.has_a_offset()) text += BoundsText(" Aoffset", item.a_offset());
  if (item.has_b_offset()) text += BoundsText(" Boffset", item.b_offset());
  if (item.has_offset()) text += BoundsText(" offset", item.offset());
  if (item.has_overlap_length()) text += BoundsText(" overlap", item.overlap_length());
  return text;
}

std::string ItemText(const Item& item) {
  switch (item.kind()) {
    case Item::KIND_SAME:
      return "same";
    case Item::KIND_OPPOSITE:
      return "opposite";
    case Item::KIND_NO_OVERLAP:
      return "no_overlap";
    case Item::KIND_OVERLAP:
      return OverlapText(item);
    case Item::KIND_DISTANCE:
      return DistanceText(item);
    default:
      return "unknown";
  }
}

// Collects measurements, and the first demand that fails.
class Findings {
 public:
  void Observe(std::string_view what) {
    if (!judgement_.detail.empty()) judgement_.detail += ", ";
    judgement_.detail += what;
  }

  void Measure(std::string_view what, int64_t value) {
    Observe(fmt::format("{} {}", what, value));
    if (!failed()) judgement_.measured = value;
  }

  void Demand(bool holds, std::string_view item, std::optional<int64_t> value = std::nullopt) {
    if (holds || failed()) return;
    judgement_.verdict = Verdict::kViolated;
    judgement_.failed_item = item;
    if (value) judgement_.measured = value;
    failed_unmeasured_ = !value;
  }

  void DemandWithin(std::string_view keyword, const Bounds& bounds, int64_t value) {
    if (!InBounds(value, bounds)) Demand(false, BoundsText(keyword, bounds), value);
  }

  void Doubt(std::string_view why) {
    if (failed()) return;
    Observe(why);
    judgement_.verdict = Verdict::kUndetermined;
  }

  void SetCategory(std::string category) {
    Observe(category);
    judgement_.category = std::move(category);
  }

  Judgement Finish() && {
    if (failed_unmeasured_) judgement_.measured.reset();
    if (failed()) judgement_.detail += "; fails " + judgement_.failed_item;
    return std::move(judgement_);
  }

 private:
  bool failed() const { return judgement_.verdict == Verdict::kViolated; }

  Judgement judgement_;
  bool failed_unmeasured_ = false;
};

void JudgeOffsets(const Item& item, const AxisPosition& a, const AxisPosition& b, Findings& found) {
  const int64_t a_offset = std::max<int64_t>(b.begin - a.begin, 0);
  const int64_t b_offset = std::max<int64_t>(a.begin - b.begin, 0);
  const auto bound = [&](std::string_view keyword, const Bounds& bounds, int64_t value) {
    found.Measure(keyword, value);
    found.DemandWithin(keyword, bounds, value);
  };
  if (item.has_a_offset()) bound("Aoffset", item.a_offset(), a_offset);
  if (item.has_b_offset()) bound("Boffset", item.b_offset(), b_offset);
  if (item.has_offset()) bound("offset", item.offset(), std::max(a_offset, b_offset));
}

// Returns the length of the overlap.
int64_t MeasureOverlap(const AxisPosition& a, const AxisPosition& b, Findings& found) {
  const int64_t shared = SharedBases(a, b);
  const int64_t overlap = std::max<int64_t>(shared, 0);
  found.Measure("overlap", overlap);
  if (shared < 0) found.Observe(fmt::format("{} apart", -shared));
  return overlap;
}

void JudgeOverlap(const Item& item, AxisPosition a, AxisPosition b, Findings& found) {
  if (item.reversed()) std::swap(a, b);
  if (a.reverse) {
    a = Mirrored(a);
    b = Mirrored(b);
  }
  const int64_t overlap = MeasureOverlap(a, b, found);
  found.Demand(overlap > 0, "overlap", overlap);
  if (overlap == 0) return;
  if (item.proper()) found.Demand(!Covers(a, b) && !Covers(b, a), "proper", overlap);
  if (item.contains()) found.Demand(Covers(a, b), "contains", overlap);
  JudgeOffsets(item, a, b, found);
  if (item.has_overlap_length()) found.DemandWithin("overlap", item.overlap_length(), overlap);
}

void JudgeItem(const Item& item, const AxisPosition& a, const AxisPosition& b, Findings& found) {
  switch (item.kind()) {
    case Item::KIND_SAME:
    case Item::KIND_OPPOSITE: {
      const bool same = a.reverse == b.reverse;
      found.Observe(same ? "same strand" : "opposite strands");
      found.Demand(same == (item.kind() == Item::KIND_SAME), ItemText(item));
      break;
    }
    case Item::KIND_NO_OVERLAP: {
      const int64_t overlap = MeasureOverlap(a, b, found);
      found.Demand(overlap == 0, "no_overlap", overlap);
      break;
    }
    case Item::KIND_OVERLAP:
      JudgeOverlap(item, a, b, found);
      break;
    case Item::KIND_DISTANCE: {
      const int64_t distance =
          SaturatedMagnitude(AnchorOnAxis(a, item.a_anchor()) - AnchorOnAxis(b, item.b_anchor()));
      found.Measure("distance", distance);
      if (!InBounds(distance, item.distance())) found.Demand(false, DistanceText(item), distance);
      break;
    }
    default:
      found.Doubt("an item of unknown kind");
  }
}

char InsertLetter(int64_t size, const Bounds* insert) {
  if (insert == nullptr) return '*';
  if (size < insert->min()) return 'B';
  return size > insert->max() ? 'C' : 'A';
}

void JudgeMates(v1::Constraint::Pairing pairing, const Bounds* insert, AxisPosition first,
                AxisPosition second, Findings& found) {
  if (first.reverse) {
    first = Mirrored(first);
    second = Mirrored(second);
  }
  const bool solid = pairing == v1::Constraint::PAIRING_SOLID;
  const bool right_strands = second.reverse != solid;
  const bool right_order = solid ? second.begin <= first.begin : first.begin < second.end;
  const int64_t size = std::max(first.end, second.end) - std::min(first.begin, second.begin);
  // Order means nothing between wrong strands, and is then written as A.
  found.SetCategory({right_strands ? 'A' : 'B', right_strands && !right_order ? 'B' : 'A',
                     InsertLetter(size, insert)});
  found.Measure("insert", size);
  found.Demand(right_strands, solid ? "same" : "opposite", size);
  found.Demand(right_order, "order", size);
  if (insert != nullptr) {
    found.DemandWithin("insert", *insert, size);
  } else {
    found.Doubt("no insert range given");
  }
}

void JudgeItems(const v1::Relation& relation, const AxisPosition& first, const AxisPosition& second,
                Findings& found) {
  for (const Item& item : relation.items()) JudgeItem(item, first, second, found);
}

std::optional<uint64_t> ItemSeparation(const Item& item) {
  if (item.kind() == Item::KIND_OVERLAP) return 0;
  if (item.kind() != Item::KIND_DISTANCE) return std::nullopt;
  return SaturatedMagnitude(absl::int128(std::max<int64_t>(item.distance().max(), 0)) +
                            SaturatedMagnitude(item.a_anchor()) +
                            SaturatedMagnitude(item.b_anchor()));
}

}  // namespace

Judgement JudgeRelation(const v1::Relation& relation, const AxisPosition& first,
                        const AxisPosition& second) {
  Findings found;
  JudgeItems(relation, first, second, found);
  return std::move(found).Finish();
}

Judgement JudgePair(v1::Constraint::Pairing pairing, const Bounds* insert,
                    const AxisPosition& first, const AxisPosition& second) {
  Findings found;
  JudgeMates(pairing, insert, first, second, found);
  return std::move(found).Finish();
}

Judgement JudgeConstraint(const v1::Constraint& constraint, const v1::Relation* relation,
                          const Bounds* insert, const AxisPosition& first,
                          const AxisPosition& second) {
  Findings found;
  if (relation != nullptr) JudgeItems(*relation, first, second, found);
  if (constraint.pairing() != v1::Constraint::PAIRING_NONE) {
    if (relation == nullptr || insert != nullptr) {
      JudgeMates(constraint.pairing(), insert, first, second, found);
    }
  } else if (relation == nullptr) {
    found.Doubt("its relation is not defined");
  }
  return std::move(found).Finish();
}

Judgement JudgePairApart(v1::Constraint::Pairing pairing) {
  Findings found;
  found.SetCategory("C**");
  found.Demand(pairing != v1::Constraint::PAIRING_SOLID, "same reference");
  found.Doubt("no layout places both");
  return std::move(found).Finish();
}

Judgement JudgeGap(const v1::Gap& gap, double deviations, const AxisPosition& first,
                   const AxisPosition& second) {
  const bool mirror = first.reverse != gap.first().reverse();
  const AxisPosition a = mirror ? Mirrored(first) : first;
  const AxisPosition b = mirror ? Mirrored(second) : second;
  const int64_t distance = b.begin - a.end;
  Findings found;
  found.Measure("distance", distance);
  found.Demand(b.reverse == gap.second().reverse(), "orientation", distance);
  found.Demand(b.end >= a.begin, "order", distance);
  if (gap.has_distance()) {
    const auto slack =
        static_cast<int64_t>(std::min(deviations * std::sqrt(static_cast<double>(gap.variance())),
                                      static_cast<double>(kMaxCoordinate)));
    Bounds bounds;
    bounds.set_min(gap.distance() - slack);
    bounds.set_max(gap.distance() + slack);
    found.DemandWithin("distance", bounds, distance);
  } else {
    found.Doubt("the gap states no distance");
  }
  return std::move(found).Finish();
}

std::optional<uint64_t> MaxSeparation(const v1::Constraint& constraint,
                                      const v1::Relation* relation, const Bounds* insert) {
  std::optional<uint64_t> most;
  if (constraint.pairing() != v1::Constraint::PAIRING_NONE && insert != nullptr) {
    most = std::max<int64_t>(insert->max(), 0);
  }
  if (relation == nullptr) return most;
  for (const Item& item : relation->items()) {
    const std::optional<uint64_t> bound = ItemSeparation(item);
    if (bound && (!most || *bound < *most)) most = bound;
  }
  return most;
}

std::string DescribeRelation(const v1::Relation& relation) {
  std::string text;
  for (const Item& item : relation.items()) {
    if (!text.empty()) text += ' ';
    text += ItemText(item);
  }
  return text;
}

}  // namespace weft
