// Names to offer when the one asked for does not exist. The work is bounded.
#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "storage/encoding/keys.h"
#include "storage/read/graph.h"

namespace weft {

// Some names of a name space, among which the nearest to `text` are likely to be.
Result<std::vector<std::string>> NamesNear(const Graph& graph, NameSpace space,
                                           std::string_view text);

// NotFound: there is no `what` named `name`; did you mean one of the nearest `candidates`?
Status UnknownName(std::string_view what, std::string_view name,
                   std::vector<std::string> candidates);

// The same, with the candidates of one name space.
Status UnknownName(const Graph& graph, NameSpace space, std::string_view what,
                   std::string_view name);

// The first few `names`, quoted and joined by commas, and how many more there are.
std::string QuotedList(const std::vector<std::string>& names);

}  // namespace weft
