#include "importers/gaf1999/gaf_importer.h"

#include <algorithm>
#include <deque>
#include <optional>
#include <string>
#include <utility>

#include "importers/gaf1999/constraints.h"
#include "importers/gaf1999/contigs.h"
#include "importers/gaf1999/nesting.h"
#include "importers/gaf1999/overlaps.h"
#include "importers/gaf1999/parser.h"
#include "importers/gaf1999/paths.h"

namespace weft {
namespace gaf {
namespace {

// The order hints of each file start at its number times this.
constexpr uint64_t kObjectsPerFile = uint64_t{1} << 40;

// Each object goes to the sink at once if all that it refers to is known, and else waits in memory
// for the end of the import.
class GafImporter final : public Importer {
 public:
  explicit GafImporter(const ImportContext& context)
      : context_(context),
        contigs_(context_),
        paths_(context_, contigs_),
        overlaps_(context_, contigs_, paths_),
        constraints_(context_, contigs_, paths_) {}

  Status Read(const InputFile& file) override {
    if (!std::exchange(started_, true)) WEFT_TRY(Start());
    Diagnostics& diagnostics = context_.diagnostics;
    Lexer lexer(file.lines, diagnostics, context_.limits);
    Parser parser(lexer, context_, context_.sink.sources().size() * kObjectsPerFile);
    while (!lexer.Peek().empty()) {
      const Status outcome = ReadObject(lexer, parser);
      WEFT_TRY(lexer.status());
      if (outcome.ok()) continue;
      context_.sink.DiscardBases();
      WEFT_TRY(diagnostics.Recover(outcome));
      parser.SkipObject();
    }
    return lexer.status();
  }

  Status Finish() override {
    Diagnostics& diagnostics = context_.diagnostics;
    contigs_.NumberStoredSegments();
    for (const auto& [contig, host] : waiting_layouts_) WEFT_TRY(contigs_.AddLayout(contig, host));
    for (const Overlap& each : waiting_overlaps_)
      WEFT_TRY(diagnostics.Recover(overlaps_.Add(each)));
    for (const auto& [joins, contig] : waiting_joins_)
      WEFT_TRY(diagnostics.Recover(overlaps_.AddJoins(joins, contig)));
    for (const Constraint& each : waiting_constraints_)
      WEFT_TRY(diagnostics.Recover(constraints_.Add(each)));
    for (const Contig& each : waiting_paths_) WEFT_TRY(diagnostics.Recover(paths_.Add(each)));
    WEFT_TRY(diagnostics.Recover(constraints_.Finish()));
    WEFT_TRY(diagnostics.Recover(contigs_.Finish()));
    WEFT_TRY(diagnostics.Recover(CheckNesting(context_, hosts_)));
    if (adds_to_others_) return {};
    for (IdSpace* ids : {&contigs_.ids(), &overlaps_.ids(), &constraints_.ids()})
      WEFT_TRY(diagnostics.Recover(ids->CheckDense()));
    return {};
  }

 private:
  Status Start() {
    context_.sink.KeepSegmentOrder();
    adds_to_others_ = context_.sink.Count(v1::RECORD_KIND_SEGMENT) > 0;
    WEFT_TRY(contigs_.Restore());
    WEFT_TRY(overlaps_.Restore());
    return constraints_.Restore();
  }

  Status ReadObject(Lexer& lexer, Parser& parser) {
    const std::string_view key = lexer.PeekKey();
    if (key == "contig") return Accept(parser.ParseContig());
    if (key == "overlap") return Accept(parser.ParseOverlap());
    if (key == "relation") return Accept(parser.ParseRelation());
    if (key == "constraint") return Accept(parser.ParseConstraint());
    if (key == "info") return Accept(parser.ParseInfo());
    return lexer.Unexpected("<contig>, <overlap>, <relation>, <constraint> or <info>");
  }

  // Adding an object moves the location to its parts, but the reading goes on from where it was.
  template <typename Object>
  Status Accept(Result<Object> object) {
    if (!object.ok()) return object.status();
    const Location here = context_.diagnostics.here();
    const Status added = Add(*std::move(object));
    context_.diagnostics.set_here(here);
    return added;
  }

  Status Add(const v1::Note& note) { return context_.sink.Add(note); }
  Status Add(Relation&& relation) { return constraints_.AddRelation(std::move(relation)); }

  Status Add(Constraint&& constraint) {
    if (constraints_.IsReady(constraint)) return constraints_.Add(constraint);
    waiting_constraints_.push_back(std::move(constraint));
    return {};
  }

  Status Add(Overlap&& overlap) {
    WEFT_TRY(overlaps_.Define(overlap));
    if (contigs_.Knows(overlap.first.id) && contigs_.Knows(overlap.second.id))
      return overlaps_.Add(overlap);
    waiting_overlaps_.push_back(std::move(overlap));
    return {};
  }

  Status Add(Contig&& contig) {
    WEFT_ASSIGN(const std::optional<SegmentId> segment, contigs_.Define(contig));
    if (IsPathContig(contig)) {
      if (paths_.IsReady(contig)) return paths_.Add(contig);
      waiting_paths_.push_back(std::move(contig));
      return {};
    }
    if (!segment) return {};
    WEFT_TRY(AddJoins(contig, std::string(context_.sink.Name(*segment))));
    if (!contig.layout || contig.layout->references.empty()) return {};
    hosts_.emplace(*segment, contig.header.where);
    if (contigs_.KnowsAll(*contig.layout)) return contigs_.AddLayout(contig, *segment);
    waiting_layouts_.emplace_back(std::move(contig), *segment);
    return {};
  }

  // A contig's lists wait together, so that they keep their order.
  Status AddJoins(Contig& contig, const std::string& name) {
    const bool ready = std::all_of(contig.joins.begin(), contig.joins.end(),
                                   [&](const Joins& joins) { return overlaps_.KnowsAll(joins); });
    for (Joins& joins : contig.joins) {
      if (ready) {
        WEFT_TRY(overlaps_.AddJoins(joins, name));
      } else {
        waiting_joins_.emplace_back(std::move(joins), name);
      }
    }
    return {};
  }

  const ImportContext context_;
  Contigs contigs_;
  Paths paths_;
  Overlaps overlaps_;
  Constraints constraints_;
  bool started_ = false;
  bool adds_to_others_ = false;  // Earlier records may have ids only in an export.
  absl::flat_hash_map<SegmentId, Location> hosts_;
  std::deque<std::pair<Contig, SegmentId>> waiting_layouts_;
  std::deque<std::pair<Joins, std::string>> waiting_joins_;
  std::deque<Overlap> waiting_overlaps_;
  std::deque<Constraint> waiting_constraints_;
  std::deque<Contig> waiting_paths_;
};

}  // namespace
}  // namespace gaf

bool LooksLikeGaf(std::string_view head) {
  head.remove_prefix(std::min(head.size(), head.find_first_not_of(" \t\r\n")));
  return head.starts_with('<') && gaf::IsObjectKey(head.substr(1, head.find_first_of("(> \t") - 1));
}

std::unique_ptr<Importer> MakeGafImporter(const ImportContext& context) {
  return std::make_unique<gaf::GafImporter>(context);
}

}  // namespace weft
