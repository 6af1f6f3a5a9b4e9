#include "server/export/sam/sam_writer.h"

#include <absl/container/flat_hash_set.h>
#include <fmt/core.h>

#include <algorithm>
#include <memory>
#include <optional>
#include <string>

#include "server/export/sam/fields.h"
#include "server/export/sam/header.h"
#include "server/export/sam/hts_stream.h"
#include "server/export/sam/survey.h"
#include "storage/model/solid_read.h"

namespace weft {
namespace sam {
namespace {

enum Flag : uint16_t {
  kPaired = 0x1,
  kProperPair = 0x2,
  kUnmapped = 0x4,
  kMateUnmapped = 0x8,
  kReverse = 0x10,
  kMateReverse = 0x20,
  kFirstOfPair = 0x40,
  kSecondOfPair = 0x80,
  kSecondary = 0x100,
  kFailed = 0x200,
  kDuplicate = 0x400,
  kSupplementary = 0x800,
};

constexpr unsigned kUnknownMappingQuality = 255;

// All but the sequence of one line.
struct Line {
  std::string name;
  unsigned flags = 0;
  Locus locus;
  unsigned mapping_quality = kUnknownMappingQuality;
  std::string cigar = "*";
  std::string mate_fields = "*\t0\t0";
  std::string tags;
};

// Takes the attribute if it holds a column of an imported record.
bool TakeColumn(const Attributes& attributes, std::string_view name, Line& line) {
  if (name != kFlagsAttribute && name != kMappingQualityAttribute) return false;
  const std::optional<unsigned> value = StatedColumn(attributes, name);
  if (!value) return false;
  if (name == kFlagsAttribute) {
    line.flags |= *value & (kSecondary | kFailed | kDuplicate | kSupplementary);
  } else {
    line.mapping_quality = *value;
  }
  return true;
}

int64_t TemplateLength(const Locus& own, const Locus& other, bool first) {
  const auto span = static_cast<int64_t>(std::max(own.interval.end, other.interval.end) -
                                         std::min(own.interval.begin, other.interval.begin));
  const bool leftmost = own.interval.begin == other.interval.begin
                            ? first
                            : own.interval.begin < other.interval.begin;
  return leftmost ? span : -span;
}

class SamWriter {
 public:
  explicit SamWriter(const ExportJob& job)
      : job_(job), reader_(job.subgraph.graph()), survey_(job) {}

  Status Run() {
    const Subgraph& subgraph = job_.subgraph;
    WEFT_TRY(survey_.Run());
    for (const v1::RecordKind kind :
         {v1::RECORD_KIND_EDGE, v1::RECORD_KIND_GAP, v1::RECORD_KIND_PATH, v1::RECORD_KIND_GROUP,
          v1::RECORD_KIND_RELATION, v1::RECORD_KIND_FEATURE, v1::RECORD_KIND_MAP})
      WEFT_TRY(job_.losses.AddAll(subgraph, kind));
    if (survey_.references().empty() && subgraph.graph().info().counts().segments() == 0)
      return Status::Unsupported("SAM holds reads, and this graph has none");
    WEFT_ASSIGN(const std::string header, HeaderText(job_, survey_.references()));
    WEFT_ASSIGN(stream_, HtsStream::Open(job_.format == "bam", header, job_.output));
    WEFT_TRY(
        subgraph.ForEachPlacement([&](const v1::Placement& each) { return WritePlaced(each); }));
    WEFT_TRY(subgraph.ForEachSegment([&](SegmentId id) { return WriteIfUnplaced(id); }));
    return stream_->Close();
  }

 private:
  Status WritePlaced(const v1::Placement& placement) {
    Losses& losses = job_.losses;
    if (placement.restriction_map()) {
      losses.Add("placements", placement.derived() ? 0 : 1);
      return {};
    }
    WEFT_ASSIGN(const std::optional<SegmentId> id, survey_.ReadOf(placement));
    v1::Segment read;
    if (id) WEFT_TRY(reader_.ReadWithBases(*id, read));
    WEFT_ASSIGN(const std::optional<uint64_t> count, survey_.BaseCount(id));
    Line line;
    line.name = SolidReadName(placement);
    WEFT_ASSIGN(line.locus, survey_.LocusOf(placement, id));
    if (const std::optional<PlacedBases> bases = BasesOf(placement, count)) {
      line.cigar = CigarField(*bases, placement.reverse(), count);
    } else {
      losses.Add("ends of placements without an alignment");
    }
    losses.Add("traces", placement.alignment().trace().empty() ? 0 : 1);
    if (!IsStatedAsFurther(placement)) {
      const bool first = id ? written_reads_.insert(*id).second
                            : line.name.empty() || written_externals_.insert(line.name).second;
      // A SOLiD read that is placed again comes as a segment of its own.
      if (!first || line.name != placement.read()) line.flags |= kSecondary;
    } else {
      read.clear_attributes();  // They are the primary record's, and this one has its own.
    }
    AddPlacementTags(placement, read, line);
    job_.written.set_placements(job_.written.placements() + 1);
    return Finish(id, read, &placement, line);
  }

  void AddPlacementTags(const v1::Placement& placement, const v1::Segment& read, Line& line) {
    std::string& tags = line.tags;
    const std::string colours = InstrumentColours(placement);
    const bool has_quality = !colours.empty() && PhredOf(read).size() + 1 == colours.size();
    if (!colours.empty()) tags += "\tCS:Z:" + colours;
    if (has_quality) tags += fmt::format("\tCQ:Z:{}", PhredOf(read));
    for (const v1::Attribute& attribute : placement.attributes()) {
      const std::string& name = attribute.name();
      if (TakeColumn(placement.attributes(), name, line)) continue;
      const bool restated = !colours.empty() && (name == "g" || name == "b" || name == "i" ||
                                                 (name == "q" && has_quality));
      if (!restated && !AppendTag(attribute, tags) && !attribute.derived())
        job_.losses.Add("placement attributes");
    }
  }

  Status WriteIfUnplaced(SegmentId id) {
    if (survey_.Primary(id) != nullptr) return {};
    if (survey_.IsReference(id)) {
      WEFT_ASSIGN(const bool has_bases, reader_.Has(id, kHasBases));
      job_.losses.Add("reference sequences", has_bases ? 1 : 0);
      return {};
    }
    v1::Segment read;
    WEFT_TRY(reader_.ReadWithBases(id, read));
    if (read.placeholder() || (read.derived() && survey_.MateOf(id) == nullptr)) return {};
    job_.losses.Add("lengths of reads without bases", read.bases().empty() && read.length() > 0);
    Line line;
    line.name = read.name();
    return Finish(id, read, nullptr, line);
  }

  Status AddMate(SegmentId id, const Mate& mate, const v1::Placement* placement, Line& line) {
    WEFT_ASSIGN(const std::string_view first_name, reader_.Name(mate.first ? id : mate.other));
    const std::string stem(first_name.substr(0, mate.stem));
    if (stem != line.name) line.tags += "\trn:Z:" + QueryName(line.name, job_.losses);
    line.name = stem;

    const Locus* placed = survey_.Primary(mate.other);
    const Locus other = placed != nullptr ? *placed : Locus();
    Locus& own = line.locus;
    line.flags |= kPaired | (mate.first ? kFirstOfPair : kSecondOfPair) |
                  (other.aligned ? 0 : kMateUnmapped) | (other.reverse ? kMateReverse : 0);
    // A read without a place stands beside its mate.
    if (own.reference == Locus::kNowhere) own = {other.interval, 0, other.reference};
    if (own.reference == Locus::kNowhere) return {};
    const Locus* primary = survey_.Primary(id);
    const Locus& next = placed != nullptr ? other : primary != nullptr ? *primary : own;
    const bool together = own.aligned && other.aligned && own.reference == other.reference;
    const v1::Attribute* category =
        placement != nullptr && mate.solid ? solid::FindLineAttribute(*placement, "c") : nullptr;
    if (together &&
        (category != nullptr ? category->value() == "AAA" : survey_.IsProper(mate, own, other)))
      line.flags |= kProperPair;
    line.mate_fields =
        fmt::format("{}\t{}", Place(next), together ? TemplateLength(own, other, mate.first) : 0);
    return {};
  }

  // RNAME and POS.
  std::string Place(const Locus& locus) const {
    if (locus.reference == Locus::kNowhere) return "*\t0";
    return fmt::format("{}\t{}", survey_.references()[locus.reference].name,
                       locus.interval.begin + 1);
  }

  Status Finish(std::optional<SegmentId> id, const v1::Segment& read,
                const v1::Placement* placement, Line& line) {
    if (const Mate* mate = id ? survey_.MateOf(*id) : nullptr)
      WEFT_TRY(AddMate(*id, *mate, placement, line));
    for (const v1::Attribute& attribute : read.attributes()) {
      if (TakeColumn(read.attributes(), attribute.name(), line)) continue;
      if (attribute.name() != "LN" && !AppendTag(attribute, line.tags) && !attribute.derived())
        job_.losses.Add("segment attributes");
    }
    const Locus& locus = line.locus;
    line.flags |= (locus.aligned ? 0 : kUnmapped) | (locus.reverse ? kReverse : 0);
    std::string text =
        fmt::format("{}\t{}\t{}\t{}\t{}\t{}\t{}{}", QueryName(line.name, job_.losses), line.flags,
                    Place(locus), locus.aligned ? line.mapping_quality : 0, line.cigar,
                    line.mate_fields, SequenceFields(read, locus.reverse, job_.losses), line.tags);
    if (id && (line.flags & (kSecondary | kSupplementary)) == 0) {
      job_.written.set_segments(job_.written.segments() + 1);
      job_.written.set_bases(job_.written.bases() + read.length());
    }
    return stream_->Write(text);
  }

  const ExportJob& job_;
  SegmentReader reader_;
  Survey survey_;
  std::unique_ptr<HtsStream> stream_;
  absl::flat_hash_set<SegmentId> written_reads_;
  absl::flat_hash_set<std::string> written_externals_;
};

}  // namespace
}  // namespace sam

Status WriteSam(const ExportJob& job) { return sam::SamWriter(job).Run(); }

}  // namespace weft
