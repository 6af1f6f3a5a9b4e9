// The tokens of a GAF file, read in bounded memory however long its lines are.
#pragma once

#include <cstdint>
#include <string>
#include <string_view>

#include "importers/io/line_reader.h"
#include "storage/model/diagnostics.h"
#include "storage/model/status.h"

namespace weft::gaf {

// A failure to read looks like the end of the file; status() then holds it. Views are valid until
// the next call.
class Lexer {
 public:
  Lexer(LineReader& lines, Diagnostics& diagnostics, const Limits& limits)
      : lines_(lines), diagnostics_(diagnostics), limits_(limits) {}

  const Status& status() const { return status_; }

  // Moves to the next token and gives the text from there on: the rest of the line, or enough of it
  // for any token. Empty at the end of the file.
  std::string_view Peek();
  // The same without leaving the line.
  std::string_view PeekOnLine();
  void Advance(size_t bytes) { rest_.remove_prefix(bytes); }
  // Takes `text` if the next token starts with it.
  bool Take(std::string_view text);
  // Takes all that is left of the line.
  std::string TakeLine();

  // The name of the key that comes next, such as "contig" or "/contig". Empty for any other token.
  std::string_view PeekKey();
  // Takes that key, and gives its type.
  Result<std::string> TakeKey();
  // Takes a key that has no type.
  Status ExpectKey(std::string_view name);

  // Words end at a blank, a bracket or a comma.
  std::string_view PeekWord();
  // Each fails unless the next word is such a number, and names `what` was expected.
  Result<int64_t> TakeInteger(std::string_view what);
  Result<uint64_t> TakeCount(std::string_view what);
  Result<double> TakeReal(std::string_view what);
  Status Expect(std::string_view text);

  // The error "expected `what`, found ...".
  Status Unexpected(std::string_view what);
  // Fails, naming the line, if `amount` exceeds the limit.
  Status Check(const Limit& limit, uint64_t amount) const;

 private:
  bool NextPart(LineReader::Part& part);
  void Refill();

  LineReader& lines_;
  Diagnostics& diagnostics_;
  const Limits& limits_;
  Status status_;
  std::string_view rest_;
  bool line_complete_ = true;
  std::string joined_;  // Holds `rest_` where it spans two parts of a line.
};

}  // namespace weft::gaf
