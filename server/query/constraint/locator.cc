#include "server/query/constraint/locator.h"

#include <algorithm>
#include <optional>
#include <tuple>
#include <utility>

#include "storage/read/paths.h"
#include "storage/read/records.h"

namespace weft::constraint {
namespace {

Position WholeSegmentAt(uint64_t begin, uint64_t length, bool reverse) {
  Position position;
  position.interval = {begin, begin + length};
  position.reverse = reverse;
  position.read_interval = Range{0, length};
  return position;
}

}  // namespace

Status Locator::Load(std::vector<SegmentId> segments) {
  direct_.clear();
  while (!segments.empty()) {
    std::erase_if(segments, [&](SegmentId id) { return !direct_.try_emplace(id).second; });
    std::ranges::sort(segments);
    std::vector<SegmentId> hosts;
    WEFT_TRY(LoadPlacements(segments, hosts));
    WEFT_TRY(LoadSteps(segments));
    segments = std::move(hosts);
  }
  return {};
}

Status Locator::LoadPlacements(std::span<const SegmentId> reads, std::vector<SegmentId>& hosts) {
  WEFT_ASSIGN(const RecordNumbers numbers, FindBySegments(graph_, SegmentRole::kRead, reads));
  if (numbers.empty()) return {};
  absl::flat_hash_map<std::string, SegmentId> ids;
  for (const SegmentId read : reads) {
    WEFT_ASSIGN(const std::string_view name, segments_.Name(read));
    ids.emplace(std::string(name), read);
  }
  const auto id_of = [&](const std::string& name) -> Result<SegmentId> {
    if (const auto known = ids.find(name); known != ids.end()) return known->second;
    WEFT_ASSIGN(const SegmentId id, graph_.RequireSegment(name));
    return ids[name] = id;
  };
  return ForEachRecord<v1::Placement>(
      graph_, numbers, [&](uint64_t, const v1::Placement& placement) -> Status {
        WEFT_ASSIGN(const SegmentId read, id_of(placement.read()));
        WEFT_ASSIGN(const SegmentId host, id_of(placement.segment()));
        direct_[read].push_back({{false, host}, Position::Of(placement)});
        hosts.push_back(host);
        return context_.Poll();
      });
}

Status Locator::LoadSteps(std::span<const SegmentId> segments) {
  if (graph_.path_count() == 0) return {};
  for (size_t next = 0; next < segments.size();) {
    const TileId tile = graph_.TileOf(segments[next]);
    std::vector<bool> wanted(graph_.SizeOf(tile));
    for (; next < segments.size() && graph_.TileOf(segments[next]) == tile; ++next) {
      wanted[graph_.IndexInTile(segments[next])] = true;
    }
    WEFT_TRY(LoadStepsOfTile(tile, wanted));
  }
  return {};
}

Status Locator::LoadStepsOfTile(TileId tile, const std::vector<bool>& wanted) {
  WEFT_ASSIGN(const std::shared_ptr<const TileSteps> steps, graph_.Steps(tile));
  for (const Piece& piece : steps->pieces()) {
    WEFT_TRY(context_.Poll());
    const std::span<const LocalHandle> handles = steps->StepsOf(piece);
    if (std::ranges::none_of(handles, [&](LocalHandle each) { return wanted[each / 2]; })) continue;
    WEFT_ASSIGN(const std::shared_ptr<const v1::Path> path, ReadPath(graph_, piece.path));
    if (path->kind() == v1::Path::KIND_STABLE_ALTERNATE) continue;
    WEFT_TRY(ForEachStep(Stretch::Of(steps->walks(), piece, handles), [&](const Step& step) {
      const SegmentId segment = step.handle.segment();
      if (wanted[graph_.IndexInTile(segment)]) {
        direct_[segment].push_back({{true, piece.path},
                                    WholeSegmentAt(path->start() + step.offsets.begin,
                                                   step.offsets.size(), step.handle.reverse())});
      }
      return Status();
    }));
  }
  return {};
}

Result<std::vector<Site>> Locator::SitesOf(SegmentId segment) {
  std::vector<Site> sites;
  std::vector<SegmentId> below = {segment};
  for (const Site& site : direct_.at(segment)) WEFT_TRY(Climb(site, below, sites));
  std::ranges::stable_sort(sites, [](const Site& a, const Site& b) {
    return std::tie(a.axis, a.position.interval) < std::tie(b.axis, b.position.interval);
  });
  return sites;
}

Status Locator::Climb(const Site& site, std::vector<SegmentId>& below, std::vector<Site>& sites) {
  // Two equal segments may each be placed on the other.
  if (!site.axis.is_path && std::ranges::find(below, site.axis.id) != below.end()) return {};
  WEFT_TRY(context_.Poll());
  WEFT_TRY(context_.limits().nesting_depth.Check(below.size()));
  WEFT_TRY(context_.limits().search_states.Check(sites.size()));
  sites.push_back(site);
  sites.back().position.cigar.reset();
  if (site.axis.is_path) return {};
  below.push_back(site.axis.id);
  for (const Site& outer : direct_.at(site.axis.id)) {
    WEFT_ASSIGN(const uint64_t length, segments_.Length(site.axis.id));
    std::optional<Position> position = Projection(outer.position, length).ToHost(site.position);
    if (position) WEFT_TRY(Climb({outer.axis, *std::move(position)}, below, sites));
  }
  below.pop_back();
  return {};
}

Result<Site> Locator::OwnSite(SegmentId segment) {
  WEFT_ASSIGN(const uint64_t length, segments_.Length(segment));
  return Site{{false, segment}, WholeSegmentAt(0, length, false)};
}

Result<std::string> Locator::Name(Axis axis) {
  if (axis.is_path) {
    WEFT_ASSIGN(const std::shared_ptr<const v1::Path> path, ReadPath(graph_, axis.id));
    return path->name();
  }
  WEFT_ASSIGN(const std::string_view name, segments_.Name(axis.id));
  return std::string(name);
}

}  // namespace weft::constraint
