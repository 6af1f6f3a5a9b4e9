#include "server/rpc/tokens.h"

#include <fmt/core.h>
#include <openssl/crypto.h>
#include <openssl/sha.h>

#include <algorithm>

#include "storage/model/text.h"

namespace weft::rpc {

Result<Tokens> Tokens::Parse(std::string_view text, std::string_view file) {
  constexpr std::string_view kByteOrderMark = "\xEF\xBB\xBF";
  if (text.starts_with(kByteOrderMark)) text.remove_prefix(kByteOrderMark.size());
  std::vector<std::string_view> lines;
  std::vector<std::string_view> words;
  Split(text, '\n', lines);
  Tokens tokens;
  for (size_t number = 1; std::string_view line : lines) {
    if (line.ends_with('\r')) line.remove_suffix(1);
    SplitWords(line, words);
    if (!words.empty() && !words[0].starts_with('#'))
      WEFT_TRY(tokens.Add(words, number).WithContext(fmt::format("{}:{}", file, number)));
    ++number;
  }
  if (tokens.entries_.empty()) return Status::InvalidInput(fmt::format("{}: no tokens", file));
  return tokens;
}

Status Tokens::Add(const std::vector<std::string_view>& words, size_t line) {
  constexpr size_t kMinTokenBytes = 16;
  if (words.size() < 2 || words.size() > 3 || (words[0] != "read" && words[0] != "write"))
    return Status::InvalidInput("expected \"read\" or \"write\", a token, and an optional name");
  const std::string_view token = words[1];
  if (token.size() < kMinTokenBytes ||
      !std::ranges::all_of(token, [](char letter) { return letter > ' ' && letter <= '~'; })) {
    return Status::InvalidInput(fmt::format(
        "a token needs {} or more ASCII characters; make one with `openssl rand -hex 24`",
        kMinTokenBytes));
  }
  if (Find(token) != nullptr) return Status::InvalidInput("this token is listed twice");
  const std::string name = words.size() == 3 ? Excerpt(words[2]) : fmt::format("line-{}", line);
  entries_.push_back({DigestOf(token), {name, words[0] == "write" ? Role::kWrite : Role::kRead}});
  return {};
}

const User* Tokens::Find(std::string_view token) const {
  const Digest digest = DigestOf(token);
  const User* found = nullptr;
  for (const Entry& entry : entries_)
    if (CRYPTO_memcmp(entry.digest.data(), digest.data(), digest.size()) == 0) found = &entry.user;
  return found;
}

Tokens::Digest Tokens::DigestOf(std::string_view token) {
  Digest digest{};
  SHA256(reinterpret_cast<const unsigned char*>(token.data()), token.size(), digest.data());
  return digest;
}

}  // namespace weft::rpc
