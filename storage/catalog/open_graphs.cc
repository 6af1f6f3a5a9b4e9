#include "storage/catalog/open_graphs.h"

#include <algorithm>
#include <utility>

namespace weft::catalog {

std::optional<GraphVersion> OpenGraphs::Find(std::string_view name) {
  std::shared_ptr<const OpenGraph> graph;
  {
    const std::lock_guard lock(mutex_);
    const auto found = slots_.find(name);
    if (found == slots_.end()) return std::nullopt;
    found->second.last_use = ++clock_;
    graph = found->second.graph;
  }
  return IfFresh(name, *graph);
}

void OpenGraphs::Keep(std::string_view name, OpenGraph graph) {
  Slot displaced{std::make_shared<const OpenGraph>(std::move(graph))};
  const std::lock_guard lock(mutex_);
  displaced.last_use = ++clock_;
  std::swap(slots_[std::string(name)], displaced);
  if (slots_.size() <= capacity_) return;
  const auto oldest =
      std::ranges::min_element(slots_, {}, [](const auto& entry) { return entry.second.last_use; });
  displaced = std::move(slots_.extract(oldest).mapped());
}

void OpenGraphs::Forget(std::string_view name) {
  Slot forgotten;
  const std::lock_guard lock(mutex_);
  const auto found = slots_.find(name);
  if (found != slots_.end()) forgotten = std::move(slots_.extract(found).mapped());
}

void OpenGraphs::ForgetStale() {
  std::unique_lock lock(mutex_);
  const auto slots = slots_;
  lock.unlock();
  for (const auto& [name, slot] : slots) IfFresh(name, *slot.graph);
}

std::optional<GraphVersion> OpenGraphs::IfFresh(std::string_view name, const OpenGraph& graph) {
  if (StampOf(graph.directory) == graph.stamp) return graph.version;
  Forget(name);
  return std::nullopt;
}

}  // namespace weft::catalog
