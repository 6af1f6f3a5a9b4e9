#include "storage/catalog/catalog.h"

#include <gmock/gmock.h>
#include <sys/wait.h>
#include <unistd.h>

#include <atomic>
#include <csignal>
#include <fstream>
#include <set>
#include <thread>

#include "storage/build/graph_builder.h"
#include "storage/read/replay.h"
#include "storage/read/segment_reader.h"
#include "tests/support/test_graph.h"

namespace weft {
namespace {

namespace fs = std::filesystem;
using ::testing::ElementsAre;
using ::testing::HasSubstr;
using Names = std::set<std::string>;

// Builds the write's base, if it has one, with one more segment.
Status Build(GraphWrite& write, const std::string& segment_name) {
  Diagnostics diagnostics({});
  WEFT_ASSIGN(const auto builder,
              GraphBuilder::Create({.directory = write.directory(), .threads = 1}, diagnostics));
  if (write.base() != nullptr) WEFT_TRY(ReplayGraph(*write.base(), *builder));
  v1::Segment segment;
  segment.set_name(segment_name);
  segment.set_bases("ACGT");
  WEFT_TRY(builder->AddSegment(segment));
  return builder->Finish().status();
}

Status Put(Catalog& catalog, const std::string& name, WriteMode mode, const std::string& segment) {
  WEFT_ASSIGN(const auto write, catalog.BeginWrite(name, mode));
  WEFT_TRY(Build(*write, segment));
  return write->Commit().status();
}

// The names of the segments, or the error that kept them from being read.
Names SegmentsOf(const Result<GraphVersion>& opened) {
  if (!opened.ok()) return {std::string(opened.status().message())};
  SegmentReader reader(*opened->graph);
  Names names;
  for (SegmentId id = 0; id < opened->graph->segment_count(); ++id) {
    const Result<std::string_view> name = reader.Name(id);
    names.emplace(name.ok() ? *name : name.status().message());
  }
  return names;
}

std::set<fs::path> FilesUnder(const fs::path& directory) {
  return {fs::recursive_directory_iterator(directory), {}};
}

auto OpenDescriptors() { return std::distance(fs::directory_iterator("/proc/self/fd"), {}); }

class CatalogTest : public ::testing::Test {
 protected:
  // Catalogs share nothing but the directory, so each stands for a process.
  std::unique_ptr<Catalog> Another(size_t max_open_graphs = 8) const {
    return *OpenLocalCatalog({.directory = root_, .max_open_graphs = max_open_graphs});
  }
  fs::path VersionDirectory(const std::string& name) const {
    return root_ / "graphs" / name / Another()->Open(name)->version;
  }

  test::TempDir temporary_;
  fs::path root_ = temporary_.path() / "deep" / "store";
  std::unique_ptr<Catalog> catalog_ = Another();
};

TEST_F(CatalogTest, ReadingAMissingStoreCreatesNothing) {
  ASSERT_ASSIGN(const auto entries, catalog_->List());
  EXPECT_TRUE(entries.empty());
  EXPECT_THAT(std::string(catalog_->Open("g").status().message()), HasSubstr("weft import g"));
  EXPECT_EQ(catalog_->Drop("g").code(), Code::kNotFound);
  EXPECT_EQ(catalog_->BeginWrite("g", WriteMode::kAppend).status().code(), Code::kNotFound);
  catalog_->Tidy();
  EXPECT_TRUE(fs::is_empty(temporary_.path()));
}

TEST_F(CatalogTest, ListsByNameWithTheSizeOfTheFiles) {
  ASSERT_OK(Put(*catalog_, "z", WriteMode::kCreate, "a"));
  ASSERT_OK(Put(*catalog_, "chr6.v1", WriteMode::kReplace, "a"));
  ASSERT_ASSIGN(const auto entries, catalog_->List());
  ASSERT_EQ(entries.size(), 2);
  EXPECT_EQ(entries[0].name, "chr6.v1");
  EXPECT_EQ(entries[1].info.counts().bases(), 4);
  uint64_t bytes = 0;
  for (const fs::path& file : FilesUnder(root_ / "graphs/z" / entries[1].version))
    bytes += fs::file_size(file);
  EXPECT_EQ(entries[1].stored_bytes, bytes);
}

TEST_F(CatalogTest, WrongNamesSayHowToMendThem) {
  for (const std::string& name : std::vector<std::string>{
           "", ".", "..", "../g", "/g", "a/b", "-g", "a b", {"a\0b", 3}, std::string(129, 'a')}) {
    EXPECT_EQ(catalog_->Open(name).status().code(), Code::kInvalidInput) << name;
    EXPECT_EQ(catalog_->Drop(name).code(), Code::kInvalidInput) << name;
    EXPECT_EQ(Put(*catalog_, name, WriteMode::kReplace, "a").code(), Code::kInvalidInput) << name;
  }
  EXPECT_TRUE(fs::is_empty(temporary_.path()));
  EXPECT_THAT(std::string(catalog_->Open("data/my graph").status().message()),
              HasSubstr("\"my_graph\""));
  ASSERT_OK(Put(*catalog_, "chr6", WriteMode::kCreate, "a"));
  EXPECT_THAT(std::string(catalog_->Open("chr7").status().message()), HasSubstr("\"chr6\""));
}

TEST_F(CatalogTest, ATakenNameFailsEarlyAndAgainAtCommit) {
  ASSERT_ASSIGN(const auto slow, catalog_->BeginWrite("g", WriteMode::kCreate));
  ASSERT_OK(Build(*slow, "slow"));
  ASSERT_OK(Put(*Another(), "g", WriteMode::kCreate, "fast"));
  EXPECT_EQ(catalog_->BeginWrite("g", WriteMode::kCreate).status().code(), Code::kAlreadyExists);
  EXPECT_EQ(slow->Commit().status().code(), Code::kAlreadyExists);
  EXPECT_THAT(SegmentsOf(catalog_->Open("g")), ElementsAre("fast"));
}

TEST_F(CatalogTest, FailedWritesLeaveNoTrace) {
  ASSERT_OK(Put(*catalog_, "g", WriteMode::kCreate, "a"));
  const auto before = FilesUnder(root_);
  for (const WriteMode mode : {WriteMode::kReplace, WriteMode::kAppend}) {
    ASSERT_ASSIGN(const auto abandoned, catalog_->BeginWrite("g", mode));
    ASSERT_OK(Build(*abandoned, "b"));
  }
  for (const char* name : {"g", "new"}) {
    ASSERT_ASSIGN(const auto never_built, catalog_->BeginWrite(name, WriteMode::kReplace));
    EXPECT_FALSE(never_built->Commit().ok());
  }
  EXPECT_EQ(FilesUnder(root_), before);
}

TEST_F(CatalogTest, NoticesOtherProcessesWhileOldReadersFinish) {
  ASSERT_OK(Put(*catalog_, "g", WriteMode::kCreate, "old"));
  const Result<GraphVersion> old = catalog_->Open("g");
  EXPECT_EQ(catalog_->Open("g")->graph, old->graph);
  ASSERT_OK(Put(*Another(), "g", WriteMode::kReplace, "new"));
  EXPECT_THAT(SegmentsOf(catalog_->Open("g")), ElementsAre("new"));
  EXPECT_GT(catalog_->Open("g")->version, old->version);
  ASSERT_OK(Another()->Drop("g"));
  EXPECT_EQ(catalog_->Open("g").status().code(), Code::kNotFound);
  EXPECT_THAT(FilesUnder(root_),
              ElementsAre(root_ / "LAYOUT", root_ / "graphs", root_ / "staging"));
  EXPECT_THAT(SegmentsOf(old), ElementsAre("old"));
}

TEST_F(CatalogTest, ReleasesDescriptors) {
  for (const char* name : {"a", "b", "c"}) ASSERT_OK(Put(*catalog_, name, WriteMode::kCreate, "s"));
  const auto reader = Another(1);
  const auto none_open = OpenDescriptors();
  ASSERT_OK(reader->Open("a").status());
  const auto one_open = OpenDescriptors();
  EXPECT_GT(one_open, none_open);
  ASSERT_OK(reader->Open("b").status());
  ASSERT_OK(reader->List().status());
  EXPECT_EQ(OpenDescriptors(), one_open);
  ASSERT_OK(catalog_->Drop("b"));
  reader->Tidy();
  EXPECT_EQ(OpenDescriptors(), none_open);
}

TEST_F(CatalogTest, NoAppendIsLostAndReadersNeverFail) {
  ASSERT_OK(Put(*catalog_, "g", WriteMode::kCreate, "first"));
  std::atomic<int> writing = 3;
  const auto append = [&](const std::string& prefix) {
    const auto own = Another();
    for (const char* suffix : {"1", "2", "3"})
      EXPECT_EQ(Put(*own, "g", WriteMode::kAppend, prefix + suffix).message(), "");
    --writing;
  };
  const std::jthread writers[] = {std::jthread(append, "a"), std::jthread(append, "b"),
                                  std::jthread(append, "c")};
  for (Names seen = {"first"}; writing > 0;) {
    const Names now = SegmentsOf(Another()->Open("g"));
    EXPECT_THAT(now, ::testing::IsSupersetOf(seen));
    seen = now;
    catalog_->Tidy();
  }
  EXPECT_EQ(SegmentsOf(catalog_->Open("g")).size(), 10);
}

TEST_F(CatalogTest, WaitingForAnAppendCanBeCancelled) {
  ASSERT_OK(Put(*catalog_, "g", WriteMode::kCreate, "a"));
  ASSERT_ASSIGN(const auto append, catalog_->BeginWrite("g", WriteMode::kAppend));
  const auto cancelled = [] { return true; };
  EXPECT_EQ(catalog_->BeginWrite("g", WriteMode::kAppend, cancelled).status().code(),
            Code::kCancelled);
  EXPECT_EQ(catalog_->Drop("g", cancelled).code(), Code::kCancelled);
}

TEST_F(CatalogTest, ReclaimsAfterAKilledWriterAndNothingElse) {
  ASSERT_OK(Put(*catalog_, "g", WriteMode::kCreate, "a"));
  std::ofstream(root_ / "staging/notes.txt") << "not ours";
  ASSERT_ASSIGN(const auto live, catalog_->BeginWrite("h", WriteMode::kCreate));
  ASSERT_OK(Build(*live, "b"));
  const auto before = FilesUnder(root_);
  const pid_t child = fork();
  if (child == 0) {
    const auto doomed = catalog_->BeginWrite("g", WriteMode::kAppend);
    if (doomed.ok()) std::ofstream((*doomed)->directory() / "half.sst") << "half";
    raise(SIGKILL);
  }
  ASSERT_EQ(waitpid(child, nullptr, 0), child);
  EXPECT_GT(FilesUnder(root_).size(), before.size());
  Another()->Tidy();
  EXPECT_EQ(FilesUnder(root_), before);
  ASSERT_OK(live->Commit().status());
}

TEST_F(CatalogTest, FinishesACutOffReplacementOnlyIfTheNewVersionIsSound) {
  ASSERT_OK(Put(*catalog_, "g", WriteMode::kCreate, "old"));
  ASSERT_OK(Put(*catalog_, "h", WriteMode::kCreate, "new"));
  const fs::path old = VersionDirectory("g");
  const fs::path sound = VersionDirectory("h");
  const fs::path newer = root_ / "graphs/g" / sound.filename();
  ASSERT_OK(catalog_->Open("g").status());
  fs::create_directory(newer);
  Another()->Tidy();
  EXPECT_TRUE(fs::exists(old));
  fs::rename(sound, newer);
  EXPECT_THAT(SegmentsOf(Another()->Open("g")), ElementsAre("new"));
  catalog_->Tidy();
  EXPECT_THAT(SegmentsOf(catalog_->Open("g")), ElementsAre("new"));
  EXPECT_FALSE(fs::exists(old));
  EXPECT_FALSE(fs::exists(root_ / "graphs/h"));
}

TEST_F(CatalogTest, ReplacesAVersionFromAClockThatRanAhead) {
  ASSERT_OK(Put(*catalog_, "g", WriteMode::kCreate, "old"));
  fs::rename(VersionDirectory("g"), root_ / "graphs/g/9000000000000000-ffffffff");
  ASSERT_OK(Put(*catalog_, "g", WriteMode::kReplace, "new"));
  EXPECT_THAT(SegmentsOf(catalog_->Open("g")), ElementsAre("new"));
}

TEST_F(CatalogTest, ADamagedGraphHarmsNoOtherAndCanBeMended) {
  for (const char* name : {"a", "b", "c"}) ASSERT_OK(Put(*catalog_, name, WriteMode::kCreate, "s"));
  for (const char* name : {"a", "b"}) {
    for (const fs::path& file : FilesUnder(VersionDirectory(name))) fs::resize_file(file, 3);
  }
  ASSERT_ASSIGN(const auto entries, catalog_->List());
  ASSERT_EQ(entries.size(), 3);
  EXPECT_EQ(entries[0].status.code(), Code::kDataLoss);
  EXPECT_TRUE(entries[2].status.ok());
  EXPECT_THAT(std::string(catalog_->Open("a").status().message()), HasSubstr("graph \"a\""));
  ASSERT_OK(catalog_->Drop("a"));
  ASSERT_OK(Put(*catalog_, "b", WriteMode::kReplace, "mended"));
  EXPECT_THAT(SegmentsOf(catalog_->Open("b")), ElementsAre("mended"));
}

TEST_F(CatalogTest, RefusesANewerLayoutByName) {
  ASSERT_OK(Put(*catalog_, "g", WriteMode::kCreate, "a"));
  std::ofstream(root_ / "LAYOUT") << "weft store 7\n";
  const Status refused = OpenLocalCatalog({.directory = root_}).status();
  EXPECT_EQ(refused.code(), Code::kUnsupported);
  EXPECT_THAT(std::string(refused.message()), HasSubstr("layout version 7"));
  EXPECT_EQ(catalog_->Drop("g").code(), Code::kUnsupported);
  EXPECT_EQ(Put(*catalog_, "h", WriteMode::kCreate, "a").code(), Code::kUnsupported);
}

TEST_F(CatalogTest, ReadingWritesNothing) {
  ASSERT_OK(Put(*catalog_, "g", WriteMode::kCreate, "a"));
  const fs::file_time_type long_ago = fs::last_write_time(root_) - std::chrono::hours(1);
  const auto files = FilesUnder(temporary_.path());
  for (const fs::path& file : files) fs::last_write_time(file, long_ago);
  EXPECT_THAT(SegmentsOf(Another()->Open("g")), ElementsAre("a"));
  ASSERT_OK(Another()->List().status());
  Another()->Tidy();
  for (const fs::path& file : files) EXPECT_TRUE(fs::last_write_time(file) == long_ago) << file;
}

}  // namespace
}  // namespace weft
