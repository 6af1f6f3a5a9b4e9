// One molecule of a BNX file: its backbone line, and the label and quality lines after it.
#pragma once

#include <array>
#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "storage/model/diagnostics.h"
#include "weft/v1/model.pb.h"

namespace weft::bnx {

inline constexpr size_t kMaxChannels = 2;

// What the header says about every molecule.
struct Layout {
  size_t channels = 1;
  std::array<std::string, kMaxChannels> recognition_sites;
  std::vector<std::string> columns;  // Of a backbone line.
};

class Molecule {
 public:
  using Words = std::span<const std::string_view>;

  Molecule(const Layout& layout, Diagnostics& diagnostics)
      : layout_(layout), diagnostics_(diagnostics), where_(diagnostics.here()) {}

  // Each takes the fields of a line, the first included.
  Status ReadBackbone(Words fields);
  Status ReadLabels(Words fields);
  Status ReadQualities(Words fields);

  // With the sites of all channels in one ascending list.
  Result<v1::Map> ToMap();

 private:
  struct Channel {
    std::optional<std::vector<double>> sites;
    std::optional<std::vector<double>> signal_to_noise;
    std::optional<std::vector<double>> intensities;
  };

  Result<std::vector<double>> ParseValues(Words fields) const;
  Status CheckComplete();

  const Layout& layout_;
  Diagnostics& diagnostics_;
  Location where_;
  v1::Map map_;
  std::optional<uint64_t> stated_labels_;
  std::array<Channel, kMaxChannels> channels_;
  size_t last_channel_ = 0;
};

}  // namespace weft::bnx
