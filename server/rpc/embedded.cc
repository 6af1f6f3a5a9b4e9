#include "server/rpc/embedded.h"

#include <algorithm>
#include <utility>

#include "importers/import.h"
#include "importers/io/decoded_source.h"
#include "server/export/export.h"
#include "server/rpc/server.h"
#include "storage/catalog/catalog.h"

namespace weft::embedded {
namespace {

class RunningService final : public Service {
 public:
  RunningService(std::unique_ptr<Catalog> catalog, std::unique_ptr<rpc::Server> server)
      : catalog_(std::move(catalog)), server_(std::move(server)) {}

  std::shared_ptr<grpc::Channel> channel() const override { return server_->InProcessChannel(); }

 private:
  std::unique_ptr<Catalog> catalog_;
  std::unique_ptr<rpc::Server> server_;
};

}  // namespace

Result<std::unique_ptr<Service>> Service::Start(const Options& options) {
  WEFT_ASSIGN(auto catalog, OpenLocalCatalog({options.directory,
                                              std::make_shared<ReadCache>(options.cache_bytes)}));
  rpc::ServiceOptions service{.limits = options.limits};
  // There are no other clients to protect.
  service.server_limits.idle_seconds.value = 0;
  service.server_limits.request_bytes.value = UINT64_MAX;
  WEFT_ASSIGN(auto server, rpc::Server::Start(*catalog, std::move(service), std::nullopt));
  return std::make_unique<RunningService>(std::move(catalog), std::move(server));
}

Result<Preview> PreviewOf(ByteSource& file) {
  WEFT_ASSIGN(const FilePreview found, PreviewFile(file));
  return Preview{found.format, found.references.needs, found.references.followed_by};
}

std::string FormatOfExtension(std::string_view extension) {
  for (const ExportFormatInfo& format : ExportFormats()) {
    if (std::ranges::count(format.extensions, extension) > 0) return format.name;
  }
  return "";
}

std::vector<std::string> ExportFormatNames() {
  const std::vector<ExportFormatInfo> formats = ExportFormats();
  std::vector<std::string> names(formats.size());
  std::ranges::transform(formats, names.begin(), &ExportFormatInfo::name);
  return names;
}

Status ForEachLine(std::string_view name, ByteSource& file, Visitor<std::string_view> visit) {
  const Limits limits;
  Diagnostics diagnostics({});
  diagnostics.BeginFile(name);
  DecodedSource content(file, diagnostics, limits);
  WEFT_TRY(content.Open().status());
  LineReader lines(content, diagnostics, limits);
  for (std::string_view line;;) {
    WEFT_ASSIGN(const bool more, lines.Next(line));
    if (!more) return content.Close();
    if (const Status visited = visit(line); !visited.ok())
      return visited.WithContext(diagnostics.Describe(diagnostics.here()));
  }
}

}  // namespace weft::embedded
