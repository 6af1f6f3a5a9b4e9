#include "importers/gfa/field_checks.h"

#include "importers/gfa/line_shapes.h"
#include "storage/model/gfa_syntax.h"
#include "storage/model/handle.h"
#include "storage/model/text.h"

namespace weft::gfa {
namespace {

Status CheckTag(Diagnostics& diagnostics, TagChecker& checker, std::string_view field) {
  switch (checker.Check(field)) {
    case TagChecker::Verdict::kMalformed:
      return diagnostics.Deviation("tag-malformed", "\"{}\" is not a valid TAG:TYPE:VALUE field",
                                   Excerpt(field));
    case TagChecker::Verdict::kWrongType:
      return diagnostics.Deviation("tag-wrong-type", "\"{}\" gives a predefined tag another type",
                                   Excerpt(field));
    case TagChecker::Verdict::kRepeated:
      return diagnostics.Deviation("tag-repeated", "the tag {} appears twice", field.substr(0, 2));
    case TagChecker::Verdict::kValid:
      break;
  }
  return {};
}

}  // namespace

Status MissingFields(const Diagnostics& diagnostics, char line_type) {
  return diagnostics.Error("too few fields: {} lines need {}", line_type,
                           FindShape({&line_type, 1})->usage);
}

Status CheckName(Diagnostics& diagnostics, std::string_view what, std::string_view name) {
  if (IsLegalName(name)) return {};
  if (name.empty()) return diagnostics.Error("the {} name is empty", what);
  return diagnostics.Deviation("name-illegal", "GFA does not allow the {} name \"{}\"", what,
                               Excerpt(name));
}

Status CheckTags(Diagnostics& diagnostics, char line_type, std::string_view tags) {
  if (tags.empty()) return {};
  const size_t end = tags.find_last_not_of('\t') + 1;
  if (end < tags.size()) WEFT_TRY(diagnostics.Deviation("trailing-tab", "the line ends in a tab"));
  tags = tags.substr(0, end);
  TagChecker checker(line_type);
  while (!tags.empty()) WEFT_TRY(CheckTag(diagnostics, checker, TakeTabbedField(tags)));
  return {};
}

Result<uint64_t> ReadCoordinate(const Diagnostics& diagnostics, std::string_view what,
                                std::string_view text) {
  const std::optional<uint64_t> number = ParseUnsigned(text);
  if (number && *number < kMaxCoordinate) return *number;
  return diagnostics.Error("the {} \"{}\" is not a whole number from 0 to 2^60", what,
                           Excerpt(text));
}

bool HasOverlapColumn(std::string_view rest) {
  return rest.size() > 1 && rest[1] != '\t' && !StartsLikeTag(rest.substr(1));
}

}  // namespace weft::gfa
