// Lists: .sml and .sfl. One whose members follow on from each other is a path; any other, a group.
#include <fmt/core.h>

#include <algorithm>
#include <utility>

#include "importers/vgp/list_members.h"
#include "importers/vgp/object.h"
#include "storage/model/text.h"

namespace weft::vgp {
namespace {

// The steps from `start` over each junction in turn. Empty if one does not follow on.
std::vector<Handle> FollowChain(Handle start, const std::vector<const Junction*>& chain) {
  std::vector<Handle> steps = {start};
  steps.reserve(chain.size() + 1);
  for (const Junction* junction : chain) {
    const Handle at = steps.back();
    if (at != junction->from && at != junction->to.Flipped()) return {};
    steps.push_back(at == junction->from ? junction->to : junction->from.Flipped());
  }
  return steps;
}

class ListReader final : public ObjectReader {
 public:
  ListReader(const OpenFile& file, ListMembers members)
      : file_(file), sink_(file.context.sink), members_(std::move(members)) {}

  bool Opens(Role role, const Object& /*open*/) override { return role == Role::kList; }
  uint64_t Size(Role /*opening*/) const override { return 0; }

  Status Add(const Object& object) override {
    ++lists_;
    const Line& line = *object.lines.front();
    const FreeText notes = file_.NotesOn(line, "as type strand sample haplotype contig start");
    const std::vector<int64_t> numbers = line[0].Integers();
    std::vector<const Junction*> chain;
    chain.reserve(numbers.size());
    for (const int64_t number : numbers) {
      WEFT_ASSIGN(chain.emplace_back(), members_.JunctionAt(number));
    }
    WEFT_ASSIGN(const std::vector<Handle> steps, FindSteps(object, notes, chain));
    return steps.empty() ? AddGroup(object, notes, numbers) : AddPath(object, notes, steps, chain);
  }

 private:
  Result<std::vector<Handle>> FindSteps(const Object& object, const FreeText& notes,
                                        const std::vector<const Junction*>& chain) const {
    std::vector<Handle> starts;
    if (!chain.empty() && chain[0] != nullptr) starts = {chain[0]->from, chain[0]->to.Flipped()};
    if (const Line* line = object.Find(Role::kFirstSequence)) {
      WEFT_ASSIGN(const auto first, members_.SequenceAt((*line)[0].number));
      if (!first || !first->defined) return std::vector<Handle>();
      const bool reverse = notes.Says("strand", "-");
      starts = {Handle(first->id, reverse), Handle(first->id, !reverse)};
    }
    if (notes.Says("as", "group") || std::ranges::find(chain, nullptr) != chain.end()) starts = {};
    for (const Handle start : starts) {
      if (std::vector<Handle> steps = FollowChain(start, chain); !steps.empty()) return steps;
    }
    return std::vector<Handle>();
  }

  template <typename Record>
  Status Complete(const Object& object, const FreeText& notes, Record& record) const {
    const Line* name = object.Find(Role::kName);
    const bool named = name != nullptr && !(*name)[0].text.empty();
    record.set_name(named ? std::string((*name)[0].text) : file_.NameOf(lists_));
    if (!named) AddHint(*record.mutable_hints(), kNameHint);
    if (const Line* first = object.Find(Role::kFirstSequence))
      AddHint(*record.mutable_hints(), kFirstSequenceHint, first->fields.written);
    file_.AddPosition(*record.mutable_hints());
    return file_.Describe(object, *object.lines.front(), notes, record);
  }

  Status AddGroup(const Object& object, const FreeText& notes,
                  const std::vector<int64_t>& numbers) {
    v1::Group group;
    bool names_show_numbers = true;
    for (const int64_t number : numbers) {
      v1::Group::Member& member = *group.add_members();
      WEFT_TRY(members_.SetMember(number, member));
      names_show_numbers &= NumberInName(member.name()) == static_cast<uint64_t>(number);
    }
    if (const std::string* type = notes.Find("type")) group.set_type(*type);
    WEFT_TRY(Complete(object, notes, group));
    if (!names_show_numbers)
      AddHint(*group.mutable_hints(), kNumbersHint, (*object.lines.front())[0].text);
    return sink_.Add(group);
  }

  Status AddPath(const Object& object, const FreeText& notes, const std::vector<Handle>& steps,
                 const std::vector<const Junction*>& chain) {
    v1::Path path;
    WEFT_TRY(Complete(object, notes, path));
    WEFT_TRY(ReadWalk(notes, path));
    if (!file_.dialect().translated())
      AddHint(*path.mutable_hints(), kNumbersHint, (*object.lines.front())[0].text);
    const bool states_joins = std::ranges::any_of(chain, &Junction::binding);
    sink_.BeginPath();
    WEFT_TRY(sink_.AddSteps({steps.data(), 1}));
    for (size_t index = 0; index < chain.size(); ++index) {
      const Junction& junction = *chain[index];
      if (junction.jump) WEFT_TRY(sink_.AddJump());
      WEFT_TRY(sink_.AddSteps({&steps[index + 1], 1}));
      if (!states_joins) continue;
      const int64_t distance =
          steps[index] == junction.from ? junction.distance : junction.distance_back;
      WEFT_TRY(sink_.AddJoins(
          junction.jump ? fmt::format("{}J", distance) : fmt::format("{}M", -distance), 1));
    }
    return sink_.EndPath(path);
  }

  Status ReadWalk(const FreeText& notes, v1::Path& path) const {
    const std::string* sample = notes.Find("sample");
    if (sample == nullptr) return {};
    const auto number_of = [&](std::string_view key) {
      return notes.Find(key) == nullptr ? std::nullopt : ParseUnsigned(*notes.Find(key));
    };
    const std::string* contig = notes.Find("contig");
    const std::optional<uint64_t> haplotype = number_of("haplotype");
    const std::optional<uint64_t> start = number_of("start");
    if (contig == nullptr || !haplotype || !start)
      return file_.context.diagnostics.Error("a walk needs a sample, haplotype, contig and start");
    path.set_kind(v1::Path::KIND_WALK);
    path.set_sample(*sample);
    path.set_haplotype(*haplotype);
    path.set_contig(*contig);
    path.set_start(*start);
    return {};
  }

  const OpenFile& file_;
  GraphSink& sink_;
  const ListMembers members_;
  uint64_t lists_ = 0;
};

}  // namespace

ReaderResult MakeListReader(const OpenFile& file) {
  WEFT_ASSIGN(ListMembers members, ListMembers::Of(file));
  return std::make_unique<ListReader>(file, std::move(members));
}

}  // namespace weft::vgp
