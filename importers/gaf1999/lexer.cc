#include "importers/gaf1999/lexer.h"

#include <fmt/core.h>

#include <algorithm>
#include <optional>
#include <utility>

#include "storage/model/handle.h"
#include "storage/model/text.h"

namespace weft::gaf {
namespace {

constexpr size_t kLookahead = size_t{16} << 10;

bool IsBlank(char letter) { return letter == ' ' || letter == '\t'; }

bool EndsWord(char letter) {
  return IsBlank(letter) || letter == '(' || letter == ')' || letter == ',' || letter == '<' ||
         letter == '>';
}

std::string_view FirstWord(std::string_view text) {
  return text.substr(0, std::find_if(text.begin(), text.end(), EndsWord) - text.begin());
}

}  // namespace

bool Lexer::NextPart(LineReader::Part& part) {
  if (!status_.ok()) return false;
  const Result<bool> more = lines_.NextPart(part);
  if (!more.ok()) status_ = more.status();
  const bool found = more.ok() && *more;
  line_complete_ = !found || part.last;
  return found;
}

void Lexer::Refill() {
  std::string text(rest_);
  if (LineReader::Part part; NextPart(part)) text += part.text;
  joined_ = std::move(text);
  rest_ = joined_;
}

std::string_view Lexer::PeekOnLine() {
  while (true) {
    while (!rest_.empty() && IsBlank(rest_.front())) rest_.remove_prefix(1);
    if (line_complete_ || rest_.size() >= kLookahead) return rest_;
    Refill();
  }
}

std::string_view Lexer::Peek() {
  for (LineReader::Part part; PeekOnLine().empty() && NextPart(part);) rest_ = part.text;
  return rest_;
}

bool Lexer::Take(std::string_view text) {
  if (!Peek().starts_with(text)) return false;
  Advance(text.size());
  return true;
}

std::string Lexer::TakeLine() {
  std::string line(std::exchange(rest_, {}));
  for (LineReader::Part part; !line_complete_ && NextPart(part);) {
    line += part.text;
    status_ = Check(limits_.line_bytes, line.size());
  }
  line_complete_ = true;
  return line;
}

std::string_view Lexer::PeekKey() {
  return Peek().starts_with('<') ? FirstWord(rest_.substr(1)) : std::string_view();
}

Result<std::string> Lexer::TakeKey() {
  Advance(1 + PeekKey().size());
  std::string type;
  if (PeekOnLine().starts_with('(')) {
    const size_t end = rest_.find_first_of(" \t()<>", 1);
    if (end == std::string_view::npos || rest_[end] != ')' || end == 1)
      return Unexpected("a type in parentheses, without blanks or brackets");
    type = rest_.substr(1, end - 1);
    if (!IsUtf8(type)) return diagnostics_.Error("the type \"{}\" is not UTF-8", Excerpt(type));
    Advance(end + 1);
  }
  if (!PeekOnLine().starts_with('>')) return diagnostics_.Error("a key lacks its \">\"");
  Advance(1);
  return type;
}

Status Lexer::ExpectKey(std::string_view name) {
  if (PeekKey() != name) return Unexpected(fmt::format("<{}>", name));
  WEFT_ASSIGN(const std::string type, TakeKey());
  return type.empty() ? Status() : diagnostics_.Error("<{}> takes no type", name);
}

std::string_view Lexer::PeekWord() { return FirstWord(Peek()); }

Result<int64_t> Lexer::TakeInteger(std::string_view what) {
  constexpr auto kMax = static_cast<int64_t>(kMaxCoordinate);
  const std::string_view word = PeekWord();
  const std::optional<int64_t> number = ParseSigned(word);
  if (!number) return Unexpected(what);
  if (*number >= kMax || *number <= -kMax) return diagnostics_.Error("{} is too large", *number);
  Advance(word.size());
  return *number;
}

Result<uint64_t> Lexer::TakeCount(std::string_view what) {
  if (Peek().starts_with('-')) return Unexpected(what);
  WEFT_ASSIGN(const int64_t number, TakeInteger(what));
  return static_cast<uint64_t>(number);
}

Result<double> Lexer::TakeReal(std::string_view what) {
  const std::string_view word = PeekWord();
  const std::optional<double> number = ParseReal(word);
  if (!number) return Unexpected(what);
  Advance(word.size());
  return *number;
}

Status Lexer::Expect(std::string_view text) {
  return Take(text) ? Status() : Unexpected(fmt::format("\"{}\"", text));
}

Status Lexer::Unexpected(std::string_view what) {
  if (Peek().empty()) return diagnostics_.Error("expected {}, but the file ends", what);
  return diagnostics_.Error("expected {}, found \"{}\"", what, Excerpt(rest_, 40));
}

Status Lexer::Check(const Limit& limit, uint64_t amount) const {
  const Status status = limit.Check(amount);
  return status.ok() ? Status() : status.WithContext(diagnostics_.Describe(diagnostics_.here()));
}

}  // namespace weft::gaf
