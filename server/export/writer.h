// What a format provides in order to be exported.
#pragma once

#include <cstdint>
#include <map>
#include <string>
#include <string_view>

#include "server/export/output.h"
#include "server/query/context.h"
#include "server/query/select/subgraph.h"
#include "weft/v1/common.pb.h"

namespace weft {

// Counts, by kind, what a format could not hold.
class Losses {
 public:
  // `kind` is a plural noun phrase, such as "edge traces". A count of 0 adds nothing.
  void Add(std::string_view kind, uint64_t count = 1);

  // Counts every record of `kind` in the subgraph, but for derived ones, as lost. The loss is named
  // for the kind: "segments", "edges", "gaps", "paths", "placements", "groups", "relations",
  // "constraints", "features", "maps" or "notes".
  Status AddAll(const Subgraph& subgraph, v1::RecordKind kind);

  const std::map<std::string, uint64_t, std::less<>>& counts() const { return counts_; }

 private:
  std::map<std::string, uint64_t, std::less<>> counts_;
};

struct ExportJob {
  QueryContext& context;
  const Subgraph& subgraph;
  const v1::ExportOptions& options;
  std::string_view format;  // The name in the registry, for writers that serve several.
  Output& output;
  Losses& losses;
  v1::Counts& written;  // The writer counts the records that it writes.
};

// Writes the subgraph, whatever format it came from. Whatever it leaves out or changes beyond
// recovery goes into `losses`. Fails with Unsupported, before writing, if nothing can be expressed.
// Equal jobs give equal bytes, the date of a provenance step aside.
using Writer = Status (*)(const ExportJob& job);

}  // namespace weft
