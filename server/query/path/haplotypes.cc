#include <fmt/core.h>

#include <memory>
#include <set>
#include <vector>

#include "server/query/path/distinct_walks.h"
#include "server/query/path/loci.h"
#include "server/query/path/queries.h"
#include "server/query/path/spelling.h"
#include "storage/read/segment_reader.h"

namespace weft::paths {
namespace {

class HaplotypeWriter {
 public:
  HaplotypeWriter(QueryContext& context, Visitor<const v1::HaplotypesRow&> emit)
      : context_(context), emit_(emit), segments_(context.graph()) {}

  Status Write(const DistinctWalk& walk, bool with_bases) {
    const DistinctWalk::Carrier& first = walk.carriers.front();
    row_.set_count(walk.carriers.size());
    row_.set_length(first.offsets.size());
    for (const Handle step : walk.steps) {
      WEFT_ASSIGN(const std::string_view name, segments_.Name(step.segment()));
      WEFT_TRY(MakeRoom(name.size()));
      SetOriented(name, step.reverse(), *row_.add_steps());
    }
    for (const DistinctWalk::Carrier& carrier : walk.carriers) {
      WEFT_ASSIGN(const auto path, ReadPath(context_.graph(), carrier.path));
      WEFT_TRY(MakeRoom(path->base_name().size()));
      SetLocus(*path, carrier.offsets, carrier.reverse, *row_.add_carriers());
    }
    if (with_bases) {
      WEFT_TRY(SpellPath(context_, first.path, first.offsets, first.reverse,
                         [this](std::string_view bases) { return AddBases(bases); }));
    }
    return Flush(false);
  }

 private:
  Status AddBases(std::string_view bases) {
    WEFT_TRY(MakeRoom(bases.size()));
    row_.mutable_bases()->append(bases);
    return {};
  }

  // Starts another row unless an item with that much text still fits.
  Status MakeRoom(size_t text_bytes) {
    constexpr size_t kItemOverhead = 24;
    if (bytes_ != 0 && bytes_ + text_bytes > kRowBytes) WEFT_TRY(Flush(true));
    bytes_ += text_bytes + kItemOverhead;
    return {};
  }

  Status Flush(bool more) {
    row_.set_more(more);
    WEFT_TRY(emit_(row_));
    row_.clear_steps();
    row_.clear_carriers();
    row_.clear_bases();
    bytes_ = 0;
    return {};
  }

  QueryContext& context_;
  Visitor<const v1::HaplotypesRow&> emit_;
  SegmentReader segments_;
  v1::HaplotypesRow row_;
  size_t bytes_ = 0;
};

Result<size_t> CountPathsBeside(QueryContext& context, v1::Selection selection,
                                const DistinctWalk& walk) {
  selection.set_steps(selection.steps() + 1);
  WEFT_ASSIGN(const std::unique_ptr<Subgraph> wider, Subgraph::Select(context, selection));
  std::set<PathId> beside;
  WEFT_TRY(wider->ForEachRun([&](const PathRun& run) {
    beside.insert(run.path);
    return Status();
  }));
  for (const DistinctWalk::Carrier& carrier : walk.carriers) beside.erase(carrier.path);
  return beside.size();
}

// A region inside one allele selects no other, so its locus would pass for invariant.
void WarnOfOtherAlleles(QueryContext& context, const v1::Selection& selection,
                        const DistinctWalk& only_walk) {
  // A second look repeats no warning, and cannot fail a query that has its answer.
  QueryContext aside(context.graph(), context.limits(), [&] { return !context.Poll().ok(); });
  const Result<size_t> beside = CountPathsBeside(aside, selection, only_walk);
  if (!beside.ok() || *beside == 0) return;
  context.Warn("paths-beside",
               fmt::format("{} beside the selection without entering it; to see other alleles, "
                           "widen the region to both sides of the variant",
                           *beside == 1 ? "1 path passes" : fmt::format("{} paths pass", *beside)));
}

}  // namespace
}  // namespace weft::paths

namespace weft {

Status QueryHaplotypes(QueryContext& context, const v1::HaplotypesRequest& request,
                       Visitor<const v1::HaplotypesRow&> emit) {
  WEFT_ASSIGN(const std::unique_ptr<Subgraph> subgraph,
              Subgraph::Select(context, request.selection()));
  if (subgraph->whole())
    return Status::InvalidInput("haplotypes need a selection: give a region, segments or a group");
  WEFT_ASSIGN(const std::vector<DistinctWalk> walks, FindDistinctWalks(*subgraph));
  if (walks.empty()) {
    context.Warn("no-paths",
                 context.graph().info().counts().paths() == 0
                     ? "the graph has no paths or walks; `weft bubbles --walks` lists its alleles"
                     : "no chosen path crosses the selection");
  }
  if (walks.size() == 1 && !request.selection().regions().empty())
    paths::WarnOfOtherAlleles(context, request.selection(), walks.front());
  paths::HaplotypeWriter writer(context, emit);
  for (const DistinctWalk& walk : walks) WEFT_TRY(writer.Write(walk, request.sequences()));
  return {};
}

}  // namespace weft
