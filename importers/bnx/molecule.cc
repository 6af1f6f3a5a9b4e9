#include "importers/bnx/molecule.h"

#include <absl/strings/match.h>

#include <algorithm>
#include <cmath>
#include <tuple>
#include <utility>

#include "storage/model/attributes.h"
#include "storage/model/text.h"

namespace weft::bnx {
namespace {

// Lengths and positions are rounded separately.
constexpr double kRounding = 1;

}  // namespace

Status Molecule::ReadBackbone(Words fields) {
  if (fields.size() < 3) return diagnostics_.Error("a molecule's line needs an id and a length");
  const std::optional<double> length = ParseReal(fields[2]);
  if (!length || *length < 0) return diagnostics_.Error("\"{}\" is no length", Excerpt(fields[2]));
  map_.mutable_name()->assign(fields[1]);
  map_.set_length(*length);
  for (size_t index = 3; index < fields.size(); ++index) {
    const std::string column = index < layout_.columns.size() ? layout_.columns[index]
                                                              : fmt::format("Column{}", index + 1);
    if (absl::EqualsIgnoreCase(column, "NumberofLabels")) {
      stated_labels_ = ParseUnsigned(fields[index]);
    } else {
      AddAttribute(*map_.mutable_attributes(), column, "", fields[index]);
    }
  }
  return {};
}

Result<std::vector<double>> Molecule::ParseValues(Words fields) const {
  std::vector<double> values;
  values.reserve(fields.size());
  for (const std::string_view field : fields.subspan(1)) {
    const std::optional<double> value = ParseReal(field);
    if (!value) return diagnostics_.Error("expected a number, but found \"{}\"", Excerpt(field));
    values.push_back(*value);
  }
  return values;
}

Status Molecule::ReadLabels(Words fields) {
  last_channel_ = fields[0] == "2" ? 1 : 0;
  if (last_channel_ >= layout_.channels)
    return diagnostics_.Error("the header has one label channel, but here is a second");
  if (channels_[last_channel_].sites)
    return diagnostics_.Error("the molecule has a second line for channel {}", fields[0]);
  WEFT_ASSIGN(std::vector<double> sites, ParseValues(fields));
  if (sites.empty() || std::abs(sites.back() - map_.length()) > kRounding)
    return diagnostics_.Error("the labels must end with the molecule's length, {}", map_.length());
  sites.pop_back();
  for (double& site : sites) {
    if (site < 0 || site > map_.length() + kRounding)
      return diagnostics_.Error("the label {} lies outside 0 to {}", site, map_.length());
    site = std::min(site, map_.length());
  }
  if (!std::ranges::is_sorted(sites))
    WEFT_TRY(diagnostics_.Deviation("label-order", "the labels are not in ascending order"));
  channels_[last_channel_].sites = std::move(sites);
  return {};
}

// QX, the channel, then 1 for signal to noise or 2 for intensity. Early files say 0 for the
// channel.
Status Molecule::ReadQualities(Words fields) {
  const std::string_view id = fields[0];
  WEFT_ASSIGN(std::vector<double> values, ParseValues(fields));
  if (id.size() != 4 || id[2] < '0' || id[2] > '2' || (id[3] != '1' && id[3] != '2')) {
    std::string array = "f";
    for (const std::string_view field : fields.subspan(1)) array.append(",").append(field);
    AddAttribute(*map_.mutable_attributes(), id, "B", array);
    return {};
  }
  Channel& channel = channels_[id[2] == '0' ? last_channel_ : static_cast<size_t>(id[2] - '1')];
  std::optional<std::vector<double>>& target =
      id[3] == '1' ? channel.signal_to_noise : channel.intensities;
  if (!channel.sites) return diagnostics_.Error("the {} line comes before its labels", id);
  if (target) return diagnostics_.Error("the molecule has a second {} line", id);
  if (values.size() != channel.sites->size()) {
    return diagnostics_.Error("the {} line has {} values for {} labels", id, values.size(),
                              channel.sites->size());
  }
  target = std::move(values);
  return {};
}

Status Molecule::CheckComplete() {
  size_t labels = 0;
  for (size_t index = 0; index < layout_.channels; ++index) {
    const Channel& channel = channels_[index];
    if (!channel.sites)
      return diagnostics_.ErrorAt(where_, "the molecule has no line for channel {}", index + 1);
    if (channel.signal_to_noise.has_value() != channels_[0].signal_to_noise.has_value() ||
        channel.intensities.has_value() != channels_[0].intensities.has_value()) {
      return diagnostics_.ErrorAt(where_, "the molecule's channels have different quality lines");
    }
    labels += channel.sites->size();
  }
  if (layout_.channels > 1 || !stated_labels_ || stated_labels_ == labels) return {};
  return diagnostics_.DeviationAt(where_, "label-count",
                                  "the molecule announces {} labels, but has {}", *stated_labels_,
                                  labels);
}

Result<v1::Map> Molecule::ToMap() {
  WEFT_TRY(CheckComplete());
  std::vector<std::tuple<double, uint32_t, size_t>> labels;  // Position, channel, index there.
  for (uint32_t channel = 0; channel < layout_.channels; ++channel) {
    map_.add_recognition_sites(layout_.recognition_sites[channel]);
    const std::optional<std::vector<double>>& sites = channels_[channel].sites;
    for (size_t index = 0; sites && index < sites->size(); ++index)
      labels.emplace_back((*sites)[index], channel, index);
  }
  std::ranges::sort(labels);
  for (const auto& [position, number, index] : labels) {
    const Channel& channel = channels_[number];
    map_.add_sites(position);
    if (layout_.channels > 1) map_.add_enzymes(number);
    if (channel.signal_to_noise) map_.add_signal_to_noise((*channel.signal_to_noise)[index]);
    if (channel.intensities) map_.add_intensities((*channel.intensities)[index]);
  }
  if (layout_.channels == 1 && map_.recognition_sites(0).empty()) map_.clear_recognition_sites();
  return std::move(map_);
}

}  // namespace weft::bnx
