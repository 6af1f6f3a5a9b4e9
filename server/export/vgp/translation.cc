#include "server/export/vgp/translation.h"

#include <absl/container/flat_hash_map.h>
#include <absl/container/flat_hash_set.h>
#include <fmt/core.h>

#include <algorithm>
#include <map>
#include <string>
#include <utility>
#include <vector>

#include "server/export/vgp/list_plan.h"
#include "server/export/vgp/object_lines.h"
#include "storage/model/vgp_line.h"

namespace weft::vgp {
namespace {

bool StatesOnlyVersion(const v1::Note& note) {
  return note.kind() == v1::Note::KIND_HEADER && note.text().empty() &&
         std::ranges::all_of(note.attributes(),
                             [](const v1::Attribute& tag) { return tag.name() == "VN"; });
}

std::string_view FirstSiteOf(const v1::Map& map) {
  return map.recognition_sites().empty() ? std::string_view() : map.recognition_sites(0);
}

// Plans every file that the subgraph could fill. Each kind of record is counted as lost if its file
// is not among those wanted.
class Translation {
 public:
  Translation(const ExportJob& job, SequencePlan sequences, std::optional<Type> only)
      : job_(job), subgraph_(job.subgraph), only_(only), sequences_(std::move(sequences)) {}

  Status Write() {
    WEFT_TRY(PlanSequences());
    WEFT_TRY(PlanMaps());
    WEFT_TRY(IndexConnections());
    WEFT_TRY(PlanGroups());
    WEFT_TRY(PlanLists());
    WEFT_TRY(PlanMatches());
    WEFT_TRY(PlanJoins());
    WEFT_TRY(job_.losses.AddAll(subgraph_, v1::RECORD_KIND_RELATION));
    if (files_.empty()) {
      return Status::Unsupported(fmt::format("there is nothing here that {} can express",
                                             only_ ? SuffixOf(*only_) : kFormat));
    }
    WEFT_ASSIGN(const std::vector<v1::Note> steps, GatherSteps());
    for (auto& [type, file] : files_) {
      file.steps = steps;
      if (!only_) WEFT_TRY(job_.output.BeginFile(file.suffix));
      WEFT_TRY(WriteFile(job_, file));
    }
    return {};
  }

 private:
  bool Wants(Type type) const { return !only_ || only_ == type; }

  static File NewFile(Type type) {
    const bool marked = !HoldsSequences(type) && type != Type::kBrm;
    return {{Dialect::Draft(type)},
            std::string(SuffixOf(type)),
            {fmt::format("1 {} 1.0{}", SuffixOf(type), marked ? kTranslatedMark : "")}};
  }
  File& FileOf(Type type) {
    if (!files_.contains(type)) files_.emplace(type, NewFile(type));
    return files_[type];
  }

  Reference ReferTo(Type type, char letter, uint64_t count) const {
    const std::string& prefix = job_.options.file_prefix();
    std::string name = fmt::format("{}.{}", prefix.empty() ? "graph" : prefix, SuffixOf(type));
    if (HoldsSequences(type) && !sequence_source_.empty()) name = sequence_source_;
    return {.name = std::move(name), .letter = letter, .count = count};
  }
  Reference ReferToSequences(char letter) const {
    return ReferTo(sequence_type_, letter, sequences_.size());
  }

  Status PlanSequences() {
    if (!only_) {
      WEFT_ASSIGN(sequence_type_, sequences_.BestType());
    } else if (HoldsSequences(*only_)) {
      sequence_type_ = *only_;
    }
    File file = NewFile(sequence_type_);
    if (Wants(sequence_type_)) {
      WEFT_TRY(sequences_.Arrange(job_, file));
      if ((only_ ? sequences_.defined() : sequences_.size()) > 0)
        files_.emplace(sequence_type_, std::move(file));
      return {};
    }
    Losses losses;
    v1::Counts counts;
    WEFT_TRY(sequences_.Arrange(
        {job_.context, subgraph_, job_.options, job_.format, job_.output, losses, counts}, file));
    FindSequenceSource();
    if (!sequence_source_.empty()) return {};
    job_.losses.Add("names of undefined segments", sequences_.size() - sequences_.defined());
    WEFT_TRY(job_.losses.AddAll(subgraph_, v1::RECORD_KIND_SEGMENT));
    return job_.losses.AddAll(subgraph_, v1::RECORD_KIND_CONSTRAINT);
  }

  // A file of matches or joins on its own can refer to the file that the sequences came from.
  void FindSequenceSource() {
    if (!sequences_.in_stored_order() || only_ == Type::kBrm) return;
    for (const v1::Source& source : subgraph_.graph().info().sources()) {
      const std::optional<Dialect> dialect = DialectOf(source);
      if (dialect && HoldsSequences(dialect->type()) && ReferencesOf(source).empty() &&
          SpanOf(source, v1::RECORD_KIND_SEGMENT).size() == sequences_.size()) {
        sequence_source_ = BaseName(source.name());
      }
    }
  }

  // A .brm file has one recognition site: that of the first map.
  Status PlanMaps() {
    uint64_t count = 0;
    WEFT_TRY(subgraph_.ForEachMap([&](const v1::Map& map) {
      if (count == 0) site_ = FirstSiteOf(map);
      const bool fits = FirstSiteOf(map) == site_;
      if (fits) map_numbers_.try_emplace(map.name(), ++count);
      job_.losses.Add("maps", (fits && Wants(Type::kBrm)) || map.derived() ? 0 : 1);
      return job_.context.Poll();
    }));
    map_count_ = count;
    if (count == 0 || !Wants(Type::kBrm)) return {};
    File& file = FileOf(Type::kBrm);
    if (!site_.empty()) file.closing.push_back("= " + Counted(site_));
    file.write_objects = [this](Pass& pass) {
      return subgraph_.ForEachMap([&](const v1::Map& map) {
        return FirstSiteOf(map) == site_ ? PutMap(pass, map) : Status();
      });
    };
    return {};
  }

  bool WantsConnections() const { return !only_ || *only_ > Type::kBrm; }
  // Paths may add joins.
  bool WantsPaths() const { return Wants(Type::kScf) || Wants(Type::kSml) || Wants(Type::kSfl); }

  Status IndexConnections() {
    if (!WantsConnections()) return {};
    const v1::Counts& stored = subgraph_.graph().info().counts();
    WEFT_ASSIGN(edges_, ConnectionIndex::OfEdges(job_, stored.paths() + stored.groups() > 0));
    WEFT_ASSIGN(gaps_, ConnectionIndex::OfGaps(job_));
    return WantsPaths() ? lists_.SortPaths(job_) : Status();
  }

  Status PlanGroups() {
    const bool sequences_kept = Wants(sequence_type_) || !sequence_source_.empty();
    return subgraph_.ForEachGroup([&](const v1::Group& group) {
      const bool kept =
          IsGroupOfSequences(group) ? sequences_kept : group.has_path() || AddList(group);
      job_.losses.Add("groups", kept || group.derived() ? 0 : 1);
      return job_.context.Poll();
    });
  }

  // For a group of edges, or of gaps.
  bool AddList(const v1::Group& group) {
    if (group.members().empty()) return false;
    const v1::RecordKind kind = group.members(0).kind();
    if (kind != v1::RECORD_KIND_EDGE && kind != v1::RECORD_KIND_GAP) return false;
    Type type = only_ == Type::kAla ? Type::kAla : Type::kSml;
    if (kind == v1::RECORD_KIND_GAP) type = Type::kSfl;
    if (!Wants(type)) return false;
    std::vector<uint64_t> numbers;
    for (const v1::Group::Member& member : group.members()) {
      numbers.push_back((type == Type::kSfl ? gaps_ : edges_).NumberOf(member.name()));
      if (member.kind() != kind || numbers.back() == 0) return false;
    }
    File& file = FileOf(type);
    ObjectLines lines(job_, file.style, group);
    if (type == Type::kAla) {
      lines.Add(
          {group.type() == kHomology ? 'H' : 'A', ObjectLines::ListField(numbers), numbers.size()});
      lines.Note("name", group.name());
    } else {
      lines.AddList(Role::kList, numbers);
      lines.AddString(Role::kName, group.name());
      lines.Note("as", "group");
      if (!group.type().empty()) lines.Note("type", group.type());
    }
    file.inserts.push_back(
        {.objects_before = UINT64_MAX,
         .lines = type == Type::kAla ? std::vector{lines.FinishLine()} : lines.Finish()});
    job_.written.set_groups(job_.written.groups() + 1);
    return true;
  }

  Status PlanLists() {
    if (!WantsPaths()) return job_.losses.AddAll(subgraph_, v1::RECORD_KIND_PATH);
    for (const Type type : {Type::kSml, Type::kSfl}) {
      if (!Wants(type)) {
        WEFT_TRY(lists_.LosePaths(job_, type));
      } else if (lists_.Count(type) > 0) {
        FileOf(type).write_objects = [this](Pass& pass) { return lists_.PutPaths(pass); };
      }
    }
    return {};
  }

  // Visits the placements that such a file holds, with the numbers of host and read.
  Status ForEachPlacementIn(Type type,
                            Visitor<const v1::Placement&, const End&, const End&> visit) {
    EndFinder hosts(subgraph_.graph(), sequences_);
    EndFinder reads(subgraph_.graph(), sequences_);
    return subgraph_.ForEachPlacement([&](const v1::Placement& placement) -> Status {
      if (placement.derived() || placement.restriction_map() != (type == Type::kSxr)) return {};
      WEFT_ASSIGN(const End host, hosts.Of(placement.segment()));
      End read;
      if (const auto map = map_numbers_.find(placement.read()); type == Type::kSxr) {
        read.number = map == map_numbers_.end() ? 0 : map->second;
      } else if (!placement.external() && !placement.read().empty()) {
        WEFT_ASSIGN(read, reads.Of(placement.read()));
      }
      return host.number > 0 && read.number > 0 ? visit(placement, host, read) : Status();
    });
  }

  Result<uint64_t> CountPlacementsIn(Type type) {
    uint64_t count = 0;
    WEFT_TRY(ForEachPlacementIn(type, [&](const v1::Placement&, const End&, const End&) {
      ++count;
      return job_.context.Poll();
    }));
    return count;
  }

  Status PutPlacements(Pass& pass) {
    return ForEachPlacementIn(pass.style().dialect.type(), [&](const v1::Placement& placement,
                                                               const End& host, const End& read) {
      return PutPlacement(pass, placement, host, read);
    });
  }

  Status PlanMatches() {
    const Type type = only_ == Type::kAla ? Type::kAla : Type::kSxs;
    WEFT_ASSIGN(const uint64_t on_sequences,
                WantsConnections() ? CountPlacementsIn(type) : uint64_t{0});
    WEFT_ASSIGN(const uint64_t on_maps,
                Wants(Type::kSxr) ? CountPlacementsIn(Type::kSxr) : uint64_t{0});
    const uint64_t matches = edges_.size() + on_sequences;
    const bool listed = files_.contains(Type::kSml);
    if (listed) FileOf(Type::kSml).references = {ReferTo(Type::kSxs, 'A', matches)};
    if (!Wants(type)) {
      WEFT_TRY(job_.losses.AddAll(subgraph_, v1::RECORD_KIND_EDGE));
    } else if (matches > 0 || listed) {
      File& file = FileOf(type);
      file.references.assign(type == Type::kAla ? 1 : 2,
                             ReferToSequences(type == Type::kAla ? '\0' : 'S'));
      file.write_objects = [this](Pass& pass) {
        WEFT_TRY(PutEdges(pass, sequences_));
        return PutPlacements(pass);
      };
    }
    if (on_maps > 0) {
      File& file = FileOf(Type::kSxr);
      file.references = {ReferToSequences('S'), ReferTo(Type::kBrm, 'M', map_count_)};
      file.write_objects = [this](Pass& pass) { return PutPlacements(pass); };
    }
    return LosePlacements(on_maps + (Wants(type) ? on_sequences : 0));
  }

  Status LosePlacements(uint64_t written) {
    Losses all;
    WEFT_TRY(all.AddAll(subgraph_, v1::RECORD_KIND_PLACEMENT));
    for (const auto& [kind, count] : all.counts()) job_.losses.Add(kind, count - written);
    return {};
  }

  Status PlanJoins() {
    const uint64_t joins = gaps_.size() + lists_.added_joins();
    if (files_.contains(Type::kSfl))
      FileOf(Type::kSfl).references = {ReferTo(Type::kScf, 'J', joins)};
    if (!Wants(Type::kScf)) {
      WEFT_TRY(job_.losses.AddAll(subgraph_, v1::RECORD_KIND_GAP));
      return job_.losses.AddAll(subgraph_, v1::RECORD_KIND_FEATURE);
    }
    WEFT_TRY(PlanBreaks());
    if (joins == 0 && !files_.contains(Type::kScf)) return {};
    File& file = FileOf(Type::kScf);
    file.references = {ReferToSequences('\0')};
    file.write_objects = [this](Pass& pass) {
      WEFT_TRY(PutGaps(pass, sequences_));
      return lists_.PutAddedJoins(pass);
    };
    return {};
  }

  Status PlanBreaks() {
    EndFinder contigs(subgraph_.graph(), sequences_);
    return subgraph_.ForEachFeature([&](const v1::Feature& feature) -> Status {
      if (feature.kind() != v1::Feature::KIND_BREAK) {
        job_.losses.Add("features", feature.derived() ? 0 : 1);
        return {};
      }
      WEFT_ASSIGN(const End contig, contigs.Of(feature.segment()));
      File& file = FileOf(Type::kScf);
      file.inserts.push_back({.lines = BreakLines(job_, file.style, feature, contig)});
      return job_.context.Poll();
    });
  }

  // Files that were written together share their history.
  Result<std::vector<v1::Note>> GatherSteps() const {
    std::vector<v1::Note> steps;
    absl::flat_hash_set<std::string> seen;
    WEFT_TRY(subgraph_.ForEachNote([&](const v1::Note& note) {
      if (!note.has_provenance()) {
        job_.losses.Add("notes", note.derived() || StatesOnlyVersion(note) ? 0 : 1);
      } else if (seen.insert(note.provenance().SerializeAsString()).second) {
        steps.push_back(note);
      }
      return Status();
    }));
    return steps;
  }

  const ExportJob& job_;
  const Subgraph& subgraph_;
  const std::optional<Type> only_;
  SequencePlan sequences_;
  Type sequence_type_ = Type::kSeq;
  std::string sequence_source_;
  ConnectionIndex edges_;
  ConnectionIndex gaps_;
  ListPlan lists_{sequences_, edges_, gaps_};
  absl::flat_hash_map<std::string, uint64_t> map_numbers_;
  uint64_t map_count_ = 0;
  std::string site_;
  std::map<Type, File> files_;  // In this order, a file follows those that it refers to.
};

}  // namespace

Status Translate(const ExportJob& job, std::optional<Type> type) {
  WEFT_ASSIGN(SequencePlan sequences, SequencePlan::Of(job));
  if (!type && job.options.file_prefix().empty()) {
    WEFT_ASSIGN(type, sequences.BestType());
    const v1::Counts& stored = job.subgraph.graph().info().counts();
    if (stored.segments() == 0 && stored.maps() > 0) type = Type::kBrm;
  }
  return Translation(job, std::move(sequences), type).Write();
}

}  // namespace weft::vgp
