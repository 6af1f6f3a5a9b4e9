// What the header of a SAM or BAM file says.
#pragma once

#include <absl/container/flat_hash_map.h>

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

#include "importers/importer.h"

namespace weft::sam {

class InputHeader {
 public:
  struct Sequence {
    std::string name;
    uint64_t length;
    bool circular = false;
  };

  explicit InputHeader(const ImportContext& context) : context_(context) {}

  // Takes a line that starts with '@'. BAM lists its references after its @SQ lines.
  Status ReadLine(std::string_view line, bool binary);
  Status AddReference(std::string_view name, uint64_t length);
  // Makes a segment of each reference that no read or other file has defined.
  Status DefineReferences() const;

  const std::vector<Sequence>& references() const { return references_; }
  const Sequence* FindReference(std::string_view name) const;
  // The movie of a PacBio read group, or null.
  const std::string* FindMovie(std::string_view read_group) const;

 private:
  Status AddNote(std::string_view line, const std::vector<std::string_view>& fields) const;
  Status NoteReference(Sequence& reference);

  const ImportContext& context_;
  std::vector<Sequence> references_;
  absl::flat_hash_map<std::string, size_t> reference_indexes_;
  // The further fields of @SQ lines, until their references are added.
  absl::flat_hash_map<std::string, std::string> descriptions_;
  absl::flat_hash_map<std::string, std::string> movies_;
};

}  // namespace weft::sam
