#include "storage/remote/keys.h"

#include <absl/strings/ascii.h>
#include <fmt/core.h>

#include <algorithm>
#include <cerrno>
#include <cstdlib>
#include <fstream>
#include <string_view>

#include "storage/model/text.h"

namespace weft::remote {
namespace {

std::string Variable(const char* name) {
  const char* value = std::getenv(name);
  return value == nullptr ? "" : value;
}

void SetKey(const std::string& name, std::string_view value, Keys& keys) {
  if (name == "AWS_ACCESS_KEY_ID") keys.id = value;
  if (name == "AWS_SECRET_ACCESS_KEY") keys.secret = value;
  if (name == "AWS_SESSION_TOKEN") keys.session_token = value;
  if (name == "AWS_REGION" || name == "REGION") keys.region = value;
}

Status ReadKeysFile(const std::string& path, Keys& keys) {
  std::ifstream file(path);
  if (!file.is_open()) return Status::FromErrno("cannot read " + path, errno);
  bool counts = true;
  std::string text;
  for (size_t number = 1; std::getline(file, text); ++number) {
    absl::StripAsciiWhitespace(&text);
    const std::string_view line = text;
    if (line.starts_with('[')) counts = line == "[default]";
    if (!counts || line.empty() || line.find_first_of("[#;") == 0) continue;
    const size_t equals = line.find('=');
    if (equals == std::string_view::npos)
      return Status::InvalidInput(fmt::format("{}:{}: expected NAME = VALUE", path, number));
    SetKey(absl::AsciiStrToUpper(std::string(Trim(line.substr(0, equals)))),
           Trim(line.substr(equals + 1)), keys);
  }
  return {};
}

bool FitsInHeader(std::string_view text) {
  return std::ranges::all_of(text, [](char c) { return c > ' ' && c <= '~'; });
}

}  // namespace

Result<Keys> ReadKeys(const std::string& file) {
  Keys keys{.region = Variable("AWS_REGION")};
  if (file.empty()) {
    for (const char* name : {"AWS_ACCESS_KEY_ID", "AWS_SECRET_ACCESS_KEY", "AWS_SESSION_TOKEN"})
      SetKey(name, Variable(name), keys);
  } else {
    WEFT_TRY(ReadKeysFile(file, keys));
  }
  if (keys.region.empty()) keys.region = "us-east-1";
  if (keys.id.empty() || keys.secret.empty()) {
    return Status::InvalidInput(
        file.empty() ? "the object store needs keys: set AWS_ACCESS_KEY_ID and "
                       "AWS_SECRET_ACCESS_KEY, or give --s3-keys FILE"
                     : file + " must set aws_access_key_id and aws_secret_access_key");
  }
  if (!FitsInHeader(keys.id + keys.session_token + keys.region)) {
    return Status::InvalidInput(
        "the object store's key ID, session token or region holds a space or a control character");
  }
  return keys;
}

}  // namespace weft::remote
