#include "storage/model/gaf_conventions.h"

#include <algorithm>
#include <array>

#include "storage/model/edges.h"
#include "storage/model/text.h"

namespace weft::gaf {
namespace {

constexpr std::array<std::string_view, 6> kOrientedStems = {"WeftAbut",  "WeftLink", "WeftContains",
                                                            "WeftLocal", "WeftGap",  "WeftJump"};
constexpr std::string_view kScorePrefix = "score:";

// The end of the first segment, on its own axis, and the way onward from there.
int64_t ExitOf(const v1::Gap& gap, uint64_t length) {
  return gap.first().reverse() ? 0 : static_cast<int64_t>(length);
}
int64_t Onward(const v1::Gap& gap) { return gap.first().reverse() ? -1 : 1; }

// The 1-based forward base that a dash stands before, if `offset` oriented bases precede it.
int64_t DashIndex(Range interval, bool reverse, uint64_t offset) {
  return static_cast<int64_t>(reverse ? interval.end - offset : interval.begin + offset) + 1;
}

}  // namespace

std::optional<uint64_t> NumberHint(const Hints& hints, std::string_view key) {
  const std::optional<std::string_view> text = FindHint(hints, key);
  return text ? ParseUnsigned(*text) : std::nullopt;
}

std::string ScoreName(std::string_view type) {
  return type.empty() ? "score" : std::string(kScorePrefix).append(type);
}

std::optional<std::string_view> ScoreType(const v1::Attribute& attribute) {
  const std::string_view name = attribute.name();
  if (name != "score" && !name.starts_with(kScorePrefix)) return std::nullopt;
  if (!ParseReal(attribute.value())) return std::nullopt;
  return name.substr(std::min(name.size(), kScorePrefix.size()));
}

std::optional<OrientedType> OrientedType::Parse(std::string_view type) {
  if (type.size() < 2) return std::nullopt;
  const std::string_view signs = type.substr(type.size() - 2);
  const auto* stem =
      std::find(kOrientedStems.begin(), kOrientedStems.end(), type.substr(0, type.size() - 2));
  if (stem == kOrientedStems.end() || signs.find_first_not_of("+-") != std::string_view::npos)
    return std::nullopt;
  return OrientedType{static_cast<Kind>(stem - kOrientedStems.begin()), signs[0] == '-',
                      signs[1] == '-'};
}

std::string OrientedType::ToString() const {
  return std::string(kOrientedStems[kind]) + (first_reverse ? '-' : '+') +
         (second_reverse ? '-' : '+');
}

v1::Relation GapItems(const v1::Gap& gap, uint64_t first_length, uint64_t second_length) {
  using Item = v1::Relation::Item;
  v1::Relation relation;
  const bool same = gap.first().reverse() == gap.second().reverse();
  relation.add_items()->set_kind(same ? Item::KIND_SAME : Item::KIND_OPPOSITE);
  if (!gap.has_distance()) return relation;
  // Distances in GAF have no sign, so a range that reaches 0 is stated around a moved anchor.
  const auto slack = static_cast<int64_t>(std::min(gap.variance(), kMaxCoordinate));
  const bool moved = gap.distance() <= slack;
  Item& item = *relation.add_items();
  item.set_kind(Item::KIND_DISTANCE);
  item.set_a_anchor(ExitOf(gap, first_length) + (moved ? Onward(gap) * gap.distance() : 0));
  item.set_b_anchor(gap.second().reverse() ? static_cast<int64_t>(second_length) : 0);
  item.mutable_distance()->set_min(moved ? 0 : gap.distance() - slack);
  item.mutable_distance()->set_max(moved ? slack : gap.distance() + slack);
  return relation;
}

bool ReadGapItems(const v1::Relation& relation, uint64_t first_length, uint64_t second_length,
                  v1::Gap& gap) {
  if (relation.items_size() == 2) {
    const v1::Relation::Item& item = relation.items(1);
    const int64_t min = item.distance().min();
    const int64_t max = item.distance().max();
    if (min < 0 || max < min) return false;
    gap.set_distance(min == 0 ? Onward(gap) * (item.a_anchor() - ExitOf(gap, first_length))
                              : min + (max - min) / 2);
    if (max > min) gap.set_variance(min == 0 ? max : (max - min) / 2);
  }
  v1::Relation stated;
  *stated.mutable_items() = relation.items();
  return stated.SerializeAsString() ==
         GapItems(gap, first_length, second_length).SerializeAsString();
}

std::vector<int64_t> AlignList(const v1::Edge& edge, const Cigar& cigar) {
  std::vector<int64_t> list;
  uint64_t first = 0;
  uint64_t second = 0;
  for (const Cigar::Run& run : cigar.runs()) {
    if (run.operation == 'I' || run.operation == 'S') {
      list.insert(list.end(), run.length,
                  DashIndex(ToRange(edge.first_interval()), edge.first().reverse(), first));
      second += run.length;
    } else if (run.operation == 'D' || run.operation == 'N') {
      list.insert(list.end(), run.length,
                  -DashIndex(ToRange(edge.second_interval()), edge.second().reverse(), second));
      first += run.length;
    } else if (run.operation != 'H' && run.operation != 'P') {
      first += run.length;
      second += run.length;
    }
  }
  return list;
}

void Clips::Add(std::string_view type, Range range) {
  if (type == kPlacedType) {
    placed_.push_back(range);
    return;
  }
  const uint64_t begin = std::max(kept_.value_or(range).begin, range.begin);
  kept_ = Range{begin, std::max(begin, std::min(kept_.value_or(range).end, range.end))};
}

std::optional<Range> Clips::PartOfWidth(uint64_t length, const Pads& pads, uint64_t width) const {
  if (length > 0 && width == length + pads.size()) return Range{0, length};
  const auto fits = [&](Range part) {
    return part.size() > 0 && part.end <= length &&
           pads.ColumnAfter(part.end) - pads.ColumnOf(part.begin) == width;
  };
  if (const auto part = std::find_if(placed_.begin(), placed_.end(), fits); part != placed_.end())
    return *part;
  return kept_ && fits(*kept_) ? kept_ : std::nullopt;
}

}  // namespace weft::gaf
