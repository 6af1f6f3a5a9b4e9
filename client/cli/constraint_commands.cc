// The commands constraints and check.
#include "client/cli/commands.h"

namespace weft::cli {

void AddConstraintCommands(Commands& /*commands*/) {}

}  // namespace weft::cli
