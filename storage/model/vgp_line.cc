#include "storage/model/vgp_line.h"

#include <fmt/core.h>

#include <algorithm>
#include <charconv>

#include "storage/model/handle.h"
#include "storage/model/text.h"

namespace weft::vgp {
namespace {

class FieldScanner {
 public:
  explicit FieldScanner(std::string_view text) : rest_(text) {}

  std::string_view rest() const { return rest_; }

  std::string_view Token() {
    rest_ = SkipBlanks(rest_);
    return Take(static_cast<size_t>(std::ranges::find_if(rest_, IsBlank) - rest_.begin()));
  }

  Status Read(char kind, Field& field) {
    if (kind == 's') return ReadString(field);
    if (kind == 'I' || kind == 'R' || kind == 'S') return ReadList(kind, field);
    return ReadScalar(kind, field);
  }

 private:
  std::string_view Take(size_t size) {
    const std::string_view taken = rest_.substr(0, size);
    rest_.remove_prefix(size);
    return taken;
  }

  static Status Expected(std::string_view what, std::string_view found) {
    return Status::InvalidInput(
        found.empty() ? fmt::format("the line ends where {} should follow", what)
                      : fmt::format("expected {}, but found \"{}\"", what, Excerpt(found)));
  }

  Status ReadScalar(char kind, Field& field) {
    constexpr auto kLargest = static_cast<int64_t>(kMaxCoordinate / 4);
    field.text = Token();
    if (kind == 'c') return field.text.size() == 1 ? Status() : Expected("a character", field.text);
    if (kind == 'r') return ParseReal(field.text) ? Status() : Expected("a number", field.text);
    const std::optional<int64_t> number = ParseSigned(field.text);
    if (!number) return Expected("an integer", field.text);
    if (*number > kLargest || *number < -kLargest)
      return Status::InvalidInput(fmt::format("the number {} is too large", *number));
    field.number = *number;
    return {};
  }

  Status ReadCount(Field& field) {
    WEFT_TRY(ReadScalar('i', field));
    return field.number >= 0 ? Status() : Expected("a count", field.text);
  }

  Status ReadString(Field& field) {
    WEFT_TRY(ReadCount(field));
    field.text = {};
    if (field.number == 0) {
      // The separator of an empty string is optional.
      if (rest_.size() > 1 && rest_.front() == ' ' && IsBlank(rest_[1])) Take(1);
      return {};
    }
    if (!rest_.empty()) Take(1);
    if (rest_.size() < field.size()) {
      return Status::InvalidInput(fmt::format(
          "a string of {} characters is announced, but {} follow", field.number, rest_.size()));
    }
    field.text = Take(field.size());
    if (rest_.empty() || IsBlank(rest_.front())) return {};
    return Status::InvalidInput(
        fmt::format("a string of {} characters is announced, but more follow: \"{}\"", field.number,
                    Excerpt(rest_, 20)));
  }

  Status ReadList(char kind, Field& field) {
    WEFT_TRY(ReadCount(field));
    const std::string_view start = rest_;
    Field item;
    for (int64_t count = 0; count < field.number; ++count) {
      if (SkipBlanks(rest_).empty()) {
        return Status::InvalidInput(
            fmt::format("a list of {} values is announced, but {} follow", field.number, count));
      }
      WEFT_TRY(kind == 'S' ? ReadString(item) : ReadScalar(kind == 'I' ? 'i' : 'r', item));
    }
    field.text = SkipBlanks(start.substr(0, start.size() - rest_.size()));
    return {};
  }

  std::string_view rest_;
};

template <typename Value>
std::vector<Value> ListValues(const Field& list, std::optional<Value> (*parse)(std::string_view)) {
  FieldScanner scanner(list.text);
  std::vector<Value> values(list.size());
  for (Value& value : values) value = parse(scanner.Token()).value_or(0);
  return values;
}

bool IsWordOf(std::string_view words, std::string_view word) {
  std::vector<std::string_view> all;
  SplitWords(words, all);
  return std::ranges::find(all, word) != all.end();
}

std::string DecodePercents(std::string_view text) {
  std::string decoded;
  for (size_t at = 0; at < text.size(); ++at) {
    const char* digits = text.data() + at + 1;
    unsigned byte = 0;
    const bool escape = text[at] == '%' && at + 2 < text.size() &&
                        std::from_chars(digits, digits + 2, byte, 16).ptr == digits + 2;
    decoded += escape ? static_cast<char>(byte) : text[at];
    at += escape ? 2 : 0;
  }
  return decoded;
}

}  // namespace

double Field::Real() const { return ParseReal(text).value_or(0); }
std::vector<int64_t> Field::Integers() const { return ListValues(*this, ParseSigned); }
std::vector<double> Field::Reals() const { return ListValues(*this, ParseReal); }

std::vector<std::string_view> Field::Strings() const {
  FieldScanner scanner(text);
  std::vector<std::string_view> strings;
  for (Field item; strings.size() < size() && scanner.Read('s', item).ok();)
    strings.push_back(item.text);
  return strings;
}

Status Fields::Parse(std::string_view text, std::string_view signature) {
  values.assign(signature.size(), {});
  list_size.reset();
  if (!text.empty() && !IsBlank(text.front()))
    return Status::InvalidInput("a blank must follow the line's first character");
  FieldScanner scanner(text);
  for (size_t index = 0; index < signature.size(); ++index) {
    const char kind = signature[index];
    WEFT_TRY(scanner.Read(kind, values[index]));
    if (kind != 'i' && kind != 'r' && kind != 'c') list_size = values[index].size();
  }
  free_text = scanner.rest();
  written = SkipBlanks(text.substr(0, text.size() - free_text.size()));
  return {};
}

std::string_view SkipBlanks(std::string_view text) {
  while (!text.empty() && IsBlank(text.front())) text.remove_prefix(1);
  return text;
}

std::string Counted(std::string_view text) {
  std::string field = text.empty() ? "0" : fmt::format("{} {}", text.size(), text);
  std::ranges::replace_if(field, [](char letter) { return letter == '\n' || letter == '\r'; }, ' ');
  return field;
}

FreeText::FreeText(std::string_view text, std::string_view keys) {
  std::vector<std::string_view> tags;
  for (size_t tab = text.rfind('\t'); tab != std::string_view::npos; tab = text.rfind('\t')) {
    const std::string_view field = text.substr(tab + 1);
    const size_t equals = field.find('=');
    if (IsValidTag(field)) {
      tags.push_back(text.substr(tab));
    } else if (equals != std::string_view::npos && IsWordOf(keys, field.substr(0, equals))) {
      notes_.emplace_back(field.substr(0, equals), DecodePercents(field.substr(equals + 1)));
    } else if (!Trim(field).empty()) {
      break;
    }
    text = text.substr(0, tab);
  }
  comment_ = Trim(text);
  for (auto tag = tags.rbegin(); tag != tags.rend(); ++tag) tags_ += *tag;
}

const std::string* FreeText::Find(std::string_view key) const {
  for (const auto& [known, value] : notes_) {
    if (known == key) return &value;
  }
  return nullptr;
}

bool FreeText::Says(std::string_view key, std::string_view value) const {
  const std::string* found = Find(key);
  return found != nullptr && *found == value;
}

void FreeText::AddTo(Attributes& attributes) const {
  if (!comment_.empty()) AddAttribute(attributes, kComment, "Z", comment_);
  if (!tags_.empty()) ParseTagText(tags_, attributes);
}

void FreeText::AppendNote(std::string_view key, std::string_view value, std::string& text) {
  text.append("\t").append(key).append("=");
  for (const char letter : value) {
    const auto byte = static_cast<unsigned char>(letter);
    if (byte <= ' ' || letter == '%') {
      text += fmt::format("%{:02X}", byte);
    } else {
      text += letter;
    }
  }
}

}  // namespace weft::vgp
