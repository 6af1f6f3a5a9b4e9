// The ids of one kind of object, and the names that their records get.
#pragma once

#include <absl/container/flat_hash_map.h>

#include <cstdint>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "importers/gaf1999/objects.h"
#include "storage/model/attributes.h"
#include "storage/model/diagnostics.h"

namespace weft::gaf {

// An object is named by its symbolic name, or else by its id. Where that is taken, ".id" is added.
class IdSpace {
 public:
  IdSpace(std::string_view kind, Diagnostics& diagnostics)
      : kind_(kind), diagnostics_(diagnostics) {}

  // Enters an object that was stored earlier. One that is not `defined` may be defined now.
  void Restore(uint64_t id, std::string name, bool defined = true);
  // The same for a record with the hints of its header.
  void Restore(uint64_t id, const std::string& name, const Hints& hints, bool defined = true);
  // Keeps the name of a record that has no id from being given out.
  void ReserveName(const std::string& name) { names_[name] = true; }

  // Takes the header's id, and gives the record's name. Fails if the id is taken.
  Result<std::string> Define(const Header& header);
  // The same for an object whose name is not in this name space.
  Status DefineUnnamed(const Header& header);
  // The record's name for an id that is defined. One that has none yet gets it now.
  const std::string& NameLate(const Header& header);
  // Warns that nothing defines `id`, and gives a name to stand for it.
  Result<std::string> AddPlaceholder(uint64_t id, Location where);

  // The record's name, or null if the id is unknown.
  const std::string* Find(uint64_t id) const;
  // Requires that the id is known.
  bool IsDefined(uint64_t id) const { return entries_.at(id).defined; }
  // Warns unless the ids run from 0.
  Status CheckDense();

 private:
  struct Entry {
    std::string name;
    bool defined = false;
  };

  std::string TakeName(std::string name, uint64_t id);
  Status CheckFree(const Header& header);
  void Note(uint64_t id, Location where);

  std::string_view kind_;
  Diagnostics& diagnostics_;
  absl::flat_hash_map<uint64_t, Entry> entries_;
  // Those taken, and whether an object states the name rather than being given it.
  absl::flat_hash_map<std::string, bool> names_;
  uint64_t highest_ = 0;
  Location highest_where_;
};

// Adds what the writer needs in order to repeat the header of a record called `name`.
void AddHeaderHints(const Header& header, std::string_view name, Hints& hints);
void AddScores(const std::vector<Score>& scores, Attributes& attributes);

}  // namespace weft::gaf
