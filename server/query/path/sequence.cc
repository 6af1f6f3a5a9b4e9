#include <fmt/core.h>

#include <functional>
#include <string>
#include <vector>

#include "server/query/path/loci.h"
#include "server/query/path/queries.h"
#include "server/query/path/spelling.h"
#include "server/query/path/walks.h"
#include "server/query/select/region.h"
#include "storage/model/text.h"
#include "storage/read/segment_reader.h"

namespace weft::paths {
namespace {

class SequenceWriter {
 public:
  SequenceWriter(QueryContext& context, Visitor<const v1::SequenceRow&> emit)
      : context_(context), emit_(emit), resolver_(context) {}

  Status WriteRegion(uint64_t input, const v1::Region& asked) {
    WEFT_ASSIGN(const ResolvedRegion region, resolver_.Resolve(asked));
    if (region.segment) return WriteSegment(input, asked, region, *region.segment);
    for (const PathWindow& window : region.paths) {
      Begin(input, asked.label(), window.offsets.size());
      SetLocus(*window.record, window.offsets, asked.reverse(), *row_.mutable_locus());
      // A name with a range suffix may be one of several fragments, even if it starts at 0.
      row_.set_whole(region.whole && region.paths.size() == 1 && window.record->start() == 0 &&
                     window.record->name() == region.name);
      WEFT_TRY(SpellPath(context_, window.path, window.offsets, asked.reverse(), write_part_));
      WEFT_TRY(End());
    }
    return {};
  }

  Status WriteWalk(uint64_t input, const v1::WalkInput& walk) {
    WEFT_ASSIGN(const std::vector<Handle> handles, ReadWalk(context_, walk));
    WEFT_ASSIGN(const std::vector<PlacedStep> steps, PlaceWalk(context_.graph(), handles));
    const Range offsets{0, steps.back().offsets.end};
    Begin(input, walk.label(), offsets.size());
    WEFT_TRY(SpellSteps(context_, steps, offsets, false, write_part_));
    return End();
  }

 private:
  Status WriteSegment(uint64_t input, const v1::Region& asked, const ResolvedRegion& region,
                      const SegmentWindow& window) {
    WEFT_ASSIGN(const uint64_t length, SegmentReader(context_.graph()).Length(window.segment));
    if (window.range.end > length) {
      return Status::Unsupported(
          fmt::format("segment \"{}\" has neither bases nor a length", Excerpt(region.name)));
    }
    Begin(input, asked.label(), window.range.size());
    SetLocus(region.name, window.range, asked.reverse(), *row_.mutable_locus());
    row_.set_whole(region.whole);
    const PlacedStep step{Handle(window.segment, false), {0, length}};
    WEFT_TRY(SpellSteps(context_, {&step, 1}, window.range, asked.reverse(), write_part_));
    return End();
  }

  void Begin(uint64_t input, const std::string& label, uint64_t length) {
    row_.Clear();
    row_.set_input(input);
    row_.set_label(label);
    row_.set_length(length);
  }

  // Holds each part back until it is known whether another follows.
  Status WritePart(std::string_view bases) {
    if (!row_.bases().empty()) {
      row_.set_more(true);
      WEFT_TRY(emit_(row_));
      Begin(row_.input(), "", 0);
    }
    row_.mutable_bases()->assign(bases);
    return {};
  }

  Status End() { return emit_(row_); }

  QueryContext& context_;
  Visitor<const v1::SequenceRow&> emit_;
  const std::function<Status(std::string_view)> write_part_ = [this](std::string_view bases) {
    return WritePart(bases);
  };
  RegionResolver resolver_;
  v1::SequenceRow row_;
};

}  // namespace
}  // namespace weft::paths

namespace weft {

Status QuerySequence(QueryContext& context, const v1::SequenceRequest& request,
                     Visitor<const v1::SequenceRow&> emit) {
  if (request.regions().empty() && request.walks().empty())
    return Status::InvalidInput("give at least one region or walk to spell");
  paths::SequenceWriter writer(context, emit);
  uint64_t input = 0;
  for (const v1::Region& region : request.regions()) WEFT_TRY(writer.WriteRegion(input++, region));
  for (const v1::WalkInput& walk : request.walks()) WEFT_TRY(writer.WriteWalk(input++, walk));
  return {};
}

}  // namespace weft
