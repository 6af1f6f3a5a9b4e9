// All that a file of commands needs, and the list of those files. A command looks like this:
//
//   void AddLocate(Commands& commands) {
//     Command& command = commands.Add("locate", "Find where paths visit segments",
//                                     "weft locate hla s12 s13");
//     auto& request = command.Keep<v1::LocateRequest>();
//     command.Graph(*request.mutable_graph());
//     command.Argument("SEGMENT", "Segment names", *request.mutable_segments());
//     command.TableOutput();
//     command.Run([&request](Invocation& invocation) {
//       Table& table = invocation.OpenTable({"path", "start"});
//       return invocation.Query(&Client::Locate, request, [&](const v1::LocateRow& row) {
//         return table.Row(row.path(), row.start());
//       });
//     });
//   }
#pragma once

#include "client/cli/command.h"
#include "client/cli/invocation.h"
#include "client/cli/table.h"

namespace weft::cli {

void AddImportCommands(Commands& commands);
void AddExportCommands(Commands& commands);
void AddCatalogCommands(Commands& commands);
void AddGraphCommands(Commands& commands);
void AddPathCommands(Commands& commands);
void AddLayoutCommands(Commands& commands);
void AddConstraintCommands(Commands& commands);

// Writes an export to the invocation's output, and reports its warnings and losses. Without a
// format in the request, the extension of the output's name chooses one.
Status ExportToOutput(Invocation& invocation, v1::ExportRequest request);

}  // namespace weft::cli
