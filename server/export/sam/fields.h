// The fields of a SAM line. What they cannot hold goes to `losses`.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "server/export/writer.h"
#include "storage/model/attributes.h"
#include "storage/model/padding.h"

namespace weft::sam {

// Characters that SAM forbids become %XX.
std::string QueryName(std::string_view name, Losses& losses);
std::string ReferenceName(std::string_view name, Losses& losses);

// The placement's own alignment, or else a gapless one if its sizes allow that. `read_length` is
// absent for a read without bases, which is taken to fit its interval.
std::optional<PlacedBases> BasesOf(const v1::Placement& placement,
                                   std::optional<uint64_t> read_length);
// With soft clips for the rest of the read, or a hard clip if its bases are unknown.
std::string CigarField(const PlacedBases& bases, bool reverse, std::optional<uint64_t> read_length);

// SEQ and QUAL, with a tab between them.
std::string SequenceFields(const v1::Segment& read, bool reverse, Losses& losses);
// The Phred characters of a read, or none.
std::string_view PhredOf(const v1::Segment& read);

// Attributes that hold a column of the SAM record that was imported.
inline constexpr std::string_view kFlagsAttribute = "flags";
inline constexpr std::string_view kMappingQualityAttribute = "mapq";
// Such a column's value, if it is one that the column can hold.
std::optional<unsigned> StatedColumn(const Attributes& attributes, std::string_view name);
// Whether the placement came as a secondary or supplementary record.
bool IsStatedAsFurther(const v1::Placement& placement);

// The type and fields of a note that came as a well-formed header line of SAM; else nothing.
std::vector<std::string_view> HeaderFieldsOf(const v1::Note& note);

// Appends a tab and the attribute. False if it is no valid SAM tag, or `tags` has its name.
bool AppendTag(const v1::Attribute& attribute, std::string& tags);

}  // namespace weft::sam
