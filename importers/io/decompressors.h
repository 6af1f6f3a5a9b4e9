// Sources that decompress another. Each fails on a truncated or corrupt stream, and reports at
// the Diagnostics' location.
#pragma once

#include <cstddef>
#include <memory>
#include <string_view>

#include "importers/io/byte_source.h"
#include "storage/model/diagnostics.h"

namespace weft {

// Small enough that a block is still in the cache when it is parsed.
inline constexpr size_t kDecompressedBlockBytes = size_t{256} << 10;

// Any number of gzip members, and so BGZF too.
bool LooksLikeGzip(std::string_view head);
std::unique_ptr<ByteSource> MakeGzipSource(ByteSource& compressed, Diagnostics& diagnostics);

bool LooksLikeZstd(std::string_view head);
std::unique_ptr<ByteSource> MakeZstdSource(ByteSource& compressed, Diagnostics& diagnostics);

}  // namespace weft
