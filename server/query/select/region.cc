#include "server/query/select/region.h"

#include <absl/container/flat_hash_map.h>
#include <absl/container/flat_hash_set.h>
#include <fmt/core.h>

#include <algorithm>
#include <utility>

#include "server/query/select/named_sequence.h"
#include "server/query/select/region_syntax.h"
#include "storage/model/text.h"

namespace weft {
namespace {

struct AskedRegion {
  const NamedSequence* sequence = nullptr;
  std::optional<Range> range;  // Counted from the sequence's origin.
};

std::string DescribeRegion(const v1::Region& region) {
  if (!region.has_interval()) return fmt::format("region \"{}\"", Excerpt(region.text()));
  return fmt::format("interval {}-{} of \"{}\"", region.interval().begin(), region.interval().end(),
                     Excerpt(region.text()));
}

// What a sequence covers, counted as the request counts.
std::string DescribeCoverage(const NamedSequence& sequence, bool zero_based) {
  constexpr size_t kListed = 4;
  const auto describe = [&](Range range) {
    return fmt::format("{}-{}", range.begin - sequence.origin + (zero_based ? 0 : 1),
                       range.end - sequence.origin);
  };
  if (sequence.extent.size() == 0) return "no bases";
  if (sequence.fragments.size() <= 1) return describe(sequence.extent);
  std::string list;
  for (size_t i = 0; i < std::min(sequence.fragments.size(), kListed); ++i)
    list += (i == 0 ? "" : ", ") + describe(sequence.fragments[i].extent());
  if (sequence.fragments.size() <= kListed) return list;
  return fmt::format("{} in {} fragments: {}, ...", describe(sequence.extent),
                     sequence.fragments.size(), list);
}

Range Intersect(Range a, Range b) { return {std::max(a.begin, b.begin), std::min(a.end, b.end)}; }

ResolvedRegion AllOf(const NamedSequence& sequence) {
  ResolvedRegion region;
  region.name = sequence.name;
  region.whole = true;
  region.range = sequence.extent;
  if (sequence.segment) region.segment = {*sequence.segment, sequence.extent};
  region.paths.reserve(sequence.fragments.size());
  for (const NamedSequence::Fragment& fragment : sequence.fragments)
    region.paths.push_back({fragment.path, fragment.record, {0, fragment.record->length()}});
  return region;
}

ResolvedRegion PartOf(const NamedSequence& sequence, Range asked) {
  ResolvedRegion region;
  region.name = sequence.name;
  region.range = {asked.begin + sequence.origin, asked.end + sequence.origin};
  if (asked.end == kMaxCoordinate)
    region.range.end = std::max(region.range.begin, sequence.extent.end);
  if (const Range part = Intersect(region.range, sequence.extent);
      sequence.segment && part.begin < part.end) {
    region.segment = {*sequence.segment, part};
  }
  auto fragment = std::ranges::upper_bound(sequence.fragments, region.range.begin, {},
                                           &NamedSequence::Fragment::reach);
  for (; fragment != sequence.fragments.end(); ++fragment) {
    const uint64_t start = fragment->record->start();
    if (start >= region.range.end) break;
    const Range part = Intersect(region.range, fragment->extent());
    if (part.begin >= part.end) continue;
    region.paths.push_back(
        {fragment->path, fragment->record, {part.begin - start, part.end - start}});
  }
  return region;
}

ResolvedRegion WindowsOf(const AskedRegion& asked) {
  return asked.range ? PartOf(*asked.sequence, *asked.range) : AllOf(*asked.sequence);
}

}  // namespace

class RegionResolver::Names {
 public:
  explicit Names(QueryContext& context) : context_(context) {}

  // The result is valid until the next call.
  Result<AskedRegion> Read(const v1::Region& region) {
    if (region.has_interval()) return ReadInterval(region);
    WEFT_ASSIGN(const bool may_be_name, MayBeName(region.text()));
    if (may_be_name) {
      WEFT_ASSIGN(const NamedSequence* whole, Find(region.text()));
      if (whole != nullptr) return AskedRegion{whole, std::nullopt};
    }
    const RegionText text = SplitRegion(region.text());
    WEFT_ASSIGN(const NamedSequence* sequence, Require(text.name));
    if (!text.range) return AskedRegion{sequence, std::nullopt};
    const Result<Range> range = ParseRegionRange(*text.range, region.zero_based());
    if (!range.ok()) return range.status().WithContext(DescribeRegion(region));
    return AskedRegion{sequence, *range};
  }

 private:
  using TextShape = std::pair<std::string, size_t>;  // A prefix and a length.
  static constexpr size_t kRemembered = 1 << 14;

  Result<AskedRegion> ReadInterval(const v1::Region& region) {
    const v1::Interval& interval = region.interval();
    if (interval.end() < interval.begin())
      return Status::InvalidInput(DescribeRegion(region) + " ends before it begins");
    WEFT_ASSIGN(const NamedSequence* sequence, Require(region.text()));
    return AskedRegion{sequence, Range{std::min(interval.begin(), kMaxCoordinate),
                                       std::min(interval.end(), kMaxCoordinate)}};
  }

  // Spares a batch of ranges on one sequence from looking up each text among the paths.
  Result<bool> MayBeName(std::string_view text) {
    const size_t colon = text.rfind(':');
    if (colon == std::string_view::npos) return true;
    const Graph& graph = context_.graph();
    TextShape shape(text.substr(0, colon + 1), text.size());
    if (!not_paths_.contains(shape)) {
      WEFT_ASSIGN(const bool any, AnyPathNameStarts(graph, shape.first, shape.second));
      if (any) return true;
      if (not_paths_.size() == kRemembered) not_paths_.clear();
      not_paths_.insert(std::move(shape));
    }
    WEFT_ASSIGN(const std::optional<SegmentId> segment, graph.FindSegment(text));
    return segment.has_value();
  }

  // Null if nothing has that name.
  Result<const NamedSequence*> Find(std::string_view name) {
    std::string key(name);
    if (const auto found = known_.find(key); found != known_.end()) return &found->second;
    WEFT_ASSIGN(std::optional<NamedSequence> sequence, FindSequence(context_, name));
    if (!sequence) return nullptr;
    if (known_.size() == kRemembered) known_.clear();
    return &known_.emplace(std::move(key), std::move(*sequence)).first->second;
  }

  Result<const NamedSequence*> Require(std::string_view name) {
    if (name.empty())
      return Status::InvalidInput("a region needs a name; write NAME or NAME:START-END");
    WEFT_ASSIGN(const NamedSequence* sequence, Find(name));
    if (sequence == nullptr) return UnknownSequence(context_.graph(), name);
    return sequence;
  }

  QueryContext& context_;
  absl::flat_hash_map<std::string, NamedSequence> known_;
  absl::flat_hash_set<TextShape> not_paths_;  // No path has a name of these shapes.
};

RegionResolver::RegionResolver(QueryContext& context) : names_(std::make_unique<Names>(context)) {}

RegionResolver::~RegionResolver() = default;

Result<ResolvedRegion> RegionResolver::Resolve(const v1::Region& region) {
  WEFT_ASSIGN(const AskedRegion asked, names_->Read(region));
  ResolvedRegion resolved = WindowsOf(asked);
  if (resolved.segment || !resolved.paths.empty()) return resolved;
  if (asked.range && asked.range->size() == 0)
    return Status::OutOfRange(DescribeRegion(region) + " is empty; give it at least one base");
  return Status::OutOfRange(
      fmt::format("{} touches nothing: that name covers {}", DescribeRegion(region),
                  DescribeCoverage(*asked.sequence, region.zero_based() || region.has_interval())));
}

Result<ResolvedRegion> RegionResolver::ResolveEvenIfEmpty(const v1::Region& region) {
  WEFT_ASSIGN(const AskedRegion asked, names_->Read(region));
  return WindowsOf(asked);
}

}  // namespace weft
