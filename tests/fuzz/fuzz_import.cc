// Any bytes, as the format named by FUZZ_FORMAT or else by content, are imported or refused. What
// is imported verifies, and can be exported to any format or is refused.
#include <cstdlib>
#include <iostream>

#include "importers/import.h"
#include "server/export/export.h"
#include "storage/build/graph_builder.h"
#include "storage/read/verify.h"
#include "tests/support/test_graph.h"

namespace weft {
namespace {

// Fails once there is enough: a length in a file can ask for any amount of output.
class BoundedDestination final : public Destination {
 public:
  Status BeginFile(std::string_view /*suffix*/) override { return {}; }
  Status Write(std::string& /*bytes*/) override {
    return ++writes_ < 8 ? Status() : Status::Cancelled("enough");
  }

 private:
  int writes_ = 0;
};

Limits FuzzLimits() {
  Limits limits;
  limits.decompressed_bytes.value = 1 << 20;
  limits.line_bytes.value = 1 << 20;
  limits.expansion.value = 100'000;
  return limits;
}

void AbortOnDataLoss(const Status& status) {
  if (status.code() != Code::kDataLoss) return;
  std::cerr << status.message() << '\n';
  std::abort();
}

Status ExportEveryWay(const Graph& graph, const Limits& limits) {
  WEFT_TRY(VerifyGraph(graph));
  for (const ExportFormatInfo& format : ExportFormats()) {
    QueryContext context(graph, limits);
    v1::ExportOptions options;
    options.set_format(format.name);
    if (format.name == "vgp") options.set_file_prefix("out");
    BoundedDestination destination;
    AbortOnDataLoss(Export(context, {}, options, destination));
  }
  return {};
}

Status ImportBytes(std::string_view bytes) {
  // The hash picks the settings, so that every input stays a plain file that `weft` can replay.
  const size_t choice = std::hash<std::string_view>()(bytes);
  const Limits limits = FuzzLimits();
  v1::ImportOptions options;
  if (const char* format = std::getenv("FUZZ_FORMAT")) options.set_format(format);
  options.set_pulses(true);
  const test::TempDir directory;
  Diagnostics diagnostics({.list_all = choice % 3 == 0});
  WEFT_ASSIGN(
      const auto builder,
      GraphBuilder::Create(
          {.directory = directory.path(), .limits = limits, .tile_segments = 4, .threads = 1},
          diagnostics));
  const ImportContext context{*builder, diagnostics, options, limits};
  Import import(context);
  MemorySource source(bytes, choice % 5 == 0 ? 7 : bytes.size());
  WEFT_TRY(import.AddFile("fuzz", source));
  WEFT_TRY(import.Finish());
  // Making a database takes a hundred times as long as parsing.
  if (choice % 32 != 0) return {};
  WEFT_TRY(builder->Finish().status());
  if (diagnostics.has_errors()) return {};
  WEFT_ASSIGN(const auto graph, Graph::Open(directory.path(), std::make_shared<ReadCache>()));
  return ExportEveryWay(*graph, limits);
}

}  // namespace
}  // namespace weft

extern "C" int LLVMFuzzerTestOneInput(const char* data, size_t size) {
  weft::AbortOnDataLoss(weft::ImportBytes({data, size}));
  return 0;
}
