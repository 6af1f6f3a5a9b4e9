// The command layout.
#include "client/cli/commands.h"

namespace weft::cli {

void AddLayoutCommands(Commands& /*commands*/) {}

}  // namespace weft::cli
