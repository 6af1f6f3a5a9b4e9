#include "server/query/select/near_names.h"

#include <fmt/core.h>

#include <algorithm>
#include <utility>

#include "storage/model/text.h"

namespace weft {
namespace {

// Appends up to `count` distinct names, from the first that does not sort before `from`.
Status AppendNamesFrom(Cursor& cursor, NameSpace space, std::string from, size_t count,
                       std::vector<std::string>& names) {
  const std::string head = RecordNamePrefix(space, "");
  const size_t overhead = RecordNameKey(space, "", 0).size();
  const std::string_view family_and_space = std::string_view(head).substr(0, 2);
  from = RecordNamePrefix(space, from);
  for (; count > 0; --count) {
    WEFT_ASSIGN(const bool found, cursor.Seek(from));
    if (!found || !cursor.key().starts_with(family_and_space) || cursor.key().size() < overhead)
      break;
    names.emplace_back(cursor.key().substr(head.size(), cursor.key().size() - overhead));
    from = RecordNameKey(space, names.back(), UINT64_MAX);
  }
  return {};
}

}  // namespace

// Names sort by length, then text. So after the first few hundred, which are all that most graphs
// have, this looks among names of about the same length that start as `text` does.
Result<std::vector<std::string>> NamesNear(const Graph& graph, NameSpace space,
                                           std::string_view text) {
  constexpr size_t kFirstNames = 500;
  constexpr size_t kNamesEachProbe = 12;
  constexpr size_t kLengthSlack = 3;
  std::vector<std::string> names;
  Cursor cursor = graph.store().NewCursor();
  WEFT_TRY(AppendNamesFrom(cursor, space, "", kFirstNames, names));
  if (names.size() < kFirstNames) return names;
  const size_t shortest = text.size() - std::min(text.size(), kLengthSlack);
  for (size_t length = shortest; length <= text.size() + kLengthSlack; ++length) {
    for (size_t quarters = 1; quarters <= 4; ++quarters) {
      std::string probe(text.substr(0, (text.size() - 1) * quarters / 4));
      probe.resize(length);
      WEFT_TRY(AppendNamesFrom(cursor, space, std::move(probe), kNamesEachProbe, names));
    }
  }
  return names;
}

Status UnknownName(std::string_view what, std::string_view name,
                   std::vector<std::string> candidates) {
  std::ranges::sort(candidates);
  candidates.erase(std::unique(candidates.begin(), candidates.end()), candidates.end());
  const std::vector<std::string> nearest = NearestNames(name, std::move(candidates));
  return Status::NotFound(fmt::format(
      "no {} is named \"{}\"; {}", what, Excerpt(name),
      nearest.empty() ? "the graph has none" : "did you mean " + QuotedList(nearest) + "?"));
}

Status UnknownName(const Graph& graph, NameSpace space, std::string_view what,
                   std::string_view name) {
  WEFT_ASSIGN(std::vector<std::string> candidates, NamesNear(graph, space, name));
  return UnknownName(what, name, std::move(candidates));
}

std::string QuotedList(const std::vector<std::string>& names) {
  constexpr size_t kListed = 8;
  std::string list;
  for (size_t i = 0; i < std::min(names.size(), kListed); ++i)
    list += fmt::format("{}\"{}\"", i == 0 ? "" : ", ", Excerpt(names[i]));
  if (names.size() > kListed) list += fmt::format(" and {} more", names.size() - kListed);
  return list;
}

}  // namespace weft
