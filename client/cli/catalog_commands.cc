// The commands list, drop and verify.
#include "client/cli/backend.h"
#include "client/cli/commands.h"

namespace weft::cli {
namespace {

void AddList(Commands& commands) {
  Command& command = commands.Add("list", "List the graphs", "weft list --json");
  auto& request = command.Keep<v1::ListRequest>();
  command.Argument("GRAPH", "Only this graph", *request.mutable_graph()).Optional();
  command.TableOutput();
  command.Run([&request](Invocation& invocation) {
    invocation.backend().WarnIfNoStore();
    Table& table = invocation.OpenTable(
        {"graph", "format", "segments", "edges", "paths", "bases", "stored_bytes", "version"});
    return invocation.Query(&Client::List, request, [&](const v1::ListRow& row) {
      if (!row.error().empty()) Warn(row.error());
      const auto count = [&](uint64_t value) { return row.has_counts() ? Cell(value) : Cell(); };
      const v1::Counts& counts = row.counts();
      return table.Row(row.graph(), row.format(), count(counts.segments()), count(counts.edges()),
                       count(counts.paths()), count(counts.bases()), row.stored_bytes(),
                       row.version());
    });
  });
}

void AddDrop(Commands& commands) {
  Command& command = commands.Add("drop", "Remove a graph", "weft drop hla");
  auto& graph = command.Keep<std::string>();
  command.Graph(graph);
  command.Run([&graph](Invocation& invocation) {
    WEFT_ASSIGN(const Client server, invocation.Connect());
    return Checked(server.Drop(graph, invocation.call_options()));
  });
}

void AddVerify(Commands& commands) {
  Command& command =
      commands.Add("verify", "Check a graph's checksums and indexes", "weft verify hla");
  auto& graph = command.Keep<std::string>();
  command.Graph(graph);
  command.TableOutput();
  command.Run([&graph](Invocation& invocation) {
    WEFT_ASSIGN(const Client server, invocation.Connect());
    WEFT_TRY(invocation.Conclude(server.Verify(graph, invocation.call_options())));
    return invocation.OpenTable({"graph", "state", "version"})
        .Row(graph, "ok", invocation.summary().graph_version());
  });
}

}  // namespace

void AddCatalogCommands(Commands& commands) {
  AddList(commands);
  AddDrop(commands);
  AddVerify(commands);
}

}  // namespace weft::cli
