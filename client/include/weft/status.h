// How a call ended. The library does not throw.
#pragma once

#include <string>
#include <utility>

namespace weft::client {

// The codes of gRPC, with the same numbers. docs/api.md says when each is used.
enum class Code {
  kOk = 0,
  kCancelled = 1,
  kUnknown = 2,
  kInvalidArgument = 3,
  kDeadlineExceeded = 4,
  kNotFound = 5,
  kAlreadyExists = 6,
  kPermissionDenied = 7,
  kResourceExhausted = 8,
  kFailedPrecondition = 9,
  kAborted = 10,
  kOutOfRange = 11,
  kUnimplemented = 12,
  kInternal = 13,
  kUnavailable = 14,
  kDataLoss = 15,
  kUnauthenticated = 16,
};

struct [[nodiscard]] Status {
  Code code = Code::kOk;
  std::string message;  // For people: it names the graph, file, line and cause.

  bool ok() const { return code == Code::kOk; }
};

// A value, or why there is none. After a failure the value is an empty one.
template <typename T>
struct [[nodiscard]] Result {
  Status status;
  T value{};

  bool ok() const { return status.ok(); }
  const T& operator*() const { return value; }
  const T* operator->() const { return &value; }
};

}  // namespace weft::client
