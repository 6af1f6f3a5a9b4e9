#include "storage/build/graph_writer.h"

#include "storage/build/graph_info.h"
#include "storage/build/link_writer.h"
#include "storage/build/parallel.h"
#include "storage/build/path_checks.h"
#include "storage/build/piece_cutter.h"
#include "storage/build/record_writer.h"
#include "storage/build/segment_writer.h"

namespace weft {
namespace {

Status PutJoins(const PathSpool& spool, PutEntry put) {
  SpoolReader reader(spool.joins());
  for (PathId path = 0; path < spool.paths().size(); ++path) {
    const Range frames = spool.paths()[path].joins;
    for (uint64_t offset = frames.begin, block = 0; offset < frames.end; ++block) {
      WEFT_ASSIGN(const std::string_view value, reader.ReadFrame(offset));
      WEFT_TRY(put(JoinsKey(path, block), value));
    }
  }
  return {};
}

// Each stage runs its tasks on all cores, and needs the stage before it.
class GraphWriter {
 public:
  GraphWriter(const StagedGraph& graph, const BuildOptions& options, const Diagnostics& diagnostics)
      : graph_(graph),
        diagnostics_(diagnostics),
        threads_(options.threads),
        database_(options.directory, options.cancelled),
        tiling_(graph, options.tile_segments),
        topology_(graph.paths.paths().empty()
                      ? nullptr
                      : std::make_unique<Topology>(graph.segments, tiling_)),
        pieces_(options.directory),
        path_index_(options.directory),
        measures_(graph.paths.paths().size()),
        records_(graph, tiling_, measures_, options.directory) {}

  Status WriteTopologyAndSequence() {
    return Run({
        Write(Family::kLinks,
              [this](PutEntry put) { return PutLinks(graph_, tiling_, topology_.get(), put); }),
        Write(Family::kBases,
              [this](PutEntry put) { return PutBases(graph_.segments, tiling_, put); }),
        Write(Family::kSegmentNames,
              [this](PutEntry put) { return PutSegmentNames(graph_.segments, tiling_, put); }),
        Write(Family::kDetails,
              [this](PutEntry put) { return PutDetails(graph_.segments, tiling_, put); }),
        Write(Family::kJoins, [this](PutEntry put) { return PutJoins(graph_.paths, put); }),
    });
  }

  Status CutPaths() {
    if (topology_ == nullptr) return {};
    std::atomic<size_t> next = 0;
    return Run(std::vector<Task>(std::min<size_t>(threads_, measures_.size()), [&] {
      PieceCutter cutter({graph_, tiling_, *topology_, pieces_, path_index_, database_});
      for (size_t path = next++; path < measures_.size(); path = next++) {
        const Result<PathMeasure> measure = cutter.Cut(static_cast<PathId>(path));
        if (measure.status().code() == Code::kOutOfRange)
          return diagnostics_.ErrorAt(graph_.paths.paths()[path].location, "{}",
                                      measure.status().message());
        WEFT_TRY(measure.status());
        measures_[path] = *measure;
      }
      return Status();
    }));
  }

  Status CheckPaths(Diagnostics& diagnostics) const {
    return ReportPathFaults(graph_, tiling_, measures_, diagnostics);
  }

  Status WritePathsAndRecords() {
    return Run({
        Write(Family::kRecords, [this](PutEntry put) { return records_.PutRecords(put); }),
        Write(Family::kPieces,
              [this](PutEntry put) { return pieces_.PutAll(tiling_.tile_count(), put); }),
        Write(Family::kSegments,
              [this](PutEntry put) {
                return PutSegments(graph_.segments, tiling_, topology_.get(), put);
              }),
        Write(Family::kPathIndex, [this](PutEntry put) { return path_index_.Drain(put); }),
    });
  }

  Result<v1::GraphInfo> WriteIndexesAndClose() {
    v1::GraphInfo info = DescribeGraph(graph_, tiling_, topology_.get(), measures_);
    WEFT_TRY(Run({
        Write(Family::kSegmentIndex,
              [this](PutEntry put) { return records_.PutSegmentIndex(put); }),
        Write(Family::kRecordNames, [this](PutEntry put) { return records_.PutNameIndex(put); }),
        Write(Family::kInfo,
              [&](PutEntry put) { return put(InfoKey(), info.SerializeAsString()); }),
    }));
    WEFT_TRY(database_.Finish());
    return info;
  }

 private:
  Task Write(Family family, std::function<Status(PutEntry)> fill) {
    return [this, family, fill = std::move(fill)] { return database_.WriteFamily(family, fill); };
  }
  Status Run(const std::vector<Task>& tasks) const { return RunInParallel(tasks, threads_); }

  const StagedGraph& graph_;
  const Diagnostics& diagnostics_;
  unsigned threads_;
  DatabaseWriter database_;
  Tiling tiling_;
  std::unique_ptr<Topology> topology_;  // Null if there are no paths.
  PieceSorter pieces_;
  Sorter path_index_;
  std::vector<PathMeasure> measures_;
  RecordWriter records_;
};

}  // namespace

Result<v1::GraphInfo> WriteGraph(StagedGraph& graph, const BuildOptions& options,
                                 Diagnostics& diagnostics) {
  const size_t defined = graph.segments.ListPlaceholders();
  WEFT_TRY(graph.links.CheckDeferredOverlaps());
  GraphWriter writer(graph, options, diagnostics);
  WEFT_TRY(writer.WriteTopologyAndSequence());
  WEFT_TRY(writer.CutPaths());
  WEFT_TRY(writer.CheckPaths(diagnostics));
  WEFT_TRY(graph.segments.ReportPlaceholders(defined));
  WEFT_TRY(writer.WritePathsAndRecords());
  return writer.WriteIndexesAndClose();
}

}  // namespace weft
