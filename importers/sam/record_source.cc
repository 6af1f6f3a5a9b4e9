#include "importers/sam/record_source.h"

#include <fmt/core.h>
#include <htslib/bgzf.h>
#include <htslib/hts_endian.h>
#include <htslib/sam.h>
#include <sys/mman.h>
#include <unistd.h>

#include <cerrno>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "storage/model/cigar.h"
#include "storage/model/text.h"

namespace weft::sam {
namespace {

using RecordPointer = std::unique_ptr<bam1_t, decltype(&bam_destroy1)>;

// HTSlib would print its findings on the server's stderr, without a line number.
Result<RecordPointer> NewRecord() {
  [[maybe_unused]] static const bool silenced = (hts_set_log_level(HTS_LOG_OFF), true);
  RecordPointer record(bam_init1(), bam_destroy1);
  if (!record) return Status::FromErrno("starting HTSlib", ENOMEM);
  return record;
}

class TextDecoder {
 public:
  TextDecoder(const Diagnostics& diagnostics, const InputHeader& header)
      : diagnostics_(diagnostics), header_(header) {}

  bool started() const { return references_ != nullptr; }

  Status Start() {
    std::string text = "@HD\tVN:1.6\n";
    for (const InputHeader::Sequence& reference : header_.references())
      text += fmt::format("@SQ\tSN:{}\tLN:{}\n", reference.name, reference.length);
    references_.reset(sam_hdr_parse(text.size(), text.data()));
    return started() ? Status() : diagnostics_.Error("HTSlib cannot read the @SQ lines");
  }

  Status Decode(std::string_view line, bam1_t& record) {
    WEFT_TRY(Check(line));
    buffer_ = line;
    kstring_t text{buffer_.size(), buffer_.size() + 1, buffer_.data()};
    if (sam_parse1(&text, references_.get(), &record) < 0) {
      return diagnostics_.Error("record \"{}\" has a malformed number, quality or tag",
                                Excerpt(fields_[0]));
    }
    // HTSlib marks a record without a position or CIGAR as unmapped, in SAM but not in BAM.
    const std::optional<uint64_t> flags = ParseUnsigned(fields_[1]);
    if (flags > UINT16_MAX) return diagnostics_.Error("the flags {} are too large", fields_[1]);
    if (flags) record.core.flag = static_cast<uint16_t>(*flags);
    if (record.core.tid < 0 && fields_[2] != "*")
      record.core.tid = sam_hdr_name2tid(references_.get(), std::string(fields_[2]).c_str());
    return {};
  }

 private:
  // What HTSlib would pass over, or refuse without a cause.
  Status Check(std::string_view line) {
    Split(line, '\t', fields_);
    if (fields_.size() < 11)
      return diagnostics_.Error("a SAM record has 11 fields between tabs, not {}", fields_.size());
    if (fields_[2] != "*" && header_.FindReference(fields_[2]) == nullptr)
      return diagnostics_.Error("no @SQ line lists the reference \"{}\"", Excerpt(fields_[2]));
    const std::string_view bases = fields_[9];
    const std::optional<Cigar> cigar = Cigar::Parse(fields_[5]);
    if (!cigar && fields_[5] != "*")
      return diagnostics_.Error("\"{}\" is no CIGAR", Excerpt(fields_[5]));
    if (bases == "*") return {};
    if (cigar && cigar->QueryLength() != bases.size())
      return diagnostics_.Error("the CIGAR spans {} of {} bases", cigar->QueryLength(),
                                bases.size());
    if (fields_[10] != "*" && fields_[10].size() != bases.size())
      return diagnostics_.Error("there are {} qualities for {} bases", fields_[10].size(),
                                bases.size());
    const size_t odd = bases.find_first_not_of("ACGTNMRSVWYHKDBUacgtnmrsvwyhkdbu=.");
    if (odd == std::string_view::npos) return {};
    return diagnostics_.Error("the sequence holds \"{}\"", Excerpt(bases.substr(odd, 1)));
  }

  const Diagnostics& diagnostics_;
  const InputHeader& header_;
  std::unique_ptr<sam_hdr_t, decltype(&sam_hdr_destroy)> references_{nullptr, sam_hdr_destroy};
  std::vector<std::string_view> fields_;
  std::string buffer_;
};

// Cuts a BAM stream into its counted blocks, so that nothing is allocated before it has arrived.
class BlockReader {
 public:
  BlockReader(const ImportContext& context, ByteSource& bytes) : context_(context), bytes_(bytes) {}

  Result<bool> AtEnd() {
    if (rest_.empty()) {
      WEFT_ASSIGN(rest_, bytes_.Next());
    }
    return rest_.empty();
  }

  Status Append(uint64_t size, std::string& out) {
    WEFT_TRY(context_.limits.line_bytes.Check(size));
    while (size > 0) {
      WEFT_ASSIGN(const bool ended, AtEnd());
      if (ended) return context_.diagnostics.Error("the BAM file is cut off");
      const std::string_view part = rest_.substr(0, size);
      out += part;
      rest_.remove_prefix(part.size());
      size -= part.size();
    }
    return {};
  }

  Result<uint32_t> AppendNumber(std::string& out) {
    WEFT_TRY(Append(sizeof(uint32_t), out));
    return le_to_u32(reinterpret_cast<const uint8_t*>(out.data() + out.size() - sizeof(uint32_t)));
  }

  Result<uint32_t> Number() {
    std::string bytes;
    return AppendNumber(bytes);
  }

  // Up to its first NUL.
  Result<std::string> Text() {
    WEFT_ASSIGN(const uint32_t size, Number());
    std::string text;
    WEFT_TRY(Append(size, text));
    return text.substr(0, text.find('\0'));
  }

 private:
  const ImportContext& context_;
  ByteSource& bytes_;
  std::string_view rest_;
};

Status ReadBamHeader(BlockReader& blocks, InputHeader& header) {
  WEFT_TRY(blocks.Number().status());  // The magic number.
  WEFT_ASSIGN(const std::string text, blocks.Text());
  std::vector<std::string_view> lines;
  Split(text, '\n', lines);
  for (const std::string_view line : lines) {
    if (line.starts_with('@')) WEFT_TRY(header.ReadLine(line, true));
  }
  WEFT_ASSIGN(uint32_t references, blocks.Number());
  for (; references > 0; --references) {
    WEFT_ASSIGN(const std::string name, blocks.Text());
    WEFT_ASSIGN(const uint32_t length, blocks.Number());
    WEFT_TRY(header.AddReference(name, length));
  }
  return {};
}

// Leads each batch, since HTSlib guesses compression from the first bytes.
constexpr std::string_view kBatchStart = "plain";
constexpr size_t kBatchBytes = size_t{1} << 20;

using StreamPointer = std::unique_ptr<BGZF, decltype(&bgzf_close)>;

// HTSlib reads from a descriptor, so a batch of whole records is put in a file in memory.
Result<StreamPointer> OpenBatch(std::string_view batch) {
  const int memory = memfd_create("weft-bam", MFD_CLOEXEC);
  if (memory < 0) return Status::FromErrno("creating a buffer for HTSlib", errno);
  for (size_t done = 0; done < batch.size();) {
    const ssize_t wrote =
        pwrite(memory, batch.data() + done, batch.size() - done, static_cast<off_t>(done));
    if (wrote < 0) {
      Status failure = Status::FromErrno("filling a buffer for HTSlib", errno);
      close(memory);
      return failure;
    }
    done += static_cast<size_t>(wrote);
  }
  StreamPointer stream(bgzf_dopen(memory, "r"), bgzf_close);
  std::string start(kBatchStart);
  if (!stream || bgzf_read(stream.get(), start.data(), start.size()) < 0)
    return Status::IoError("HTSlib could not read its buffer");
  return stream;
}

}  // namespace

Status ReadSamText(const ImportContext& context, LineReader& lines, InputHeader& header,
                   Visitor<bam1_t&> visit) {
  Diagnostics& diagnostics = context.diagnostics;
  WEFT_ASSIGN(const RecordPointer record, NewRecord());
  TextDecoder decoder(diagnostics, header);
  for (std::string_view line;;) {
    WEFT_ASSIGN(const bool more, lines.Next(line));
    if (!more) return {};
    if (line = Trim(line); line.empty()) continue;
    if (line.starts_with('@')) {
      WEFT_TRY(diagnostics.Recover(decoder.started()
                                       ? diagnostics.Error("a header line comes after records")
                                       : header.ReadLine(line, false)));
      continue;
    }
    if (!decoder.started()) WEFT_TRY(decoder.Start());
    const Status decoded = decoder.Decode(line, *record);
    WEFT_TRY(diagnostics.Recover(decoded.ok() ? visit(*record) : decoded));
  }
}

Status ReadBam(const ImportContext& context, ByteSource& bytes, InputHeader& header,
               Visitor<bam1_t&> visit) {
  Diagnostics& diagnostics = context.diagnostics;
  WEFT_ASSIGN(const RecordPointer record, NewRecord());
  BlockReader blocks(context, bytes);
  WEFT_TRY(ReadBamHeader(blocks, header));
  std::string batch;
  for (uint64_t framed = 0, decoded = 0;;) {
    for (batch = kBatchStart; batch.size() < kBatchBytes;) {
      WEFT_ASSIGN(const bool ended, blocks.AtEnd());
      if (ended) break;
      diagnostics.set_line(++framed);
      WEFT_ASSIGN(const uint32_t size, blocks.AppendNumber(batch));
      WEFT_TRY(blocks.Append(size, batch));
    }
    if (framed == decoded) return {};
    WEFT_ASSIGN(const StreamPointer stream, OpenBatch(batch));
    while (decoded < framed) {
      diagnostics.set_line(++decoded);
      if (bam_read1(stream.get(), record.get()) < 0)
        return diagnostics.Error("the BAM record is damaged");
      WEFT_TRY(diagnostics.Recover(visit(*record)));
    }
  }
}

}  // namespace weft::sam
