// How a FASTQ record was spelled.
#pragma once

#include <string_view>

namespace weft::fastq {

// What was appended to the read's name to tell it from others, such as "/1" or "#2".
inline constexpr std::string_view kSuffixHint = "fastq.suffix";
// The blanks between the name and the description, unless they are one space.
inline constexpr std::string_view kSpacingHint = "fastq.spacing";
// The "+" line repeats the title.
inline constexpr std::string_view kRepeatedTitleHint = "fastq.repeated_title";

}  // namespace weft::fastq
