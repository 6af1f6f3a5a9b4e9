// The C++ client of a Weft server. client/examples/ shows it at work.
#pragma once

#include <functional>
#include <memory>
#include <span>
#include <string>

#include "weft/options.h"
#include "weft/query_messages.h"
#include "weft/status.h"
#include "weft/upload.h"
#include "weft/v1/catalog.pb.h"
#include "weft/v1/transfer.pb.h"

namespace grpc {
class Channel;
}

namespace weft::client {

class Connection;

// Takes the rows of an answer in order, on the calling thread. A row is valid only during the
// call. Returning false stops the call, which then fails with kCancelled.
template <typename Row>
using OnRow = std::function<bool(const Row& row)>;

// How a streamed answer ended. Unless it is ok, the rows so far are only a part of the answer.
using Answer = Result<v1::Summary>;

// Safe to call from many threads. Copies are cheap, and share their connections.
//
// A read that loses its server goes on with another, or with the same one once it is back, and
// never repeats a row. If the answer has changed meanwhile, it fails with kAborted. A write is
// never sent twice: if it fails with kUnavailable, it may or may not have taken effect.
class Client {
 public:
  // Has no server, so all its calls fail.
  Client();
  // Checks the options. Servers are not contacted before the first call.
  static Result<Client> Connect(const ConnectOptions& options);
  // Uses a channel of the caller's making, such as an in-process one, without retries.
  static Client FromChannel(std::shared_ptr<grpc::Channel> channel);

  // Stores the files as one graph, or changes nothing. Give FASTA files first, and any file after
  // those that it refers to.
  Answer Import(const v1::ImportHeader& header, std::span<const Upload> files,
                const CallOptions& options = {}) const;
  // Bad files are findings, not a failure.
  Result<v1::ValidateResponse> Validate(const v1::ImportOptions& import_options,
                                        std::span<const Upload> files,
                                        const CallOptions& options = {}) const;
  Answer Export(const v1::ExportRequest& request, const OnRow<v1::ExportPart>& on_part,
                const CallOptions& options = {}) const;

  Answer List(const v1::ListRequest& request, const OnRow<v1::ListRow>& on_row,
              const CallOptions& options = {}) const;
  Status Drop(const std::string& graph, const CallOptions& options = {}) const;
  // Fails with kDataLoss if the graph is damaged.
  Answer Verify(const std::string& graph, const CallOptions& options = {}) const;

  // Include weft/v1/graph_queries.pb.h for these. Its .proto file says what each field means.
  Answer Get(const v1::GetRequest& request, const OnRow<v1::GetRow>& on_row,
             const CallOptions& options = {}) const;
  Answer Stats(const v1::StatsRequest& request, const OnRow<v1::StatsRow>& on_row,
               const CallOptions& options = {}) const;
  Answer Neighbors(const v1::NeighborsRequest& request, const OnRow<v1::NeighborsRow>& on_row,
                   const CallOptions& options = {}) const;
  Answer Components(const v1::ComponentsRequest& request, const OnRow<v1::ComponentsRow>& on_row,
                    const CallOptions& options = {}) const;
  Answer Bubbles(const v1::BubblesRequest& request, const OnRow<v1::BubblesRow>& on_row,
                 const CallOptions& options = {}) const;
  Answer Route(const v1::RouteRequest& request, const OnRow<v1::RouteRow>& on_row,
               const CallOptions& options = {}) const;

  // Include weft/v1/path_queries.pb.h for these. Its .proto file says what each field means.
  Answer Paths(const v1::PathsRequest& request, const OnRow<v1::PathsRow>& on_row,
               const CallOptions& options = {}) const;
  Answer Sequence(const v1::SequenceRequest& request, const OnRow<v1::SequenceRow>& on_row,
                  const CallOptions& options = {}) const;
  Answer Locate(const v1::LocateRequest& request, const OnRow<v1::LocateRow>& on_row,
                const CallOptions& options = {}) const;
  Answer Lift(const v1::LiftRequest& request, const OnRow<v1::LiftRow>& on_row,
              const CallOptions& options = {}) const;
  Answer Depth(const v1::DepthRequest& request, const OnRow<v1::DepthRow>& on_row,
               const CallOptions& options = {}) const;
  Answer Haplotypes(const v1::HaplotypesRequest& request, const OnRow<v1::HaplotypesRow>& on_row,
                    const CallOptions& options = {}) const;
  Answer Match(const v1::MatchRequest& request, const OnRow<v1::MatchRow>& on_row,
               const CallOptions& options = {}) const;

  // Include weft/v1/layout_queries.pb.h for these. Its .proto file says what each field means.
  Answer Layout(const v1::LayoutRequest& request, const OnRow<v1::LayoutRow>& on_row,
                const CallOptions& options = {}) const;

  // Include weft/v1/constraint_queries.pb.h for these. Its .proto file says what each field means.
  Answer Constraints(const v1::ConstraintsRequest& request, const OnRow<v1::ConstraintsRow>& on_row,
                     const CallOptions& options = {}) const;
  Answer Check(const v1::CheckRequest& request, const OnRow<v1::CheckRow>& on_row,
               const CallOptions& options = {}) const;

 private:
  explicit Client(std::shared_ptr<const Connection> connection);

  std::shared_ptr<const Connection> connection_;
};

}  // namespace weft::client
