#include "importers/fastq/pairs.h"

#include <algorithm>
#include <utility>

#include "storage/model/text.h"

namespace weft::fastq {
namespace {

// Mates have one name, or end in "/1" and "/2", or are the SRA's "run.spot.1" and "run.spot.2".
bool AreMateNames(std::string_view forward, std::string_view reverse) {
  if (forward == reverse) return !forward.ends_with("/1") && !forward.ends_with("/2");
  if (forward.size() < 2 || forward.size() != reverse.size()) return false;
  const std::string_view stem = forward.substr(0, forward.size() - 1);
  const bool numbered =
      stem.ends_with('/') || (stem.ends_with('.') && std::ranges::count(stem, '.') > 1);
  return numbered && reverse.starts_with(stem) && forward.back() == '1' && reverse.back() == '2';
}

}  // namespace

void Pairs::AddForward(SegmentId read, std::string_view name) {
  reads_.push_back({read, static_cast<uint32_t>(name.size())});
}

Result<std::optional<ReadPair>> Pairs::AddReverse(SegmentId read, std::string_view name) {
  const size_t number = paired_++;
  if (number >= reads_.size() || reads_[number].name_size == 0) return std::nullopt;
  const Forward mate = reads_[number];
  const std::string_view mate_name = sink_.Name(mate.read).substr(0, mate.name_size);
  if (!AreMateNames(mate_name, name)) {
    return diagnostics_.Error("the names of pair {} do not match: \"{}\" here, and \"{}\" in {}",
                              number - first_of_file_ + 1, Excerpt(name), Excerpt(mate_name),
                              diagnostics_.Describe(forward_file_));
  }
  pair_.mutable_first()->assign(sink_.Name(mate.read));
  pair_.mutable_second()->assign(sink_.Name(read));
  pair_.set_pairing(v1::Constraint::PAIRING_INWARD);
  WEFT_TRY(sink_.Add(pair_));
  return ReadPair{mate.read, read, number};
}

void Pairs::Skip() {
  if (forward_) {
    reads_.emplace_back();
  } else {
    ++paired_;
  }
}

Status Pairs::EndFile() {
  const Location file = {diagnostics_.here().file, 0};
  forward_ = !forward_;
  if (!forward_) {
    forward_file_ = file;
    return {};
  }
  const size_t first = std::exchange(first_of_file_, reads_.size());
  const size_t end = std::exchange(paired_, reads_.size());
  if (end == reads_.size()) return {};
  return diagnostics_.ErrorAt(file, "paired files of unequal length: {} reads here, and {} in {}",
                              end - first, reads_.size() - first,
                              diagnostics_.Describe(forward_file_));
}

Status Pairs::Finish() const {
  if (forward_) return {};
  return diagnostics_.ErrorAt(
      forward_file_, "--paired needs two FASTQ files: the reverse reads must follow these");
}

}  // namespace weft::fastq
