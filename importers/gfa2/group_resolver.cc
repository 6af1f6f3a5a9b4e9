#include "importers/gfa2/group_resolver.h"

#include <absl/container/btree_map.h>
#include <fmt/core.h>

#include <algorithm>
#include <vector>

#include "importers/gfa2/connections.h"
#include "importers/gfa2/path_tracer.h"
#include "storage/model/attributes.h"
#include "storage/model/text.h"

namespace weft::gfa2 {
namespace {

// A longer line is split over several records or, if it lists only segments, left to its path.
constexpr int kMembersInRecord = 1024;

// What a member names.
struct Target {
  v1::RecordKind kind = v1::RECORD_KIND_UNSPECIFIED;
  size_t index = 0;  // Of a segment or a group.
  const Connections::Named* connection = nullptr;
};

// What is known of a group once its members are looked up.
struct Survey {
  enum class Progress : uint8_t { kUnmeasured, kMeasuring, kMeasured };

  uint64_t members = 0;
  uint64_t segments = 0;
  absl::btree_map<size_t, uint64_t> nested;  // How often it lists each group.
  bool sound = true;                         // All that it holds, at any depth, is defined.
  bool has_path = false;
  Progress progress = Progress::kUnmeasured;
  uint64_t levels = 1;
  uint64_t expanded = 0;  // Members, those of nested groups included.
};

class GroupResolver {
 public:
  GroupResolver(const ImportContext& context, GroupTable& table)
      : context_(context), diagnostics_(context.diagnostics), table_(table) {}

  Status Run();

 private:
  Target Resolve(std::string_view id, Dialect dialect) const;
  const GroupLine& FirstLine(size_t group) { return table_.lines()[Group(group).lines[0]]; }
  GroupEntry& Group(size_t group) { return table_.groups()[group]; }
  // Runs a step on each group of this import.
  Status ForEachNewGroup(Visitor<size_t> step);

  Status CheckName(size_t group);
  Status SurveyItem(const GroupLine& line, const Item& item);
  Status Measure(size_t group, uint64_t depth);
  std::string InventPathName();
  Status AddPath(size_t group);
  Status Trace(size_t group, bool backward, PathTracer& tracer);
  Status AddRecords(const GroupLine& line);

  const ImportContext& context_;
  Diagnostics& diagnostics_;
  GroupTable& table_;
  Connections connections_;
  std::vector<Survey> surveys_;
  uint64_t expansion_ = 0;
  uint64_t last_unnamed_ = 0;
};

Status GroupResolver::Run() {
  WEFT_TRY(
      connections_.Load(context_.sink, std::ranges::any_of(table_.groups(), &GroupEntry::ordered)));
  WEFT_TRY(table_.AddStored());
  surveys_.resize(table_.groups().size());
  WEFT_TRY(ForEachNewGroup([this](size_t group) { return CheckName(group); }));
  for (const GroupLine& line : table_.lines()) {
    const Status outcome =
        table_.ForEachItem(line, false, [&](const Item& item) { return SurveyItem(line, item); });
    if (!outcome.ok()) surveys_[line.group].sound = false;
    WEFT_TRY(diagnostics_.Recover(outcome));
  }
  WEFT_TRY(ForEachNewGroup([this](size_t group) { return Measure(group, 1); }));
  WEFT_TRY(ForEachNewGroup([this](size_t group) { return AddPath(group); }));
  // Only validation comes here after an error, and it keeps nothing.
  if (diagnostics_.has_errors()) return {};
  for (const GroupLine& line : table_.lines()) WEFT_TRY(diagnostics_.Recover(AddRecords(line)));
  return {};
}

Target GroupResolver::Resolve(std::string_view id, Dialect dialect) const {
  const std::optional<SegmentId> segment = context_.sink.Find(id);
  if (segment && context_.sink.IsDefined(*segment)) return {v1::RECORD_KIND_SEGMENT, *segment};
  const Connections::Named* connection = connections_.Find(id);
  if (connection != nullptr && !connection->crossing.gap)
    return {v1::RECORD_KIND_EDGE, 0, connection};
  if (const std::optional<size_t> group = table_.Find(id)) return {v1::RECORD_KIND_GROUP, *group};
  if (connection != nullptr && dialect == Dialect::kGfa2)
    return {v1::RECORD_KIND_GAP, 0, connection};
  return {};
}

Status GroupResolver::ForEachNewGroup(Visitor<size_t> step) {
  for (size_t group = 0; group < surveys_.size(); ++group) {
    if (Group(group).stored) continue;
    diagnostics_.set_here(FirstLine(group).where);
    const Status outcome = step(group);
    WEFT_TRY(diagnostics_.Recover(
        outcome.code() == Code::kLimitExceeded
            ? outcome.WithContext(diagnostics_.Describe(FirstLine(group).where))
            : outcome));
  }
  return {};
}

Status GroupResolver::CheckName(size_t group) {
  const std::string& name = Group(group).name;
  WEFT_TRY(context_.limits.name_bytes.Check(name.size()));
  if (name.empty() || FirstLine(group).dialect == Dialect::kDaf) return {};
  if (Resolve(name, Dialect::kGfa2).kind == v1::RECORD_KIND_GROUP &&
      connections_.Find(name) == nullptr) {
    return {};
  }
  return diagnostics_.Deviation("duplicate-id", "the identifier \"{}\" is defined more than once",
                                Excerpt(name));
}

Status GroupResolver::SurveyItem(const GroupLine& line, const Item& item) {
  Survey& survey = surveys_[line.group];
  const Target target = Resolve(item.id, line.dialect);
  ++survey.members;
  if (target.kind == v1::RECORD_KIND_SEGMENT) {
    ++survey.segments;
    return {};
  }
  const auto fail = [&](std::string_view cause) {
    survey.sound = false;
    if (line.where.file == 0) return Status();
    return diagnostics_.ErrorAt(line.where, "the member \"{}\" {}", Excerpt(item.id), cause);
  };
  if (target.connection != nullptr)
    return target.connection->unique ? Status() : fail("names several edges");
  if (target.kind == v1::RECORD_KIND_UNSPECIFIED) {
    if (line.dialect == Dialect::kDaf || !IsUtf8(item.id))
      return fail("is no segment, edge or group");
    survey.sound = false;
    return diagnostics_.DeviationAt(line.where, "undefined-member",
                                    "the member \"{}\" is no segment, edge or group",
                                    Excerpt(item.id));
  }
  ++survey.nested[target.index];
  if (!Group(line.group).ordered) return {};
  if (!Group(target.index).ordered) return fail("is unordered, so an ordered group cannot hold it");
  if (Group(target.index).lines.empty())
    return fail("is a stored path; import it together with the ordered group that holds it");
  return {};
}

Status GroupResolver::Measure(size_t group, uint64_t depth) {
  Survey& survey = surveys_[group];
  WEFT_TRY(context_.limits.nesting_depth.Check(depth + survey.levels - 1));
  if (survey.progress == Survey::Progress::kMeasured) return {};
  if (survey.progress == Survey::Progress::kMeasuring) {
    survey.sound = false;
    return diagnostics_.Recover(
        diagnostics_.Error("the group \"{}\" contains itself", Excerpt(Group(group).name)));
  }
  survey.progress = Survey::Progress::kMeasuring;
  survey.expanded = survey.members;
  for (const auto& [nested, times] : survey.nested) {
    WEFT_TRY(Measure(nested, depth + 1));
    const Survey& inner = surveys_[nested];
    survey.sound &= inner.sound;
    survey.levels = std::max(survey.levels, inner.levels + 1);
    const bool huge = inner.expanded > kMaxCoordinate / times;
    survey.expanded =
        huge ? kMaxCoordinate : std::min(kMaxCoordinate, survey.expanded + inner.expanded * times);
  }
  survey.progress = Survey::Progress::kMeasured;
  if (!Group(group).ordered || Group(group).stored || !survey.sound) return {};
  expansion_ = std::min(kMaxCoordinate, expansion_ + survey.expanded - survey.members);
  return context_.limits.expansion.Check(expansion_);
}

std::string GroupResolver::InventPathName() {
  last_unnamed_ = std::max(last_unnamed_, context_.sink.Count(v1::RECORD_KIND_PATH));
  while (true) {
    std::string name = fmt::format("unnamed_{}", ++last_unnamed_);
    if (!table_.Find(name) && !context_.sink.Find(name)) return name;
  }
}

Status GroupResolver::AddPath(size_t group) {
  GroupEntry& entry = Group(group);
  Survey& survey = surveys_[group];
  if (!entry.ordered || !survey.sound) return {};
  const Dialect dialect = FirstLine(group).dialect;
  const bool alone = dialect == Dialect::kGfa2 && !entry.name.empty() && entry.lines.size() == 1 &&
                     survey.segments == survey.members && survey.members > kMembersInRecord;
  v1::Path path;
  path.set_name(entry.name.empty() ? InventPathName() : entry.name);
  path.set_derived(!alone);
  for (const size_t line : entry.lines)
    ParseTagText(table_.lines()[line].tags, *path.mutable_attributes());

  PathTracer tracer(context_, connections_);
  WEFT_TRY(Trace(group, false, tracer));
  WEFT_TRY(tracer.End(path));
  survey.has_path = tracer.fault().empty();
  entry.path_only = alone && survey.has_path;
  if (survey.has_path) return {};
  const std::string cause =
      fmt::format("the group \"{}\" is no path: {}", Excerpt(path.name()), tracer.fault());
  return dialect == Dialect::kDaf ? diagnostics_.Error("{}", cause)
                                  : diagnostics_.Deviation("broken-group", "{}", cause);
}

Status GroupResolver::Trace(size_t group, bool backward, PathTracer& tracer) {
  const std::vector<size_t>& lines = Group(group).lines;
  for (size_t index = 0; index < lines.size(); ++index) {
    const GroupLine& line = table_.lines()[lines[backward ? lines.size() - 1 - index : index]];
    WEFT_TRY(table_.ForEachItem(line, backward, [&](const Item& item) {
      const Target target = Resolve(item.id, line.dialect);
      std::optional<bool> reverse = item.reverse;
      if (reverse) reverse = *reverse != backward;
      if (target.kind == v1::RECORD_KIND_SEGMENT)
        return tracer.AddSegment(static_cast<SegmentId>(target.index), reverse);
      if (target.connection != nullptr)
        return tracer.AddCrossing(target.connection->crossing, reverse);
      tracer.MarkBoundary();
      WEFT_TRY(Trace(target.index, reverse.value_or(backward), tracer));
      tracer.MarkBoundary();
      return Status();
    }));
  }
  return {};
}

Status GroupResolver::AddRecords(const GroupLine& line) {
  const GroupEntry& entry = Group(line.group);
  if (entry.stored || entry.path_only) return {};
  diagnostics_.set_here(line.where);
  v1::Group record;
  record.set_name(entry.name);
  record.set_ordered(entry.ordered);
  record.set_has_path(surveys_[line.group].has_path);
  if (entry.ordered) AddHint(*record.mutable_hints(), kDialectHint, FormatName(line.dialect));
  WEFT_TRY(table_.ForEachItem(line, false, [&](const Item& item) {
    if (record.members_size() == kMembersInRecord) {
      AddHint(*record.mutable_hints(), kUnfinishedHint);
      WEFT_TRY(context_.sink.Add(record));
      record.mutable_hints()->RemoveLast();
      record.clear_members();
    }
    const Target target = Resolve(item.id, line.dialect);
    const bool path = target.kind == v1::RECORD_KIND_GROUP && Group(target.index).path_only;
    v1::Group::Member& member = *record.add_members();
    member.set_kind(path ? v1::RECORD_KIND_PATH : target.kind);
    member.mutable_name()->assign(item.id);
    member.set_reverse(item.reverse.value_or(false));
    return Status();
  }));
  ParseTagText(line.tags, *record.mutable_attributes());
  return context_.sink.Add(record);
}

}  // namespace

Status ResolveGroups(const ImportContext& context, GroupTable& table) {
  return table.lines().empty() ? Status() : GroupResolver(context, table).Run();
}

}  // namespace weft::gfa2
