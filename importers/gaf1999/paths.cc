#include "importers/gaf1999/paths.h"

#include <fmt/core.h>

#include <algorithm>
#include <optional>
#include <string>

#include "storage/model/text.h"

namespace weft::gaf {
namespace {

// Stands for parallel edges that disagree.
constexpr int64_t kAmbiguous = INT64_MIN;

// Reads "sample#haplotype#contig:start-end".
bool ReadWalkName(std::string_view name, v1::Path& path) {
  constexpr size_t kNone = std::string_view::npos;
  const size_t first = name.find('#');
  const size_t second = first == kNone ? kNone : name.find('#', first + 1);
  const size_t colon = name.rfind(':');
  const size_t dash = name.rfind('-');
  if (second == kNone || colon == kNone || dash == kNone || colon < second || dash < colon)
    return false;
  const auto haplotype = ParseUnsigned(name.substr(first + 1, second - first - 1));
  const auto start = ParseUnsigned(name.substr(colon + 1, dash - colon - 1));
  const auto end = ParseUnsigned(name.substr(dash + 1));
  if (!haplotype || !start || !end || *end < *start || *end >= kMaxCoordinate) return false;
  path.set_kind(v1::Path::KIND_WALK);
  path.mutable_sample()->assign(name.substr(0, first));
  path.set_haplotype(*haplotype);
  path.mutable_contig()->assign(name.substr(second + 1, colon - second - 1));
  path.set_start(*start);
  path.set_stated_end(*end);
  return true;
}

}  // namespace

void Paths::NoteArc(bool gap, Handle from, Handle to, int64_t distance, int64_t flipped_distance) {
  const auto note = [&](Handle source, Handle target, int64_t value) {
    const auto [entry, added] = (gap ? gaps_ : edges_).try_emplace({source, target}, value);
    if (!added && entry->second != value) entry->second = kAmbiguous;
  };
  note(from, to, distance);
  note(to.Flipped(), from.Flipped(), flipped_distance);
}

Paths::Junction Paths::JunctionOf(Handle from, Handle to, int64_t distance) const {
  const auto edge = edges_.find({from, to});
  if (edge != edges_.end() && edge->second == distance) return {distance, false, true, false};
  const auto gap = gaps_.find({from, to});
  if (gap != gaps_.end() && gap->second == distance) return {distance, true, true, false};
  const bool jump = distance > 0 || (gap != gaps_.end() && edge == edges_.end());
  const bool known = jump ? gap != gaps_.end() : edge != edges_.end();
  return {distance, jump, known, known || distance != 0};
}

Status Paths::ForEachStep(const Contig& contig, Visitor<Handle, const Junction*> visit) {
  std::optional<Handle> previous;
  uint64_t end = 0;
  for (const Reference& reference : contig.layout->references) {
    const Location where = LocationOf(contig.header, reference);
    WEFT_ASSIGN(const SegmentId segment, contigs_.Require(reference.id, where));
    const uint64_t length = context_.sink.Length(segment).value_or(0);
    if (!context_.sink.IsDefined(segment))
      return context_.diagnostics.ErrorAt(where, "a path visits the undefined contig {}",
                                          reference.id);
    if (reference.range.size() != std::max<uint64_t>(length, 1))
      return context_.diagnostics.ErrorAt(where,
                                          "a step has {} columns, but contig {} has {} bases",
                                          reference.range.size(), reference.id, length);
    const Handle step(segment, reference.reverse);
    const int64_t distance =
        static_cast<int64_t>(reference.range.begin) - static_cast<int64_t>(end);
    if (!previous && distance != 0)
      return context_.diagnostics.ErrorAt(where, "a path's first step must start at column 1");
    if (distance < 0 && static_cast<uint64_t>(-distance) > length)
      return context_.diagnostics.ErrorAt(where, "a step ends before the one that it follows");
    const Junction junction = previous ? JunctionOf(*previous, step, distance) : Junction();
    WEFT_TRY(visit(step, previous ? &junction : nullptr));
    previous = step;
    end = reference.range.begin + length;
  }
  return {};
}

bool Paths::IsReady(const Contig& contig) {
  if (!contigs_.KnowsAll(*contig.layout)) return false;
  bool known = true;
  const Status walked = ForEachStep(contig, [&](Handle, const Junction* junction) {
    known = known && (junction == nullptr || junction->known);
    return Status();
  });
  return walked.ok() && known;
}

Result<v1::Path> Paths::RecordOf(const Contig& contig) const {
  const Header& header = contig.header;
  const Layout& layout = *contig.layout;
  if (layout.references.empty() || layout.consensus_delta || !layout.deltas.empty() ||
      !contig.features.empty() || !contig.qualities.empty()) {
    return context_.diagnostics.ErrorAt(
        header.where, "a {} contig has steps, and no deltas, qualities, clips or tags",
        header.type);
  }
  v1::Path path;
  path.set_name(header.name.empty() ? std::to_string(header.id) : header.name);
  if (header.type == kWalkType && !ReadWalkName(header.name, path)) {
    return context_.diagnostics.ErrorAt(
        header.where, "a {} is named sample#haplotype#contig:start-end, not \"{}\"", kWalkType,
        Excerpt(header.name));
  }
  AddScores(contig.scores, *path.mutable_attributes());
  AddHeaderHints(header, path.name(), *path.mutable_hints());
  return path;
}

Status Paths::Add(const Contig& contig) {
  GraphSink& sink = context_.sink;
  WEFT_ASSIGN(const v1::Path path, RecordOf(contig));
  context_.diagnostics.set_here(contig.header.where);
  sink.BeginPath();
  bool states_joins = false;
  bool linked = true;
  WEFT_TRY(ForEachStep(contig, [&](Handle step, const Junction* junction) {
    if (junction != nullptr && junction->jump) WEFT_TRY(sink.AddJump());
    states_joins = states_joins || (junction != nullptr && junction->stated);
    linked = linked && (junction == nullptr || junction->known);
    return sink.AddSteps({&step, 1});
  }));
  if (states_joins) {
    WEFT_TRY(ForEachStep(contig, [&](Handle, const Junction* junction) {
      if (junction == nullptr) return Status();
      if (junction->jump)
        return sink.AddJoins(junction->stated ? fmt::format("{}J", junction->distance) : ".", 1);
      return sink.AddJoins(junction->stated ? fmt::format("{}M", -junction->distance) : "*", 1);
    }));
  }
  // The pieces of a layout need no overlap between them, so the sink is not to report its lack.
  if (!linked) context_.diagnostics.set_here({});
  return sink.EndPath(path);
}

}  // namespace weft::gaf
