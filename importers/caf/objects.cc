#include "importers/caf/objects.h"

#include <absl/container/flat_hash_set.h>

#include <algorithm>
#include <map>
#include <utility>

#include "importers/gaf1999/nesting.h"
#include "storage/model/attributes.h"
#include "storage/model/edges.h"
#include "storage/model/qualities.h"
#include "storage/model/text.h"

namespace weft::caf {
namespace {

bool States(const Object& object, std::string_view keyword) {
  return std::any_of(object.statements->begin(), object.statements->end(),
                     [&](const Statement& statement) { return statement.keyword == keyword; });
}

bool IsFeatureKeyword(std::string_view keyword) {
  return keyword == "Clipping" || keyword == "Tag" || keyword == "Seq_vec" ||
         keyword == "Clone_vec";
}

// "Keyword type from to [text]". Gives nothing unless the positions lie within `columns`.
std::optional<v1::Feature> ParseFeature(const Statement& statement, const Pads& pads,
                                        uint64_t columns) {
  if (statement.values.size() < 3 || !IsUtf8(statement.values[0])) return std::nullopt;
  const uint64_t from = ParseUnsigned(statement.values[1]).value_or(0);
  const uint64_t to = ParseUnsigned(statement.values[2]).value_or(0);
  const bool is_clip = statement.keyword == "Clipping";
  if (std::min(from, to) == 0 || std::max(from, to) > columns || (is_clip && from > to))
    return std::nullopt;
  v1::Feature feature;
  feature.set_kind(is_clip ? v1::Feature::KIND_CLIP : v1::Feature::KIND_TAG);
  feature.set_type(statement.values[0]);
  SetInterval(pads.BasesIn({std::min(from, to) - 1, std::max(from, to)}),
              *feature.mutable_interval());
  if (from > to) AddAttribute(*feature.mutable_attributes(), "strand", "A", "-");
  if (statement.values.size() > 3)
    AddAttribute(*feature.mutable_attributes(), "text", "Z", statement.TextFrom(3));
  return feature;
}

}  // namespace

Status Objects::Add(Object object) {
  Diagnostics& diagnostics = context_.diagnostics;
  diagnostics.set_here(object.where);
  if (!object.statements) {
    WEFT_TRY(diagnostics.Deviation("no-sequence-paragraph", "\"{}\" has no Sequence paragraph",
                                   Excerpt(object.name)));
    object.statements.emplace();
  }
  if (!object.dna && !object.quality) {
    if (States(object, "Is_assembly")) return AddGroup(object, "assembly");
    if (States(object, "Is_group")) return AddGroup(object, "contig group");
  }
  WEFT_ASSIGN(const bool padded, IsPadded(object));
  v1::Segment segment;
  segment.set_name(object.name);
  WEFT_TRY(SetBases(object, padded, segment));
  const Pads pads(segment.pads());
  std::vector<v1::Feature> features;
  Layout layout{object.name, padded, {}};
  for (const Statement& statement : *object.statements)
    WEFT_TRY(diagnostics.Recover(Describe(statement, pads, segment, features, layout)));
  if (!object.dna) {
    for (const Block& block : layout.blocks)
      segment.set_length(std::max(segment.length(), block.on_contig.end));
  }
  WEFT_TRY(context_.sink.AddSegment(segment));
  for (const v1::Feature& feature : features) WEFT_TRY(context_.sink.Add(feature));
  if (!layout.blocks.empty()) layouts_.push_back(std::move(layout));
  return mates_.Note(segment, diagnostics);
}

Result<bool> Objects::IsPadded(const Object& object) {
  const bool padded = States(object, "Padded");
  const bool unpadded = States(object, "Unpadded");
  if (padded && unpadded)
    return context_.diagnostics.Error("\"{}\" is both Padded and Unpadded", Excerpt(object.name));
  if (padded || unpadded || !object.dna || object.dna->find('-') == std::string::npos)
    return padded;
  WEFT_TRY(context_.diagnostics.Deviation(
      "unstated-padding", "\"{}\" is neither Padded nor Unpadded; its dashes are read as pads",
      Excerpt(object.name)));
  return true;
}

Status Objects::SetBases(Object& object, bool padded, v1::Segment& segment) {
  const uint64_t columns = object.dna ? object.dna->size() : 0;
  if (object.quality && QualityCount(*object.quality) != columns) {
    return context_.diagnostics.ErrorAt(
        object.quality_where, "\"{}\" has {} quality values for {} positions of DNA",
        Excerpt(object.name), QualityCount(*object.quality), columns);
  }
  if (!object.dna) return {};
  std::string& bases = *segment.mutable_bases();
  bases.reserve(columns);
  for (const char letter : *object.dna) {
    if (letter == '-' && padded) {
      segment.add_pads(bases.size());
    } else {
      bases += letter == '-' ? 'N' : letter;
    }
  }
  segment.set_length(bases.size());
  if (!object.quality || bases.empty()) return {};
  if (!segment.pads().empty()) DropPadQualities(Pads(segment.pads()), *object.quality);
  *segment.add_qualities() = *std::move(object.quality);
  return {};
}

Status Objects::Describe(const Statement& statement, const Pads& pads, v1::Segment& segment,
                         std::vector<v1::Feature>& features, Layout& layout) {
  Diagnostics& diagnostics = context_.diagnostics;
  const std::string& keyword = statement.keyword;
  if (keyword == "Is_read" || keyword == "Is_contig" || keyword == "Padded" ||
      keyword == "Unpadded")
    return {};
  if (!IsUtf8(keyword))
    return diagnostics.ErrorAt(statement.where, "\"{}\" is not a keyword", Excerpt(keyword));
  if (keyword == "Assembled_from") {
    WEFT_ASSIGN(layout.blocks.emplace_back(), Block::Parse(statement, diagnostics));
    return {};
  }
  if (IsFeatureKeyword(keyword)) {
    const uint64_t columns = segment.has_length() ? segment.length() + pads.size() : kMaxCoordinate;
    if (std::optional<v1::Feature> feature = ParseFeature(statement, pads, columns)) {
      feature->set_segment(segment.name());
      features.push_back(*std::move(feature));
      return {};
    }
    WEFT_TRY(diagnostics.DeviationAt(statement.where, "feature-range",
                                     "{} has no type and range within the DNA; it is kept as text",
                                     keyword));
  }
  AddAttribute(*segment.mutable_attributes(), keyword, "Z", statement.TextFrom(0));
  return {};
}

// "Group_order name position" and "Contig_order name position" list the members.
Status Objects::AddGroup(const Object& object, std::string_view type) {
  v1::Group group;
  group.set_name(object.name);
  group.mutable_type()->assign(type);
  group.set_ordered(true);
  std::multimap<int64_t, v1::Group::Member> members;
  for (const Statement& statement : *object.statements) {
    const std::string& keyword = statement.keyword;
    if (keyword == "Is_assembly" || keyword == "Is_group") continue;
    if (keyword != "Group_order" && keyword != "Contig_order" && IsUtf8(keyword)) {
      AddAttribute(*group.mutable_attributes(), keyword, "Z", statement.TextFrom(0));
      continue;
    }
    const std::optional<int64_t> position = ParseSigned(statement.TextFrom(1));
    if (!position || !IsUtf8(keyword + statement.values[0]))
      return context_.diagnostics.ErrorAt(statement.where, "{} takes a name and a position",
                                          Excerpt(keyword));
    v1::Group::Member& member = members.emplace(*position, v1::Group::Member())->second;
    member.set_kind(keyword == "Group_order" ? v1::RECORD_KIND_GROUP : v1::RECORD_KIND_SEGMENT);
    member.set_name(statement.values[0]);
    if (keyword == "Group_order") listed_groups_.emplace_back(statement.where, member.name());
  }
  for (auto& [position, member] : members) *group.add_members() = std::move(member);
  return context_.sink.Add(group);
}

Status Objects::CheckListedGroups() {
  if (listed_groups_.empty()) return {};
  absl::flat_hash_set<std::string> defined;
  WEFT_TRY(context_.sink.ForEach<v1::Group>([&](const v1::Group& group) {
    defined.insert(group.name());
    return Status();
  }));
  Diagnostics& diagnostics = context_.diagnostics;
  for (const auto& [where, name] : listed_groups_) {
    if (defined.contains(name)) continue;
    WEFT_TRY(diagnostics.Recover(diagnostics.DeviationAt(
        where, "undefined-group", "group \"{}\" is named here but never defined", Excerpt(name))));
  }
  return {};
}

Status Objects::Finish() {
  WEFT_TRY(CheckListedGroups());
  absl::flat_hash_map<SegmentId, Location> hosts;
  for (const Layout& layout : layouts_) {
    WEFT_TRY(AddLayout(context_, layout));
    WEFT_ASSIGN(const SegmentId host, context_.sink.Intern(layout.contig));
    hosts.emplace(host, layout.blocks.front().where);
  }
  WEFT_TRY(context_.diagnostics.Recover(gaf::CheckNesting(context_, hosts)));
  return mates_.AddConstraints(context_.sink);
}

}  // namespace weft::caf
