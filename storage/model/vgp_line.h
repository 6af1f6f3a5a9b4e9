// The fields of a line of a VGP file, and the free text after them.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "storage/model/attributes.h"
#include "storage/model/status.h"

namespace weft::vgp {

struct Field {
  std::string_view text;  // As written, but without the count of a string or list.
  int64_t number = 0;     // An integer's value, or that count.

  uint64_t size() const { return static_cast<uint64_t>(number); }
  double Real() const;
  std::vector<int64_t> Integers() const;
  std::vector<double> Reals() const;
  std::vector<std::string_view> Strings() const;
};

// Refers to the text that it was parsed from.
struct Fields {
  // `text` follows the line's letter. `signature` has a letter for each field: i, r, c or s for an
  // integer, real, character or string, and I, R or S for a list. An error gives only the cause.
  Status Parse(std::string_view text, std::string_view signature);

  const Field& operator[](size_t index) const { return values[index]; }

  std::vector<Field> values;
  std::optional<uint64_t> list_size;  // Of the last string or list.
  std::string_view written;           // All fields.
  std::string_view free_text;         // With the blanks in front of it.
};

inline bool IsBlank(char letter) { return letter == ' ' || letter == '\t'; }
std::string_view SkipBlanks(std::string_view text);

// A string field. A line end in `text` becomes a space.
std::string Counted(std::string_view text);

// The attribute for the free text of an object's own line.
inline constexpr std::string_view kComment = "CO";
// The same for another of its lines.
inline std::string CommentOn(char letter) { return letter + std::string(".comment"); }

// A comment, then any number of SAM tags and "key=value" notes, each with a tab in front. The notes
// carry what VGP has no field for.
class FreeText {
 public:
  // `keys` are those that mean something on this line, between spaces.
  FreeText(std::string_view text, std::string_view keys);

  const std::string* Find(std::string_view key) const;
  bool Says(std::string_view key, std::string_view value) const;
  // The comment and the tags.
  void AddTo(Attributes& attributes) const;

  static void AppendNote(std::string_view key, std::string_view value, std::string& text);

 private:
  std::string_view comment_;
  std::string tags_;
  std::vector<std::pair<std::string_view, std::string>> notes_;
};

}  // namespace weft::vgp
