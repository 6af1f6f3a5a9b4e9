#include "storage/catalog/graph_names.h"

#include <fmt/core.h>

#include <algorithm>
#include <utility>

#include "storage/model/text.h"

namespace weft {
namespace {

constexpr size_t kMaxGraphNameBytes = 128;

bool CanStartName(char c) {
  return (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z') || (c >= '0' && c <= '9') || c == '_';
}

bool CanContinueName(char c) { return CanStartName(c) || c == '.' || c == '-' || c == '+'; }

std::string MendedName(std::string_view name) {
  name.remove_prefix(name.rfind('/') + 1);
  std::string mended;
  for (const char c : name.substr(0, kMaxGraphNameBytes)) {
    if (mended.empty() ? CanStartName(c) : CanContinueName(c)) {
      mended += c;
    } else if (!mended.empty() && mended.back() != '_') {
      mended += '_';
    }
  }
  return mended.empty() ? "graph1" : mended;
}

}  // namespace

bool IsGraphName(std::string_view name) {
  return !name.empty() && name.size() <= kMaxGraphNameBytes && CanStartName(name.front()) &&
         std::ranges::all_of(name, CanContinueName);
}

Status CheckGraphName(std::string_view name) {
  if (IsGraphName(name)) return {};
  return Status::InvalidInput(fmt::format(
      "\"{}\" is not a valid graph name; use 1 to {} ASCII letters, digits and _ . + -, starting "
      "with a letter, digit or _, such as \"{}\"",
      Excerpt(name), kMaxGraphNameBytes, MendedName(name)));
}

Status GraphNotFound(std::string_view name, std::vector<std::string> known) {
  if (known.empty()) {
    return Status::NotFound(fmt::format(
        "no graph is named \"{0}\": the store is empty; add it with `weft import {0} FILE`, or "
        "choose another store with --db or --server",
        name));
  }
  std::string offers;
  for (const std::string& near : NearestNames(name, std::move(known)))
    offers += fmt::format("{}\"{}\"", offers.empty() ? "" : " or ", near);
  return Status::NotFound(fmt::format(
      "no graph is named \"{}\"; did you mean {}? `weft list` shows them all", name, offers));
}

Status GraphAlreadyExists(std::string_view name) {
  return Status::AlreadyExists(fmt::format(
      "a graph named \"{}\" already exists; use --replace, --append or another name", name));
}

}  // namespace weft
