#include "server/export/fastq/fastq_writer.h"

#include <absl/strings/ascii.h>

#include <algorithm>
#include <cmath>
#include <string>

#include "server/export/gfa/names.h"
#include "server/export/masked_bases.h"
#include "storage/model/attributes.h"
#include "storage/model/fasta_header.h"
#include "storage/model/fastq_hints.h"
#include "storage/model/text.h"
#include "storage/read/segment_reader.h"

namespace weft {
namespace fastq {
namespace {

constexpr char kLowestQuality = '!';
constexpr double kHighestPhred = '~' - kLowestQuality;

bool IsPhredFor(const v1::Quality& quality, uint64_t length) {
  return (quality.type().empty() || absl::AsciiStrToLower(quality.type()) == "phred") &&
         (quality.phred().size() == length ||
          static_cast<uint64_t>(quality.values_size()) == length);
}

class RecordWriter {
 public:
  explicit RecordWriter(const ExportJob& job)
      : job_(job), reader_(job.subgraph.graph()), done_(job.subgraph.graph()) {}

  Result<bool> HasSequence(SegmentId id) {
    WEFT_ASSIGN(const bool has_bases, reader_.Has(id, kHasBases));
    WEFT_ASSIGN(const bool has_length, reader_.Has(id, kHasLength));
    WEFT_ASSIGN(const uint64_t length, reader_.Length(id));
    return has_bases || (has_length && length == 0);
  }

  // Does nothing for a segment that it was given before.
  Status Write(SegmentId id) {
    WEFT_TRY(job_.context.Poll());
    if (!done_.Insert(id)) return {};
    WEFT_TRY(reader_.Read(id, read_));
    WEFT_ASSIGN(const bool has_sequence, HasSequence(id));
    if (read_.placeholder() || !has_sequence) {
      job_.losses.Add("segments without bases", read_.placeholder() || read_.derived() ? 0 : 1);
      return {};
    }
    Output& output = job_.output;
    const std::string title = Name() + Description();
    output.Write('@', title, '\n');
    WEFT_TRY(reader_.ForEachBaseChunk(id, {0, read_.length()}, [&](std::string_view bases) {
      output.Write(Allowed(bases));
      return output.status();
    }));
    output.Write("\n+");
    if (FindHint(read_.hints(), kRepeatedTitleHint)) output.Write(title);
    output.Write('\n');
    WriteQualities();
    output.Write('\n');
    job_.losses.Add("multi-alignment rows", read_.pads().empty() ? 0 : 1);
    job_.written.set_segments(job_.written.segments() + 1);
    job_.written.set_bases(job_.written.bases() + read_.length());
    return output.status();
  }

 private:
  std::string Name() {
    std::string_view name = read_.name();
    const std::string_view suffix = FindHint(read_.hints(), kSuffixHint).value_or("");
    if (name.ends_with(suffix)) name.remove_suffix(suffix.size());
    if (name.find_first_of(" \t\r\n") == std::string_view::npos) return std::string(name);
    job_.context.Warn(
        "name-escaped",
        fmt::format("a FASTQ name ends at a space, so \"{}\" is percent-encoded", Excerpt(name)));
    return gfa::EscapeName(name);
  }

  // `bases` with N for each symbol that is no letter. Old Illumina files have "." for N.
  std::string_view Allowed(std::string_view bases) {
    const auto forbidden = [](char base) { return !absl::ascii_isalpha(base) && base != '.'; };
    return MaskBases(bases, forbidden, "bases that are no letters", job_.losses, cleaned_);
  }

  std::string Description() {
    std::string text;
    for (const v1::Attribute& attribute : read_.attributes()) {
      if (text.empty() && attribute.name() == fasta::kDescription &&
          attribute.value().find_first_of("\r\n") == std::string::npos) {
        text.append(FindHint(read_.hints(), kSpacingHint).value_or(" ")).append(attribute.value());
      } else if (!attribute.derived() && attribute.name() != "LN" && !attribute.value().empty()) {
        job_.losses.Add("attributes");
      }
    }
    return text;
  }

  void WriteQualities() {
    const auto quality = std::ranges::find_if(read_.qualities(), [&](const v1::Quality& each) {
      return IsPhredFor(each, read_.length());
    });
    const bool known = quality != read_.qualities().end();
    job_.losses.Add("qualities", read_.qualities_size() - (known ? 1 : 0));
    if (!known) return WriteUnknownQualities();
    job_.output.Write(quality->phred());
    bool changed = false;
    for (const double value : quality->values()) {
      const double phred = std::clamp(std::round(value), 0.0, kHighestPhred);
      changed |= phred != value;
      job_.output.Write(static_cast<char>(kLowestQuality + static_cast<int>(phred)));
    }
    job_.losses.Add("qualities that are not whole numbers from 0 to 93", changed ? 1 : 0);
  }

  void WriteUnknownQualities() {
    if (read_.length() == 0) return;
    job_.context.Warn("no-qualities", "a segment has no Phred qualities, so its bases get 0");
    for (uint64_t left = read_.length(); left > 0;) {
      const size_t count = std::min<uint64_t>(left, Output::kBufferBytes);
      job_.output.Commit(std::fill_n(job_.output.Reserve(count), count, kLowestQuality));
      left -= count;
    }
  }

  const ExportJob& job_;
  SegmentReader reader_;
  SegmentSet done_;
  v1::Segment read_;
  std::string cleaned_;
};

// Mates come one after the other, as aligners take interleaved files.
Status WritePairs(const ExportJob& job, RecordWriter& writer) {
  const Graph& graph = job.subgraph.graph();
  return job.subgraph.ForEachConstraint([&](const v1::Constraint& pair) -> Status {
    if (pair.pairing() != v1::Constraint::PAIRING_INWARD) return {};
    WEFT_ASSIGN(const SegmentId forward, graph.RequireSegment(pair.first()));
    WEFT_ASSIGN(const SegmentId reverse, graph.RequireSegment(pair.second()));
    WEFT_TRY(writer.Write(forward));
    return writer.Write(reverse);
  });
}

}  // namespace
}  // namespace fastq

Status WriteFastq(const ExportJob& job) {
  fastq::RecordWriter writer(job);
  bool any_sequence = false;
  WEFT_TRY(job.subgraph.ForEachSegment([&](SegmentId id) -> Status {
    if (any_sequence) return {};
    WEFT_ASSIGN(any_sequence, writer.HasSequence(id));
    return job.context.Poll();
  }));
  if (!any_sequence) {
    return Status::Unsupported("no segment has bases, so FASTQ can express nothing");
  }
  WEFT_TRY(fastq::WritePairs(job, writer));
  WEFT_TRY(job.subgraph.ForEachSegment([&](SegmentId id) { return writer.Write(id); }));
  for (int kind = v1::RECORD_KIND_EDGE; kind <= v1::RecordKind_MAX; ++kind) {
    WEFT_TRY(job.losses.AddAll(job.subgraph, static_cast<v1::RecordKind>(kind)));
  }
  return {};
}

}  // namespace weft
