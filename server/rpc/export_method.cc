#include <algorithm>
#include <cstdint>
#include <string>
#include <string_view>

#include "server/export/export.h"
#include "server/export/registry.h"
#include "server/query/select/region.h"
#include "server/rpc/methods.h"
#include "server/rpc/row_stream.h"
#include "weft/v1/transfer.pb.h"

namespace weft::rpc {
namespace {

// Holds a short last part back, so that a small export is one message with its summary.
class PartStream final : public Destination {
 public:
  explicit PartStream(Call& call) : call_(call) {}

  Status BeginFile(std::string_view suffix) override { return BeginRegionFile(0, suffix); }

  Status BeginRegionFile(uint64_t region, std::string_view suffix) {
    v1::ExportFile& file = *batch_.add_parts()->mutable_file();
    file.set_region(region);
    file.mutable_suffix()->assign(suffix);
    return Added(0);
  }

  Status Write(std::string& bytes) override {
    const size_t size = bytes.size();
    batch_.add_parts()->mutable_data()->swap(bytes);
    return Added(size);
  }

  Status Finish(const v1::Summary& summary) {
    *batch_.mutable_summary() = summary;
    return call_.WriteLast(batch_);
  }

 private:
  Status Added(size_t bytes) {
    constexpr size_t kPartBytes = 1024;  // Keeps the parts, and the buffers that they hold, few.
    bytes_ += bytes + kPartBytes;
    if (bytes_ < kBatchBytes) return {};
    const Status sent = call_.Write(batch_);
    batch_.Clear();
    bytes_ = 0;
    return sent;
  }

  Call& call_;
  v1::ExportResponse batch_;
  size_t bytes_ = 0;
};

// Adds `added` to the entry of its kind, or to the list.
template <typename Entry>
void AddByKind(const Entry& added, google::protobuf::RepeatedPtrField<Entry>& list) {
  const auto found = std::find_if(list.begin(), list.end(),
                                  [&](const Entry& entry) { return entry.kind() == added.kind(); });
  if (found == list.end()) {
    *list.Add() = added;
  } else {
    found->set_count(found->count() + added.count());
  }
}

void AddSummary(const v1::Summary& part, v1::Summary& total) {
  for (const v1::Warning& warning : part.warnings()) AddByKind(warning, *total.mutable_warnings());
  for (const v1::Loss& loss : part.losses()) AddByKind(loss, *total.mutable_losses());
  const google::protobuf::Reflection& fields = *v1::Counts::GetReflection();
  for (int index = 0; index < v1::Counts::descriptor()->field_count(); ++index) {
    const google::protobuf::FieldDescriptor* field = v1::Counts::descriptor()->field(index);
    const uint64_t sum =
        fields.GetUInt64(total.counts(), field) + fields.GetUInt64(part.counts(), field);
    fields.SetUInt64(total.mutable_counts(), field, sum);
  }
}

// Empty for an unknown format, which Export then refuses.
std::string UsualExtension(const Graph& graph, std::string_view format) {
  if (format.empty()) format = DefaultExportFormat(graph.info().source_format());
  for (const ExportFormatInfo& known : ExportFormats())
    if (known.name == format) return known.extensions.front();
  return "";
}

// Finds every mistake in the request before any file is begun.
Status CheckSplit(QueryContext& context, const v1::ExportRequest& request) {
  const v1::Selection& selection = request.selection();
  if (selection.regions().empty() || !selection.segments().empty() || !selection.group().empty())
    return Status::InvalidInput("a split export takes regions, and no segments or group");
  if (!request.options().file_prefix().empty())
    return Status::InvalidInput("a split export has one file for each region, so takes no prefix");
  RegionResolver resolver(context);
  for (const v1::Region& region : selection.regions()) {
    WEFT_TRY(context.Poll());
    WEFT_TRY(resolver.Resolve(region).status());
  }
  return {};
}

Status ExportEachRegion(Call& call, QueryContext& context, v1::ExportRequest& request,
                        PartStream& stream) {
  WEFT_TRY(CheckSplit(context, request));
  const std::string suffix = UsualExtension(context.graph(), request.options().format());
  v1::Selection& selection = *request.mutable_selection();
  google::protobuf::RepeatedPtrField<v1::Region> regions;
  regions.Swap(selection.mutable_regions());
  v1::Region& only = *selection.add_regions();
  for (int index = 0; index < regions.size(); ++index) {
    only = regions[index];
    QueryContext one(context.graph(), call.limits(), [&call] { return call.Cancelled(); });
    WEFT_TRY(stream.BeginRegionFile(index, suffix));
    WEFT_TRY(Export(one, selection, request.options(), stream));
    AddSummary(one.summary(), context.summary());
  }
  return {};
}

}  // namespace

Status HandleExport(Call& call) {
  v1::ExportRequest request;
  WEFT_TRY(call.Read(request));
  return call.WithGraph(request.graph(), [&](const GraphVersion&, QueryContext& context) {
    PartStream stream(call);
    WEFT_TRY(request.split() ? ExportEachRegion(call, context, request, stream)
                             : Export(context, request.selection(), request.options(), stream));
    return stream.Finish(context.summary());
  });
}

}  // namespace weft::rpc
