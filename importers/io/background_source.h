#pragma once

#include <functional>
#include <memory>

#include "importers/io/byte_source.h"
#include "storage/model/diagnostics.h"

namespace weft {

using FilterFactory = std::function<std::unique_ptr<ByteSource>(ByteSource& input)>;

// Runs a filter, such as a decompressor, on a thread of its own and a few blocks ahead. `input`
// and `diagnostics` are used only by the calling thread, so destroying the result never waits for
// a stalled upload. The filter's errors get the Diagnostics' location.
std::unique_ptr<ByteSource> RunInBackground(ByteSource& input, const FilterFactory& make_filter,
                                            const Diagnostics& diagnostics);

}  // namespace weft
