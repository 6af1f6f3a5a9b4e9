#pragma once

#include <absl/container/flat_hash_map.h>

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "importers/gfa2/text_spool.h"
#include "importers/importer.h"
#include "storage/model/gfa2_syntax.h"
#include "storage/model/visitor.h"

namespace weft::gfa2 {

struct GroupLine {
  Location where;
  Dialect dialect = Dialect::kGfa2;
  std::vector<Range> chunks;  // In the spool. Each holds whole members.
  std::string tags;
  size_t group = 0;
};

// The lines that share a name, or one line without a name.
struct GroupEntry {
  std::string name;
  bool ordered = false;
  std::vector<size_t> lines;
  // Defined by an earlier import or a file of another format. It has lines only if it was an
  // ordered group of GFA 2 or DAF.
  bool stored = false;
  // Only a Path stands for it.
  bool path_only = false;
};

// A member as its line has it.
struct Item {
  std::string_view id;
  std::optional<bool> reverse;  // Stated only by an O line.
};

// The group lines of an import, held until everything that they can name is known.
class GroupTable {
 public:
  GroupTable(const ImportContext& context, TextSpool& spool) : context_(context), spool_(spool) {}

  // `name` is empty for "*".
  Status Add(std::string_view name, bool ordered, GroupLine line);
  // Adds the sink's groups and paths, so that new groups can hold them.
  Status AddStored();

  const std::vector<GroupLine>& lines() const { return lines_; }
  std::vector<GroupEntry>& groups() { return groups_; }
  std::optional<size_t> Find(std::string_view name) const;

  // May be called again from `visit`.
  Status ForEachItem(const GroupLine& line, bool backward, Visitor<const Item&> visit) const;

 private:
  // The stored entry of that name, or null if a new group takes the name.
  Result<GroupEntry*> StoredEntry(const std::string& name, bool ordered);
  Status AddStoredGroup(const v1::Group& group);

  ImportContext context_;
  TextSpool& spool_;
  std::vector<GroupLine> lines_;
  std::vector<GroupEntry> groups_;
  absl::flat_hash_map<std::string, size_t> by_name_;
};

}  // namespace weft::gfa2
