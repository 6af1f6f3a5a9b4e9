// A named object of a CAF file becomes a segment with features, or a group.
#pragma once

#include <deque>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "importers/caf/layouts.h"
#include "importers/caf/mates.h"
#include "importers/caf/paragraphs.h"
#include "importers/importer.h"
#include "storage/model/padding.h"

namespace weft::caf {

// The paragraphs that have one name.
struct Object {
  bool complete() const { return dna && quality && statements; }

  std::string name;
  Location where;
  Location quality_where;
  std::optional<std::string> dna;  // With its pads, each as '-'.
  std::optional<v1::Quality> quality;
  std::optional<std::vector<Statement>> statements;
};

class Objects {
 public:
  explicit Objects(const ImportContext& context) : context_(context) {}

  Status Add(Object object);
  // Adds the layouts and constraints.
  Status Finish();

 private:
  Result<bool> IsPadded(const Object& object);
  Status SetBases(Object& object, bool padded, v1::Segment& segment);
  Status Describe(const Statement& statement, const Pads& pads, v1::Segment& segment,
                  std::vector<v1::Feature>& features, Layout& layout);
  Status AddGroup(const Object& object, std::string_view type);
  Status CheckListedGroups();

  const ImportContext& context_;
  std::deque<Layout> layouts_;
  Mates mates_;
  std::vector<std::pair<Location, std::string>> listed_groups_;  // On Group_order lines.
};

}  // namespace weft::caf
