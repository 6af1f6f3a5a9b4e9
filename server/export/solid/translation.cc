#include "server/export/solid/translation.h"

#include <absl/container/flat_hash_map.h>
#include <absl/container/flat_hash_set.h>

#include <algorithm>
#include <array>
#include <optional>
#include <string>
#include <vector>

#include "server/export/solid/note_lines.h"
#include "server/export/solid/read_lines.h"
#include "server/export/solid/read_maker.h"
#include "storage/model/attributes.h"
#include "storage/model/edges.h"
#include "storage/model/path_names.h"
#include "storage/model/text.h"

namespace weft::solid {
namespace {

// Metadata that is written anew, for all reads together.
constexpr std::array<std::string_view, 8> kRestatedKeys = {
    "solid-gff-version", "gff-version",        "type",  "color-code", "max-read-length",
    "line-order",        "max-num-mismatches", "contig"};

bool CameAsColours(const v1::Placement& placement) {
  return FindLineAttribute(placement, "g") != nullptr;
}

bool HasGaps(const v1::Placement& placement, uint64_t read_bases) {
  return ToRange(placement.interval()).size() != read_bases ||
         placement.alignment().cigar().find_first_of("IDN") != std::string::npos;
}

// A line has no gaps, so it keeps its start, or else stays within the reference.
uint64_t StartOfLine(const v1::Placement& placement, uint64_t read_bases,
                     std::optional<uint64_t> reference_length) {
  const uint64_t begin = placement.interval().begin();
  if (!HasGaps(placement, read_bases) || reference_length < read_bases) return begin;
  return std::min(begin, *reference_length - read_bases);
}

class Translator {
 public:
  explicit Translator(const ExportJob& job)
      : job_(job), graph_(job.subgraph.graph()), segments_(graph_), maker_(job), lines_(job) {}

  Status Write() {
    const Subgraph& subgraph = job_.subgraph;
    WEFT_TRY(subgraph.ForEachPlacement([&](const v1::Placement& each) { return Survey(each); }));
    WEFT_TRY(subgraph.ForEachRun([&](const PathRun& run) { return Survey(run); }));
    if (references_.empty()) {
      return Status::Unsupported(
          "SOLiD GFF holds only reads on a reference, and there is no placement or path step with "
          "bases to make one of; choose another format");
    }
    WEFT_TRY(WriteMetadata());
    WEFT_TRY(subgraph.ForEachPlacement([&](const v1::Placement& each) { return Add(each); }));
    WEFT_TRY(subgraph.ForEachRun([&](const PathRun& run) { return Add(run); }));
    WEFT_TRY(lines_.Finish());
    return CountLostSegments();
  }

 private:
  struct Reference {
    std::string name;
    std::optional<uint64_t> length;
    uint64_t last_end = 0;  // Of the reads placed on it.
  };

  Status Survey(const v1::Placement& placement) {
    WEFT_TRY(job_.context.Poll());
    WEFT_ASSIGN(const std::optional<ReadSource> source, maker_.SourceOf(placement));
    if (!source) return {};
    longest_ = std::max(longest_, source->bases.size());
    if (!code_ && CameAsColours(placement)) code_ = CodeOf(placement);
    const auto [entry, added] =
        host_indexes_.try_emplace(placement.segment(), references_.size() + 1);
    if (added) {
      WEFT_ASSIGN(const SegmentId host, graph_.RequireSegment(placement.segment()));
      WEFT_ASSIGN(const bool has_length, segments_.Has(host, kHasLength));
      WEFT_ASSIGN(const uint64_t length, segments_.Length(host));
      references_.push_back(
          {placement.segment(), has_length ? std::optional(length) : std::nullopt});
    }
    Reference& reference = references_[entry->second - 1];
    const uint64_t size = source->bases.size();
    const uint64_t end = KeepsColours(placement)
                             ? placement.interval().end()
                             : StartOfLine(placement, size, reference.length) + size;
    reference.last_end = std::max(reference.last_end, end);
    return {};
  }

  bool KeepsColours(const v1::Placement& placement) const {
    return CameAsColours(placement) && CodeOf(placement) == code();
  }

  Status Survey(const PathRun& run) {
    if (run.record.derived() && !host_indexes_.empty()) return {};
    uint64_t longest = 0;
    uint64_t last_end = 0;
    WEFT_TRY(job_.subgraph.ForEachStep(run, [&](const Step& step) -> Status {
      WEFT_ASSIGN(const std::optional<ReadSource> source, maker_.SourceOf(step.handle.segment()));
      if (source) {
        longest = std::max(longest, source->bases.size());
        last_end =
            std::max(last_end, step.offsets.begin - run.offsets.begin + source->bases.size());
      }
      return job_.context.Poll();
    }));
    if (longest == 0) return {};
    longest_ = std::max(longest_, longest);
    const v1::Path& path = run.record;
    const bool plain = run.whole() && (path.kind() == v1::Path::KIND_NAMED || path.start() == 0);
    references_.push_back(
        {plain ? path.name() : RangedName(path, run.offsets), run.offsets.size(), last_end});
    run_indexes_[{run.path, run.steps.begin}] = references_.size();
    return {};
  }

  Status WriteMetadata() {
    Output& output = job_.output;
    output.Write("##solid-gff-version 0.2\n##gff-version 2\n##Type solid_read");
    if (references_.size() == 1) output.Write(' ', AsOneWord(references_[0].name));
    output.Write("\n##color-code ", code().ToString(), "\n##max-read-length ", longest_, '\n');
    WriteLineOrder(job_);
    WriteIncompleteMates(job_);
    uint64_t index = 0;
    for (const Reference& reference : references_) {
      const std::string name = AsOneWord(reference.name);
      if (name != reference.name) job_.losses.Add("names with blanks or #");
      output.Write("##contig ", ++index, ' ', name);
      if (reference.length >= reference.last_end) {
        output.Write(' ', *reference.length);
      } else if (reference.length) {
        job_.losses.Add("lengths of references that a read runs past");
      }
      output.Write('\n');
    }
    return WriteNotes();
  }

  // Several SOLiD files mostly repeat each other's metadata.
  Status WriteNotes() {
    absl::flat_hash_set<std::string> seen;
    std::optional<uint64_t> max_mismatches;
    WEFT_TRY(job_.subgraph.ForEachNote([&](const v1::Note& note) {
      const std::string key = MetadataKey(note);
      if (key == "max-num-mismatches") {
        const MetadataLine count(MetadataLine(note.text()).value);  // A comment may follow.
        max_mismatches = std::max(max_mismatches, ParseUnsigned(count.key));
      }
      const bool restated = std::ranges::find(kRestatedKeys, key) != kRestatedKeys.end();
      if (key.empty() || (!restated && seen.insert(note.text()).second)) WriteNote(note, job_);
      return job_.output.status();
    }));
    if (max_mismatches) job_.output.Write("##max-num-mismatches ", *max_mismatches, '\n');
    return job_.output.status();
  }

  Status Add(const v1::Placement& placement) {
    WEFT_ASSIGN(const std::optional<ReadSource> source, maker_.SourceOf(placement));
    if (!source) {
      job_.losses.Add("placements", placement.derived() ? 0 : 1);
      return {};
    }
    const uint64_t index = host_indexes_.at(placement.segment());
    if (KeepsColours(placement)) {
      maker_.made().Insert(source->segment);
      return AddRenumbered(placement, index);
    }
    const uint64_t size = source->bases.size();
    if (HasGaps(placement, size)) job_.losses.Add("gaps in the alignments of reads");
    const uint64_t begin = StartOfLine(placement, size, references_[index - 1].length);
    LoseAttributes(placement.attributes(), job_.losses);
    WEFT_TRY(maker_.Make(*source, code(), index, begin, placement.reverse(), read_));
    return lines_.Add(read_);
  }

  Status AddRenumbered(const v1::Placement& placement, uint64_t index) {
    read_ = placement;
    Hints& hints = *read_.mutable_hints();
    const auto spelling = std::ranges::find(hints, kAttributesHint, &v1::Hint::key);
    if (spelling != hints.end()) hints.erase(spelling);
    Attributes& attributes = *read_.mutable_attributes();
    const auto stated = std::ranges::find(attributes, "i", &v1::Attribute::name);
    if (stated != attributes.end()) {
      stated->set_value(std::to_string(index));
    } else if (index != 1) {
      AddAttribute(attributes, "i", "", std::to_string(index));
    }
    return lines_.Add(read_);
  }

  Status Add(const PathRun& run) {
    const auto index = run_indexes_.find(std::pair(run.path, run.steps.begin));
    if (index == run_indexes_.end()) {
      job_.losses.Add("paths", run.record.derived() ? 0 : 1);
      return {};
    }
    LoseAttributes(run.record.attributes(), job_.losses);
    return job_.subgraph.ForEachStep(run, [&](const Step& step) -> Status {
      WEFT_ASSIGN(const std::optional<ReadSource> source, maker_.SourceOf(step.handle.segment()));
      if (!source) {
        job_.losses.Add("steps without bases");
        return {};
      }
      WEFT_TRY(maker_.Make(*source, code(), index->second, step.offsets.begin - run.offsets.begin,
                           step.handle.reverse(), read_));
      return lines_.Add(read_);
    });
  }

  Status CountLostSegments() {
    v1::Segment segment;
    return job_.subgraph.ForEachSegment([&](SegmentId id) -> Status {
      if (maker_.made().Contains(id)) return {};
      WEFT_TRY(segments_.Read(id, segment));
      if (segment.placeholder()) return {};
      WEFT_ASSIGN(const bool has_bases, segments_.Has(id, kHasBases));
      if (!host_indexes_.contains(segment.name())) {
        job_.losses.Add("segments", segment.derived() ? 0 : 1);
        return {};
      }
      job_.losses.Add("reference sequences", has_bases ? 1 : 0);
      job_.losses.Add("qualities", segment.qualities_size());
      LoseAttributes(segment.attributes(), job_.losses);
      return {};
    });
  }

  ColourCode code() const { return code_.value_or(ColourCode()); }

  const ExportJob& job_;
  const Graph& graph_;
  SegmentReader segments_;
  ReadMaker maker_;
  ReadLines lines_;
  std::optional<ColourCode> code_;  // That of the first read that came as colours.
  uint64_t longest_ = 0;
  std::vector<Reference> references_;
  // The value of i, by host name and by path and first step.
  absl::flat_hash_map<std::string, uint64_t> host_indexes_;
  absl::flat_hash_map<std::pair<PathId, uint64_t>, uint64_t> run_indexes_;
  v1::Placement read_;
};

}  // namespace

Status WriteTranslation(const ExportJob& job) { return Translator(job).Write(); }

}  // namespace weft::solid
