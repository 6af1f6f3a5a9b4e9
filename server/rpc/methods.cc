#include "server/rpc/methods.h"

#include "server/rpc/row_stream.h"
#include "storage/model/text.h"
#include "storage/read/verify.h"
#include "weft/v1/catalog.pb.h"

namespace weft::rpc {
namespace {

v1::ListRow Describe(const CatalogEntry& entry) {
  constexpr size_t kMaxErrorBytes = 1000;
  v1::ListRow row;
  row.set_graph(entry.name);
  row.set_version(entry.version);
  row.set_stored_bytes(entry.stored_bytes);
  if (entry.status.ok()) {
    row.set_format(entry.info.source_format());
    *row.mutable_counts() = entry.info.counts();
    for (const v1::Source& source : entry.info.sources()) row.add_sources(source.name());
  } else {
    row.set_error(Excerpt(entry.status.message(), kMaxErrorBytes));
  }
  return row;
}

Result<std::vector<CatalogEntry>> FindEntries(Catalog& catalog, const std::string& name) {
  if (name.empty()) return catalog.List();
  WEFT_ASSIGN(const GraphVersion current, catalog.Open(name));
  return std::vector<CatalogEntry>{
      {name, current.version, current.stored_bytes, current.graph->info()}};
}

Status HandleList(Call& call) {
  v1::ListRequest request;
  WEFT_TRY(call.Read(request));
  WEFT_ASSIGN(const std::vector<CatalogEntry> entries,
              FindEntries(call.catalog(), request.graph()));
  RowStream<v1::ListResponse> stream(call);
  for (const CatalogEntry& entry : entries) WEFT_TRY(stream.Add(Describe(entry)));
  return stream.Finish({}, {});
}

Status HandleDrop(Call& call) {
  v1::DropRequest request;
  WEFT_TRY(call.Read(request));
  call.set_graph_name(request.graph());
  WEFT_TRY(call.catalog().Drop(request.graph(), [&call] { return call.Cancelled(); }));
  return call.WriteLast(v1::DropResponse());
}

Status HandleVerify(Call& call) {
  v1::VerifyRequest request;
  WEFT_TRY(call.Read(request));
  return call.WithGraph(request.graph(), [&](const GraphVersion&, QueryContext& context) {
    WEFT_TRY(VerifyGraph(context.graph(), [&] { return context.Poll(); }));
    v1::VerifyResponse response;
    *response.mutable_summary() = context.summary();
    *response.mutable_summary()->mutable_counts() = context.graph().info().counts();
    return call.WriteLast(response);
  });
}

}  // namespace

std::vector<Method> AllMethods() {
  std::vector<Method> methods = {
      {.name = "Import", .handle = HandleImport, .role = Role::kWrite, .uploads = true},
      {.name = "Validate", .handle = HandleValidate, .uploads = true},
      {.name = "Export", .handle = HandleExport},
      {.name = "List", .handle = HandleList},
      {.name = "Drop", .handle = HandleDrop, .role = Role::kWrite},
      {.name = "Verify", .handle = HandleVerify},
  };
  const std::vector<Method> queries = QueryMethods();
  methods.insert(methods.end(), queries.begin(), queries.end());
  return methods;
}

}  // namespace weft::rpc
