// The commands constraints and check.
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "client/cli/commands.h"
#include "client/cli/insert_option.h"
#include "storage/model/text.h"
#include "weft/v1/constraint_queries.pb.h"

namespace weft::cli {
namespace {

std::string_view StrengthWord(bool must) { return must ? "must" : "may"; }

std::string_view VerdictWord(v1::CheckRow::Verdict verdict) {
  if (verdict == v1::CheckRow::VERDICT_SATISFIED) return "satisfied";
  return verdict == v1::CheckRow::VERDICT_VIOLATED ? "violated" : "undetermined";
}

template <typename Request>
void AddConstraintFilters(Command& command, Request& request) {
  command.Option("--segment,--segments", "A,B", "Only those that name one of these segments",
                 Target::CommaSeparated(*request.mutable_segments()));
  command.Option("--relation", "NAME", "Only those under this relation; may be repeated",
                 *request.mutable_relations());
}

Status SetGapDeviations(const std::string& text, v1::CheckRequest& request) {
  const std::optional<double> deviations = ParseReal(text);
  if (!deviations || *deviations < 0) return Status::InvalidInput("give a number of 0 or more");
  request.set_gap_deviations(*deviations);
  return {};
}

void AddConstraintsListing(Commands& commands) {
  Command& command = commands.Add("constraints", "List constraints and read pairs",
                                  "weft constraints asm --segment read7\n"
                                  "weft constraints asm --relation Mates");
  auto& request = command.Keep<v1::ConstraintsRequest>();
  command.Graph(*request.mutable_graph());
  AddConstraintFilters(command, request);
  command.TableOutput();
  command.Run([&request](Invocation& invocation) {
    Table& table = invocation.OpenTable(
        {"first", "second", "relation", "strength", "number", "name", "demands"});
    return invocation.Query(&Client::Constraints, request, [&](const v1::ConstraintsRow& row) {
      const v1::Constraint& each = row.constraint();
      return table.Row(each.first(), each.second(),
                       each.relation().empty() ? std::string_view("pair") : each.relation(),
                       StrengthWord(each.must()), row.number(), each.name(), row.demands());
    });
  });
}

Status RunCheck(const v1::CheckRequest& request, Invocation& invocation) {
  std::vector<std::string> columns = {"first",  "second",  "relation", "strength",
                                      "layout", "verdict", "detail"};
  // JSON also gives the parts of the detail.
  if (invocation.json()) {
    columns.insert(columns.end(), {"failed_item", "measured", "category", "number", "name"});
  }
  const size_t column_count = columns.size();
  Table& table = invocation.OpenTable(std::move(columns));
  return invocation.Query(&Client::Check, request, [&](const v1::CheckRow& row) {
    if (row.must() && row.verdict() == v1::CheckRow::VERDICT_VIOLATED) {
      invocation.set_exit_code(kViolations);
    }
    const Cell cells[] = {row.first(),
                          row.second(),
                          row.relation(),
                          StrengthWord(row.must()),
                          row.layout(),
                          VerdictWord(row.verdict()),
                          row.detail(),
                          row.failed_item(),
                          row.has_measured() ? Cell(row.measured()) : Cell(),
                          row.category(),
                          row.number(),
                          row.name()};
    return table.WriteRow({cells, column_count});
  });
}

void AddConstraintCheck(Commands& commands) {
  Command& command =
      commands.Add("check", "Check constraints, read pairs and gaps against layouts and paths",
                   "weft check asm --layout scaffold1 --violated\n"
                   "weft check reads --insert 1000-5000");
  auto& request = command.Keep<v1::CheckRequest>();
  command.Graph(*request.mutable_graph());
  command.Option("--layout", "NAME", "Only against this contig, reference or path; may be repeated",
                 *request.mutable_layouts());
  command.Flag("--violated", "Print only violations. The exit code is 3 if one is a must",
               [&request] { request.set_violated_only(true); });
  AddInsertOption(command, request);
  command.Option(
      "--gap-deviations", "N", "Standard deviations allowed around a gap's distance (default 3)",
      Target([&request](const std::string& text) { return SetGapDeviations(text, request); }));
  AddConstraintFilters(command, request);
  command.TableOutput();
  command.Run([&request](Invocation& invocation) { return RunCheck(request, invocation); });
}

}  // namespace

void AddConstraintCommands(Commands& commands) {
  AddConstraintsListing(commands);
  AddConstraintCheck(commands);
}

}  // namespace weft::cli
