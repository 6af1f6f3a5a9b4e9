#include "importers/sam/record_reader.h"

#include <fmt/core.h>
#include <htslib/kstring.h>
#include <htslib/sam.h>

#include <algorithm>
#include <memory>
#include <optional>
#include <span>
#include <string_view>

#include "storage/model/attributes.h"
#include "storage/model/cigar.h"
#include "storage/model/dna.h"
#include "storage/model/edges.h"
#include "storage/model/text.h"

namespace weft::sam {
namespace {

constexpr uint8_t kUnknownValue = 255;  // As a quality or a mapping quality.
constexpr std::string_view kAlignmentTags[] = {"NM", "MD", "AS", "XS", "SA", "XA", "MC", "MQ"};

bool HasFlag(const bam1_t& record, unsigned flags) { return (record.core.flag & flags) != 0; }

bool IsMate(const bam1_t& record) {
  return HasFlag(record, BAM_FPAIRED) && HasFlag(record, BAM_FREAD1) != HasFlag(record, BAM_FREAD2);
}

// The other flags follow from the placement and the pair.
void KeepFlags(const bam1_t& record, Attributes& attributes) {
  if (HasFlag(record, BAM_FSECONDARY | BAM_FQCFAIL | BAM_FDUP | BAM_FSUPPLEMENTARY))
    AddAttribute(attributes, "flags", "i", std::to_string(record.core.flag));
}

// HTSlib prints six digits, and a float has up to nine. `typed` points to the tag's type.
void RestoreDigits(const uint8_t* typed, v1::Attribute& tag) {
  if (typed[0] == 'f') tag.set_value(fmt::format("{}", static_cast<float>(bam_aux2f(typed))));
  if (typed[0] != 'B' || typed[1] != 'f') return;
  std::string array = "f";
  for (uint32_t index = 0; index < bam_auxB_len(typed); ++index)
    array += fmt::format(",{}", static_cast<float>(bam_auxB2f(typed, index)));
  tag.set_value(array);
}

// Mates share a name. Weft's own files have each one's in the tag rn.
std::string TakeName(bam1_t& record) {
  std::string name = bam_get_qname(&record);
  if (!IsMate(record)) return name == "*" ? "" : name;
  uint8_t* tag = bam_aux_get(&record, "rn");
  if (tag == nullptr || *tag != 'Z') return name + (HasFlag(record, BAM_FREAD1) ? "/1" : "/2");
  name = bam_aux2Z(tag);
  bam_aux_del(&record, tag);
  return name;
}

}  // namespace

Status RecordReader::Add(bam1_t& record) {
  const bool mapped = !HasFlag(record, BAM_FUNMAP) && record.core.tid >= 0;
  const bool placed = mapped && record.core.pos >= 0 && record.core.n_cigar > 0;
  const bool primary = !HasFlag(record, BAM_FSECONDARY | BAM_FSUPPLEMENTARY);
  read_.Clear();
  placement_.Clear();
  read_.set_name(TakeName(record));
  if (placed) {
    WEFT_TRY(ReadAlignment(record, primary));
  } else if (mapped) {
    WEFT_TRY(context_.diagnostics.Deviation(
        "no-alignment", "read \"{}\" is mapped but lacks a position or CIGAR, so it is not placed",
        Excerpt(read_.name())));
  }
  const bool anonymous = placed && read_.name().empty() && record.core.l_qseq == 0;
  if (primary && !anonymous) {
    WEFT_TRY(AddRead(record, placed));
  } else {
    WEFT_TRY(ReadTags(record, placed, false));
  }
  if (!placed) return {};
  placement_.set_read(read_.name());
  placement_.set_external(read_.name().empty());
  return context_.sink.Add(placement_);
}

Status RecordReader::Finish() {
  WEFT_TRY(pacbio_.Finish());
  // Any region cut out of a file has such reads, so they are no reason to refuse it.
  if (waiting_.empty() || context_.options.strict()) return {};
  Diagnostics& diagnostics = context_.diagnostics;
  return diagnostics.DeviationAt({diagnostics.here().file, 0}, "missing-mate",
                                 "{} paired reads have no mate in the file, and are kept as single",
                                 waiting_.size());
}

Status RecordReader::ReadAlignment(const bam1_t& record, bool primary) {
  const auto& references = header_.references();
  if (static_cast<size_t>(record.core.tid) >= references.size())
    return context_.diagnostics.Error("the record lies on no reference of the header");
  // The read is its primary record's bases, if that has any.
  const bool counts_hard_clips = !primary || record.core.l_qseq == 0;
  Cigar cigar;
  uint64_t before = 0;
  uint64_t after = 0;
  for (const uint32_t run : std::span(bam_get_cigar(&record), record.core.n_cigar)) {
    const char operation = bam_cigar_opchr(run);
    if (bam_cigar_op(run) > BAM_CDIFF) return context_.diagnostics.Error("the CIGAR is damaged");
    if (operation == 'H' && !counts_hard_clips) {
      WEFT_TRY(context_.diagnostics.Deviation(
          "hard-clip", "read \"{}\" lacks the bases that its primary record clips",
          Excerpt(read_.name())));
    } else if (operation == 'S' || operation == 'H') {
      (cigar.runs().empty() ? before : after) += bam_cigar_oplen(run);
    } else if (after > 0) {
      return context_.diagnostics.Error("the CIGAR has a clip in its middle");
    } else {
      cigar.Append(bam_cigar_oplen(run), operation);
    }
  }
  read_.set_length(before + cigar.QueryLength() + after);
  const auto start = static_cast<uint64_t>(record.core.pos);
  const uint64_t read_start = bam_is_rev(&record) ? after : before;
  const InputHeader::Sequence& reference = references[record.core.tid];
  if (start + cigar.ReferenceLength() > reference.length && !reference.circular) {
    WEFT_TRY(context_.diagnostics.Deviation(
        "past-reference", "the read ends at {}, past the {} bases of {}",
        start + cigar.ReferenceLength(), reference.length, Excerpt(reference.name)));
  }
  placement_.set_segment(reference.name);
  placement_.set_reverse(bam_is_rev(&record));
  SetInterval({start, start + cigar.ReferenceLength()}, *placement_.mutable_interval());
  SetInterval({read_start, read_start + cigar.QueryLength()}, *placement_.mutable_read_interval());
  placement_.mutable_alignment()->set_cigar(cigar.ToString());
  if (record.core.qual != kUnknownValue)
    AddAttribute(*placement_.mutable_attributes(), "mapq", "i", std::to_string(record.core.qual));
  KeepFlags(record, *placement_.mutable_attributes());
  return {};
}

Status RecordReader::ReadBases(const bam1_t& record) {
  const auto size = static_cast<size_t>(record.core.l_qseq);
  if (size == 0) return {};
  std::string bases(size, 'N');
  for (size_t index = 0; index < size; ++index)
    bases[index] = seq_nt16_str[bam_seqi(bam_get_seq(&record), index)];
  read_.set_bases(bam_is_rev(&record) ? ReverseComplement(bases) : std::move(bases));
  read_.set_length(size);
  const std::span<const uint8_t> values(bam_get_qual(&record), size);
  if (values.front() == kUnknownValue) return {};
  if (std::ranges::max(values) > '~' - '!')
    return context_.diagnostics.Error("a quality is above 93");
  v1::Quality& quality = *read_.add_qualities();
  quality.set_type("Phred");
  std::string& phred = *quality.mutable_phred();
  phred.reserve(size);
  for (const uint8_t value : values) phred += static_cast<char>('!' + value);
  if (bam_is_rev(&record)) std::ranges::reverse(phred);
  return {};
}

Status RecordReader::ReadTags(const bam1_t& record, bool placed, bool primary) {
  kstring_t text = KS_INITIALIZE;
  const std::unique_ptr<kstring_t, decltype(&ks_free)> owner(&text, ks_free);
  const uint8_t* const end = record.data + record.l_data;
  for (const uint8_t* tag = bam_get_aux(&record); tag < end;) {
    const uint8_t* const start = tag;
    kputc('\t', ks_clear(&text));
    tag = end - tag < 4 ? nullptr : sam_format_aux1(tag, tag[2], tag + 3, end, &text);
    if (tag == nullptr) return context_.diagnostics.Error("the record's tags are damaged");
    const std::string_view field(text.s, text.l);
    const bool of_alignment =
        placed && std::ranges::find(kAlignmentTags, field.substr(1, 2)) != std::end(kAlignmentTags);
    Attributes& attributes =
        primary && !of_alignment ? *read_.mutable_attributes() : *placement_.mutable_attributes();
    ParseTagText(field, attributes);
    RestoreDigits(start + 2, *attributes.rbegin());
  }
  return {};
}

bool RecordReader::IsAlsoReference(bool placed) {
  const InputHeader::Sequence* reference = header_.FindReference(read_.name());
  if (reference == nullptr) return false;
  const bool fits = read_.bases().empty() ? read_.length() <= reference->length
                                          : read_.length() == reference->length;
  if (fits && !(placed && placement_.segment() == read_.name())) {
    read_.set_length(reference->length);
    return true;
  }
  read_.set_name(read_.name() + "#read");
  return false;
}

Status RecordReader::AddRead(bam1_t& record, bool placed) {
  if (read_.name().empty()) read_.set_name("*");
  WEFT_TRY(ReadBases(record));
  const std::string movie = pacbio_.MovieOf(record);
  WEFT_TRY(ReadTags(record, placed, true));
  if (!movie.empty()) WEFT_TRY(pacbio_.Complete(record, read_));
  if (!placed) KeepFlags(record, *read_.mutable_attributes());
  if (IsAlsoReference(placed) && names_.FindDefined(read_.name())) return {};
  names_.MakeUnique(*read_.mutable_name());
  WEFT_TRY(context_.sink.AddSegment(read_));
  if (!movie.empty()) WEFT_TRY(pacbio_.AddToCell(movie, read_.name()));
  return IsMate(record) ? AddMate(record) : Status();
}

Status RecordReader::AddMate(const bam1_t& record) {
  const bool first = HasFlag(record, BAM_FREAD1);
  const std::string name = bam_get_qname(&record);
  const auto mate = waiting_.find({name, !first});
  if (mate == waiting_.end()) {
    WEFT_ASSIGN(const SegmentId id, context_.sink.Intern(read_.name()));
    waiting_[{name, first}] = id;
    return {};
  }
  const std::string other(context_.sink.Name(mate->second));
  waiting_.erase(mate);
  v1::Constraint pair;
  pair.set_first(first ? read_.name() : other);
  pair.set_second(first ? other : read_.name());
  pair.set_pairing(bam_aux_get(&record, "CS") != nullptr ? v1::Constraint::PAIRING_SOLID
                                                         : v1::Constraint::PAIRING_INWARD);
  return context_.sink.Add(pair);
}

}  // namespace weft::sam
