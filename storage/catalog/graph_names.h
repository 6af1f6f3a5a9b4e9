// What a graph may be called, and what to say when a name is wrong.
#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "storage/model/status.h"

namespace weft {

// A valid name is safe as a file name, an object key and a command-line argument.
bool IsGraphName(std::string_view name);
// Fails with an InvalidInput that gives the rule and offers a valid name.
Status CheckGraphName(std::string_view name);

// `known` holds the names that do exist.
Status GraphNotFound(std::string_view name, std::vector<std::string> known);
Status GraphAlreadyExists(std::string_view name);

}  // namespace weft
