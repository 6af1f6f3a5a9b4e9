// Records of the model as rows of a table.
#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "client/cli/table.h"
#include "weft/v1/graph_queries.pb.h"

namespace weft::cli {

std::vector<std::string> RecordColumns(const v1::GetRequest& request);
// `table` has the columns for `request`, and `row` is from its answer.
Status WriteRecord(const v1::GetRequest& request, const v1::GetRow& row, Table& table);

// "+" or "-".
inline char StrandOf(bool reverse) { return reverse ? '-' : '+'; }
// Text that the cell holds a copy of.
Cell::Spelled OwnedText(std::string_view text);
// "KIND_NO_OVERLAP" as "no_overlap".
Cell::Spelled KindCell(std::string_view enum_name);

}  // namespace weft::cli
