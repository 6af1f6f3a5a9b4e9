#include "importers/gaf1999/nesting.h"

#include <algorithm>
#include <cstdint>
#include <map>
#include <optional>
#include <vector>

#include "storage/model/text.h"

namespace weft::gaf {
namespace {

struct Host {
  std::vector<SegmentId> reads;
  size_t next = 0;
  uint64_t levels = 1;
  enum : uint8_t { kNew, kOpen, kDone } state = kNew;
};
using Hosts = std::map<SegmentId, Host>;

Result<Hosts> ReadHosts(GraphSink& sink) {
  Hosts hosts;
  WEFT_TRY(sink.ForEach<v1::Placement>([&](const v1::Placement& placement) {
    if (placement.derived() || placement.external() || placement.read().empty()) return Status();
    const std::optional<SegmentId> host = sink.Find(placement.segment());
    const std::optional<SegmentId> read = sink.Find(placement.read());
    if (host && read) hosts[*host].reads.push_back(*read);
    return Status();
  }));
  return hosts;
}

// Sets the levels of `root` and all below it, or gives a contig that lies on a cycle.
std::optional<SegmentId> Descend(Hosts& hosts, Host& root) {
  std::vector<Host*> stack = {&root};
  while (!stack.empty()) {
    Host& host = *stack.back();
    host.state = host.next < host.reads.size() ? Host::kOpen : Host::kDone;
    if (host.state == Host::kDone) {
      stack.pop_back();
      continue;
    }
    const auto read = hosts.find(host.reads[host.next]);
    if (read != hosts.end() && read->second.state == Host::kOpen) return read->first;
    if (read != hosts.end() && read->second.state == Host::kNew) {
      stack.push_back(&read->second);
      continue;
    }
    if (read != hosts.end()) host.levels = std::max(host.levels, read->second.levels + 1);
    ++host.next;
  }
  return std::nullopt;
}

}  // namespace

Status CheckNesting(const ImportContext& context,
                    const absl::flat_hash_map<SegmentId, Location>& hosts) {
  if (hosts.empty()) return {};
  WEFT_ASSIGN(Hosts all, ReadHosts(context.sink));
  for (auto& [id, host] : all) {
    const auto own = hosts.find(id);
    if (own == hosts.end()) continue;
    if (const std::optional<SegmentId> cyclic = Descend(all, host)) {
      const auto at = hosts.find(*cyclic);
      return context.diagnostics.ErrorAt((at != hosts.end() ? at : own)->second,
                                         "the layout of contig \"{}\" contains itself",
                                         Excerpt(context.sink.Name(*cyclic)));
    }
    WEFT_TRY(context.limits.nesting_depth.Check(host.levels)
                 .WithContext(context.diagnostics.Describe(own->second)));
  }
  return {};
}

}  // namespace weft::gaf
