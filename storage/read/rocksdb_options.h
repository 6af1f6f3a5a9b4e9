// RocksDB settings and errors, shared by the two files that see its headers.
#pragma once

#include <rocksdb/options.h>
#include <rocksdb/status.h>
#include <rocksdb/table.h>

#include <string_view>

#include "storage/model/status.h"

namespace weft {

// For a database that is written once by ingestion and never compacted. It keeps no log file.
rocksdb::Options ImmutableDatabaseOptions(rocksdb::BlockBasedTableOptions table);

Status FromRocksDb(const rocksdb::Status& status);

}  // namespace weft
