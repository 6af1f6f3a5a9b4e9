// Records as the lines of VGP objects. Each function counts its record as written.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "server/export/vgp/file.h"

namespace weft::vgp {

// A sequence or map that an object refers to.
struct End {
  uint64_t number = 0;
  std::optional<uint64_t> length = {};
};

Status PutMatch(Pass& pass, const v1::Edge& edge, const End& a, const End& b);
Status PutPlacement(Pass& pass, const v1::Placement& placement, const End& host, const End& read);
// `step` says what a join that is no gap stands for.
Status PutJoin(Pass& pass, const v1::Gap& gap, uint64_t a, uint64_t b, std::string_view step = {});
Status PutMap(Pass& pass, const v1::Map& map);

std::vector<TextLine> BreakLines(const ExportJob& job, const Style& style,
                                 const v1::Feature& feature, const End& contig);
// For a group of the next `members` objects.
TextLine GroupLine(const ExportJob& job, const Style& style, const v1::Group& group,
                   uint64_t members);
// Empty if the pair has only its two reads.
std::string PairText(const ExportJob& job, const Style& style, const v1::Constraint& pair);

}  // namespace weft::vgp
