// Attributes and hints of records, and their form as SAM tags.
#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "weft/v1/model.pb.h"

namespace weft {

using Attributes = google::protobuf::RepeatedPtrField<v1::Attribute>;
using Hints = google::protobuf::RepeatedPtrField<v1::Hint>;

// "Tag text" is the tail of a GFA line: each optional field with a tab in front of it.

// Appends an attribute for each field of tag text. A field that is not shaped "XX:T:value" gets
// no name, so that AppendTagText restores any text exactly.
void ParseTagText(std::string_view tags, Attributes& attributes);
// Appends a tab and the attribute as written. For one that did not come from a tag, check
// IsValidTag first.
void AppendTagText(const v1::Attribute& attribute, std::string& tags);
// The value of the first field of tag text that starts with `prefix`, such as "LN:i:".
std::optional<std::string_view> FindTagValue(std::string_view tags, std::string_view prefix);

// Whether name, type and value obey the GFA specification. Non-ASCII text is allowed.
bool IsValidTag(std::string_view field);
bool IsValidTag(const v1::Attribute& attribute);

// The first with that name, or null.
const v1::Attribute* FindAttribute(const Attributes& attributes, std::string_view name);
v1::Attribute& AddAttribute(Attributes& attributes, std::string_view name, std::string_view type,
                            std::string_view value);

std::optional<std::string_view> FindHint(const Hints& hints, std::string_view key);
void AddHint(Hints& hints, std::string_view key, std::string_view value = {});

}  // namespace weft
