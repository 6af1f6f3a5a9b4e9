// The objects of a GAF file as written: they refer to each other by id. Ranges are 0-based.
#pragma once

#include <absl/container/flat_hash_map.h>

#include <cstdint>
#include <deque>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "storage/model/diagnostics.h"
#include "storage/model/handle.h"
#include "storage/model/padding.h"
#include "weft/v1/model.pb.h"

namespace weft::gaf {

struct Header {
  Location where;
  uint64_t order = 0;
  std::string type;
  std::string name;  // May be empty.
  uint64_t id = 0;
};

// "id(begin,end)"
struct Reference {
  static constexpr uint64_t kAnonymous = UINT64_MAX;

  uint64_t id = kAnonymous;
  Range range;
  uint32_t lines_down = 0;  // From the header of its object.
  bool reverse = false;
};

struct Score {
  std::string type;
  std::string value;
};

struct Joins {
  Location where;
  std::string type;
  std::vector<uint64_t> overlaps;
};

struct Layout {
  std::optional<Pads> consensus_delta;
  std::deque<Reference> references;
  absl::flat_hash_map<size_t, Pads> deltas;  // By index in `references`.
};

struct Contig {
  Header header;
  uint64_t stated_length = 0;
  uint64_t stated_columns = 0;
  std::optional<uint64_t> bases;  // How many its sequence has. They have gone to the sink.
  Pads dashes;
  std::vector<std::pair<Location, v1::Quality>> qualities;
  std::optional<Layout> layout;
  std::vector<Joins> joins;
  std::vector<Score> scores;
  std::vector<std::pair<Location, v1::Feature>> features;
};

struct Overlap {
  Header header;
  Reference first;
  Reference second;
  std::optional<std::vector<int64_t>> align;
  Location align_where;
  std::vector<Score> scores;
};

struct Relation {
  Header header;
  v1::Relation record;  // Only its items are set.
};

struct Constraint {
  Header header;  // Without name or id.
  uint64_t first = 0;
  uint64_t second = 0;
  uint64_t relation = 0;
  bool must = true;
};

inline Location LocationOf(const Header& header, const Reference& reference) {
  return {header.where.file, header.where.line + reference.lines_down};
}

}  // namespace weft::gaf
