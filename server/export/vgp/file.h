// One VGP file. Its header states sizes, so its objects are gone through twice: to count them, and
// to write them.
#pragma once

#include <cstdint>
#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "server/export/writer.h"
#include "storage/model/vgp_dialect.h"
#include "storage/model/vgp_source.h"
#include "storage/model/vgp_tally.h"

namespace weft::vgp {

struct Style {
  Dialect dialect;
  // The file is a source written back, so its records' hints hold. Otherwise it is a translation,
  // which notes in free text what VGP has no field for.
  bool restating = false;
  bool own_letters = false;  // `dialect` is the source's.
  std::string prefix = {};   // Of the names that need not be stated.

  bool IsGenerated(std::string_view name, uint64_t number) const {
    return name.starts_with(prefix) && name.substr(prefix.size()) == std::to_string(number);
  }
};

struct TextLine {
  char letter = 0;
  std::string fields = {};
  std::optional<uint64_t> list_size = {};
  std::string free_text = {};  // With a blank in front.
};

// Lines that lie between the numbered objects.
struct Insert {
  uint64_t objects_before = 0;
  uint64_t rank = 0;                     // Among those at the same place.
  std::optional<uint64_t> members = {};  // For a group.
  std::vector<TextLine> lines = {};
};

class Pass;

struct File {
  Style style;
  std::string suffix;
  std::vector<std::string> opening = {};  // The version line, and any subtype and schema.
  std::vector<Reference> references = {};
  std::vector<std::string> closing = {};  // Header lines after the provenance.
  std::vector<v1::Note> steps = {};
  bool listed_steps = false;  // "! 4 ...", as ONEcode has it.
  std::vector<Insert> inserts = {};
  std::function<Status(Pass&)> write_objects = {};
};

class Pass {
 public:
  // Only the writing pass has an output. The inserts must be sorted.
  Pass(const ExportJob& job, const File& file, Output* output)
      : job_(job), file_(file), output_(output) {}

  const ExportJob& job() const { return job_; }
  const Style& style() const { return file_.style; }
  Output* output() const { return output_; }
  Tally& tally() { return tally_; }

  // Call before the lines of each numbered object. Gives its number.
  Result<uint64_t> BeginObject();
  void Put(const TextLine& line);
  void Put(const std::vector<TextLine>& lines);
  Status Finish();

 private:
  void PutInserts(uint64_t objects_before);

  const ExportJob& job_;
  const File& file_;
  Output* output_;
  Tally tally_;
  uint64_t objects_ = 0;
  uint64_t group_end_ = 0;
  size_t next_insert_ = 0;
};

// Adds the export's own provenance step.
Status WriteFile(const ExportJob& job, File& file);

}  // namespace weft::vgp
