#include "storage/encoding/bytes.h"

#include <algorithm>

namespace weft {

void PutFrontCoded(std::string_view text, std::string_view previous, std::string& out) {
  const auto shared = static_cast<size_t>(std::ranges::mismatch(text, previous).in1 - text.begin());
  PutVarint(shared, out);
  PutSection(text.substr(shared), out);
}

}  // namespace weft
