// weft: the command line.
#include <cstdlib>
#include <string>
#include <variant>

#include "client/cli/backend.h"
#include "client/cli/commands.h"
#include "client/cli/interrupt.h"
#include "client/cli/parse.h"

namespace weft::cli {
namespace {

Commands AllCommands() {
  Commands commands;
  AddImportCommands(commands);
  AddExportCommands(commands);
  AddCatalogCommands(commands);
  AddGraphCommands(commands);
  AddPathCommands(commands);
  AddLayoutCommands(commands);
  AddConstraintCommands(commands);
  return commands;
}

ExitCode RunProgram(int argc, char** argv) {
  setenv("GRPC_VERBOSITY", "NONE", /*replace=*/0);  // Our errors say the same, and only once.
  Backend backend(CancelOnInterrupt());
  Command general("weft", "A database for genome graphs.",
                  "weft import hla chr6.C4.gfa\n"
                  "  weft export hla --region 'grch38#chr6:31982058-32002681' -o c4.gfa");
  backend.AddOptions(general);
  Commands commands = AllCommands();
  const auto parsed = ParseCommandLine({argv + 1, argv + argc}, general, commands);
  if (const ExitCode* code = std::get_if<ExitCode>(&parsed)) return *code;
  if (const Status settled = backend.Settle(); !settled.ok()) {
    Tell("error: " + std::string(settled.message()));
    return kWrongUsage;
  }
  const ExitCode code = Invocation(*std::get<Command*>(parsed), backend).Run();
  // After a failure, the embedded service may still be cleaning up, and `backend` waits for it.
  if (code == kDone) Exit(code);
  return code;
}

}  // namespace
}  // namespace weft::cli

int main(int argc, char** argv) { weft::cli::Exit(weft::cli::RunProgram(argc, argv)); }
