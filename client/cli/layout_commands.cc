// The command layout.
#include <cstdint>
#include <optional>
#include <string>

#include "client/cli/commands.h"
#include "weft/v1/layout_queries.pb.h"

namespace weft::cli {
namespace {

constexpr uint32_t kDefaultAlignmentWidth = 120;

char StrandOfPiece(const v1::LayoutRow& row) { return row.reverse() ? '-' : '+'; }

Status PrintPieces(Invocation& invocation, const v1::LayoutRequest& request) {
  Table& table =
      invocation.OpenTable({"sequence", "start", "end", "read", "depth", "strand", "read_start",
                            "read_end", "cigar", "parent", "approximate", "label"});
  return invocation.Query(&Client::Layout, request, [&](const v1::LayoutRow& row) {
    const auto if_known = [&](uint64_t position) {
      return row.has_read_interval() ? std::optional(position) : std::nullopt;
    };
    return table.Row(row.sequence(), row.interval().begin(), row.interval().end(), row.read(),
                     row.depth(), StrandOfPiece(row), if_known(row.read_interval().begin()),
                     if_known(row.read_interval().end()), row.cigar(), row.parent(),
                     row.approximate(), row.label());
  });
}

// The row comes first, filled to the block's width, so that columns line up on a terminal.
Status PrintAlignment(Invocation& invocation, const v1::LayoutRequest& request) {
  Table& table =
      invocation.OpenTable({"row", "read", "strand", "start", "end", "depth", "column", "label"});
  uint64_t block_column = 0;
  size_t block_width = 0;
  return invocation.Query(&Client::Layout, request, [&](const v1::LayoutRow& row) {
    if (row.consensus()) {
      block_column = row.column();
      block_width = row.text().size();
    }
    std::string text = row.text();
    if (!invocation.json()) {
      text.insert(0, row.column() - block_column, ' ');
      text.resize(block_width, ' ');
    }
    return table.Row(text, row.read(), StrandOfPiece(row), row.interval().begin(),
                     row.interval().end(), row.depth(), row.column(), row.label());
  });
}

}  // namespace

void AddLayoutCommands(Commands& commands) {
  Command& command =
      commands.Add("layout", "List the reads over a region, or show their alignment",
                   "weft layout asm contig7:1,000-2,000\nweft layout asm contig7:1-80 --alignment");
  auto& request = command.Keep<v1::LayoutRequest>();
  request.set_block_columns(kDefaultAlignmentWidth);
  command.Graph(*request.mutable_graph());
  command.Argument("REGION", "Parts of contigs, references or paths", *request.mutable_regions())
      .Optional();
  command.RegionOptions(*request.mutable_regions());
  command.Flag("--alignment", "Show the gapped rows under the consensus",
               [&request] { request.set_alignment(true); });
  command.Option(
      "--width", "N", "Columns in each block of the alignment (default 120)",
      Target::Number([&request](uint64_t width) { request.set_block_columns(width); }, UINT32_MAX));
  command.Option(
      "--max-depth", "N", "Descend at most N levels of nested layouts",
      Target::Number([&request](uint64_t depth) { request.set_max_depth(depth); }, UINT32_MAX));
  command.Flag("--leaves", "Leave out the sub-contigs whose own reads are listed",
               [&request] { request.set_leaves_only(true); });
  command.TableOutput();
  command.Run([&request](Invocation& invocation) {
    if (request.regions().empty()) return invocation.UsageError("give a REGION, or --bed");
    return request.alignment() ? PrintAlignment(invocation, request)
                               : PrintPieces(invocation, request);
  });
}

}  // namespace weft::cli
