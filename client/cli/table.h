// Rows as TSV under a "#" header line, or as one JSON object a line.
#pragma once

#include <concepts>
#include <initializer_list>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <variant>
#include <vector>

#include "client/cli/output_file.h"
#include "storage/model/status.h"

namespace weft::cli {

// One value of a row. It refers to its text, and does not copy it.
class Cell {
 public:
  // A value that the caller has spelled for both outputs. `json` must be valid.
  struct Spelled {
    std::string text;
    std::string json;
  };

  // No value: "." in TSV, null in JSON.
  Cell(std::nullopt_t /*nothing*/ = std::nullopt) {}
  Cell(std::string_view text) : value_(text) {}
  Cell(const std::string& text) : value_(std::string_view(text)) {}
  Cell(const char* text) : value_(std::string_view(text)) {}
  Cell(char letter) : value_(letter) {}
  Cell(bool truth) : value_(truth) {}
  Cell(double number) : value_(number) {}
  template <std::signed_integral Integer>
  Cell(Integer number) : value_(int64_t{number}) {}
  template <std::unsigned_integral Integer>
  Cell(Integer number) : value_(uint64_t{number}) {}
  Cell(Spelled spelled) : value_(std::move(spelled)) {}
  template <typename T>
  Cell(const std::optional<T>& maybe) : Cell(maybe ? Cell(*maybe) : Cell()) {}

  // Texts or numbers: joined by commas in TSV ("." if there are none), an array in JSON.
  template <typename Range>
  static Cell List(const Range& items) {
    Cell list;
    list.value_ = std::vector<Cell>(items.begin(), items.end());
    return list;
  }

  // In TSV, empty text is ".", and tabs, line ends and other control characters are escaped.
  void AppendText(std::string& out) const;
  // In JSON, bytes that are not UTF-8 are read as Latin-1.
  void AppendJson(std::string& out) const;

 private:
  std::variant<std::monostate, std::string_view, char, bool, double, int64_t, uint64_t, Spelled,
               std::vector<Cell>>
      value_;
};

class Table {
 public:
  // Column names are snake_case. `output` must outlive the table.
  Table(OutputFile& output, bool json, std::vector<std::string> columns);

  // Takes one value for each column.
  template <typename... Values>
  Status Row(const Values&... values) {
    const Cell cells[] = {Cell(values)...};
    return WriteRow(cells);
  }
  Status WriteRow(std::span<const Cell> cells);

  // Writes the header, if no row has. A command that fails before its first row prints nothing.
  Status Finish();

 private:
  OutputFile& output_;
  bool json_;
  std::vector<std::string> columns_;
  bool header_due_;
  std::string line_;
};

}  // namespace weft::cli
