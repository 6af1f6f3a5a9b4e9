// Streamed answers, row by row.
#pragma once

#include "client/src/connection.h"
#include "weft/client.h"

namespace weft::client {

inline const auto& RowsOf(const v1::ExportResponse& response) { return response.parts(); }
template <typename Response>
const auto& RowsOf(const Response& response) {
  return response.rows();
}

template <typename Response, typename Row>
Answer ReadRows(const Connection& connection, const char* method,
                const Connection::Message& request, const OnRow<Row>& on_row,
                const CallOptions& options) {
  Response response;
  const auto on_message = [&] {
    for (const Row& row : RowsOf(response))
      if (!on_row(row)) return Connection::Flow::kStop;
    return response.has_summary() ? Connection::Flow::kLast : Connection::Flow::kMore;
  };
  const Status status = connection.Fetch(method, request, response, on_message, options);
  return status.ok() ? Answer{status, response.summary()} : Answer{status};
}

}  // namespace weft::client
