#include "importers/io/decoded_source.h"

#include <algorithm>
#include <utility>

#include "importers/io/background_source.h"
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
  WEFT_ASSIGN(std::string_view sample, top_->Peek(kSampleBytes));
  for (size_t count = 0; LooksLikeGzip(sample) || LooksLikeZstd(sample); ++count) {
    if (count == bgzf_end_missing_.size()) {
      return diagnostics_.Error("the file is compressed more than twice over");
    }
    const auto make_decompressor = [&](ByteSource& input) {
      return LooksLikeGzip(sample) ? MakeGzipSource(input, bgzf_end_missing_[count])
                                   : MakeZstdSource(input);
    };
    AddLayer(RunInBackground(*top_, make_decompressor, diagnostics_));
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
    if (block.empty()) break;
  }
  WEFT_TRY(failure_);
  if (std::ranges::count(bgzf_end_missing_, true) == 0) return {};
  return diagnostics_.DeviationAt({diagnostics_.here().file, 0}, "bgzf-end-missing",
                                  "the BGZF end block is missing; the file may be truncated");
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
