// What convert shares with import.
#pragma once

#include <string>
#include <vector>

#include "client/cli/command.h"
#include "client/cli/invocation.h"
#include "weft/v1/transfer.pb.h"

namespace weft::cli {

struct ImportArguments {
  v1::ImportHeader header;
  std::vector<std::string> paths;
  bool no_references = false;
};

// The argument FILE..., and a flag for each import option but `strict`.
void AddImportOptions(Command& command, const std::string& format_flag, ImportArguments& arguments);

// Imports the files, showing progress and then warnings.
Status ImportFiles(Invocation& invocation, const ImportArguments& arguments);

}  // namespace weft::cli
