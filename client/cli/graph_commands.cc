// The commands get, stats, neighbors, components, bubbles, route and draw.
#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <functional>
#include <span>
#include <string>
#include <tuple>
#include <utility>
#include <vector>

#include "client/cli/commands.h"
#include "client/cli/insert_option.h"
#include "client/cli/record_table.h"
#include "storage/model/text.h"
#include "weft/v1/graph_queries.pb.h"

namespace weft::cli {
namespace {

// Like Invocation::Query, for rows that may come in parts.
template <typename Request, typename Row, typename Visit>
Status QueryWholeRows(Invocation& invocation, Invocation::Method<Request, Row> method,
                      const Request& request, const Visit& visit) {
  std::string joined;
  return invocation.Query(method, request, [&](const Row& row) -> Status {
    if (!row.has_part()) return visit(row);
    joined += row.part().data();
    if (!row.part().last()) return {};
    Row whole;
    if (!whole.ParseFromString(std::exchange(joined, {})))
      return Status::DataLoss("the parts of a long row do not fit together");
    return visit(whole);
  });
}

std::string StepsAsWalk(const google::protobuf::RepeatedPtrField<v1::OrientedSegment>& steps) {
  std::string walk;
  for (const v1::OrientedSegment& step : steps)
    walk.append(1, step.reverse() ? '<' : '>').append(step.name());
  return walk;
}

std::string WithStrand(const v1::OrientedSegment& segment) {
  return segment.name() + StrandOf(segment.reverse());
}

Target SignedNumber(const std::function<void(int64_t)>& set) {
  return Target([set](const std::string& text) {
    const bool negative = text.starts_with('-');
    const auto store = [&](uint64_t size) {
      set(static_cast<int64_t>(size) * (negative ? -1 : 1));
    };
    return Target::Number(store, INT64_MAX).set(text.substr(negative ? 1 : 0));
  });
}

// To the server, a limit of 0 means that none was given.
template <typename Request>
Target RowLimit(Request& request) {
  return Target([&request](const std::string& text) -> Status {
    uint64_t limit = 0;
    WEFT_TRY(Target(limit).set(text));
    request.set_limit(limit);
    return limit == 0 ? Status::InvalidInput("give 1 or more") : Status();
  });
}

// In the order of RecordKind.
constexpr std::string_view kRecordKindNames =
    "segments edges gaps paths placements groups relations constraints features maps notes";

Status SetRecordKind(const std::string& text, v1::GetRequest& request) {
  std::vector<std::string_view> names;
  SplitWords(kRecordKindNames, names);
  for (size_t index = 0; index < names.size(); ++index) {
    if (names[index] != text && names[index] != text + "s") continue;
    request.set_kind(static_cast<v1::RecordKind>(index + 1));
    return {};
  }
  return Status::InvalidInput(fmt::format("\"{}\" is no kind of record; choose one of: {}",
                                          Excerpt(text), kRecordKindNames));
}

Status ParseAttributeFilter(const std::string& text, v1::AttributeFilter& filter) {
  using Filter = v1::AttributeFilter;
  constexpr std::pair<std::string_view, Filter::Test> kTests[] = {
      {"==", Filter::TEST_EQUAL},    {"!=", Filter::TEST_NOT_EQUAL}, {"<=", Filter::TEST_AT_MOST},
      {">=", Filter::TEST_AT_LEAST}, {"=", Filter::TEST_EQUAL},      {"<", Filter::TEST_LESS},
      {">", Filter::TEST_GREATER}};
  const size_t name_end = std::min(text.find_first_of("=!<>"), text.size());
  const std::string_view rest = std::string_view(text).substr(name_end);
  *filter.mutable_name() = Trim(std::string_view(text).substr(0, name_end));
  for (const auto& [sign, test] : kTests) {
    if (!rest.starts_with(sign)) continue;
    filter.set_test(test);
    *filter.mutable_value() = Trim(rest.substr(sign.size()));
    break;
  }
  const bool understood = rest.empty() || filter.test() != Filter::TEST_PRESENT;
  const bool is_tag =
      filter.name().size() > 4 && filter.name()[2] == ':' && filter.name()[4] == ':';
  if (understood && !is_tag && !filter.name().empty() && IsUtf8(filter.name())) return {};
  return Status::InvalidInput(fmt::format(
      "\"{}\" is no test; write NAME, or NAME then = != < <= > or >= then a value, as in 'DP>=10'",
      Excerpt(text)));
}

void AddGet(Commands& commands) {
  Command& command = commands.Add("get", "List records of one kind",
                                  "weft get hla segments --min-length 1k --where 'DP>=10'\n"
                                  "weft get hla edges --region chr6:1-5000 --json");
  auto& request = command.Keep<v1::GetRequest>();
  command.Graph(*request.mutable_graph());
  command.Argument("KIND", fmt::format("One of: {}", kRecordKindNames),
                   Target([&](const std::string& text) { return SetRecordKind(text, request); }));
  command.Argument("NAME", "Only the records with these names", *request.mutable_names())
      .Optional();
  command.Option("--min-length", "BP", "Only records at least this long",
                 Target::Number([&](uint64_t length) { request.set_min_length(length); }));
  command.Option("--max-length", "BP", "Only records at most this long",
                 Target::Number([&](uint64_t length) { request.set_max_length(length); }));
  const auto add_filter = [&](const std::string& text) {
    return ParseAttributeFilter(text, *request.add_filters());
  };
  command.Option("--where", "TEST", "Only records whose attribute passes: DP, SN=chr6, 'DP>=10'",
                 Target(add_filter, /*is_list=*/true));
  command.Option("--relation", "NAME", "Only constraints that use this relation",
                 *request.mutable_relation());
  command.Flag("--sequence", "Add the bases and qualities of segments",
               [&] { request.set_with_sequence(true); });
  command.Option("--limit", "N", "Stop after this many records", RowLimit(request));
  command.SelectionOptions(*request.mutable_selection());
  command.TableOutput();
  command.Run([&request](Invocation& invocation) {
    Table& table = invocation.OpenTable(RecordColumns(request));
    return QueryWholeRows(invocation, &Client::Get, request,
                          [&](const v1::GetRow& row) { return WriteRecord(request, row, table); });
  });
}

using Statistics = std::vector<std::pair<std::string, Cell>>;

Statistics StatisticsOf(const v1::StatsRow& row) {
  const v1::Counts& counts = row.info().counts();
  const auto of_shape = [&](uint64_t value) { return row.has_shape() ? Cell(value) : Cell(); };
  std::vector<Cell> sources;
  sources.reserve(row.info().sources_size());
  for (const v1::Source& source : row.info().sources()) sources.emplace_back(source.name());
  std::vector<Cell> provenance;
  provenance.reserve(row.provenance_size());
  for (const v1::Provenance& step : row.provenance()) {
    provenance.emplace_back(OwnedText(fmt::format("{} {} ({}): {}", step.program(), step.version(),
                                                  step.date(), step.command())));
  }
  return {{"segments", counts.segments()},
          {"edges", counts.edges()},
          {"gaps", counts.gaps()},
          {"paths", counts.paths()},
          {"steps", counts.steps()},
          {"bases", counts.bases()},
          {"placements", counts.placements()},
          {"constraints", counts.constraints()},
          {"relations", counts.relations()},
          {"groups", counts.groups()},
          {"features", counts.features()},
          {"maps", counts.maps()},
          {"notes", counts.notes()},
          {"placeholders", row.info().placeholders()},
          {"samples", row.samples()},
          {"n50", of_shape(row.shape().n50())},
          {"shortest_segment", of_shape(row.shape().shortest_segment())},
          {"longest_segment", of_shape(row.shape().longest_segment())},
          {"dead_ends", of_shape(row.shape().dead_ends())},
          {"components", of_shape(row.shape().components())},
          {"largest_component_bases", of_shape(row.shape().largest_component_bases())},
          {"stored_bytes", row.stored_bytes()},
          {"format", row.info().source_format()},
          {"sources", Cell::List(sources)},
          {"provenance", Cell::List(provenance)}};
}

// A line for each in TSV, but one object in JSON.
Status WriteStatistics(const Statistics& statistics, Invocation& invocation) {
  if (!invocation.json()) {
    Table& table = invocation.OpenTable({"statistic", "value"});
    for (const auto& [name, value] : statistics) WEFT_TRY(table.Row(name, value));
    return {};
  }
  std::vector<std::string> names(statistics.size());
  std::vector<Cell> values(statistics.size());
  for (size_t index = 0; index < statistics.size(); ++index)
    std::tie(names[index], values[index]) = statistics[index];
  return invocation.OpenTable(std::move(names)).WriteRow(values);
}

void AddStats(Commands& commands) {
  Command& command = commands.Add("stats", "Count and measure a graph", "weft stats hla");
  auto& request = command.Keep<v1::StatsRequest>();
  command.Graph(*request.mutable_graph());
  command.Flag("--counts-only", "Skip what takes a pass over the graph, such as N50",
               [&] { request.set_counts_only(true); });
  command.TableOutput();
  command.Run([&request](Invocation& invocation) {
    return QueryWholeRows(invocation, &Client::Stats, request, [&](const v1::StatsRow& row) {
      return WriteStatistics(StatisticsOf(row), invocation);
    });
  });
}

Status WriteNeighbor(const v1::NeighborsRow& row, Table& table) {
  const bool dovetail = row.kind() == v1::NeighborsRow::KIND_DOVETAIL;
  const bool gap = row.kind() == v1::NeighborsRow::KIND_GAP;
  const Cell side = dovetail || gap ? Cell(row.segment().reverse() ? "start" : "end") : Cell();
  return table.Row(row.segment().name(), StrandOf(row.segment().reverse()), side,
                   row.neighbor().name(), StrandOf(row.neighbor().reverse()),
                   KindCell(v1::NeighborsRow::Kind_Name(row.kind())),
                   dovetail ? Cell(-row.distance()) : Cell(),
                   gap && row.has_distance() ? Cell(row.distance()) : Cell(),
                   row.cigar().empty() ? Cell() : Cell(row.cigar()), row.neighbor_length(),
                   row.name().empty() ? Cell() : Cell(row.name()));
}

void AddNeighbors(Commands& commands) {
  Command& command = commands.Add("neighbors", "List the edges and gaps of segments",
                                  "weft neighbors hla s12 s13+");
  auto& request = command.Keep<v1::NeighborsRequest>();
  command.Graph(*request.mutable_graph());
  command.Argument("SEGMENT", "A name; with + or -, only what can follow that strand",
                   *request.mutable_segments());
  command.TableOutput();
  command.Run([&request](Invocation& invocation) {
    Table& table =
        invocation.OpenTable({"segment", "strand", "side", "neighbor", "neighbor_strand", "kind",
                              "overlap", "distance", "cigar", "neighbor_length", "name"});
    return QueryWholeRows(invocation, &Client::Neighbors, request,
                          [&](const v1::NeighborsRow& row) { return WriteNeighbor(row, table); });
  });
}

void AddComponents(Commands& commands) {
  Command& command = commands.Add("components", "List connected components, largest first",
                                  "weft components assembly --members");
  auto& request = command.Keep<v1::ComponentsRequest>();
  command.Graph(*request.mutable_graph());
  command.Flag("--members", "Give a row for each segment, with its component",
               [&] { request.set_with_members(true); });
  command.Flag("--ignore-gaps", "Gaps connect nothing", [&] { request.set_ignore_gaps(true); });
  command.SelectionOptions(*request.mutable_selection());
  command.TableOutput();
  command.Run([&request](Invocation& invocation) {
    Table& table = request.with_members() ? invocation.OpenTable({"component", "segment"})
                                          : invocation.OpenTable({"component", "segments", "bases",
                                                                  "dead_ends", "longest_segment"});
    return invocation.Query(&Client::Components, request, [&](const v1::ComponentsRow& row) {
      for (const std::string& member : row.members()) WEFT_TRY(table.Row(row.component(), member));
      if (request.with_members()) return Status();
      return table.Row(row.component(), row.segments(), row.bases(), row.dead_ends(),
                       row.longest_segment());
    });
  });
}

Status WriteBubble(const v1::BubblesRow& row, bool with_walks, Table& table) {
  std::vector<int64_t> lengths(row.alleles_size());
  std::vector<uint64_t> carriers(row.alleles_size());
  std::vector<std::string> walks(row.alleles_size());
  for (int index = 0; index < row.alleles_size(); ++index) {
    lengths[index] = row.alleles(index).length();
    carriers[index] = row.alleles(index).carriers();
    walks[index] = StepsAsWalk(row.alleles(index).steps());
  }
  const auto if_located = [&](const Cell& cell) { return row.has_interval() ? cell : Cell(); };
  const std::string source = WithStrand(row.start());
  const std::string sink = WithStrand(row.end());
  const std::array<Cell, 16> cells = {if_located(row.path()),
                                      if_located(row.interval().begin()),
                                      if_located(row.interval().end()),
                                      row.bubble(),
                                      row.parent() > 0 ? Cell(row.parent()) : Cell(),
                                      row.depth(),
                                      source,
                                      sink,
                                      row.segments(),
                                      row.walks(),
                                      row.shortest(),
                                      row.longest(),
                                      row.carriers(),
                                      Cell::List(lengths),
                                      Cell::List(carriers),
                                      Cell::List(walks)};
  return table.WriteRow(std::span(cells).first(cells.size() - (with_walks ? 0 : 1)));
}

void AddBubbles(Commands& commands) {
  Command& command = commands.Add("bubbles", "List superbubbles and their alleles",
                                  "weft bubbles hla --region chr6:1-50000 --min-length 50 --walks");
  auto& request = command.Keep<v1::BubblesRequest>();
  command.Graph(*request.mutable_graph());
  command.Flag("--walks", "Add each allele's walk", [&] { request.set_with_walks(true); });
  command.Flag("--top-level", "Leave out nested bubbles",
               [&] { request.set_top_level_only(true); });
  command.Option("--min-length", "BP", "Only bubbles with an allele at least this long",
                 Target::Number([&](uint64_t length) { request.set_min_length(length); }));
  command.Option("--max-alleles", "N", "List at most this many alleles of each (default 16)",
                 Target::Number([&](uint64_t most) { request.set_max_alleles(most); }, INT32_MAX));
  command.Option("--reference", "NAME", "The path or sample that gives coordinates",
                 *request.mutable_reference());
  command.SelectionOptions(*request.mutable_selection());
  command.TableOutput();
  command.Run([&request](Invocation& invocation) {
    std::vector<std::string> columns = {
        "path",     "start",   "end",      "bubble",         "parent",
        "depth",    "source",  "sink",     "segments",       "walks",
        "shortest", "longest", "carriers", "allele_lengths", "allele_carriers"};
    if (request.with_walks()) columns.emplace_back("allele_walks");
    Table& table = invocation.OpenTable(std::move(columns));
    return QueryWholeRows(invocation, &Client::Bubbles, request, [&](const v1::BubblesRow& row) {
      return WriteBubble(row, request.with_walks(), table);
    });
  });
}

Status RunRoute(const Names& ends, v1::RouteRequest request, Invocation& invocation) {
  const bool by_constraint = !request.constraints().empty();
  if (ends.size() % 2 != 0 || ends.empty() != by_constraint)
    return invocation.UsageError("give either two segments, FROM and TO, or --constraint");
  if (request.has_insert() && !by_constraint)
    return invocation.UsageError("--insert goes with --constraint; else use --min and --max");
  if (request.has_min_distance() && request.has_max_distance() &&
      request.min_distance() > request.max_distance())
    return invocation.UsageError("--min is above --max");
  for (int index = 0; index < ends.size(); index += 2) {
    v1::RouteRequest::Ends& pair = *request.add_ends();
    pair.set_from(ends[index]);
    pair.set_to(ends[index + 1]);
  }
  Table& table = by_constraint ? invocation.OpenTable({"distance", "walk", "constraint"})
                               : invocation.OpenTable({"distance", "walk"});
  // The other outcomes come as a warning and as the call's error.
  return QueryWholeRows(invocation, &Client::Route, request, [&](const v1::RouteRow& row) {
    if (row.outcome() != v1::RouteRow::OUTCOME_FOUND) return Status();
    const std::string walk = StepsAsWalk(row.steps());
    if (std::cmp_greater_equal(row.input(), request.constraints_size()))
      return table.Row(row.distance(), walk);
    return table.Row(row.distance(), walk, request.constraints(static_cast<int>(row.input())));
  });
}

void AddRoute(Commands& commands) {
  Command& command = commands.Add("route", "Find walks between two segments, shortest first",
                                  "weft route assembly c1+ c7+ --min 2k --max 5k --limit 10\n"
                                  "weft route assembly --constraint 12 --limit 10");
  auto& request = command.Keep<v1::RouteRequest>();
  auto& ends = command.Keep<Names>();
  command.Graph(*request.mutable_graph());
  command
      .Argument("SEGMENT", "FROM and TO, each with + or - to fix its strand; more pairs may follow",
                ends)
      .Optional();
  command.Option("--min", "BP", "At least this many bases between the two ends",
                 SignedNumber([&](int64_t bases) { request.set_min_distance(bases); }));
  command.Option("--max", "BP", "At most this many",
                 SignedNumber([&](int64_t bases) { request.set_max_distance(bases); }));
  command.Option("--via", "SEGMENT", "Visit this segment", *request.mutable_via());
  command.Option("--avoid", "SEGMENT", "Do not visit this segment", *request.mutable_avoid());
  command.Option("--limit", "N", "List up to this many walks (default 1)", RowLimit(request));
  command.Option("--constraint", "ID",
                 "Find walks that satisfy the constraint of this name or number",
                 *request.mutable_constraints());
  AddInsertOption(command, request);
  command.Option("--budget", "STATES", "Give up sooner than the server would",
                 Target::Number([&](uint64_t states) { request.set_budget(states); }));
  command.TableOutput();
  command.Run([&](Invocation& invocation) { return RunRoute(ends, request, invocation); });
}

void AddDraw(Commands& commands) {
  Command& command = commands.Add("draw", "Draw a selection as an SVG picture",
                                  "weft draw hla --region chr6:1-50000 -o hla.svg");
  auto& request = command.Keep<v1::ExportRequest>();
  command.Graph(*request.mutable_graph());
  command.Option("--format", "FORMAT", "svg, or dot for Graphviz (default: by -o, else svg)",
                 Target::Choice({"svg", "dot"}, [&](int choice) {
                   request.mutable_options()->set_format(choice == 0 ? "svg" : "dot");
                 }));
  command.SelectionOptions(*request.mutable_selection());
  command.FileOutput();
  command.Run([&](Invocation& invocation) {
    const std::string& path = command.output_path();
    if (path.ends_with(".png") || path.ends_with(".pdf") || path.ends_with(".jpg"))
      return invocation.UsageError("pictures are SVG; write FILE.svg, then use rsvg-convert");
    if (request.options().format().empty()) {
      const bool dot = path.ends_with(".dot") || path.ends_with(".gv");
      request.mutable_options()->set_format(dot ? "dot" : "svg");
    }
    return ExportToOutput(invocation, request);
  });
}

}  // namespace

void AddGraphCommands(Commands& commands) {
  AddStats(commands);
  AddGet(commands);
  AddNeighbors(commands);
  AddComponents(commands);
  AddBubbles(commands);
  AddRoute(commands);
  AddDraw(commands);
}

}  // namespace weft::cli
