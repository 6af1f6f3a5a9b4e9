// Graphs for unit tests: the real importers, RocksDB and writers, without the network.
#pragma once

#include <gtest/gtest.h>

#include <filesystem>
#include <map>
#include <memory>
#include <string>
#include <string_view>
#include <vector>

#include "server/query/context.h"
#include "storage/model/diagnostics.h"
#include "storage/model/visitor.h"
#include "weft/v1/common.pb.h"

namespace weft::test {

// A new directory that is removed with its contents.
class TempDir {
 public:
  TempDir();
  TempDir(const TempDir&) = delete;
  TempDir& operator=(const TempDir&) = delete;
  ~TempDir();

  const std::filesystem::path& path() const { return path_; }

 private:
  std::filesystem::path path_;
};

struct File {
  std::string name;
  std::string bytes;
};

struct Exported {
  std::string text;         // All bytes.
  std::vector<File> files;  // For an export of several files; each is named for its suffix.
  std::map<std::string, uint64_t> losses;
  v1::Summary summary;
};

class TestGraph {
 public:
  // `options` is an ImportOptions in Protobuf text format, such as "strict: true tile_segments: 2".
  // The files are appended to `base` if there is one.
  static Result<TestGraph> Import(const std::vector<File>& files, const std::string& options = "",
                                  const TestGraph* base = nullptr, const Limits& limits = {});
  // One file, named "test".
  static Result<TestGraph> FromText(std::string text, const std::string& options = "");

  const Graph& graph() const { return *graph_; }
  const v1::Counts& counts() const { return graph_->info().counts(); }
  const std::vector<Diagnostics::Finding>& warnings() const { return warnings_; }
  std::vector<std::string> WarningKinds() const;

  // `selection` and `options` are a Selection and ExportOptions in text format.
  Result<Exported> Export(const std::string& format, const std::string& selection = "",
                          const std::string& options = "") const;

  // Runs a query on a request in text format, and collects its rows.
  template <typename Request, typename Row>
  Result<std::vector<Row>> Query(Status (*query)(QueryContext&, const Request&,
                                                 Visitor<const Row&>),
                                 const std::string& request) const;

 private:
  std::shared_ptr<TempDir> directory_;
  std::shared_ptr<const Graph> graph_;
  Limits limits_;
  std::vector<Diagnostics::Finding> warnings_;
};

// Fails the test if `text` does not parse.
void ParseTextProto(const std::string& text, google::protobuf::Message& message);
template <typename Message>
Message Proto(const std::string& text) {
  Message message;
  ParseTextProto(text, message);
  return message;
}

// Lets tab-separated fixtures be written with '|' for each tab.
std::string Tabs(std::string text);
// Without line ends and blank lines.
std::vector<std::string> Lines(std::string_view text);
std::vector<std::string> SortedLines(std::string_view text);
// A file under tests/data.
std::string ReadFixture(const std::string& name);

template <typename Request, typename Row>
Result<std::vector<Row>> TestGraph::Query(Status (*query)(QueryContext&, const Request&,
                                                          Visitor<const Row&>),
                                          const std::string& request) const {
  QueryContext context(*graph_, limits_);
  std::vector<Row> rows;
  WEFT_TRY(query(context, Proto<Request>(request), [&](const Row& row) {
    rows.push_back(row);
    return Status();
  }));
  return rows;
}

}  // namespace weft::test

#define ASSERT_OK(expression)                         \
  do {                                                \
    const ::weft::Status asserted = (expression);     \
    ASSERT_TRUE(asserted.ok()) << asserted.message(); \
  } while (false)

// Like WEFT_ASSIGN, but an error fails the test.
#define ASSERT_ASSIGN(target, ...) \
  ASSERT_ASSIGN_VIA(WEFT_JOIN(result_, __LINE__), target, __VA_ARGS__)
// NOLINTBEGIN(bugprone-macro-parentheses): `target` may be a declaration.
#define ASSERT_ASSIGN_VIA(result, target, ...)           \
  auto result = (__VA_ARGS__);                           \
  ASSERT_TRUE(result.ok()) << result.status().message(); \
  target = *std::move(result)
// NOLINTEND(bugprone-macro-parentheses)
