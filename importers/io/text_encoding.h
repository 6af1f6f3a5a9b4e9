// Unicode encodings other than plain UTF-8.
#pragma once

#include <bit>
#include <memory>
#include <optional>
#include <string_view>

#include "importers/io/byte_source.h"
#include "storage/model/diagnostics.h"

namespace weft {

inline constexpr std::string_view kUtf8ByteOrderMark = "\xef\xbb\xbf";

// The byte order of `head` if it is UTF-16, with or without a byte-order mark.
std::optional<std::endian> DetectUtf16(std::string_view head);

// The same text in UTF-8. Fails on half a character.
std::unique_ptr<ByteSource> MakeUtf16Source(ByteSource& text, std::endian order,
                                            Diagnostics& diagnostics);

}  // namespace weft
