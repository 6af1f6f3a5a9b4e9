#include "importers/vgp/group_reader.h"

#include <fmt/core.h>

#include <utility>

namespace weft::vgp {
namespace {

constexpr int kMembersPerRecord = 1 << 16;

}  // namespace

void GroupReader::Begin(const Line& line) {
  const Dialect& dialect = file_.dialect();
  where_ = line.where;
  first_ = file_.objects;
  first_segment_ = file_.context.sink.Count(v1::RECORD_KIND_SEGMENT);
  stated_size_.reset();
  // ONEcode writes 0 for a count that it does not know yet.
  if (dialect.counts_members() && (line[0].number != 0 || !dialect.onecode()))
    stated_size_ = line[0].number * static_cast<int64_t>(dialect.member_size());
  v1::Group& group = group_.emplace();
  if (const size_t name = line.type->signature.find('s'); name != std::string::npos)
    group.mutable_name()->assign(line[name].text);
  const FreeText notes(line.fields.free_text, "type");
  const std::string* type = notes.Find("type");
  group.mutable_type()->assign(type != nullptr ? *type : GroupTypeOf(dialect.type()));
  notes.AddTo(*group.mutable_attributes());
  if (!stated_size_ || line.type->signature != "is") {
    AddHint(*group.mutable_hints(), kLineHint, line.type->letter + line.text);
    has_uncounted_ = true;
  }
  tally_.BeginGroup();
}

Status GroupReader::BeginObject() {
  const bool clouds = file_.dialect().type() == Type::k10x;
  if (group_ && stated_size_ && std::cmp_greater_equal(file_.objects - first_, *stated_size_))
    WEFT_TRY(End());
  if (group_ || !clouds) return {};
  return file_.context.diagnostics.Error("the pair is in no cloud");
}

Status GroupReader::End() {
  if (!group_) return {};
  tally_.EndGroup();
  Diagnostics& diagnostics = file_.context.diagnostics;
  const Location here = diagnostics.here();
  diagnostics.set_here(where_);
  const uint64_t members = file_.objects - first_;
  Status outcome = CheckSize(members);
  if (outcome.ok()) outcome = AddRecords(members);
  group_.reset();
  diagnostics.set_here(here);
  return outcome;
}

Status GroupReader::CheckSize(uint64_t members) const {
  if (!stated_size_ || std::cmp_equal(members, *stated_size_)) return {};
  Diagnostics& diagnostics = file_.context.diagnostics;
  if (*stated_size_ < 0) return diagnostics.Error("the group's count is negative");
  const uint64_t unit = file_.dialect().member_size();
  const std::string cause =
      fmt::format("the group announces {} members, but {} follow",
                  static_cast<uint64_t>(*stated_size_) / unit, members / unit);
  if (file_.dialect().type() == Type::k10x) return diagnostics.Error("{}", cause);
  return diagnostics.Deviation("group-size", "{}", cause);
}

Status GroupReader::AddRecords(uint64_t members) {
  GraphSink& sink = file_.context.sink;
  v1::Group& group = group_.value();
  AddHint(*group.mutable_hints(), kPositionHint,
          fmt::format("{} {} {}", first_, where_.line, members));
  const v1::RecordKind kind = KindOfObjects(file_.dialect().type());
  if (kind == v1::RECORD_KIND_SEGMENT) {
    if (const uint64_t added = sink.Count(kind) - first_segment_; added > 0) {
      v1::Group::Member& run = *group.add_members();
      run.set_kind(kind);
      run.mutable_name()->assign(sink.Name(sink.SegmentAt(first_segment_)));
      run.set_following(added - 1);
    }
    return sink.Add(group);
  }
  for (uint64_t number = first_ + 1; number <= first_ + members; ++number) {
    if (group.members_size() == kMembersPerRecord) {
      WEFT_TRY(sink.Add(group));
      group.clear_members();
      group.clear_attributes();
      group.clear_hints();
    }
    v1::Group::Member& member = *group.add_members();
    // Placements have no names.
    member.set_kind(kind == v1::RECORD_KIND_PLACEMENT ? v1::RECORD_KIND_UNSPECIFIED : kind);
    member.set_name(file_.NameOf(number));
  }
  return sink.Add(group);
}

}  // namespace weft::vgp
