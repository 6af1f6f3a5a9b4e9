// Any bytes, as a BED file, give well-formed regions or are refused.
#include <cstdlib>
#include <fstream>

#include "client/cli/bed.h"
#include "storage/model/text.h"
#include "tests/support/test_graph.h"

extern "C" int LLVMFuzzerTestOneInput(const char* data, size_t size) {
  static const weft::test::TempDir directory;
  const std::string path = directory.path() / "fuzz.bed";
  std::ofstream(path, std::ios::binary) << std::string_view(data, size);
  weft::cli::Regions regions;
  if (!weft::cli::ReadBed(path, regions).ok()) return 0;
  for (const weft::v1::Region& region : regions) {
    const bool ordered = region.interval().begin() <= region.interval().end();
    if (!ordered || !weft::IsUtf8(region.text()) || !weft::IsUtf8(region.label())) std::abort();
  }
  return 0;
}
