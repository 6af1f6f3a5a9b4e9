#include <absl/container/flat_hash_map.h>

#include <algorithm>
#include <string>
#include <utility>
#include <vector>

#include "server/export/gfa2/lines.h"

namespace weft::gfa2 {
namespace {

std::string_view GroupCode(const Document& document, bool ordered) {
  if (document.daf()) return ordered ? "PO" : "PU";
  return ordered ? "O" : "U";
}

Status WriteGroupsVerbatim(Document& document) {
  const ExportJob& job = document.job();
  bool within_line = false;
  return job.subgraph.ForEachGroup([&](const v1::Group& group) {
    if (!within_line) {
      job.output.Write(GroupCode(document, group.ordered()), '\t',
                       group.name().empty() ? std::string_view("*") : group.name());
    }
    for (const v1::Group::Member& member : group.members()) {
      job.output.Write(std::exchange(within_line, true) ? ' ' : '\t', member.name());
      if (group.ordered() && !document.daf()) job.output.Write(member.reverse() ? '-' : '+');
    }
    job.written.set_groups(job.written.groups() + 1);
    if (FindHint(group.hints(), kUnfinishedHint)) return job.output.status();
    within_line = false;
    document.Tags('U').Write(group.attributes());
    return document.EndLine();
  });
}

// Writes each group that has no path as one unordered line of the members that have lines.
class SetWriter {
 public:
  explicit SetWriter(Document& document)
      : document_(document), job_(document.job()), segments_(document.graph()) {}

  Status WriteAll() {
    WEFT_TRY(ForEachSet([this](const v1::Group& group) { return Survey(group); }));
    WEFT_TRY(NameSets());
    return ForEachSet([this](const v1::Group& group) { return Collect(group); });
  }

 private:
  struct Set {
    uint64_t records = 0;  // That are still to come.
    std::string id;        // Empty if it holds nothing that has a line.
    std::vector<std::string> holders;
    std::string members;
    Attributes attributes;
  };

  Status ForEachSet(Visitor<const v1::Group&> visit) const {
    return job_.subgraph.ForEachGroup([&](const v1::Group& group) {
      return group.has_path() || group.derived() ? Status() : visit(group);
    });
  }

  // The identifier of a member that is no segment, if it has a line.
  const std::string* IdOf(const v1::Group::Member& member) const {
    const std::string* id = document_.Recall(member.kind(), member.name());
    if (id != nullptr || member.kind() != v1::RECORD_KIND_GROUP) return id;
    return document_.Recall(v1::RECORD_KIND_PATH, member.name());
  }

  Status Survey(const v1::Group& group) {
    if (group.name().empty()) return {};
    ++sets_[group.name()].records;
    bool filled = false;
    for (const v1::Group::Member& member : group.members()) {
      filled = filled || member.kind() == v1::RECORD_KIND_SEGMENT || IdOf(member) != nullptr;
      if (member.kind() == v1::RECORD_KIND_GROUP)
        sets_[member.name()].holders.push_back(group.name());
    }
    if (filled) filled_.push_back(group.name());
    return job_.context.Poll();
  }

  // A line needs a member, so only the sets that hold something, at any depth, get one.
  Status NameSets() {
    for (size_t next = 0; next < filled_.size(); ++next) {
      const std::string name = filled_[next];
      Set& set = sets_[name];
      if (!set.id.empty()) continue;
      WEFT_ASSIGN(set.id, document_.Claim(name));
      document_.Remember(v1::RECORD_KIND_GROUP, name, set.id);
      filled_.insert(filled_.end(), set.holders.begin(), set.holders.end());
    }
    return {};
  }

  Status Collect(const v1::Group& group) {
    Set unnamed{1, "*", {}, {}, {}};
    Set& set = group.name().empty() ? unnamed : sets_[group.name()];
    for (const v1::Group::Member& member : group.members())
      WEFT_TRY(AddMember(member, set.members));
    for (const v1::Attribute& attribute : group.attributes()) {
      const v1::Attribute* same = FindAttribute(set.attributes, attribute.name());
      if (same == nullptr || same->value() != attribute.value()) *set.attributes.Add() = attribute;
    }
    return --set.records == 0 ? WriteLine(group, std::move(set)) : job_.context.Poll();
  }

  Status AddMember(const v1::Group::Member& member, std::string& members) {
    if (member.kind() != v1::RECORD_KIND_SEGMENT) {
      const std::string* id = IdOf(member);
      if (id != nullptr) members.append(" ").append(*id);
      job_.losses.Add("group members", id == nullptr ? 1 : 0);
      return {};
    }
    members.append(" ").append(document_.SegmentName(member.name()));
    if (member.following() == 0) return {};
    WEFT_ASSIGN(const SegmentId first, document_.graph().RequireSegment(member.name()));
    const uint64_t room = document_.graph().segment_count() - 1 - first;
    for (uint64_t offset = 1; offset <= std::min(member.following(), room); ++offset) {
      WEFT_ASSIGN(const std::string_view name,
                  segments_.Name(static_cast<SegmentId>(first + offset)));
      members.append(" ").append(document_.SegmentName(name));
    }
    return {};
  }

  Status WriteLine(const v1::Group& last_record, Set&& finished) const {
    const Set set = std::move(finished);
    if (set.members.empty()) {
      job_.losses.Add("groups");
      return {};
    }
    job_.output.Write(GroupCode(document_, false), '\t', set.id.empty() ? "*" : set.id, '\t',
                      std::string_view(set.members).substr(1));
    gfa::TagWriter tags = document_.Tags('U');
    tags.Write(set.attributes);
    document_.KeepName(last_record.name(), set.id, set.attributes, tags);
    if (!last_record.type().empty() && !tags.Add("ty:Z:" + last_record.type()))
      job_.losses.Add("attributes");
    job_.losses.Add("orders of groups", last_record.ordered() ? 1 : 0);
    job_.written.set_groups(job_.written.groups() + 1);
    return document_.EndLine();
  }

  Document& document_;
  const ExportJob& job_;
  SegmentReader segments_;
  absl::flat_hash_map<std::string, Set> sets_;
  std::vector<std::string> filled_;
};

}  // namespace

Status WriteGroups(Document& document) {
  return document.verbatim() ? WriteGroupsVerbatim(document) : SetWriter(document).WriteAll();
}

}  // namespace weft::gfa2
