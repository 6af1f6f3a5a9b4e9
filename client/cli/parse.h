#pragma once

#include <string>
#include <variant>
#include <vector>

#include "client/cli/command.h"
#include "client/cli/invocation.h"

namespace weft::cli {

// Finds the command among `arguments`, and gives their values to its targets and to those of
// `general`, whose flags may come before or after it. After printing help or a mistake, gives the
// exit code instead.
std::variant<Command*, ExitCode> ParseCommandLine(std::vector<std::string> arguments,
                                                  const Command& general, Commands& commands);

}  // namespace weft::cli
