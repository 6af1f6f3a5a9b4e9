#include "server/query/graph/attribute_values.h"

#include <compare>
#include <optional>
#include <string_view>
#include <vector>

#include "storage/model/text.h"

namespace weft::topology {
namespace {

// False if any item is no number.
template <typename Number, typename List>
bool ParseItems(const std::vector<std::string_view>& items,
                std::optional<Number> (*parse)(std::string_view), List& list) {
  for (const std::string_view item : items) {
    const std::optional<Number> number = parse(item);
    if (!number) return false;
    list.add_values(*number);
  }
  return true;
}

// "c,1,2": a letter for the type of the items, then the items.
v1::AttributeValue ValueOfArray(std::string_view text) {
  std::vector<std::string_view> items;
  Split(text, ',', items);
  const std::string_view type = items.empty() ? "" : items.front();
  if (type.size() != 1 || type.find_first_of("cCsSiIf") != 0) return {};
  items.erase(items.begin());
  v1::AttributeValue value;
  const bool parsed = type == "f" ? ParseItems(items, ParseReal, *value.mutable_reals())
                                  : ParseItems(items, ParseSigned, *value.mutable_integers());
  return parsed ? value : v1::AttributeValue();
}

// Unordered if a number meets something that is none.
std::partial_ordering Compare(const v1::Attribute& attribute, std::string_view other) {
  const v1::AttributeValue value = ValueOf(attribute);
  if (!value.has_integer() && !value.has_real()) return attribute.value() <=> other;
  if (const auto integer = ParseSigned(other); integer && value.has_integer())
    return value.integer() <=> *integer;
  const std::optional<double> real = ParseReal(other);
  if (!real) return std::partial_ordering::unordered;
  return (value.has_real() ? value.real() : static_cast<double>(value.integer())) <=> *real;
}

}  // namespace

v1::AttributeValue ValueOf(const v1::Attribute& attribute) {
  const std::string& type = attribute.type();
  if (type == "B") return ValueOfArray(attribute.value());
  v1::AttributeValue value;
  if (type == "i" || type.empty()) {
    if (const auto integer = ParseSigned(attribute.value())) value.set_integer(*integer);
  }
  // A whole number too large for an integer stays text, so that no digit is lost.
  const bool fractional = attribute.value().find_first_of(".eE") != std::string::npos;
  if (type == "f" || (type.empty() && fractional)) {
    if (const auto real = ParseReal(attribute.value())) value.set_real(*real);
  }
  return value;
}

bool Passes(const Attributes& attributes, const v1::AttributeFilter& filter) {
  const v1::Attribute* attribute = FindAttribute(attributes, filter.name());
  if (attribute == nullptr) return false;
  const std::partial_ordering order = Compare(*attribute, filter.value());
  switch (filter.test()) {
    case v1::AttributeFilter::TEST_EQUAL:
      return std::is_eq(order);
    case v1::AttributeFilter::TEST_NOT_EQUAL:
      return std::is_neq(order);
    case v1::AttributeFilter::TEST_LESS:
      return std::is_lt(order);
    case v1::AttributeFilter::TEST_AT_MOST:
      return std::is_lteq(order);
    case v1::AttributeFilter::TEST_GREATER:
      return std::is_gt(order);
    case v1::AttributeFilter::TEST_AT_LEAST:
      return std::is_gteq(order);
    default:
      return true;
  }
}

}  // namespace weft::topology
