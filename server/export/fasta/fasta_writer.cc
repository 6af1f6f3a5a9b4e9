#include "server/export/fasta/fasta_writer.h"

#include <algorithm>
#include <string>

#include "server/export/gfa/names.h"
#include "storage/model/attributes.h"
#include "storage/model/fasta_header.h"
#include "storage/model/text.h"
#include "storage/read/segment_reader.h"

namespace weft {
namespace fasta {
namespace {

constexpr size_t kLineBases = 60;

class RecordWriter {
 public:
  explicit RecordWriter(const ExportJob& job) : job_(job), reader_(job.subgraph.graph()) {}

  // An empty record says all that there is to say of an empty segment.
  Result<bool> HasSequence(SegmentId id) {
    WEFT_ASSIGN(const bool has_bases, reader_.Has(id, kHasBases));
    WEFT_ASSIGN(const bool has_length, reader_.Has(id, kHasLength));
    WEFT_ASSIGN(const uint64_t length, reader_.Length(id));
    return has_bases || (has_length && length == 0);
  }

  Status Write(SegmentId id) {
    WEFT_TRY(reader_.Read(id, segment_));
    if (segment_.placeholder()) return {};
    WEFT_ASSIGN(const bool has_sequence, HasSequence(id));
    if (!has_sequence) {
      job_.losses.Add("segments without bases", segment_.derived() ? 0 : 1);
      return job_.context.Poll();
    }
    WriteName();
    WriteDescription();
    job_.losses.Add("qualities", segment_.qualities_size());
    job_.losses.Add("multi-alignment rows", segment_.pads().empty() ? 0 : 1);
    job_.written.set_segments(job_.written.segments() + 1);
    job_.written.set_bases(job_.written.bases() + segment_.length());
    return WriteBases(id);
  }

 private:
  void WriteName() {
    const std::string& name = segment_.name();
    const auto ends_name = [](char c) { return static_cast<uint8_t>(c) <= ' '; };
    if (std::ranges::none_of(name, ends_name)) return job_.output.Write('>', name);
    job_.output.Write('>', gfa::EscapeName(name));
    job_.context.Warn(
        "name-escaped",
        fmt::format("a FASTA name ends at a space, so \"{}\" is percent-encoded", Excerpt(name)));
  }

  void WriteDescription() {
    const v1::Attribute* description = FindAttribute(segment_.attributes(), kDescription);
    for (const v1::Attribute& attribute : segment_.attributes()) {
      const std::string& value = attribute.value();
      if (&attribute == description && value.find_first_of("\r\n") == std::string::npos) {
        job_.output.Write(' ', value);
      } else if (!attribute.derived() && attribute.name() != "LN" && !value.empty()) {
        job_.losses.Add("attributes");
      }
    }
    job_.output.Write('\n');
  }

  Status WriteBases(SegmentId id) {
    size_t column = 0;
    WEFT_TRY(reader_.ForEachBaseChunk(id, {0, segment_.length()}, [&](std::string_view bases) {
      while (bases.size() >= kLineBases - column) {
        job_.output.Write(bases.substr(0, kLineBases - column), '\n');
        bases.remove_prefix(kLineBases - column);
        column = 0;
      }
      job_.output.Write(bases);
      column += bases.size();
      return job_.output.status();
    }));
    if (column > 0) job_.output.Write('\n');
    return job_.output.status();
  }

  const ExportJob& job_;
  SegmentReader reader_;
  v1::Segment segment_;
};

}  // namespace
}  // namespace fasta

Status WriteFasta(const ExportJob& job) {
  fasta::RecordWriter writer(job);
  bool any_sequence = false;
  WEFT_TRY(job.subgraph.ForEachSegment([&](SegmentId id) {
    if (any_sequence) return Status();
    WEFT_ASSIGN(any_sequence, writer.HasSequence(id));
    return job.context.Poll();
  }));
  if (!any_sequence) {
    return Status::Unsupported("no segment has bases, so FASTA can express nothing");
  }
  WEFT_TRY(job.subgraph.ForEachSegment([&](SegmentId id) { return writer.Write(id); }));
  for (int kind = v1::RECORD_KIND_EDGE; kind <= v1::RecordKind_MAX; ++kind) {
    WEFT_TRY(job.losses.AddAll(job.subgraph, static_cast<v1::RecordKind>(kind)));
  }
  return {};
}

}  // namespace weft
