// Errors as values. Nothing in the engine throws.
#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <type_traits>
#include <utility>

namespace weft {

enum class Code : uint8_t {
  kOk,
  kInvalidInput,  // A file or request is wrong.
  kNotFound,
  kAlreadyExists,
  kOutOfRange,
  kUnsupported,    // Well formed, but not something that this graph or version can do.
  kLimitExceeded,  // A configured limit, or a full disk.
  kCancelled,
  kDataLoss,  // Stored bytes are damaged.
  kIoError,
};

// Success, or a code with a message for the user. Success costs one null pointer.
class [[nodiscard]] Status {
 public:
  Status() = default;
  Status(Code code, std::string message);

  static Status InvalidInput(std::string message);
  static Status NotFound(std::string message);
  static Status AlreadyExists(std::string message);
  static Status OutOfRange(std::string message);
  static Status Unsupported(std::string message);
  static Status LimitExceeded(std::string message);
  static Status Cancelled(std::string message);
  static Status DataLoss(std::string message);
  static Status IoError(std::string message);
  // "`action`: <description of error>". A full disk is kLimitExceeded.
  static Status FromErrno(std::string_view action, int error);

  bool ok() const { return error_ == nullptr; }
  Code code() const { return ok() ? Code::kOk : error_->code; }
  std::string_view message() const { return ok() ? std::string_view() : error_->message; }

  // The same error with "`context`: " in front. Success stays success.
  Status WithContext(std::string_view context) const;

 private:
  struct Error {
    Code code;
    std::string message;
  };
  std::shared_ptr<const Error> error_;
};

// A value, or the error that prevented it. Reading the value of a failure is undefined.
template <typename T>
class [[nodiscard]] Result {
 public:
  Result(Status failure) : status_(std::move(failure)) {}
  template <typename U = T>
    requires(std::is_convertible_v<U, T> && !std::is_same_v<std::remove_cvref_t<U>, Result>)
  Result(U&& value) : value_(std::in_place, std::forward<U>(value)) {}

  bool ok() const { return value_.has_value(); }
  const Status& status() const { return status_; }

  T& operator*() & { return *value_; }
  const T& operator*() const& { return *value_; }
  T&& operator*() && { return *std::move(value_); }
  T* operator->() { return &*value_; }
  const T* operator->() const { return &*value_; }

 private:
  Status status_;
  std::optional<T> value_;
};

}  // namespace weft

// Returns from the enclosing function if the Status `expression` is an error.
#define WEFT_TRY(expression)                                           \
  do {                                                                 \
    if (::weft::Status tried = (expression); !tried.ok()) [[unlikely]] \
      return tried;                                                    \
  } while (false)

// Moves the value of the Result `expression` into `target`, which may be a declaration, or returns
// its error.
#define WEFT_ASSIGN(target, ...) WEFT_ASSIGN_VIA(WEFT_JOIN(result_, __LINE__), target, __VA_ARGS__)

// NOLINTBEGIN(bugprone-macro-parentheses): `target` may be a declaration.
#define WEFT_ASSIGN_VIA(result, target, ...) \
  auto result = (__VA_ARGS__);               \
  if (!result.ok()) [[unlikely]]             \
    return result.status();                  \
  target = *std::move(result)
// NOLINTEND(bugprone-macro-parentheses)
#define WEFT_JOIN(a, b) WEFT_JOIN_EXPANDED(a, b)
#define WEFT_JOIN_EXPANDED(a, b) a##b
