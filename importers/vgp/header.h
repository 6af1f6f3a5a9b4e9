// The lines of a VGP file that do not start with a letter.
#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "importers/importer.h"
#include "storage/model/vgp_dialect.h"
#include "storage/model/vgp_source.h"
#include "storage/model/vgp_tally.h"

namespace weft::vgp {

class Header {
 public:
  // `dialect` is that of the version line, which is already read.
  Header(const ImportContext& context, v1::Source& source, Dialect dialect)
      : context_(context), source_(source), dialect_(std::move(dialect)) {}

  Status Read(std::string_view line);
  // Compares the size lines with what the file turned out to hold.
  Status CheckSizes(const Tally& tally) const;

  const Dialect& dialect() const { return dialect_; }
  const std::vector<Reference>& references() const { return references_; }
  // From the "=" line.
  const std::optional<std::string>& recognition_site() const { return recognition_site_; }

 private:
  struct StatedSize {
    Location where;
    bool per_group;
    char measure;  // '#', '@' or '+'.
    char letter;
    int64_t value;
  };

  // An error gives only the cause.
  Status ReadFields(std::string_view line);
  Status ReadSize(std::string_view line);
  Status ReadReference(std::string_view line);
  Status ReadRecognitionSite(std::string_view line);
  Status ReadStep(std::string_view text);
  uint64_t ActualSize(const StatedSize& size, const Tally& tally) const;

  const ImportContext& context_;
  v1::Source& source_;
  Dialect dialect_;
  std::vector<StatedSize> sizes_;
  std::vector<Reference> references_;
  std::optional<std::string> recognition_site_;
  uint64_t steps_ = 0;
};

}  // namespace weft::vgp
