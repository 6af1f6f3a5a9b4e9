// The meaning of a read's attributes.
#pragma once

#include <cstdint>
#include <string_view>
#include <vector>

#include "importers/solid/metadata.h"
#include "storage/model/diagnostics.h"
#include "weft/v1/model.pb.h"

namespace weft::solid {

// An unreadable g or i is an error. Any other unreadable value is a deviation, and is kept as text.
class ReadValues {
 public:
  ReadValues(const Metadata& metadata, Diagnostics& diagnostics)
      : metadata_(metadata), diagnostics_(diagnostics) {}

  // Checks the supplied attributes, and returns the reference index.
  Result<uint64_t> Check(const v1::Placement& read);
  // Checks the number of mismatches, once the attributes are derived.
  Status CheckMismatches(const v1::Placement& read);
  // Sets the bases and qualities of `segment`. Requires that `read` was the last to be checked.
  void Fill(const v1::Placement& read, v1::Segment& segment) const;

 private:
  Status CheckColours(const v1::Placement& read);
  Status CheckValue(const v1::Attribute& attribute);
  Status CheckQualities(const v1::Attribute& attribute);
  Status CheckReferenceColours(const v1::Attribute& attribute);
  Status Expect(bool valid, const v1::Attribute& attribute, std::string_view expected);
  bool AreBases(std::string_view text) const;

  const Metadata& metadata_;
  Diagnostics& diagnostics_;
  size_t length_ = 0;  // Of g.
  std::vector<int64_t> qualities_;
  std::vector<int64_t> hits_;
};

}  // namespace weft::solid
