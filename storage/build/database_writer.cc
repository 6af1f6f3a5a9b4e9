#include "storage/build/database_writer.h"

#include <fcntl.h>
#include <fmt/core.h>
#include <rocksdb/db.h>
#include <rocksdb/listener.h>
#include <rocksdb/sst_file_writer.h>
#include <unistd.h>

#include <algorithm>
#include <cerrno>

#include "storage/read/rocksdb_options.h"

namespace weft {
namespace {

// Debian's RocksDB aborts on an assertion if it recovers from a full disk by itself.
class NoAutomaticRecovery final : public rocksdb::EventListener {
 public:
  void OnErrorRecoveryBegin(rocksdb::BackgroundErrorReason /*reason*/, rocksdb::Status /*error*/,
                            bool* auto_recovery) override {
    *auto_recovery = false;
  }
};

// A tile's value should be a block of its own, since it is read alone. Small values compress only
// in company.
rocksdb::Options OptionsFor(Family family) {
  const bool small_values = family == Family::kRecords || family == Family::kSegmentIndex ||
                            family == Family::kRecordNames || family == Family::kSegmentNames;
  rocksdb::BlockBasedTableOptions table;
  table.block_size = small_values ? 16384 : 1024;
  rocksdb::Options options = ImmutableDatabaseOptions(table);
  options.compression_opts.level = 1;
  return options;
}

Status SyncFolder(const std::filesystem::path& directory) {
  const int file = open(directory.c_str(), O_RDONLY | O_DIRECTORY | O_CLOEXEC);
  const bool synced = file >= 0 && fsync(file) == 0;
  const int error = errno;
  if (file >= 0) close(file);
  return synced ? Status() : Status::FromErrno("cannot sync the graph's directory", error);
}

}  // namespace

Status DatabaseWriter::CheckCancelled() const {
  if (cancelled_ == nullptr || !cancelled_->load(std::memory_order_relaxed)) return {};
  return Status::Cancelled("the import was cancelled");
}

Status DatabaseWriter::WriteFamily(Family family, Visitor<PutEntry> fill) {
  // RocksDB stores a 32-bit length without checking it, and Protobuf stops at half of that.
  constexpr size_t kMaxValueBytes = INT32_MAX;
  const std::string path = directory_ / fmt::format("{}.table", static_cast<char>(family));
  rocksdb::SstFileWriter writer(rocksdb::EnvOptions(), OptionsFor(family), nullptr,
                                /*invalidate_page_cache=*/false);
  std::string last_key;
  WEFT_TRY(fill([&](std::string_view key, std::string_view value) {
    WEFT_TRY(CheckCancelled());
    if (key == last_key) return Status();
    if (value.size() > kMaxValueBytes)
      return Status::LimitExceeded("one record or tile takes more than 2 GiB");
    if (last_key.empty()) WEFT_TRY(FromRocksDb(writer.Open(path)));
    last_key = key;
    return FromRocksDb(writer.Put(key, value));
  }));
  if (last_key.empty()) return {};
  WEFT_TRY(FromRocksDb(writer.Finish()));
  const std::scoped_lock lock(mutex_);
  files_.push_back(path);
  return {};
}

Status DatabaseWriter::Finish() {
  rocksdb::Options options = ImmutableDatabaseOptions({});
  options.create_if_missing = true;
  options.error_if_exists = true;
  options.max_bgerror_resume_count = 0;
  options.listeners.push_back(std::make_shared<NoAutomaticRecovery>());
  rocksdb::DB* opened = nullptr;
  WEFT_TRY(FromRocksDb(rocksdb::DB::Open(options, directory_, &opened)));
  const std::unique_ptr<rocksdb::DB> db(opened);

  rocksdb::IngestExternalFileOptions ingestion;
  ingestion.move_files = true;
  ingestion.write_global_seqno = false;
  ingestion.verify_checksums_before_ingest = true;
  std::ranges::sort(files_);
  WEFT_TRY(FromRocksDb(db->IngestExternalFile(files_, ingestion)));
  WEFT_TRY(FromRocksDb(db->Close()));
  // Where hard links fail, ingestion copies and leaves the originals.
  std::error_code already_moved;
  for (const std::string& file : files_) std::filesystem::remove(file, already_moved);
  return SyncFolder(directory_);
}

}  // namespace weft
