#include <memory>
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
  if (walks.empty()) context.Warn("no-paths", "no chosen path crosses the selection");
  paths::HaplotypeWriter writer(context, emit);
  for (const DistinctWalk& walk : walks) WEFT_TRY(writer.Write(walk, request.sequences()));
  return {};
}

}  // namespace weft
