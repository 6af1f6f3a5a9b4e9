#include "importers/vgp/numbering.h"

#include <fmt/core.h>

#include <algorithm>
#include <utility>

#include "storage/model/text.h"

namespace weft::vgp {
namespace {

constexpr size_t kMaxIncludedFiles = 10'000;

uint64_t CappedSum(uint64_t a, uint64_t b) { return std::min(a + b, kMaxCoordinate); }

// Pairs, groups and lists get no numbers that another file could use.
bool NumbersLinesOf(const Dialect& dialect, char letter) {
  constexpr Role kNumbered[] = {Role::kSequence, Role::kMap, Role::kMatch, Role::kJoin,
                                Role::kBreak};
  const LineType* line = dialect.Find(letter);
  return line == nullptr || std::ranges::find(kNumbered, line->role) != std::end(kNumbered);
}

// A translation numbers placements among its matches, and restated steps among its joins.
bool HasOtherObjects(const Referrer& referrer, const Reference& reference) {
  const std::optional<size_t> index = referrer.Find(reference);
  const std::optional<Dialect> dialect = index ? DialectOf(referrer.earlier[*index]) : std::nullopt;
  return dialect && dialect->translated() && (reference.letter == 'A' || reference.letter == 'J');
}

}  // namespace

Result<Numbering> Numbering::Bind(const ImportContext& context, const Referrer& referrer,
                                  std::span<const Reference> references, v1::RecordKind kind) {
  Numbering numbering(context, kind);
  for (const Reference& reference : references) {
    const uint64_t before = numbering.count_;
    WEFT_TRY(numbering.Add(referrer, reference, 0));
    const uint64_t actual = numbering.count_ - before;
    numbering.declared_ = CappedSum(numbering.declared_, reference.count.value_or(actual));
    if (!reference.count || reference.count == actual || HasOtherObjects(referrer, reference))
      continue;
    WEFT_TRY(context.diagnostics.Deviation(
        "reference-count", "the header says that \"{}\" has {} objects, but it has {}",
        Excerpt(reference.name), *reference.count, actual));
  }
  return numbering;
}

Status Numbering::Add(const Referrer& referrer, const Reference& reference, uint64_t depth) {
  WEFT_TRY(context_->limits.nesting_depth.Check(depth));
  if (parts_.size() >= kMaxIncludedFiles)
    return context_->diagnostics.Error("more than {} files are included", kMaxIncludedFiles);
  Part part{std::string(BaseName(reference.name)), reference.count.value_or(kMaxCoordinate), {}};
  if (const std::optional<size_t> index = referrer.Find(reference)) {
    const v1::Source& source = referrer.earlier[*index];
    const std::optional<Dialect> dialect = DialectOf(source);
    if (!dialect) WEFT_TRY(CheckOrderIsKnown(source));
    if (depth == 0 && dialect && !NumbersLinesOf(*dialect, reference.letter)) {
      return context_->diagnostics.Error("Weft cannot refer to the {} lines of \"{}\"",
                                         reference.letter, Excerpt(reference.name));
    }
    const bool own_kind = dialect && KindOfObjects(dialect->type()) == kind_;
    if (own_kind && (HoldsSequences(dialect->type()) || dialect->type() == Type::kBrm)) {
      for (const Reference& included : NeededReferences(dialect->type(), ReferencesOf(source)))
        WEFT_TRY(Add(Referrer::At(referrer.earlier, *index), included, depth + 1));
    }
    // The placeholders that a file of matches made are not its sequences.
    const bool foreign_segments = dialect && !own_kind && kind_ == v1::RECORD_KIND_SEGMENT;
    const Range span = foreign_segments ? Range() : SpanOf(source, kind_);
    part.count = span.size();
    part.first_record = span.begin;
  }
  count_ = CappedSum(count_, part.count);
  parts_.push_back(std::move(part));
  return {};
}

// Graph formats are stored by locality, and their links in no order.
Status Numbering::CheckOrderIsKnown(const v1::Source& source) const {
  constexpr std::string_view kOrdered[] = {kFormat, "fasta", "fastq", "sam", "bam", "bnx"};
  for (const v1::Source& other : context_->sink.sources()) {
    if (std::ranges::find(kOrdered, other.format()) != std::end(kOrdered)) continue;
    return context_->diagnostics.Error(
        "the objects of \"{}\" have no numbers in a graph that holds {}; convert it to VGP first",
        Excerpt(source.name()), other.format());
  }
  return {};
}

Result<NumberedObject> Numbering::At(int64_t number) const {
  const uint64_t last = std::min(count_, declared_);
  if (number < 1) {
    return context_->diagnostics.Error("there is no object {}: they are numbered from 1", number);
  }
  auto index = static_cast<uint64_t>(number - 1);
  if (index >= last) {
    return context_->diagnostics.Error("there is no object {}: \"{}\" ends at {}", number,
                                       Excerpt(parts_.empty() ? "" : parts_.back().file), last);
  }
  auto part = parts_.begin();
  for (; index >= part->count; ++part) index -= part->count;
  if (part->first_record) return NumberedObject{*part->first_record + index, {}};
  return NumberedObject{std::nullopt, fmt::format("{}:{}", part->file, index + 1)};
}

Result<NumberedSegment> Numbering::SegmentAt(int64_t number, int64_t stated_length) const {
  GraphSink& sink = context_->sink;
  WEFT_ASSIGN(const NumberedObject object, At(number));
  SegmentId id = 0;
  if (object.record) {
    id = sink.SegmentAt(*object.record);
  } else {
    const bool known = sink.Find(object.name).has_value();
    WEFT_ASSIGN(id, sink.Intern(object.name));
    if (!known || (stated_length > 0 && !sink.Length(id))) {
      v1::Segment placeholder;
      placeholder.set_name(object.name);
      placeholder.set_placeholder(true);
      if (stated_length > 0) placeholder.set_length(static_cast<uint64_t>(stated_length));
      WEFT_TRY(sink.AddSegment(placeholder));
    }
  }
  return NumberedSegment{id, std::string(sink.Name(id)), sink.Length(id), sink.IsDefined(id)};
}

Status CheckPositions(const Diagnostics& diagnostics, const NumberedSegment& segment, int64_t begin,
                      int64_t end) {
  if (begin < 0 || begin > end) return diagnostics.Error("{} to {} is no interval", begin, end);
  if (!segment.length || std::cmp_less_equal(end, *segment.length)) return {};
  return diagnostics.Error("position {} is past the end of sequence \"{}\", which has {} bases",
                           end, Excerpt(segment.name), *segment.length);
}

}  // namespace weft::vgp
