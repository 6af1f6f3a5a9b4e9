// The lines of one VGP object, and what turns them into records.
#pragma once

#include <cstdint>
#include <map>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "importers/importer.h"
#include "importers/vgp/header.h"
#include "importers/vgp/numbering.h"
#include "storage/model/attributes.h"
#include "storage/model/vgp_line.h"

namespace weft::vgp {

struct Line {
  const LineType* type = nullptr;
  Location where;
  std::string text;  // After the letter.
  Fields fields;

  Role role() const { return type->role; }
  const Field& operator[](size_t index) const { return fields[index]; }
};

struct Object {
  std::vector<const Line*> lines;

  // The first such line, or null.
  const Line* Find(Role role) const;
  size_t Count(Role role) const;
};

// Where a list can step from one oriented segment to another.
struct Junction {
  Handle from;
  Handle to;
  // From the end of one to the start of the other, and the same for the other strand.
  int64_t distance = 0;
  int64_t distance_back = 0;
  bool jump = false;
  bool binding = false;  // The distance is not that of the edge or gap under it.
};

// The joins at the end of a file that only restate steps of paths, by the index of its source.
using RestatedSteps = std::map<size_t, std::vector<Junction>>;

// What the readers of one file share.
struct OpenFile {
  const ImportContext& context;
  std::string_view name;
  const Header& header;
  RestatedSteps& restated_steps;
  std::string prefix;    // Of generated names.
  uint64_t objects = 0;  // The numbered objects before the current one.

  const Dialect& dialect() const { return header.dialect(); }
  Referrer AsReferrer() const { return {name, context.sink.sources()}; }
  std::string NameOf(uint64_t number) const { return prefix + std::to_string(number); }
  // The name of a match, join or break.
  std::string NameOf(uint64_t number, const FreeText& notes) const;
  // A match, join or list. Its notes count only in a file that Weft translated.
  FreeText NotesOn(const Line& line, std::string_view keys) const;
  // The "<" lines, of which there must be at least one.
  Result<std::vector<Reference>> Needs() const;

  // Adds what the object's lines hold besides their roles: tags, free text and their order.
  Status Describe(const Object& object, const Line& own_line, const FreeText& notes,
                  Attributes& attributes, Hints& hints) const;
  template <typename Record>
  Status Describe(const Object& object, const Line& own_line, const FreeText& notes,
                  Record& record) const {
    return Describe(object, own_line, notes, *record.mutable_attributes(), *record.mutable_hints());
  }
  // For a record that lies between the numbered objects, at the Diagnostics' location.
  void AddPosition(Hints& hints) const;
  // Keeps the numbers that the names do not show.
  void AddNumbers(std::string_view first, int64_t first_number, std::string_view second,
                  int64_t second_number, Hints& hints) const;
};

// Reads the objects of one type of file.
class ObjectReader {
 public:
  virtual ~ObjectReader() = default;

  // Whether a line starts a new object rather than continuing `open`, which may be empty.
  virtual bool Opens(Role role, const Object& open) = 0;
  // How many numbers an object that starts so takes.
  virtual uint64_t Size(Role /*opening*/) const { return 1; }
  // Takes a line that says something about all objects after it.
  virtual Status Prepare(const Line& /*line*/) { return {}; }
  // The Diagnostics are at the object's first line.
  virtual Status Add(const Object& object) = 0;
};

using ReaderResult = Result<std::unique_ptr<ObjectReader>>;

// `file` must outlive each reader.
ReaderResult MakeSequenceReader(const OpenFile& file);
ReaderResult MakeMapReader(const OpenFile& file);
ReaderResult MakeMatchReader(const OpenFile& file);
ReaderResult MakeJoinReader(const OpenFile& file);
ReaderResult MakeListReader(const OpenFile& file);

// Checks bases, and turns those that the file's type does not allow into N.
Status CleanBases(const OpenFile& file, std::string& bases);

}  // namespace weft::vgp
