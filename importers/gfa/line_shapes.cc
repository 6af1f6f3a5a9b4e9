#include "importers/gfa/line_shapes.h"

#include <vector>

#include "storage/model/gfa_syntax.h"
#include "storage/model/text.h"

namespace weft::gfa {
namespace {

constexpr LineShape kShapes[] = {
    {'S', "nv", "a name and a sequence"},
    {'L', "nvnvo", "two segments, each with an orientation, and an overlap"},
    {'W', "nvnvvn", "a sample, a haplotype, a contig, a start, an end and a walk"},
    {'P', "nno", "a name, steps and overlaps"},
    {'H', "", ""},
    {'C', "nvnvvo", "two segments, each with an orientation, a position and an overlap"},
    {'J', "nvnvv", "two segments, each with an orientation, and a distance"},
    {'A', "nvvnvv", ""},
    {'a', "nvnvv", ""},
};

bool IsBlank(char c) { return c == ' ' || c == '\t'; }

// A word that is no tag, and that only spaces part from a tag of text, is more of that text.
bool ContinuesText(std::string_view field, std::string_view gap, std::string_view word) {
  const bool holds_text = StartsLikeTag(field) && field.size() > 4 && field[4] == ':' &&
                          (field[3] == 'Z' || field[3] == 'J');
  const bool is_tag = StartsLikeTag(word) && word.size() > 4 && word[4] == ':';
  return holds_text && !is_tag && gap.find('\t') == std::string_view::npos;
}

}  // namespace

const LineShape* FindShape(std::string_view line) {
  while (!line.empty() && IsBlank(line.front())) line.remove_prefix(1);
  if (line.empty() || (line.size() > 1 && !IsBlank(line[1]))) return nullptr;
  for (const LineShape& shape : kShapes) {
    if (shape.type == line.front()) return &shape;
  }
  return nullptr;
}

bool HasSpacesForTabs(std::string_view line, const LineShape& shape) {
  if (line.front() != shape.type) return true;
  if (line.find(' ') == std::string_view::npos) return false;
  if (line[1] == ' ') return true;
  line.remove_prefix(1);
  for (const char column : shape.columns) {
    if (line.empty()) return column != 'o';
    const std::string_view field = TakeTabbedField(line);
    if (field.find(' ') == std::string_view::npos) continue;
    if (column == 'o' && StartsLikeTag(field)) return false;
    if (column != 'n' || field.front() == ' ' || field.back() == ' ') return true;
    // The steps of a path or walk end its line, or run into its overlaps.
    if (line.empty() && (field.ends_with('*') || field.ends_with('M'))) return true;
  }
  return false;
}

std::string WithTabs(std::string_view line, const LineShape& shape) {
  std::vector<std::string_view> words;
  SplitWords(line, words);
  std::string result(1, shape.type);
  size_t field_start = 0;
  for (size_t i = 1; i < words.size(); ++i) {
    const std::string_view gap(words[i - 1].data() + words[i - 1].size(), words[i].data());
    if (i > shape.columns.size() &&
        ContinuesText(std::string_view(result).substr(field_start), gap, words[i])) {
      result += gap;
    } else {
      result += '\t';
      field_start = result.size();
    }
    result += words[i];
  }
  return result;
}

bool StartsLikeTag(std::string_view text) {
  const auto is_letter = [](char c) { return (c | 0x20) >= 'a' && (c | 0x20) <= 'z'; };
  return text.size() > 2 && is_letter(text[0]) && text[1] != '\t' && text[2] == ':';
}

}  // namespace weft::gfa
