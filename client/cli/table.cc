#include "client/cli/table.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <type_traits>
#include <utility>

#include "storage/model/json_text.h"

namespace weft::cli {
namespace {

bool IsControl(char character) {
  return static_cast<unsigned char>(character) < ' ' || character == '\x7f';
}

void AppendTsvText(std::string_view text, std::string& out) {
  if (std::ranges::none_of(text, IsControl)) {
    out += text.empty() ? "." : text;
    return;
  }
  for (const char character : text) {
    if (const size_t named = std::string_view("\t\n\r").find(character); named != text.npos) {
      out.append({'\\', "tnr"[named]});
    } else if (IsControl(character)) {
      out += fmt::format("\\x{:02x}", static_cast<unsigned char>(character));
    } else {
      out += character;
    }
  }
}

template <typename Number>
void AppendNumber(Number number, std::string& out) {
  if constexpr (std::is_same_v<Number, int64_t> || std::is_same_v<Number, uint64_t>) {
    const fmt::format_int digits(number);
    out.append(digits.data(), digits.size());
  } else {
    out += fmt::to_string(number);
  }
}

template <typename... Lambdas>
struct Overloaded : Lambdas... {
  using Lambdas::operator()...;
};
template <typename... Lambdas>
Overloaded(Lambdas...) -> Overloaded<Lambdas...>;

}  // namespace

void Cell::AppendText(std::string& out) const {
  const auto list = [&](const std::vector<Cell>& items) {
    if (items.empty()) out += '.';
    for (const Cell& item : items) {
      if (&item != items.data()) out += ',';
      item.AppendText(out);
    }
  };
  std::visit(Overloaded{list, [&](std::monostate) { out += '.'; },
                        [&](std::string_view text) { AppendTsvText(text, out); },
                        [&](char letter) { AppendTsvText({&letter, 1}, out); },
                        [&](const Spelled& spelled) { AppendTsvText(spelled.text, out); },
                        [&](auto number) { AppendNumber(number, out); }},
             value_);
}

void Cell::AppendJson(std::string& out) const {
  const auto list = [&](const std::vector<Cell>& items) {
    out += '[';
    for (const Cell& item : items) {
      if (&item != items.data()) out += ',';
      item.AppendJson(out);
    }
    out += ']';
  };
  std::visit(
      Overloaded{list, [&](std::monostate) { out += "null"; },
                 [&](std::string_view text) { AppendJsonString(text, out); },
                 [&](char letter) { AppendJsonString({&letter, 1}, out); },
                 [&](const Spelled& spelled) { out += spelled.json; },
                 [&](double real) { out += std::isfinite(real) ? fmt::to_string(real) : "null"; },
                 [&](auto number) { AppendNumber(number, out); }},
      value_);
}

Table::Table(OutputFile& output, bool json, std::vector<std::string> columns)
    : output_(output), json_(json), columns_(std::move(columns)), header_due_(!json) {}

Status Table::WriteRow(std::span<const Cell> cells) {
  if (cells.size() != columns_.size())
    return Status::IoError("internal error: a row does not fit its table");
  WEFT_TRY(Finish());
  line_ = json_ ? "{" : "";
  for (size_t column = 0; column < cells.size(); ++column) {
    if (column > 0) line_ += json_ ? ',' : '\t';
    if (json_) {
      line_.append("\"").append(columns_[column]).append("\":");
      cells[column].AppendJson(line_);
    } else {
      cells[column].AppendText(line_);
    }
  }
  return output_.Write(line_.append(json_ ? "}\n" : "\n"));
}

Status Table::Finish() {
  if (!std::exchange(header_due_, false)) return {};
  return output_.Write(fmt::format("#{}\n", fmt::join(columns_, "\t")));
}

}  // namespace weft::cli
