#include "importers/gaf1999/contigs.h"

#include <algorithm>
#include <utility>

#include "storage/model/edges.h"
#include "storage/model/qualities.h"

namespace weft::gaf {
namespace {

bool IsExternalContig(const Contig& contig) {
  return contig.header.type == kExternalType && !contig.bases && contig.layout->references.empty();
}

// A layout without a sequence may state any padded length, so its pieces have a say.
uint64_t ColumnsOfLayout(const Contig& contig) {
  uint64_t columns = contig.stated_columns;
  for (const Reference& reference : contig.layout->references)
    columns = std::max(columns, reference.range.end);
  return columns;
}

}  // namespace

bool IsPathContig(const Contig& contig) {
  return (contig.header.type == kPathType || contig.header.type == kWalkType) && !contig.bases;
}

Status Contigs::Restore() {
  GraphSink& sink = context_.sink;
  for (uint64_t number = 0; number < sink.Count(v1::RECORD_KIND_SEGMENT); ++number) {
    const SegmentId stored = sink.SegmentAt(number);
    WEFT_ASSIGN(const v1::Segment segment, sink.ReadSegment(stored));
    std::string name(sink.Name(stored));
    if (const std::optional<uint64_t> id = NumberHint(segment.hints(), kIdHint)) {
      ids_.Restore(*id, name, segment.hints(), !segment.placeholder());
      continue;
    }
    unnumbered_.push_back(stored);
    if (sink.IsDefined(stored)) ids_.ReserveName(name);
  }
  WEFT_TRY(sink.ForEach<v1::Path>([&](const v1::Path& path) {
    if (const std::optional<uint64_t> id = NumberHint(path.hints(), kIdHint)) ids_.Restore(*id, "");
    return Status();
  }));
  return sink.ForEach<v1::Feature>([&](const v1::Feature& feature) {
    const std::optional<SegmentId> segment = sink.Find(feature.segment());
    if (segment && feature.kind() == v1::Feature::KIND_CLIP)
      clips_[*segment].Add(feature.type(), ToRange(feature.interval()));
    return Status();
  });
}

void Contigs::NumberStoredSegments() {
  uint64_t id = 0;
  for (const SegmentId segment : unnumbered_) {
    while (ids_.Find(id) != nullptr) ++id;
    ids_.Restore(id, std::string(context_.sink.Name(segment)));
  }
}

Result<std::optional<SegmentId>> Contigs::Define(Contig& contig) {
  if (IsPathContig(contig) || IsExternalContig(contig)) {
    WEFT_TRY(ids_.DefineUnnamed(contig.header));
    if (IsExternalContig(contig)) WEFT_TRY(DefineExternal(contig));
    return std::optional<SegmentId>();
  }
  v1::Segment segment;
  WEFT_ASSIGN(*segment.mutable_name(), ids_.Define(contig.header));
  context_.diagnostics.set_here(contig.header.where);
  WEFT_ASSIGN(const SegmentId id, context_.sink.Intern(segment.name()));
  WEFT_TRY(DefineSegment(contig, segment));
  WEFT_TRY(AddFeatures(contig, id));
  return std::optional<SegmentId>(id);
}

Status Contigs::DefineExternal(const Contig& contig) {
  const Header& header = contig.header;
  const bool plain = contig.features.size() <= 1 && contig.scores.empty() && contig.joins.empty() &&
                     contig.qualities.empty() && !header.name.empty();
  if (!plain)
    return context_.diagnostics.ErrorAt(header.where, "a {} contig has a name and at most a clip",
                                        kExternalType);
  External& read = externals_[header.id] = {header.where, header.name, std::nullopt};
  if (!contig.features.empty()) read.part = ToRange(contig.features.front().second.interval());
  return {};
}

Status Contigs::DefineSegment(Contig& contig, v1::Segment& segment) {
  const bool has_delta = contig.layout && contig.layout->consensus_delta;
  const Pads& pads = has_delta ? *contig.layout->consensus_delta : contig.dashes;
  const uint64_t columns = contig.bases ? *contig.bases + pads.size() : ColumnsOfLayout(contig);
  segment.set_length(columns - std::min(columns, pads.size()));
  WEFT_TRY(CheckDelta(pads, segment.length(), contig.header.where));
  WEFT_TRY(context_.diagnostics.Recover(CheckLengths(contig, pads)));
  WEFT_TRY(MoveQualities(contig, pads, segment));
  pads.CopyTo(*segment.mutable_pads());
  AddScores(contig.scores, *segment.mutable_attributes());
  AddHeaderHints(contig.header, segment.name(), *segment.mutable_hints());
  if (has_delta) AddHint(*segment.mutable_hints(), kDeltaHint);
  return context_.sink.AddSegment(segment);
}

Status Contigs::CheckLengths(const Contig& contig, const Pads& pads) {
  const Header& header = contig.header;
  const uint64_t length = contig.stated_length;
  const uint64_t columns = contig.stated_columns;
  if (!contig.bases) {
    if (length == columns) return {};
    return context_.diagnostics.DeviationAt(
        header.where, "contig-length",
        "contig {} has no sequence, so its length {} should equal its padded length {}", header.id,
        length, columns);
  }
  const uint64_t padded = *contig.bases + pads.size();
  const bool replaces_dashes = &pads != &contig.dashes;
  const bool columns_agree =
      columns == padded || (replaces_dashes && columns == padded + contig.dashes.size());
  if (length == *contig.bases && columns_agree) return {};
  return context_.diagnostics.DeviationAt(header.where, "contig-length",
                                          "contig {} states the lengths {} {}, but has {} {}",
                                          header.id, length, columns, *contig.bases, padded);
}

Status Contigs::MoveQualities(Contig& contig, const Pads& pads, v1::Segment& segment) {
  for (auto& [where, quality] : contig.qualities) {
    if (!contig.bases) return context_.diagnostics.ErrorAt(where, "<quality> needs a <sequence>");
    const uint64_t count = QualityCount(quality);
    if (count != *contig.bases) {
      const Pads& row = count == *contig.bases + contig.dashes.size() ? contig.dashes : pads;
      if (count != *contig.bases + row.size())
        return context_.diagnostics.ErrorAt(where, "{} quality values are given for {} bases",
                                            count, *contig.bases);
      DropPadQualities(row, quality);
    }
    *segment.add_qualities() = std::move(quality);
  }
  return {};
}

Status Contigs::AddFeatures(Contig& contig, SegmentId id) {
  Diagnostics& diagnostics = context_.diagnostics;
  const uint64_t length = context_.sink.Length(id).value_or(0);
  for (auto& [where, feature] : contig.features) {
    diagnostics.set_here(where);
    const Range range = ToRange(feature.interval());
    if (range.end > length) {
      WEFT_TRY(diagnostics.Recover(diagnostics.Deviation(
          "range-past-end", "the index {} lies past the contig's {} bases", range.end, length)));
    }
    if (feature.kind() == v1::Feature::KIND_CLIP) clips_[id].Add(feature.type(), range);
    feature.mutable_segment()->assign(context_.sink.Name(id));
    WEFT_TRY(context_.sink.Add(feature));
  }
  return {};
}

Status Contigs::CheckDelta(const Pads& delta, uint64_t length, Location where) {
  if (delta.empty() || delta.runs().back().index <= length) return {};
  return context_.diagnostics.ErrorAt(where, "a delta has the index {}, but there are {} bases",
                                      delta.runs().back().index + 1, length);
}

bool Contigs::KnowsAll(const Layout& layout) const {
  return std::all_of(layout.references.begin(), layout.references.end(),
                     [&](const Reference& reference) { return Knows(reference.id); });
}

Result<SegmentId> Contigs::Require(uint64_t id, Location where) {
  Diagnostics& diagnostics = context_.diagnostics;
  if (id == Reference::kAnonymous) return diagnostics.ErrorAt(where, "this range needs an id");
  if (const std::string* name = ids_.Find(id)) {
    if (!name->empty()) return context_.sink.Intern(*name);
    return diagnostics.ErrorAt(where, "contig {} is a path or an external read, not a sequence",
                               id);
  }
  v1::Segment placeholder;
  WEFT_ASSIGN(*placeholder.mutable_name(), ids_.AddPlaceholder(id, where));
  placeholder.set_placeholder(true);
  AddHint(*placeholder.mutable_hints(), kIdHint, std::to_string(id));
  WEFT_TRY(context_.sink.AddSegment(placeholder));
  return context_.sink.Intern(placeholder.name());
}

Status Contigs::Finish() {
  Location first{UINT32_MAX, 0};
  for (const auto& [id, read] : externals_) {
    if (!read.placed) first = std::min(first, read.where);
  }
  if (first.file == UINT32_MAX) return {};
  return context_.diagnostics.ErrorAt(first, "no layout places this {} contig", kExternalType);
}

}  // namespace weft::gaf
