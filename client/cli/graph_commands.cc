// The commands get, stats, neighbors, components, bubbles, route and draw.
#include "client/cli/commands.h"

namespace weft::cli {

void AddGraphCommands(Commands& /*commands*/) {}

}  // namespace weft::cli
