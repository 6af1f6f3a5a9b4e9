#include "tests/support/test_graph.h"

#include <google/protobuf/text_format.h>

#include <algorithm>
#include <cstdlib>
#include <fstream>
#include <sstream>

#include "importers/import.h"
#include "server/export/export.h"
#include "storage/build/graph_builder.h"
#include "storage/model/text.h"
#include "storage/read/replay.h"

namespace weft::test {
namespace {

class Collector final : public Destination {
 public:
  explicit Collector(Exported& exported) : exported_(exported) {}

  Status BeginFile(std::string_view suffix) override {
    exported_.files.push_back({std::string(suffix), ""});
    return {};
  }
  Status Write(std::string& bytes) override {
    exported_.text += bytes;
    if (!exported_.files.empty()) exported_.files.back().bytes += bytes;
    return {};
  }

 private:
  Exported& exported_;
};

// Memory, where there is room, since syncing thousands of tiny graphs to disk is slow.
std::filesystem::path ScratchRoot() {
  constexpr uint64_t kNeededBytes = uint64_t{32} << 20;
  std::error_code error;
  const std::filesystem::space_info space = std::filesystem::space("/dev/shm", error);
  return !error && space.available > kNeededBytes ? "/dev/shm"
                                                  : std::filesystem::temp_directory_path();
}

}  // namespace

TempDir::TempDir() {
  std::string pattern = ScratchRoot() / "weft-test-XXXXXX";
  EXPECT_NE(mkdtemp(pattern.data()), nullptr);
  path_ = pattern;
}

TempDir::~TempDir() {
  std::error_code ignored;
  std::filesystem::remove_all(path_, ignored);
}

Result<TestGraph> TestGraph::Import(const std::vector<File>& files, const std::string& options,
                                    const TestGraph* base, const Limits& limits) {
  const auto parsed = Proto<v1::ImportOptions>(options);
  TestGraph result;
  result.directory_ = std::make_shared<TempDir>();
  result.limits_ = limits;
  Diagnostics diagnostics({.strict = parsed.strict()});
  WEFT_ASSIGN(const auto builder, GraphBuilder::Create({.directory = result.directory_->path(),
                                                        .limits = limits,
                                                        .tile_segments = parsed.tile_segments()},
                                                       diagnostics));
  if (base != nullptr) WEFT_TRY(ReplayGraph(base->graph(), *builder));
  const ImportContext context{*builder, diagnostics, parsed, limits};
  weft::Import import(context);
  for (const File& file : files) {
    MemorySource bytes(file.bytes);
    WEFT_TRY(import.AddFile(file.name, bytes));
  }
  WEFT_TRY(import.Finish());
  WEFT_TRY(builder->Finish().status());
  WEFT_ASSIGN(result.graph_, Graph::Open(result.directory_->path(), std::make_shared<ReadCache>()));
  result.warnings_ = diagnostics.findings();
  return result;
}

Result<TestGraph> TestGraph::FromText(std::string text, const std::string& options) {
  return Import({{"test", std::move(text)}}, options);
}

std::vector<std::string> TestGraph::WarningKinds() const {
  std::vector<std::string> kinds;
  kinds.reserve(warnings_.size());
  for (const Diagnostics::Finding& warning : warnings_) kinds.push_back(warning.kind);
  return kinds;
}

Result<Exported> TestGraph::Export(const std::string& format, const std::string& selection,
                                   const std::string& options) const {
  auto parsed = Proto<v1::ExportOptions>(options);
  parsed.set_format(format);
  Exported exported;
  Collector collector(exported);
  QueryContext context(*graph_, limits_);
  WEFT_TRY(weft::Export(context, Proto<v1::Selection>(selection), parsed, collector));
  exported.summary = context.summary();
  for (const v1::Loss& loss : exported.summary.losses())
    exported.losses[loss.kind()] = loss.count();
  return exported;
}

void ParseTextProto(const std::string& text, google::protobuf::Message& message) {
  EXPECT_TRUE(google::protobuf::TextFormat::ParseFromString(text, &message)) << text;
}

std::string Tabs(std::string text) {
  std::ranges::replace(text, '|', '\t');
  return text;
}

std::vector<std::string> Lines(std::string_view text) {
  std::vector<std::string_view> lines;
  Split(text, '\n', lines);
  std::erase(lines, "");
  return {lines.begin(), lines.end()};
}

std::vector<std::string> SortedLines(std::string_view text) {
  std::vector<std::string> lines = Lines(text);
  std::ranges::sort(lines);
  return lines;
}

std::string ReadFixture(const std::string& name) {
  const std::ifstream file(std::filesystem::path(WEFT_TEST_DATA) / name, std::ios::binary);
  EXPECT_TRUE(file.is_open()) << name;
  std::ostringstream bytes;
  bytes << file.rdbuf();
  return bytes.str();
}

}  // namespace weft::test
