// The data lines of a VGP file: gathers them into objects, and counts them.
#pragma once

#include <array>
#include <deque>
#include <memory>
#include <string_view>

#include "importers/vgp/group_reader.h"
#include "importers/vgp/object.h"

namespace weft::vgp {

class BodyReader {
 public:
  // `objects` is null for a type of file that only its schema describes.
  BodyReader(OpenFile& file, std::unique_ptr<ObjectReader> objects, LineReader& lines);

  // Reads the line that starts with `part`, to its end.
  Status Read(LineReader::Part part);
  Status Finish();

  const Tally& tally() const { return tally_; }
  // The file has a line that the draft lacks.
  bool beyond_draft() const;

 private:
  Status ReadLine(char letter, const LineType& type, LineReader::Part part);
  Status ReadFields(Line& line, LineReader::Part part);
  // Hands the bases of a long sequence to the sink as they come.
  Status StreamBases(Line& line, LineReader::Part part);
  Status CheckListEnd(const Line& line) const;
  Status Open(Role role);
  Status Close();
  Status ReadLoneLine(const Line& line);

  OpenFile& file_;
  Diagnostics& diagnostics_;
  std::unique_ptr<ObjectReader> objects_;
  LineReader& lines_;
  Tally tally_;
  GroupReader groups_;
  std::deque<Line> storage_;  // The open object's lines. Reused, and never moved.
  Object open_;
  uint64_t open_bytes_ = 0;
  bool open_is_broken_ = false;  // One of its lines could not be read.
};

// Keeps a comment, or a line that means nothing to the model. In the header it has no position.
Status AddLineNote(const ImportContext& context, std::string_view line, const OpenFile* position);

}  // namespace weft::vgp
