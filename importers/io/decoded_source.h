#pragma once

#include <array>
#include <memory>
#include <string_view>
#include <vector>

#include "importers/io/byte_source.h"
#include "importers/io/peekable_source.h"
#include "storage/model/diagnostics.h"
#include "storage/model/limits.h"

namespace weft {

// A file's content: decompressed, in UTF-8 if it was UTF-16, and without a byte-order mark.
class DecodedSource final : public ByteSource {
 public:
  static constexpr size_t kHeadBytes = size_t{256} << 10;

  DecodedSource(ByteSource& file, Diagnostics& diagnostics, const Limits& limits);

  // Finds the compression and encoding. Call it once, first. Returns the first kHeadBytes of the
  // content, which stay valid.
  Result<std::string_view> Open();

  // After a failure the content ends, so that a reader that goes on after errors stops.
  Result<std::string_view> Next() override;

  // Reads what is left, since checksums come last. Repeats any earlier failure.
  Status Close();

 private:
  void AddLayer(std::unique_ptr<ByteSource> layer);

  Diagnostics& diagnostics_;
  const Limits& limits_;
  std::array<bool, 2> bgzf_end_missing_{};  // For each compression. Downloads may have two.
  std::vector<std::unique_ptr<ByteSource>> layers_;  // Each reads the one before it.
  PeekableSource* top_ = nullptr;
  Status failure_;
};

}  // namespace weft
