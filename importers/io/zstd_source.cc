#include <zstd.h>

#include <string>

#include "importers/io/decompressors.h"

namespace weft {
namespace {

class ZstdSource final : public ByteSource {
 public:
  explicit ZstdSource(ByteSource& compressed) : compressed_(compressed) {}

  Result<std::string_view> Next() override {
    if (context_ == nullptr) return Status::LimitExceeded("no memory to decompress zstd");
    ZSTD_outBuffer output{block_.data(), block_.size(), 0};
    while (output.pos == 0) {
      if (input_.pos == input_.size) {
        WEFT_ASSIGN(const std::string_view block, compressed_.Next());
        input_ = {block.data(), block.size(), 0};
      }
      const bool at_end = input_.size == 0;
      if (at_end && !within_frame_) break;
      const size_t outcome = ZSTD_decompressStream(context_.get(), &output, &input_);
      if (ZSTD_isError(outcome) != 0) {
        return Status::InvalidInput(
            std::string("the zstd stream is corrupt, or needs too much memory: ") +
            ZSTD_getErrorName(outcome));
      }
      within_frame_ = outcome != 0;
      if (at_end && within_frame_ && output.pos == 0) {
        return Status::InvalidInput("the zstd stream is truncated");
      }
    }
    return std::string_view(block_.data(), output.pos);
  }

 private:
  ByteSource& compressed_;
  // Its default window limit, 128 MiB, bounds what a frame header can make us allocate.
  std::unique_ptr<ZSTD_DCtx, size_t (*)(ZSTD_DCtx*)> context_{ZSTD_createDCtx(), ZSTD_freeDCtx};
  ZSTD_inBuffer input_{};
  std::string block_ = std::string(kDecompressedBlockBytes, '\0');
  bool within_frame_ = false;
};

}  // namespace

bool LooksLikeZstd(std::string_view head) {
  // pzstd starts with a skippable frame.
  const bool skippable =
      head.size() >= 4 && (head[0] & 0xf0) == 0x50 && head.substr(1, 3) == "\x2a\x4d\x18";
  return skippable || head.starts_with("\x28\xb5\x2f\xfd");
}

std::unique_ptr<ByteSource> MakeZstdSource(ByteSource& compressed) {
  return std::make_unique<ZstdSource>(compressed);
}

}  // namespace weft
