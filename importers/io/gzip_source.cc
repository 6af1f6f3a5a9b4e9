#include <isa-l/igzip_lib.h>

#include <algorithm>
#include <cstdint>
#include <string>

#include "importers/io/decompressors.h"

namespace weft {
namespace {

constexpr std::string_view kGzipMagic = "\x1f\x8b";

// Member headers (RFC 1952) are read here because ISA-L loses its place in one that spans blocks.
class GzipSource final : public ByteSource {
 public:
  GzipSource(ByteSource& compressed, bool& bgzf_end_missing)
      : compressed_(compressed), bgzf_end_missing_(bgzf_end_missing) {
    isal_inflate_init(&state_);
  }

  Result<std::string_view> Next() override {
    size_t size = 0;
    while (size < block_.size() && !ended_) {
      if (!within_member_) {
        WEFT_TRY(BeginMember());
        continue;
      }
      WEFT_ASSIGN(const size_t added, Inflate(size));
      size += added;
    }
    return std::string_view(block_.data(), size);
  }

 private:
  enum HeaderFlag : uint8_t { kChecksum = 2, kExtra = 4, kName = 8, kComment = 16, kUnused = 0xe0 };

  // Adds to the block from `offset` on, and returns how many bytes.
  Result<size_t> Inflate(size_t offset) {
    WEFT_ASSIGN(const bool has_input, Fill());
    const size_t offered = std::min<size_t>(input_.size(), UINT32_MAX);
    const size_t room = block_.size() - offset;
    state_.next_in = reinterpret_cast<uint8_t*>(const_cast<char*>(input_.data()));
    state_.avail_in = static_cast<uint32_t>(offered);
    state_.next_out = reinterpret_cast<uint8_t*>(block_.data() + offset);
    state_.avail_out = static_cast<uint32_t>(room);
    const int outcome = isal_inflate(&state_);
    if (outcome == ISAL_INCORRECT_CHECKSUM) return Corrupt("its checksum does not match");
    if (outcome != ISAL_DECOMP_OK) return Corrupt("it cannot be decoded");
    input_.remove_prefix(offered - state_.avail_in);
    const size_t added = room - state_.avail_out;
    within_member_ = state_.block_state != ISAL_BLOCK_FINISH;
    if (within_member_ && !has_input && added == 0) return Truncated();
    if (added > 0) member_is_empty_ = false;
    return added;
  }

  Status BeginMember() {
    WEFT_ASSIGN(const bool more, SkipPadding());
    if (!more) {
      ended_ = true;
      if (member_is_bgzf_ && !member_is_empty_) bgzf_end_missing_ = true;
      return {};
    }
    WEFT_TRY(ReadHeader());
    isal_inflate_reset(&state_);
    state_.crc_flag = ISAL_GZIP_NO_HDR_VER;
    within_member_ = true;
    member_is_empty_ = true;
    return {};
  }

  // Tape and block devices pad a file with zeros. False at the end of the input.
  Result<bool> SkipPadding() {
    while (true) {
      WEFT_ASSIGN(const bool more, Fill());
      if (!more || input_.front() != '\0') return more;
      input_.remove_prefix(std::min(input_.find_first_not_of('\0'), input_.size()));
    }
  }

  Status ReadHeader() {
    constexpr char kDeflate = 8;
    WEFT_ASSIGN(const std::string magic, Take(kGzipMagic.size()));
    if (magic != kGzipMagic) return Corrupt("other data follows it");
    WEFT_ASSIGN(const std::string fixed, Take(8));
    const auto flags = static_cast<uint8_t>(fixed[1]);
    if (fixed[0] != kDeflate || (flags & kUnused) != 0) return Corrupt("its header is invalid");
    member_is_bgzf_ = false;
    if ((flags & kExtra) != 0) {
      WEFT_ASSIGN(const std::string size, Take(2));
      WEFT_ASSIGN(const std::string extra,
                  Take(static_cast<uint8_t>(size[0]) | static_cast<uint8_t>(size[1]) << 8));
      member_is_bgzf_ = extra.starts_with("BC");
    }
    if ((flags & kName) != 0) WEFT_TRY(SkipText());
    if ((flags & kComment) != 0) WEFT_TRY(SkipText());
    return (flags & kChecksum) != 0 ? Take(2).status() : Status();
  }

  Status SkipText() {
    while (true) {
      WEFT_ASSIGN(const std::string byte, Take(1));
      if (byte[0] == '\0') return {};
    }
  }

  Result<std::string> Take(size_t size) {
    std::string bytes;
    while (bytes.size() < size) {
      WEFT_ASSIGN(const bool more, Fill());
      if (!more) return Truncated();
      const std::string_view taken = input_.substr(0, size - bytes.size());
      bytes += taken;
      input_.remove_prefix(taken.size());
    }
    return bytes;
  }

  // False at the end of the input.
  Result<bool> Fill() {
    if (input_.empty()) {
      WEFT_ASSIGN(input_, compressed_.Next());
    }
    return !input_.empty();
  }

  static Status Truncated() { return Status::InvalidInput("the gzip stream is truncated"); }
  static Status Corrupt(std::string_view why) {
    return Status::InvalidInput(std::string("the gzip stream is corrupt: ").append(why));
  }

  ByteSource& compressed_;
  bool& bgzf_end_missing_;
  std::string_view input_;
  std::string block_ = std::string(kDecompressedBlockBytes, '\0');
  inflate_state state_{};
  bool within_member_ = false;
  bool member_is_bgzf_ = false;
  bool member_is_empty_ = true;
  bool ended_ = false;
};

}  // namespace

bool LooksLikeGzip(std::string_view head) { return head.starts_with(kGzipMagic); }

std::unique_ptr<ByteSource> MakeGzipSource(ByteSource& compressed, bool& bgzf_end_missing) {
  return std::make_unique<GzipSource>(compressed, bgzf_end_missing);
}

}  // namespace weft
