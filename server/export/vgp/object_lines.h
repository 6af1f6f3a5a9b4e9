// Puts together the lines of one object.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "server/export/vgp/file.h"
#include "storage/model/attributes.h"

namespace weft::vgp {

class ObjectLines {
 public:
  // `record` must outlive the lines.
  template <typename Record>
  ObjectLines(const ExportJob& job, const Style& style, const Record& record)
      : job_(job),
        style_(style),
        attributes_(record.attributes()),
        hints_(record.hints()),
        taken_(attributes_.size()) {}

  // The first line added is the object's own. The dialect must have the role.
  void Add(Role role, std::string fields, std::optional<uint64_t> list_size = {});
  void Add(TextLine line) { lines_.push_back(std::move(line)); }
  void AddString(Role role, std::string_view text);
  template <typename Values>
  void AddList(Role role, const Values& values) {
    Add(role, ListField(values), values.size());
  }
  void Note(std::string_view key, std::string_view value);
  // The value of an attribute that the caller writes itself, or "0".
  std::string_view Take(std::string_view name);

  // Adds the lines that attributes stand for, puts the other attributes in free text or counts them
  // as lost, and sorts.
  std::vector<TextLine> Finish();
  // The same for a line that stands alone.
  TextLine FinishLine();

  template <typename Values>
  static std::string ListField(const Values& values) {
    std::string text = std::to_string(values.size());
    for (const auto value : values) text.append(" ").append(NumberField(value));
    return text;
  }
  static std::string NumberField(uint64_t number) { return std::to_string(number); }
  static std::string NumberField(double number);

 private:
  void AddTagLine(const LineType& type);
  void AddSchemaLines();
  void AddFreeText();
  bool AddComment(const v1::Attribute& attribute);
  void Sort();

  const ExportJob& job_;
  const Style& style_;
  const Attributes& attributes_;
  const Hints& hints_;
  std::vector<bool> taken_;
  std::vector<TextLine> lines_;
  std::string notes_;
};

// A line that was kept as text.
TextLine ParseKeptLine(const Dialect& dialect, std::string_view line);

}  // namespace weft::vgp
