#include "server/export/sam/hts_stream.h"

#include <fmt/core.h>
#include <htslib/hfile.h>
#include <htslib/sam.h>
#include <sys/mman.h>
#include <unistd.h>

#include <cerrno>
#include <utility>

#include "storage/model/text.h"

namespace weft::sam {
namespace {

class MemoryHtsStream final : public HtsStream {
 public:
  explicit MemoryHtsStream(Output& output) : output_(output) {}
  MemoryHtsStream(const MemoryHtsStream&) = delete;
  MemoryHtsStream& operator=(const MemoryHtsStream&) = delete;
  ~MemoryHtsStream() override {
    if (file_ != nullptr) hts_close(file_);
    if (memory_ >= 0) close(memory_);
  }

  Status Start(bool binary, std::string_view header) {
    memory_ = memfd_create("weft-sam", MFD_CLOEXEC);
    if (memory_ < 0) return Status::FromErrno("creating a buffer for HTSlib", errno);
    // HTSlib closes its own descriptor, and the last bytes are read after that.
    const int descriptor = dup(memory_);
    if (descriptor < 0) return Status::FromErrno("creating a buffer for HTSlib", errno);
    hFILE* stream = hdopen(descriptor, "w");
    if (stream == nullptr) {
      close(descriptor);
      return Failed();
    }
    file_ = hts_hopen(stream, "export", binary ? "wb" : "w");
    if (file_ == nullptr) {
      hclose_abruptly(stream);
      return Failed();
    }
    header_.reset(sam_hdr_parse(header.size(), header.data()));
    if (!header_ || !record_ || sam_hdr_write(file_, header_.get()) < 0) return Failed();
    return Drain();
  }

  Status Write(std::string& line) override {
    const std::string name = line.substr(0, line.find('\t'));
    kstring_t text{line.size(), line.size() + 1, line.data()};
    if (sam_parse1(&text, header_.get(), record_.get()) < 0)
      return Status::Unsupported(fmt::format("SAM cannot hold the read \"{}\"", Excerpt(name)));
    if (sam_write1(file_, header_.get(), record_.get()) < 0) return Failed();
    undrained_ += line.size();
    return undrained_ < Output::kBufferBytes ? Status() : Drain();
  }

  Status Close() override {
    return hts_close(std::exchange(file_, nullptr)) < 0 ? Failed() : Drain();
  }

 private:
  static Status Failed() { return Status::IoError("HTSlib could not write the alignments"); }

  // Moves what HTSlib has flushed to the output, and empties the file.
  Status Drain() {
    undrained_ = 0;
    for (off_t offset = 0;;) {
      char* room = output_.Reserve(kChunkBytes);
      const ssize_t got = pread(memory_, room, kChunkBytes, offset);
      if (got < 0) return Status::FromErrno("reading HTSlib's buffer", errno);
      if (got == 0) break;
      output_.Commit(room + got);
      offset += got;
    }
    if (ftruncate(memory_, 0) < 0 || lseek(memory_, 0, SEEK_SET) < 0)
      return Status::FromErrno("emptying HTSlib's buffer", errno);
    return output_.status();
  }

  static constexpr size_t kChunkBytes = size_t{64} << 10;

  Output& output_;
  int memory_ = -1;
  htsFile* file_ = nullptr;
  std::unique_ptr<sam_hdr_t, decltype(&sam_hdr_destroy)> header_{nullptr, sam_hdr_destroy};
  std::unique_ptr<bam1_t, decltype(&bam_destroy1)> record_{bam_init1(), bam_destroy1};
  size_t undrained_ = 0;
};

}  // namespace

Result<std::unique_ptr<HtsStream>> HtsStream::Open(bool binary, std::string_view header,
                                                   Output& output) {
  auto stream = std::make_unique<MemoryHtsStream>(output);
  WEFT_TRY(stream->Start(binary, header));
  return std::unique_ptr<HtsStream>(std::move(stream));
}

}  // namespace weft::sam
