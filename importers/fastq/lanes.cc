#include "importers/fastq/lanes.h"

#include "importers/fastq/group_writer.h"
#include "storage/model/text.h"

namespace weft::fastq {

std::string Lanes::LaneOf(std::string_view word) {
  // instrument:run:flowcell:lane:tile:x:y[:UMI], or instrument:lane:tile:x:y.
  constexpr size_t kFields = 7;
  constexpr size_t kOldFields = 5;
  Split(word, ':', fields_);
  if (fields_.size() < kFields && fields_.size() != kOldFields) return {};
  const size_t lane = fields_.size() == kOldFields ? 1 : 3;
  if (!ParseUnsigned(fields_[lane]) || !ParseUnsigned(fields_[lane + 1])) return {};
  return fmt::format("{}:{}", fields_[lane - 1], fields_[lane]);
}

Status Lanes::Add(SegmentId read, std::string_view title) {
  SplitWords(title, words_);
  std::string name = LaneOf(words_[0]);
  // The SRA puts its own name first.
  if (name.empty() && words_.size() > 1) name = LaneOf(words_[1]);
  if (name.empty() || !IsUtf8(name)) {
    return diagnostics_.Error(
        "cannot group by lane: \"{}\" is not instrument:run:flowcell:lane:tile:x:y",
        Excerpt(title));
  }
  const auto [entry, is_new] = indexes_.try_emplace(name, lanes_.size());
  if (is_new) lanes_.emplace_back().name = name;
  Lane& lane = lanes_[entry->second];
  const uint64_t number = sink_.Count(v1::RECORD_KIND_SEGMENT) - 1;
  if (is_new || number != lane.last_number + 1) lane.runs.push_back({read, 0});
  ++lane.runs.back().count;
  lane.last_number = number;
  return {};
}

Status Lanes::Finish() {
  for (const Lane& lane : lanes_) {
    GroupWriter group(sink_, "lane", lane.name);
    for (const Run& run : lane.runs) WEFT_TRY(group.Add(run.first, run.count - 1));
    WEFT_TRY(group.Flush());
  }
  return {};
}

}  // namespace weft::fastq
