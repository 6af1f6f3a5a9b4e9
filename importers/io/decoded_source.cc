#include "importers/io/decoded_source.h"

#include <utility>

#include "importers/io/decompressors.h"
#include "importers/io/text_encoding.h"

namespace weft {
namespace {

// Counts what passes through against a limit.
class LimitedSource final : public ByteSource {
 public:
  LimitedSource(ByteSource& source, const Limit& limit, const Diagnostics& diagnostics)
      : source_(source), limit_(limit), diagnostics_(diagnostics) {}

  Result<std::string_view> Next() override {
    WEFT_ASSIGN(const std::string_view block, source_.Next());
    bytes_ += block.size();
    if (bytes_ <= limit_.value) return block;
    return limit_.Exceeded().WithContext(diagnostics_.Describe(diagnostics_.here()));
  }

 private:
  ByteSource& source_;
  const Limit& limit_;
  const Diagnostics& diagnostics_;
  uint64_t bytes_ = 0;
};

}  // namespace

DecodedSource::DecodedSource(ByteSource& file, Diagnostics& diagnostics, const Limits& limits)
    : diagnostics_(diagnostics), limits_(limits) {
  AddLayer(std::make_unique<PeekableSource>(file));
}

Result<std::string_view> DecodedSource::Open() {
  constexpr size_t kSampleBytes = 128;
  constexpr int kMaxCompressions = 2;  // Downloads are sometimes compressed once more.
  WEFT_ASSIGN(std::string_view sample, top_->Peek(kSampleBytes));
  for (int count = 0; LooksLikeGzip(sample) || LooksLikeZstd(sample); ++count) {
    if (count == kMaxCompressions) {
      return diagnostics_.Error("the file is compressed more than twice over");
    }
    AddLayer((LooksLikeGzip(sample) ? MakeGzipSource : MakeZstdSource)(*top_, diagnostics_));
    WEFT_ASSIGN(sample, top_->Peek(kSampleBytes));
  }
  if (const std::optional<std::endian> order = DetectUtf16(sample)) {
    AddLayer(MakeUtf16Source(*top_, *order, diagnostics_));
    WEFT_ASSIGN(sample, top_->Peek(kSampleBytes));
  }
  if (sample.starts_with(kUtf8ByteOrderMark)) top_->Skip(kUtf8ByteOrderMark.size());
  return top_->Peek(kHeadBytes);
}

Result<std::string_view> DecodedSource::Next() {
  if (!failure_.ok()) return std::string_view();
  Result<std::string_view> block = top_->Next();
  failure_ = block.status();
  return block;
}

Status DecodedSource::Close() {
  while (true) {
    WEFT_ASSIGN(const std::string_view block, Next());
    if (block.empty()) return failure_;
  }
}

void DecodedSource::AddLayer(std::unique_ptr<ByteSource> layer) {
  auto limited = std::make_unique<LimitedSource>(*layer, limits_.decompressed_bytes, diagnostics_);
  auto peekable = std::make_unique<PeekableSource>(*limited);
  top_ = peekable.get();
  layers_.push_back(std::move(layer));
  layers_.push_back(std::move(limited));
  layers_.push_back(std::move(peekable));
}

}  // namespace weft
