#include "server/query/select/cut_groups.h"

#include <algorithm>
#include <map>
#include <set>
#include <string>
#include <utility>
#include <vector>

#include "storage/model/path_names.h"
#include "storage/read/records.h"

namespace weft {
namespace {

class GroupCutter {
 public:
  GroupCutter(QueryContext& context, const Subgraph& subgraph)
      : context_(context),
        subgraph_(subgraph),
        graph_(subgraph.graph()),
        ids_(subgraph.segments()->Ids()),
        segments_(graph_) {}

  Status Run(Visitor<const v1::Group&> visit) {
    WEFT_ASSIGN(unread_, FindBySegments(graph_, SegmentRole::kMember, ids_));
    groups_.insert(unread_.begin(), unread_.end());
    WEFT_TRY(KeepRecords());
    WEFT_TRY(KeepRuns());
    WEFT_TRY(KeepEnclosingGroups());
    const RecordNumbers numbers(groups_.begin(), groups_.end());
    v1::Group cut;
    return ForEachRecord<v1::Group>(graph_, numbers, [&](uint64_t, const v1::Group& group) {
      if (group.has_path()) return Status();
      cut = group;
      cut.clear_members();
      for (const v1::Group::Member& member : group.members()) WEFT_TRY(AddMember(member, cut));
      return cut.members().empty() ? Status() : visit(cut);
    });
  }

 private:
  // Notes that the subgraph holds a record, and finds the groups that list it.
  Status Keep(v1::RecordKind kind, const std::string& name) {
    if (name.empty() || !kept_.emplace(kind, name).second) return {};
    return FindListers(kind, name);
  }

  Status FindListers(v1::RecordKind kind, const std::string& name) {
    WEFT_ASSIGN(const RecordNumbers listers, FindGroupsOf(graph_, kind, name));
    for (const uint64_t number : listers) {
      if (groups_.insert(number).second) unread_.push_back(number);
    }
    return context_.Poll();
  }

  Status KeepRecords() {
    const auto keep = [&]<typename Record>(const Record& record) {
      return Keep(kKindOf<Record>, record.name());
    };
    WEFT_TRY(subgraph_.ForEachEdgeRecord(keep));
    WEFT_TRY(subgraph_.ForEachGap(keep));
    WEFT_TRY(subgraph_.ForEachConstraint(keep));
    WEFT_TRY(subgraph_.ForEachRelation(keep));
    WEFT_TRY(subgraph_.ForEachFeature(keep));
    return subgraph_.ForEachMap(keep);
  }

  Status KeepRuns() {
    return subgraph_.ForEachRun([&](const PathRun& run) -> Status {
      const std::string& name = run.record.name();
      std::vector<std::string>& runs = runs_[name];
      runs.push_back(run.whole() ? name : RangedName(run.record, run.offsets));
      if (runs.size() > 1) return {};
      WEFT_TRY(FindListers(v1::RECORD_KIND_PATH, name));
      return FindListers(v1::RECORD_KIND_GROUP, name);
    });
  }

  // Ends even if groups form a cycle, because each is read once.
  Status KeepEnclosingGroups() {
    while (!unread_.empty()) {
      RecordNumbers level = std::exchange(unread_, {});
      std::ranges::sort(level);
      WEFT_TRY(ForEachRecord<v1::Group>(graph_, level, [&](uint64_t, const v1::Group& group) {
        return group.has_path() ? Status() : Keep(v1::RECORD_KIND_GROUP, group.name());
      }));
    }
    return {};
  }

  Status AddMember(const v1::Group::Member& member, v1::Group& cut) {
    if (member.kind() == v1::RECORD_KIND_SEGMENT) {
      WEFT_TRY(AddSegments(member, cut));
    } else if (kept_.contains({member.kind(), member.name()})) {
      *cut.add_members() = member;
    } else if (member.kind() == v1::RECORD_KIND_PATH || member.kind() == v1::RECORD_KIND_GROUP) {
      AddRuns(member, cut);
    }
    return context_.Poll();
  }

  // One member for each selected run of the segments that `member` stands for.
  Status AddSegments(const v1::Group::Member& member, v1::Group& cut) {
    WEFT_ASSIGN(const std::optional<SegmentId> first, graph_.FindSegment(member.name()));
    if (!first) return {};
    v1::Group::Member* run = nullptr;
    auto id = std::ranges::lower_bound(ids_, *first);
    for (; id != ids_.end() && *id - *first <= member.following(); ++id) {
      if (run != nullptr && *id == *(id - 1) + 1) {
        run->set_following(run->following() + 1);
        continue;
      }
      WEFT_ASSIGN(const std::string_view name, segments_.Name(*id));
      run = cut.add_members();
      run->set_kind(v1::RECORD_KIND_SEGMENT);
      run->mutable_name()->assign(name);
      run->set_reverse(member.reverse());
    }
    return {};
  }

  void AddRuns(const v1::Group::Member& member, v1::Group& cut) const {
    const auto found = runs_.find(member.name());
    if (found == runs_.end()) return;
    const std::vector<std::string>& names = found->second;
    for (size_t i = 0; i < names.size(); ++i) {
      v1::Group::Member& run = *cut.add_members();
      run.set_kind(v1::RECORD_KIND_PATH);
      run.set_name(names[member.reverse() ? names.size() - 1 - i : i]);
      run.set_reverse(member.reverse());
    }
  }

  QueryContext& context_;
  const Subgraph& subgraph_;
  const Graph& graph_;
  std::vector<SegmentId> ids_;
  SegmentReader segments_;
  std::set<std::pair<v1::RecordKind, std::string>> kept_;
  std::map<std::string, std::vector<std::string>> runs_;  // The names of each path's runs.
  std::set<uint64_t> groups_;
  RecordNumbers unread_;
};

}  // namespace

Status ForEachCutGroup(QueryContext& context, const Subgraph& subgraph,
                       Visitor<const v1::Group&> visit) {
  if (subgraph.graph().info().counts().groups() == 0) return {};
  return GroupCutter(context, subgraph).Run(visit);
}

}  // namespace weft
