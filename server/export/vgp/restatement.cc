#include "server/export/vgp/restatement.h"

#include <fmt/core.h>

#include <map>
#include <numeric>
#include <utility>

#include "server/export/vgp/object_lines.h"
#include "server/export/vgp/record_lines.h"
#include "server/export/vgp/sequence_lines.h"
#include "storage/model/text.h"
#include "storage/model/vgp_line.h"
#include "storage/read/records.h"

namespace weft::vgp {
namespace {

std::vector<uint64_t> NumbersIn(const Hints& hints, std::string_view key) {
  std::vector<std::string_view> words;
  SplitWords(FindHint(hints, key).value_or(""), words);
  std::vector<uint64_t> numbers;
  numbers.reserve(words.size());
  for (const std::string_view word : words) numbers.push_back(ParseUnsigned(word).value_or(0));
  return numbers;
}

std::pair<End, End> EndsOf(const Hints& hints, std::string_view first, std::string_view second) {
  const std::vector<uint64_t> numbers = NumbersIn(hints, kNumbersHint);
  if (numbers.size() == 2) return {{numbers[0]}, {numbers[1]}};
  return {{NumberInName(first).value_or(0)}, {NumberInName(second).value_or(0)}};
}

std::optional<Insert> PositionOf(const Hints& hints) {
  const std::vector<uint64_t> position = NumbersIn(hints, kPositionHint);
  if (position.size() < 2) return std::nullopt;
  Insert insert{position[0], position[1]};
  if (position.size() > 2) insert.members = position[2];
  return insert;
}

Status PutRecord(Pass& pass, const v1::Edge& edge) {
  const auto [a, b] = EndsOf(edge.hints(), edge.first().name(), edge.second().name());
  return PutMatch(pass, edge, a, b);
}

Status PutRecord(Pass& pass, const v1::Placement& placement) {
  const auto [a, b] = EndsOf(placement.hints(), placement.segment(), placement.read());
  return PutPlacement(pass, placement, a, b);
}

Status PutRecord(Pass& pass, const v1::Gap& gap) {
  const auto [a, b] = EndsOf(gap.hints(), gap.first().name(), gap.second().name());
  return PutJoin(pass, gap, a.number, b.number);
}

Status PutRecord(Pass& pass, const v1::Map& map) { return PutMap(pass, map); }

class Restatement {
 public:
  Restatement(const ExportJob& job, const v1::Source& source, const Dialect& own)
      : job_(job), graph_(job.subgraph.graph()), source_(source) {
    const bool keeps = own.draft() || job.options.source_generation() ||
                       FindHint(source.hints(), kBeyondDraftHint);
    file_.style = {keeps ? own : Dialect::Draft(own.type()), true, keeps,
                   std::string(FindHint(source.hints(), kPrefixHint).value_or(""))};
    file_.suffix = SuffixOf(own.type());
  }

  Result<File> Make() {
    CopyHeader();
    WEFT_TRY(AddEach<v1::Note>());
    WEFT_TRY(AddEach<v1::Group>());
    WEFT_TRY(AddEach<v1::Feature>());
    const Range paths = SpanOf(source_, v1::RECORD_KIND_PATH);
    if (paths.size() > 0) {
      WEFT_TRY(job_.subgraph.ForEachRun([&](const PathRun& run) {
        if (run.path >= paths.begin && run.path < paths.end) Add(run.record);
        return Status();
      }));
    }
    WEFT_TRY(ChooseObjects());
    return std::move(file_);
  }

 private:
  template <typename Record>
  Status AddEach() {
    return ForEachRecord<Record>(graph_, SpanOf(source_, kKindOf<Record>),
                                 [&](uint64_t, const Record& record) {
                                   Add(record);
                                   return job_.context.Poll();
                                 });
  }

  void CopyHeader() {
    const Style& style = file_.style;
    for (const v1::Hint& hint : source_.hints()) {
      if (hint.key() == kOpeningHint && style.own_letters) file_.opening.push_back(hint.value());
      if (hint.key() == kSiteHint) file_.closing.push_back(hint.value());
    }
    if (file_.opening.empty()) file_.opening.push_back(fmt::format("1 {} 1.0", file_.suffix));
    if (style.dialect.draft() && style.dialect.type() != Type::kOther) {
      std::string& line = file_.opening.front();  // Its suffix may be misspelled.
      line.replace(line.find_first_not_of(" \t", 1), file_.suffix.size(), file_.suffix);
    }
    file_.references = ReferencesOf(source_);
    file_.listed_steps = style.dialect.onecode() ||
                         (!style.dialect.draft() && FindHint(source_.hints(), kListedStepsHint));
  }

  void Add(const v1::Note& note) {
    if (note.kind() == v1::Note::KIND_PROVENANCE) return file_.steps.push_back(note);
    job_.written.set_notes(job_.written.notes() + 1);
    std::string line = (note.kind() == v1::Note::KIND_COMMENT ? "." : "") + note.text();
    if (!FindHint(note.hints(), kPositionHint)) return file_.closing.push_back(std::move(line));
    AddInsert(note.hints(), {ParseKeptLine(file_.style.dialect, line)});
  }

  void Add(const v1::Feature& feature) {
    const End contig = EndsOf(feature.hints(), feature.segment(), feature.segment()).first;
    AddInsert(feature.hints(), BreakLines(job_, file_.style, feature, contig));
  }

  void Add(const v1::Group& group) {
    const std::optional<Insert> position = PositionOf(group.hints());
    if (!position) return;  // It continues the one before.
    if (position->members)
      return AddInsert(group.hints(), {GroupLine(job_, file_.style, group, *position->members)});
    std::vector<uint64_t> numbers = NumbersIn(group.hints(), kNumbersHint);
    if (numbers.empty()) {
      for (const v1::Group::Member& member : group.members())
        numbers.push_back(NumberInName(member.name()).value_or(0));
    }
    job_.written.set_groups(job_.written.groups() + 1);
    if (HoldsLists(file_.style.dialect.type())) return AddList(group, numbers);
    ObjectLines lines(job_, file_.style, group);
    lines.Add(
        {group.type() == kHomology ? 'H' : 'A', ObjectLines::ListField(numbers), numbers.size()});
    AddInsert(group.hints(), lines.Finish());
  }

  void Add(const v1::Path& path) {
    job_.written.set_paths(job_.written.paths() + 1);
    job_.written.set_steps(job_.written.steps() + path.step_count());
    AddList(path, NumbersIn(path.hints(), kNumbersHint));
  }

  template <typename Record>
  void AddList(const Record& list, const std::vector<uint64_t>& numbers) {
    ObjectLines lines(job_, file_.style, list);
    lines.AddList(Role::kList, numbers);
    if (!FindHint(list.hints(), kNameHint)) lines.AddString(Role::kName, list.name());
    if (const auto first = FindHint(list.hints(), kFirstSequenceHint))
      lines.Add(Role::kFirstSequence, std::string(*first));
    AddInsert(list.hints(), lines.Finish());
  }

  void AddInsert(const Hints& hints, std::vector<TextLine> lines) {
    file_.inserts.push_back(PositionOf(hints).value_or(Insert()));
    file_.inserts.back().lines = std::move(lines);
  }

  Status ChooseObjects() {
    const v1::RecordKind kind = KindOfObjects(file_.style.dialect.type());
    if (kind == v1::RECORD_KIND_EDGE) ChooseRecords<v1::Edge>();
    if (kind == v1::RECORD_KIND_PLACEMENT) ChooseRecords<v1::Placement>();
    if (kind == v1::RECORD_KIND_GAP) ChooseRecords<v1::Gap>();
    if (kind == v1::RECORD_KIND_MAP) ChooseRecords<v1::Map>();
    return kind == v1::RECORD_KIND_SEGMENT ? ChooseSequences() : Status();
  }

  template <typename Record>
  void ChooseRecords() {
    file_.write_objects = [span = SpanOf(source_, kKindOf<Record>)](Pass& pass) {
      return ForEachRecord<Record>(
          pass.job().subgraph.graph(), span,
          [&](uint64_t, const Record& record) { return PutRecord(pass, record); });
    };
  }

  // The graph keeps the order of segments, so their numbers are their ids.
  Status ChooseSequences() {
    const Range span = SpanOf(source_, v1::RECORD_KIND_SEGMENT);
    if (span.end > graph_.segment_count())
      return Status::DataLoss("a source has too many segments");
    SequenceList list;
    list.ids.resize(span.size());
    std::iota(list.ids.begin(), list.ids.end(), static_cast<SegmentId>(span.begin));
    list.opens_pair.resize(span.size());
    SegmentFinder finder(graph_);
    WEFT_TRY(ForEachRecord<v1::Constraint>(
        graph_, SpanOf(source_, v1::RECORD_KIND_CONSTRAINT),
        [&](uint64_t, const v1::Constraint& pair) -> Status {
          WEFT_ASSIGN(const SegmentId id, finder.Find(pair.first()));
          if (id < span.begin || id >= span.end)
            return Status::DataLoss("a pair has left its file");
          list.opens_pair[id - span.begin] = true;
          if (std::string text = PairText(job_, file_.style, pair); !text.empty())
            list.pair_texts[id - span.begin] = std::move(text);
          return job_.context.Poll();
        }));
    file_.write_objects = [list = std::move(list)](Pass& pass) { return PutSequences(pass, list); };
    return {};
  }

  const ExportJob& job_;
  const Graph& graph_;
  const v1::Source& source_;
  File file_;
};

std::vector<v1::Source> SourcesOf(const ExportJob& job) {
  const auto& sources = job.subgraph.graph().info().sources();
  return {sources.begin(), sources.end()};
}

// A "<" line binds to an earlier source; a ">" line may name any.
std::optional<size_t> TargetOf(std::span<const v1::Source> sources, size_t from,
                               const Reference& reference) {
  return FindSource(reference.forward ? sources : sources.first(from), reference.name,
                    sources[from].name());
}

Result<File> Restate(const ExportJob& job, std::span<const v1::Source> sources, size_t index) {
  const std::optional<Dialect> dialect = DialectOf(sources[index]);
  if (!dialect) return Status::DataLoss("a source's header is damaged");
  WEFT_ASSIGN(File file, Restatement(job, sources[index], *dialect).Make());
  for (Reference& reference : file.references) {
    const std::optional<size_t> target = TargetOf(sources, index, reference);
    const std::optional<Dialect> other = target ? DialectOf(sources[*target]) : std::nullopt;
    if (reference.count && other && HoldsSequences(other->type()) &&
        NeededReferences(other->type(), ReferencesOf(sources[*target])).empty()) {
      reference.count = SpanOf(sources[*target], v1::RECORD_KIND_SEGMENT).size();
    }
  }
  return file;
}

// The files that the written one refers to are still there, so only the others are lost.
void LoseUnrelatedSources(const ExportJob& job, std::span<const v1::Source> sources, size_t index) {
  constexpr std::string_view kPlurals[] = {
      "",       "segments",  "edges",       "gaps",     "paths", "placements",
      "groups", "relations", "constraints", "features", "maps",  "notes"};
  std::vector<bool> related(sources.size());
  related[index] = true;
  for (size_t from = index + 1; from-- > 0;) {
    if (!related[from]) continue;
    for (const Reference& reference : ReferencesOf(sources[from])) {
      if (const auto target = TargetOf(sources, from, reference)) related[*target] = true;
    }
  }
  for (size_t other = 0; other < sources.size(); ++other) {
    const std::optional<Dialect> dialect = DialectOf(sources[other]);
    for (const v1::Source::Span& span : sources[other].spans()) {
      const bool placeholders =
          span.kind() == v1::RECORD_KIND_SEGMENT && dialect && !HoldsSequences(dialect->type());
      if (!related[other] && !placeholders &&
          static_cast<size_t>(span.kind()) < std::size(kPlurals))
        job.losses.Add(kPlurals[span.kind()], span.count());
    }
  }
  job.losses.Add("edges", job.subgraph.graph().info().links());
}

}  // namespace

bool CanRestate(const v1::Source& source) {
  const std::optional<Dialect> dialect = DialectOf(source);
  return dialect && !dialect->translated();
}

Result<File> RestateSource(const ExportJob& job, size_t index) {
  const std::vector<v1::Source> sources = SourcesOf(job);
  LoseUnrelatedSources(job, sources, index);
  return Restate(job, sources, index);
}

Result<std::vector<File>> RestateAllSources(const ExportJob& job) {
  const std::vector<v1::Source> sources = SourcesOf(job);
  std::vector<File> files;
  std::map<std::string, int> uses;
  for (size_t index = 0; index < sources.size(); ++index) {
    WEFT_ASSIGN(File file, Restate(job, sources, index));
    if (const int use = ++uses[file.suffix]; use > 1)
      file.suffix = fmt::format("{}.{}", use, file.suffix);
    files.push_back(std::move(file));
  }
  for (size_t index = 0; index < files.size(); ++index) {
    for (Reference& reference : files[index].references) {
      if (const auto target = TargetOf(sources, index, reference))
        reference.name = job.options.file_prefix() + "." + files[*target].suffix;
    }
  }
  return files;
}

}  // namespace weft::vgp
