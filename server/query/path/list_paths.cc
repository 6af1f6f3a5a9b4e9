#include <algorithm>
#include <iterator>
#include <utility>
#include <vector>

#include "server/query/path/queries.h"
#include "server/query/select/near_names.h"
#include "server/query/select/path_filter.h"
#include "storage/model/path_names.h"
#include "storage/read/paths.h"

namespace weft {
namespace {

Result<PathFilter> FilterOfContigs(const Graph& graph, const NameList& contigs) {
  if (contigs.empty()) return PathFilter();
  std::vector<PathId> ids;
  for (const std::string& contig : contigs) {
    WEFT_ASSIGN(const std::vector<PathId> found, FindPaths(graph, PathField::kContig, contig));
    if (found.empty())
      return UnknownName(graph, NameSpace::OfPaths(PathField::kContig), "contig", contig);
    ids.insert(ids.end(), found.begin(), found.end());
  }
  return PathFilter(std::move(ids));
}

PathFilter InBoth(const PathFilter& a, const PathFilter& b) {
  if (a.all() || b.all()) return a.all() ? b : a;
  std::vector<PathId> ids;
  std::ranges::set_intersection(a.ids(), b.ids(), std::back_inserter(ids));
  return PathFilter(std::move(ids));
}

bool PassesUnindexedFilters(const v1::PathsRequest& request, const v1::Path& path) {
  if (IsStable(path) && !request.stable()) return false;
  return request.haplotypes().empty() ||
         (path.has_haplotype() && std::ranges::count(request.haplotypes(), path.haplotype()) != 0);
}

}  // namespace

Status QueryPaths(QueryContext& context, const v1::PathsRequest& request,
                  Visitor<const v1::PathsRow&> emit) {
  const Graph& graph = context.graph();
  WEFT_ASSIGN(const PathFilter samples, PathFilter::Of(graph, request.samples(), {}));
  WEFT_ASSIGN(const PathFilter names, PathFilter::Of(graph, {}, request.names()));
  WEFT_ASSIGN(const PathFilter contigs, FilterOfContigs(graph, request.contigs()));
  const PathFilter chosen = InBoth(InBoth(samples, names), contigs);
  v1::PathsRow row;
  WEFT_TRY(chosen.ForEachPath(graph, [&](PathId, const v1::Path& path) {
    if (!PassesUnindexedFilters(request, path)) return context.Poll();
    *row.mutable_path() = path;
    return emit(row);
  }));
  if (row.has_path() || graph.path_count() == 0) return {};
  const bool only_stable = graph.info().counts().paths() == 0 && !request.stable();
  context.Warn("no-paths", only_stable ? "the graph has only stable sequences; --stable lists them"
                                       : "no path passes all of the filters");
  return {};
}

}  // namespace weft
