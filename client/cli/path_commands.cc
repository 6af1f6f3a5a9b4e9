// The commands paths, sequence, locate, lift, depth, haplotypes and match.
#include <fmt/core.h>

#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "client/cli/commands.h"
#include "client/cli/path_output.h"
#include "storage/model/text.h"
#include "weft/v1/path_queries.pb.h"

namespace weft::cli {
namespace {

template <typename Request>
void PathChoiceOptions(Command& command, Request& request) {
  command.Option("--sample", "NAME", "Only the paths of this sample, or of SAMPLE#HAPLOTYPE",
                 *request.mutable_samples());
  command.Option("--path", "NAME", "Only the paths with this name or base name",
                 *request.mutable_paths());
}

void RegionArguments(Command& command, Regions& regions) {
  command.Argument("REGION", "NAME or NAME:START-END, 1-based and inclusive", regions).Optional();
  command.RegionOptions(regions);
}

Target WalksTarget(google::protobuf::RepeatedPtrField<v1::WalkInput>& walks) {
  const auto add = [&walks](const std::string& text) {
    if (!IsUtf8(text)) return Status::InvalidInput("a walk must be UTF-8");
    v1::WalkInput& walk = *walks.Add();
    walk.set_text(text);
    walk.set_label(fmt::format("walk{}", walks.size()));
    return Status();
  };
  return Target(add, /*is_list=*/true);
}

Status WritePathRow(Table& table, const v1::Path& path) {
  const Cell haplotype = path.has_haplotype() ? Cell(path.haplotype()) : Cell();
  const auto if_any = [](const std::string& text) { return text.empty() ? Cell() : Cell(text); };
  return table.Row(path.name(), if_any(path.sample()), haplotype, if_any(path.contig()),
                   path.start(), path.start() + path.length(), path.length(), path.step_count());
}

void AddPaths(Commands& commands) {
  Command& command = commands.Add("paths", "List paths and walks, with their coordinates",
                                  "weft paths hla --sample HG002");
  auto& request = command.Keep<v1::PathsRequest>();
  command.Graph(*request.mutable_graph());
  command.Option("--sample", "NAME", "Only those of this sample", *request.mutable_samples());
  Target haplotypes = Target::Number([&request](uint64_t value) { request.add_haplotypes(value); });
  haplotypes.list = true;
  command.Option("--haplotype", "N", "Only those with this haplotype number",
                 std::move(haplotypes));
  command.Option("--contig", "NAME", "Only those of this contig", *request.mutable_contigs());
  command.Option("--path", "NAME", "Only those with this name or base name",
                 *request.mutable_names());
  command.Flag("--stable", "Also list rGFA stable sequences",
               [&request] { request.set_stable(true); });
  command.TableOutput();
  command.Run([&request](Invocation& invocation) {
    Table& table = invocation.OpenTable(
        {"name", "sample", "haplotype", "contig", "start", "end", "length", "steps"});
    return invocation.Query(&Client::Paths, request, [&](const v1::PathsRow& row) {
      return WritePathRow(table, row.path());
    });
  });
}

void AddSequence(Commands& commands) {
  constexpr uint64_t kDefaultWidth = 60;
  Command& command = commands.Add("sequence", "Spell regions or walks as FASTA, cut to the base",
                                  "weft sequence hla HG002#1#chr6:31,500,001-31,501,000\n"
                                  "weft sequence hla --walk '>s1<s2>s4'");
  auto& request = command.Keep<v1::SequenceRequest>();
  auto& width = command.Keep<std::optional<uint64_t>>();
  command.Graph(*request.mutable_graph());
  RegionArguments(command, *request.mutable_regions());
  command.Option("--walk", "WALK", "A walk, as '>a<b>c' or a+,b-,c+",
                 WalksTarget(*request.mutable_walks()));
  command.Option("--width", "N", "Bases in a line, or 0 for one line (default 60)", width);
  command.FileOutput();
  command.Run([&request, &width](Invocation& invocation) {
    if (request.regions().empty() && request.walks().empty())
      return invocation.UsageError("give a region, --bed or --walk");
    SequencePrinter printer(invocation.output(), width.value_or(uint64_t{kDefaultWidth}));
    return invocation.Query(&Client::Sequence, request,
                            [&](const v1::SequenceRow& row) { return printer.Print(row); });
  });
}

void AddLocate(Commands& commands) {
  Command& command = commands.Add("locate", "Find every visit by a path to segments, as BED",
                                  "weft locate hla s12 s13");
  auto& request = command.Keep<v1::LocateRequest>();
  command.Graph(*request.mutable_graph());
  command.Argument("SEGMENT", "Segment names", *request.mutable_segments());
  PathChoiceOptions(command, request);
  command.TableOutput();
  command.Run([&request](Invocation& invocation) {
    Table& table = invocation.OpenTable(BedColumns("segment"));
    return invocation.Query(&Client::Locate, request, [&](const v1::LocateRow& row) {
      return WriteBedRow(table, row.locus(), row.segment(), 0);
    });
  });
}

void AddLift(Commands& commands) {
  Command& command = commands.Add("lift", "Find where regions lie on other haplotypes, as BED",
                                  "weft lift hla --region chr6:31,500,123 --to HG002\n"
                                  "weft lift hla --bed genes.bed --to HG002#1 --unmapped lost.bed");
  auto& request = command.Keep<v1::LiftRequest>();
  auto& unmapped = command.Keep<std::string>();
  command.Graph(*request.mutable_graph());
  RegionArguments(command, *request.mutable_regions());
  command.Option("--to", "NAME",
                 "A sample, SAMPLE#HAPLOTYPE, path or segment (default: all others)",
                 *request.mutable_to());
  command.Option(
      "--max-gap", "BP",
      "Chain blocks across variants up to this long; 0 gives exact blocks (default 1000)",
      Target::Number([&request](uint64_t value) { request.set_max_gap(value); }));
  command.Option("--unmapped", "FILE", "Write what does not lift here, as BED",
                 Target::Path(unmapped));
  command.TableOutput();
  command.Run([&request, &unmapped](Invocation& invocation) -> Status {
    if (request.regions().empty()) return invocation.UsageError("give --region or --bed");
    LiftPrinter printer(invocation, unmapped);
    WEFT_TRY(invocation.Query(&Client::Lift, request,
                              [&](const v1::LiftRow& row) { return printer.Print(row); }));
    return printer.Finish();
  });
}

void AddDepth(Commands& commands) {
  Command& command =
      commands.Add("depth", "Count path visits along a region, or reads on a segment, as bedGraph",
                   "weft depth hla --region chr6:31,500,001-31,510,000");
  auto& request = command.Keep<v1::DepthRequest>();
  command.Graph(*request.mutable_graph());
  RegionArguments(command, *request.mutable_regions());
  PathChoiceOptions(command, request);
  command.TableOutput();
  command.Run([&request](Invocation& invocation) {
    if (request.regions().empty()) return invocation.UsageError("give --region or --bed");
    Table& table = invocation.OpenTable({"path", "start", "end", "depth"});
    return invocation.Query(&Client::Depth, request, [&](const v1::DepthRow& row) {
      const v1::Interval& interval = row.locus().interval();
      return table.Row(row.locus().name(), interval.begin(), interval.end(), row.depth());
    });
  });
}

void AddHaplotypes(Commands& commands) {
  Command& command =
      commands.Add("haplotypes", "List the distinct walks through a selection, commonest first",
                   "weft haplotypes hla --region chr6:31,500,001-31,501,000 --sequences");
  auto& request = command.Keep<v1::HaplotypesRequest>();
  auto& loci = command.Keep<bool>();
  command.Graph(*request.mutable_graph());
  command.SelectionOptions(*request.mutable_selection());
  command.Flag("--sequences", "Add a column with each walk's bases",
               [&request] { request.set_sequences(true); });
  command.Flag("--loci", "Give carriers as regions with a strand, not as names", loci);
  command.TableOutput();
  command.Run([&request, &loci](Invocation& invocation) {
    const v1::Selection& selection = request.selection();
    if (selection.regions().empty() && selection.segments().empty() && selection.group().empty())
      return invocation.UsageError("give --region, --bed, --segments or --group");
    HaplotypePrinter printer(invocation, request.sequences(), loci);
    return invocation.Query(&Client::Haplotypes, request,
                            [&](const v1::HaplotypesRow& row) { return printer.Print(row); });
  });
}

void AddMatch(Commands& commands) {
  Command& command =
      commands.Add("match", "Check that walks exist, and find where paths follow them, as BED",
                   "weft match hla '>s1<s2>s4'");
  auto& request = command.Keep<v1::MatchRequest>();
  command.Graph(*request.mutable_graph());
  command.Argument("WALK", "As '>a<b>c' or a+,b-,c+. Exits with 3 if one is not in the graph",
                   WalksTarget(*request.mutable_walks()));
  PathChoiceOptions(command, request);
  command.TableOutput();
  command.Run([&request](Invocation& invocation) -> Status {
    MatchPrinter printer(invocation, request);
    WEFT_TRY(invocation.Query(&Client::Match, request,
                              [&](const v1::MatchRow& row) { return printer.Print(row); }));
    printer.Finish();
    return {};
  });
}

}  // namespace

void AddPathCommands(Commands& commands) {
  AddPaths(commands);
  AddSequence(commands);
  AddLocate(commands);
  AddLift(commands);
  AddDepth(commands);
  AddHaplotypes(commands);
  AddMatch(commands);
}

}  // namespace weft::cli
