// Who may do what.
#pragma once

#include <array>
#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

#include "storage/model/status.h"

namespace weft::rpc {

// A role may do all that the ones before it may.
enum class Role : uint8_t { kRead, kWrite };

struct User {
  std::string name;  // For the log.
  Role role = Role::kRead;
};

// Bearer tokens. Only their digests are kept, and no message quotes one. Thread-safe.
class Tokens {
 public:
  // Reads lines of the form "ROLE TOKEN [NAME]", blank lines and "#" comments. `file` is a label.
  static Result<Tokens> Parse(std::string_view text, std::string_view file);

  // The holder of `token`, or null. The time that it takes says nothing about any stored token.
  const User* Find(std::string_view token) const;

 private:
  using Digest = std::array<unsigned char, 32>;
  struct Entry {
    Digest digest;
    User user;
  };

  static Digest DigestOf(std::string_view token);
  Status Add(const std::vector<std::string_view>& words, size_t line);

  std::vector<Entry> entries_;
};

}  // namespace weft::rpc
