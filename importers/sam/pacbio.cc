#include "importers/sam/pacbio.h"

#include <htslib/sam.h>

#include <algorithm>
#include <optional>
#include <string_view>
#include <vector>

#include "storage/model/attributes.h"
#include "storage/model/text.h"

namespace weft::sam {
namespace {

constexpr int kMembersPerCellRecord = 1 << 16;
// Both encodings of pulse widths agree far beyond this.
constexpr int64_t kWidestPulse = 4;

}  // namespace

std::string PacBioReads::MovieOf(const bam1_t& record) const {
  const uint8_t* tag = bam_aux_get(&record, "RG");
  const char* read_group = tag == nullptr ? nullptr : bam_aux2Z(tag);
  const std::string* movie = read_group == nullptr ? nullptr : header_.FindMovie(read_group);
  if (movie != nullptr && !movie->empty()) return *movie;
  const std::string_view name = bam_get_qname(&record);
  const size_t slash = name.find('/');
  if (slash == std::string_view::npos ||
      (movie == nullptr && bam_aux_get(&record, "zm") == nullptr))
    return "";
  return std::string(name.substr(0, slash));
}

Status PacBioReads::CapPulses(const bam1_t& record, v1::Segment& read) const {
  if (!context_.options.pulses() || bam_aux_get(&record, "cw") != nullptr) return {};
  Diagnostics& diagnostics = context_.diagnostics;
  const uint8_t* widths = bam_aux_get(&record, "pw");
  if (widths == nullptr || *widths != 'B' || bam_aux_get(&record, "sn") == nullptr) {
    return diagnostics.Deviation("no-pulses", "read \"{}\" lacks the tag pw or sn",
                                 Excerpt(read.name()));
  }
  if (bam_auxB_len(widths) != read.length()) {
    return diagnostics.Error("there are {} pulse widths for {} bases", bam_auxB_len(widths),
                             read.length());
  }
  std::string capped(read.length(), '1');
  for (uint32_t base = 0; base < capped.size(); ++base)
    capped[base] =
        static_cast<char>('0' + std::clamp<int64_t>(bam_auxB2i(widths, base), 1, kWidestPulse));
  AddAttribute(*read.mutable_attributes(), "cw", "Z", capped);
  return {};
}

Status PacBioReads::Complete(const bam1_t& record, v1::Segment& read) const {
  // Subreads have no qualities, and say so with zeros.
  if (!read.qualities().empty() &&
      read.qualities(0).phred().find_first_not_of('!') == std::string::npos)
    read.clear_qualities();
  for (v1::Attribute& tag : *read.mutable_attributes()) {
    if (tag.name() == "rq" && tag.type() == "i") tag.set_type("f");
  }
  WEFT_TRY(CapPulses(record, read));
  return CompleteWell(read);
}

// Names are movie/well/start_end, or movie/well/ccs.
Status PacBioReads::CompleteWell(v1::Segment& read) const {
  Attributes& tags = *read.mutable_attributes();
  std::vector<std::string_view> parts;
  std::vector<std::string_view> range;
  Split(read.name(), '/', parts);
  Split(parts.back(), '_', range);
  const bool ranged = range.size() == 2 && ParseUnsigned(range[0]) && ParseUnsigned(range[1]);
  if (FindAttribute(tags, "zm") == nullptr) {
    if (parts.size() < 2 || !ParseUnsigned(parts[1]))
      return context_.diagnostics.Deviation("no-well", "read \"{}\" has no tag zm",
                                            Excerpt(read.name()));
    AddAttribute(tags, "zm", "i", parts[1]);
  }
  if (FindAttribute(tags, "qs") == nullptr) AddAttribute(tags, "qs", "i", ranged ? range[0] : "0");
  if (FindAttribute(tags, "qe") == nullptr)
    AddAttribute(tags, "qe", "i", ranged ? std::string(range[1]) : std::to_string(read.length()));
  if (FindAttribute(tags, "rq") != nullptr) return {};
  AddAttribute(tags, "rq", "f", "0");
  return context_.diagnostics.Deviation("no-score", "read \"{}\" has no tag rq, so its score is 0",
                                        Excerpt(read.name()));
}

Status PacBioReads::AddToCell(const std::string& movie, const std::string& read) {
  Cell& cell = cells_[movie];
  v1::Group& group = cell.group;
  const uint64_t segments = context_.sink.Count(v1::RECORD_KIND_SEGMENT);
  const bool follows = !group.members().empty() && segments == cell.segments_after_last + 1;
  cell.segments_after_last = segments;
  if (follows) {
    v1::Group::Member& run = *group.mutable_members()->rbegin();
    run.set_following(run.following() + 1);
    return {};
  }
  if (group.members_size() == kMembersPerCellRecord) {
    WEFT_TRY(context_.sink.Add(group));
    group.clear_members();
  }
  group.set_name(movie);
  group.set_type("cell");
  v1::Group::Member& member = *group.add_members();
  member.set_kind(v1::RECORD_KIND_SEGMENT);
  member.set_name(read);
  return {};
}

Status PacBioReads::Finish() {
  for (const auto& [movie, cell] : cells_) WEFT_TRY(context_.sink.Add(cell.group));
  return {};
}

}  // namespace weft::sam
