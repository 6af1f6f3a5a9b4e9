// Sources that decompress another. Each fails on a truncated or corrupt stream.
#pragma once

#include <cstddef>
#include <memory>
#include <string_view>

#include "importers/io/byte_source.h"

namespace weft {

// Small enough that a block is still in the cache when it is parsed.
inline constexpr size_t kDecompressedBlockBytes = size_t{256} << 10;

// Any number of gzip members, and so BGZF too. At the end, sets `bgzf_end_missing` if the last
// member is a BGZF block with content.
bool LooksLikeGzip(std::string_view head);
std::unique_ptr<ByteSource> MakeGzipSource(ByteSource& compressed, bool& bgzf_end_missing);

bool LooksLikeZstd(std::string_view head);
std::unique_ptr<ByteSource> MakeZstdSource(ByteSource& compressed);

}  // namespace weft
