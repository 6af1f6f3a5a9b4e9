#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "importers/gfa2/group_table.h"
#include "importers/gfa2/text_spool.h"
#include "importers/importer.h"

namespace weft::gfa2 {

// A file's E, L, F and G lines, which wait for the segments of all files.
struct HeldLines {
  uint32_t file = 0;
  Dialect dialect = Dialect::kGfa2;
  uint64_t spacing = 0;       // The header's TS, or 0.
  std::vector<Range> chunks;  // In the spool. Each line has its number and a tab in front.
};

// Reads one file. Segments and notes go to the sink at once; the rest is held back.
class FileReader {
 public:
  FileReader(const ImportContext& context, const InputFile& file, TextSpool& spool,
             GroupTable& groups);

  Result<HeldLines> Read();

 private:
  Status ReadLine();
  // Rewrites a line that was typed with spaces or indented.
  Status Tidy();
  Status ReadSegment();
  Status AddSegment(std::string_view name, std::string_view length, uint64_t bases,
                    std::string_view tags);
  Status ReadGroup(std::string_view code);
  Status ReadHeader(std::string_view tags);
  Status ReadOther(std::string_view line);
  Status AddNote(v1::Note::Kind kind, std::string_view text);
  Status Hold(std::string_view line);
  Status FlushHeld();
  // What can be judged only once the dialect is known.
  Status CheckDialectRules();

  // Removes a column that a tab follows from the front of the line.
  Result<std::string> TakeColumn(std::string_view code, std::string_view what);
  // Visits the parts of the column at the front of the line, then gives the text after it.
  Result<std::string> StreamColumn(Visitor<std::string_view> visit);
  // All of the line that is unread.
  Result<std::string_view> Rest();
  // The best guess so far.
  Dialect dialect() const;

  const ImportContext& context_;
  Diagnostics& diagnostics_;
  const InputFile& file_;
  TextSpool& spool_;
  GroupTable& groups_;
  LineReader::Part part_;
  std::string joined_;
  std::vector<std::string_view> fields_;

  std::optional<Dialect> shape_;
  std::optional<std::string> version_;
  Location version_at_;
  std::optional<Location> other_version_at_;
  std::optional<Location> odd_length_at_;  // The first length that is not the sequence's.
  std::optional<Location> odd_bases_at_;   // The first sequence with more than letters.
  std::optional<Location> early_line_at_;  // The first L or P line before the dialect was known.
  HeldLines held_;
  std::string batch_;
};

}  // namespace weft::gfa2
