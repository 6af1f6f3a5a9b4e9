// Any text, as a region or as a walk, is answered or refused.
#include <cstdlib>

#include "server/query/path/queries.h"
#include "server/query/select/subgraph.h"
#include "storage/model/text.h"
#include "tests/support/test_graph.h"

namespace weft {
namespace {

const Graph& SampleGraph() {
  static const Result<test::TestGraph> sample =
      test::TestGraph::FromText(test::ReadFixture("fuzz/names.gfa"), "tile_segments: 2");
  if (!sample.ok()) std::abort();
  return sample->graph();
}

void Ask(const std::string& text) {
  const Limits limits;
  QueryContext context(SampleGraph(), limits);
  v1::Selection selection;
  selection.add_regions()->set_text(text);
  selection.mutable_regions(0)->set_zero_based(text.size() % 2 == 0);
  v1::SequenceRequest by_region;
  *by_region.add_regions() = selection.regions(0);
  v1::SequenceRequest by_walk;
  by_walk.add_walks()->set_text(text);
  const auto ignore = [](const v1::SequenceRow&) { return Status(); };
  for (const Status& status :
       {Subgraph::Select(context, selection).status(), QuerySequence(context, by_region, ignore),
        QuerySequence(context, by_walk, ignore)}) {
    if (status.code() == Code::kDataLoss || !IsUtf8(status.message())) std::abort();
  }
}

}  // namespace
}  // namespace weft

extern "C" int LLVMFuzzerTestOneInput(const char* data, size_t size) {
  // Protobuf lets no other text through.
  if (weft::IsUtf8({data, size})) weft::Ask({data, size});
  return 0;
}
