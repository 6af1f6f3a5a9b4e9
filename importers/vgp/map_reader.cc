// Restriction maps: .brm and its successors.
#include <algorithm>
#include <utility>

#include "importers/vgp/object.h"
#include "storage/model/text.h"

namespace weft::vgp {
namespace {

class MapReader final : public ObjectReader {
 public:
  explicit MapReader(const OpenFile& file) : file_(file), diagnostics_(file.context.diagnostics) {
    if (const auto& site = file.header.recognition_site()) recognition_sites_.push_back(*site);
  }

  bool Opens(Role role, const Object& /*open*/) override { return role == Role::kMap; }

  Status Prepare(const Line& line) override {
    const std::vector<std::string_view> sites = line[1].Strings();
    if (!std::ranges::all_of(sites, IsUtf8))
      return diagnostics_.Error("a recognition site is not UTF-8");
    recognition_sites_.assign(sites.begin(), sites.end());
    return {};
  }

  Status Add(const Object& object) override {
    const Line& line = *object.lines.front();
    const FreeText notes(line.fields.free_text, "name");
    const std::string* name = notes.Find("name");
    v1::Map map;
    map.set_name(name != nullptr ? *name : file_.NameOf(file_.objects + 1));
    map.set_length(line[0].Real());
    if (map.length() < 0 || line[1].number < 0)
      return diagnostics_.Error("the molecule's length or number of sites is negative");
    map.mutable_recognition_sites()->Assign(recognition_sites_.begin(), recognition_sites_.end());
    WEFT_TRY(file_.Describe(object, line, notes, map));
    WEFT_TRY(ReadSites(object, map));
    WEFT_TRY(ReadValues(object.Find(Role::kSignalToNoise), map, *map.mutable_signal_to_noise()));
    WEFT_TRY(ReadValues(object.Find(Role::kIntensities), map, *map.mutable_intensities()));
    WEFT_TRY(ReadEnzymes(object.Find(Role::kEnzymes), map));
    return file_.context.sink.Add(map);
  }

 private:
  Status ReadSites(const Object& object, v1::Map& map) const {
    const Line& opening = *object.lines.front();
    const uint64_t count = opening[1].size();
    const Line* line = file_.dialect().later() ? &opening : object.Find(Role::kSites);
    if (line == nullptr)
      return count == 0 ? Status() : diagnostics_.Error("the molecule has no D line");
    std::vector<double> sites = line->fields.values.back().Reals();
    if (sites.size() == count + 1 && sites.back() == map.length()) sites.pop_back();
    WEFT_TRY(CheckCount(*line, sites.size(), count));
    if (!std::ranges::is_sorted(sites))
      return diagnostics_.ErrorAt(line->where, "the sites are not in ascending order");
    if (!sites.empty() && (sites.front() < 0 || sites.back() > map.length()))
      return diagnostics_.ErrorAt(line->where, "a site lies outside 0 to {}", map.length());
    map.mutable_sites()->Assign(sites.begin(), sites.end());
    return {};
  }

  Status ReadValues(const Line* line, const v1::Map& map,
                    google::protobuf::RepeatedField<double>& values) const {
    if (line == nullptr) return {};
    const std::vector<double> read = (*line)[0].Reals();
    values.Assign(read.begin(), read.end());
    return CheckCount(*line, read.size(), map.sites_size());
  }

  Status ReadEnzymes(const Line* line, v1::Map& map) const {
    if (line == nullptr) return {};
    for (const int64_t enzyme : (*line)[0].Integers()) {
      if (enzyme < 1 || std::cmp_greater(enzyme, recognition_sites_.size())) {
        return diagnostics_.ErrorAt(line->where, "there is no enzyme {}: the r line lists {}",
                                    enzyme, recognition_sites_.size());
      }
      map.add_enzymes(static_cast<uint32_t>(enzyme - 1));
    }
    return CheckCount(*line, map.enzymes_size(), map.sites_size());
  }

  Status CheckCount(const Line& line, uint64_t values, uint64_t sites) const {
    if (values == sites) return {};
    return diagnostics_.ErrorAt(line.where, "the {} line has {} values for {} sites",
                                line.type->letter, values, sites);
  }

  const OpenFile& file_;
  Diagnostics& diagnostics_;
  std::vector<std::string> recognition_sites_;
};

}  // namespace

ReaderResult MakeMapReader(const OpenFile& file) { return std::make_unique<MapReader>(file); }

}  // namespace weft::vgp
