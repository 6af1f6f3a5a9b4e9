// The objects of other files, by the numbers that a VGP file uses for them.
#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "importers/importer.h"
#include "storage/model/vgp_source.h"

namespace weft::vgp {

struct NumberedObject {
  std::optional<uint64_t> record;  // Among those of its kind. Nothing if its file is unavailable.
  std::string name;                // Otherwise: the file's base name, a colon and the number.
};

struct NumberedSegment {
  SegmentId id = 0;
  std::string name;
  std::optional<uint64_t> length;
  bool defined = false;
};

// The file whose "<" lines are being followed.
struct Referrer {
  // The source with that index.
  static Referrer At(std::span<const v1::Source> sources, size_t index) {
    return {sources[index].name(), sources.first(index)};
  }
  // The index of the source that a line names, unless it is unavailable.
  std::optional<size_t> Find(const Reference& reference) const {
    return FindSource(earlier, reference.name, name);
  }

  std::string_view name;
  std::span<const v1::Source> earlier;  // The sources before it.
};

class Numbering {
 public:
  // Numbers the objects of `references` one after the other, from 1. Names only ever bind to the
  // sink's sources.
  static Result<Numbering> Bind(const ImportContext& context, const Referrer& referrer,
                                std::span<const Reference> references, v1::RecordKind kind);

  Result<NumberedObject> At(int64_t number) const;
  // For sequences. One of an unavailable file becomes a placeholder, with any `stated_length`.
  Result<NumberedSegment> SegmentAt(int64_t number, int64_t stated_length = 0) const;

 private:
  struct Part {
    std::string file;
    uint64_t count;
    std::optional<uint64_t> first_record;
  };

  Numbering(const ImportContext& context, v1::RecordKind kind) : context_(&context), kind_(kind) {}

  // Adds a file that is an earlier source or unavailable, after those that it includes.
  Status Add(const Referrer& referrer, const Reference& reference, uint64_t depth);
  Status CheckOrderIsKnown(const v1::Source& source) const;

  const ImportContext* context_;
  v1::RecordKind kind_;
  std::vector<Part> parts_;
  uint64_t count_ = 0;
  uint64_t declared_ = 0;
};

// Fails unless the positions lie on the segment, as far as its length is known.
Status CheckPositions(const Diagnostics& diagnostics, const NumberedSegment& segment, int64_t begin,
                      int64_t end);

}  // namespace weft::vgp
