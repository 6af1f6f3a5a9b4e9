#include "importers/solid/read_names.h"

#include <string>
#include <utility>

#include "storage/model/attributes.h"
#include "storage/model/text.h"

namespace weft::solid {

void ReadNames::MakeUnique(v1::Placement& read) {
  if (unique_.MakeUnique(*read.mutable_read())) AddHint(*read.mutable_hints(), kRepeatHint);
}

Result<std::optional<SegmentId>> ReadNames::Pair(SegmentId read, bool needs_mate) {
  const std::string_view name = sink_.Name(read);
  const std::string mate_name = MateName(name);
  const std::optional<SegmentId> mate = unique_.FindDefined(mate_name);
  if (!mate) {
    if (needs_mate) waiting_.push_back({read, diagnostics_.here().file, diagnostics_.here().line});
    return mate;
  }
  if (!waiting_.empty() && waiting_.back().read == *mate) waiting_.pop_back();
  const bool forward = PrimerSet(name) == "F3";
  pair_.mutable_first()->assign(forward ? name : mate_name);
  pair_.mutable_second()->assign(forward ? mate_name : name);
  pair_.set_pairing(v1::Constraint::PAIRING_SOLID);
  WEFT_TRY(sink_.Add(pair_));
  return mate;
}

Status ReadNames::Finish() {
  for (; !waiting_.empty(); waiting_.pop_front()) {
    const Waiting& waiting = waiting_.front();
    const std::string_view name = sink_.Name(waiting.read);
    if (unique_.FindDefined(MateName(name))) continue;
    WEFT_TRY(diagnostics_.DeviationAt({waiting.file, waiting.line}, "missing-mate",
                                      "read \"{}\" has a category, c, but no mate", Excerpt(name)));
  }
  return {};
}

Status OrderCheck::Next(LineOrder order, const FragmentKey& key, SegmentId read,
                        std::optional<SegmentId> mate, Diagnostics& diagnostics) {
  const std::optional<SegmentId> previous = std::exchange(last_read_, read);
  if (order == LineOrder::kUnordered) return {};
  if (order == LineOrder::kMates) {
    if (mate && (!key.r3 || mate != previous)) {
      return diagnostics.Deviation(
          "line-order", "##line-order is mates, but an R3 read does not directly follow its F3");
    }
    if (key.r3) return {};
  }
  if (std::exchange(last_key_, key) <= key) return {};
  return diagnostics.Deviation("line-order", "the read is out of the stated ##line-order");
}

}  // namespace weft::solid
