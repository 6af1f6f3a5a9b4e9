// Where writers put bytes.
#pragma once

#include <fmt/core.h>

#include <charconv>
#include <concepts>
#include <cstring>
#include <string>
#include <string_view>

#include "storage/model/status.h"

namespace weft {

// Receives an export's bytes.
class Destination {
 public:
  virtual ~Destination() = default;

  // What follows belongs to the file with this suffix. Never called for an export of one file.
  virtual Status BeginFile(std::string_view suffix) = 0;
  // Takes at most 1 MiB. It may swap `bytes` for any other string, to save a copy.
  virtual Status Write(std::string& bytes) = 0;
};

// A buffer in front of a Destination. Writing never fails: after an error the bytes are dropped and
// status() holds it, so return status() after each record to stop early.
class Output {
 public:
  static constexpr size_t kBufferBytes = size_t{256} << 10;

  explicit Output(Destination& destination) : destination_(destination) {}

  // Writes each part in turn: text, a character or an integer.
  template <typename... Parts>
  void Write(const Parts&... parts) {
    (Put(parts), ...);
  }
  template <typename... Arguments>
  void Print(fmt::format_string<Arguments...> format, Arguments&&... arguments) {
    Put(fmt::format(format, std::forward<Arguments>(arguments)...));
  }

  // For tight loops: gives room for `bytes`, at most kBufferBytes. Commit where the writing ended.
  char* Reserve(size_t bytes) {
    if (buffer_.size() - used_ < bytes) MakeRoom(bytes);
    return buffer_.data() + used_;
  }
  void Commit(const char* end) { used_ = static_cast<size_t>(end - buffer_.data()); }

  Status BeginFile(std::string_view suffix);
  Status Flush();
  const Status& status() const { return status_; }

 private:
  void Put(std::string_view text) {
    if (text.size() > buffer_.size() - used_) return PutLong(text);
    used_ += text.copy(buffer_.data() + used_, text.size());
  }
  void Put(char character) {
    *Reserve(1) = character;
    ++used_;
  }
  template <std::integral Integer>
  void Put(Integer number) {
    constexpr size_t kMaxDigits = 20;
    char* at = Reserve(kMaxDigits);
    Commit(std::to_chars(at, at + kMaxDigits, number).ptr);
  }
  void PutLong(std::string_view text);
  void MakeRoom(size_t bytes);
  void Send();

  Destination& destination_;
  std::string buffer_;
  size_t used_ = 0;
  size_t capacity_ = 0;
  Status status_;
};

}  // namespace weft
