// The commands paths, sequence, locate, lift, depth, haplotypes and match.
#include "client/cli/commands.h"

namespace weft::cli {

void AddPathCommands(Commands& /*commands*/) {}

}  // namespace weft::cli
