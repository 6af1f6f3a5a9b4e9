#include "importers/caf/layouts.h"

#include <absl/container/flat_hash_map.h>

#include <algorithm>
#include <array>
#include <optional>
#include <span>
#include <utility>

#include "storage/model/edges.h"
#include "storage/model/padding.h"
#include "storage/model/text.h"

namespace weft::caf {
namespace {

// The pads and width of a read or contig.
struct Row {
  Pads pads;
  std::optional<uint64_t> columns;  // Absent if it has no DNA.
};

Result<Row> ReadRow(GraphSink& sink, std::string_view name) {
  const std::optional<SegmentId> id = sink.Find(name);
  if (!id || !sink.IsDefined(*id)) return Row();
  const bool empty_dna = sink.Length(*id) == uint64_t{0};
  if (!sink.HasBases(*id) && !empty_dna) return Row();
  WEFT_ASSIGN(const v1::Segment segment, sink.ReadSegment(*id));
  return Row{Pads(segment.pads()), sink.Length(*id).value_or(0) + segment.pads().size()};
}

Status CheckBlock(const Diagnostics& diagnostics, const Layout& layout, const Block& block,
                  const Row& contig, const Row& read) {
  if (block.read == layout.contig)
    return diagnostics.ErrorAt(block.where, "a contig cannot be assembled from itself");
  if (!layout.padded && !read.pads.empty())
    return diagnostics.ErrorAt(block.where, "the contig is unpadded, but the read \"{}\" has pads",
                               Excerpt(block.read));
  if (block.on_read.end > read.columns.value_or(kMaxCoordinate))
    return diagnostics.ErrorAt(block.where, "position {} lies past the end of the read, at {}",
                               block.on_read.end, *read.columns);
  if (block.on_contig.end > contig.columns.value_or(kMaxCoordinate))
    return diagnostics.ErrorAt(block.where, "position {} lies past the end of the contig, at {}",
                               block.on_contig.end, *contig.columns);
  return {};
}

v1::Placement NewPlacement(const Layout& layout, const Block& block, bool reverse) {
  v1::Placement placement;
  placement.set_segment(layout.contig);
  placement.set_read(block.read);
  placement.set_reverse(reverse);
  return placement;
}

Status AddPadded(const ImportContext& context, const Layout& layout, const Block& block,
                 const Row& contig) {
  context.diagnostics.set_here(block.where);
  WEFT_ASSIGN(const Row read, ReadRow(context.sink, block.read));
  WEFT_TRY(CheckBlock(context.diagnostics, layout, block, contig, read));
  const Range part = read.pads.BasesIn(block.on_read);
  if (part.size() == 0) return context.diagnostics.Error("that part of the read has only pads");
  // The row starts and ends with a base.
  uint64_t before = read.pads.ColumnOf(part.begin) - block.on_read.begin;
  uint64_t after = block.on_read.end - read.pads.ColumnAfter(part.end);
  if (block.reverse) std::swap(before, after);
  v1::Placement placement = NewPlacement(layout, block, block.reverse);
  SetPadding(contig.pads, {block.on_contig.begin + before, block.on_contig.end - after}, read.pads,
             part, placement);
  return context.sink.Add(placement);
}

// How many blocks, from the first, follow each other on one strand. They ascend on the read.
size_t ChainLength(std::span<const Block* const> blocks, bool reverse) {
  size_t count = 0;
  for (; count < blocks.size(); ++count) {
    const Block& block = *blocks[count];
    if (block.on_read.size() > 1 && block.reverse != reverse) break;
    if (count == 0) continue;
    const Block& last = *blocks[count - 1];
    const bool follows = reverse ? block.on_contig.end <= last.on_contig.begin
                                 : block.on_contig.begin >= last.on_contig.end;
    if (!follows || block.on_read.begin < last.on_read.end) break;
  }
  return count;
}

v1::Placement MergeChain(const Layout& layout, std::span<const Block* const> chain, bool reverse) {
  Cigar cigar;
  const Block* last = nullptr;
  for (const Block* block : chain) {
    if (last != nullptr) {
      cigar.Append(block->on_read.begin - last->on_read.end, 'I');
      cigar.Append(reverse ? last->on_contig.begin - block->on_contig.end
                           : block->on_contig.begin - last->on_contig.end,
                   'D');
    }
    cigar.Append(block->on_read.size(), 'M');
    last = block;
  }
  const Block& head = *chain.front();
  const Block& tail = *chain.back();
  v1::Placement placement = NewPlacement(layout, head, reverse);
  SetInterval({(reverse ? tail : head).on_contig.begin, (reverse ? head : tail).on_contig.end},
              *placement.mutable_interval());
  SetInterval({head.on_read.begin, tail.on_read.end}, *placement.mutable_read_interval());
  placement.mutable_alignment()->set_cigar((reverse ? cigar.Reversed() : cigar).ToString());
  return placement;
}

// `blocks` are all those of one read.
Status AddUnpadded(const ImportContext& context, const Layout& layout,
                   std::vector<const Block*>& blocks, const Row& contig) {
  WEFT_ASSIGN(const Row read, ReadRow(context.sink, blocks.front()->read));
  for (const Block* block : blocks)
    WEFT_TRY(CheckBlock(context.diagnostics, layout, *block, contig, read));
  std::stable_sort(blocks.begin(), blocks.end(), [](const Block* a, const Block* b) {
    return a->on_read.begin < b->on_read.begin;
  });
  for (std::span<const Block* const> rest = blocks; !rest.empty();) {
    const size_t forward = ChainLength(rest, false);
    const size_t backward = ChainLength(rest, true);
    const size_t count = std::max(forward, backward);
    context.diagnostics.set_here(rest.front()->where);
    WEFT_TRY(context.sink.Add(MergeChain(layout, rest.first(count), backward > forward)));
    rest = rest.subspan(count);
  }
  return {};
}

}  // namespace

Result<Block> Block::Parse(const Statement& statement, const Diagnostics& diagnostics) {
  std::array<uint64_t, 4> numbers{};
  if (statement.values.size() != 1 + numbers.size() || statement.values[0].empty())
    return diagnostics.ErrorAt(statement.where, "Assembled_from takes a read and four positions");
  for (size_t i = 0; i < numbers.size(); ++i) {
    numbers[i] = ParseUnsigned(statement.values[i + 1]).value_or(0);
    if (numbers[i] == 0 || numbers[i] >= kMaxCoordinate)
      return diagnostics.ErrorAt(statement.where, "\"{}\" is not a position, counted from 1",
                                 Excerpt(statement.values[i + 1]));
  }
  const auto [s1, s2, r1, r2] = numbers;
  Block block{statement.where,
              statement.values[0],
              {std::min(s1, s2) - 1, std::max(s1, s2)},
              {std::min(r1, r2) - 1, std::max(r1, r2)},
              (s1 > s2) != (r1 > r2)};
  if (block.on_contig.size() != block.on_read.size())
    return diagnostics.ErrorAt(statement.where, "{} positions of the contig face {} of the read",
                               block.on_contig.size(), block.on_read.size());
  return block;
}

Status AddLayout(const ImportContext& context, const Layout& layout) {
  WEFT_ASSIGN(const Row contig, ReadRow(context.sink, layout.contig));
  if (layout.padded) {
    for (const Block& block : layout.blocks)
      WEFT_TRY(context.diagnostics.Recover(AddPadded(context, layout, block, contig)));
    return {};
  }
  std::vector<std::vector<const Block*>> reads;
  absl::flat_hash_map<std::string_view, size_t> indexes;
  for (const Block& block : layout.blocks) {
    const auto [entry, added] = indexes.try_emplace(block.read, reads.size());
    if (added) reads.emplace_back();
    reads[entry->second].push_back(&block);
  }
  for (std::vector<const Block*>& blocks : reads)
    WEFT_TRY(context.diagnostics.Recover(AddUnpadded(context, layout, blocks, contig)));
  return {};
}

}  // namespace weft::caf
