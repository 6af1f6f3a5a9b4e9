#include "client/cli/path_output.h"

#include <fmt/core.h>

#include <algorithm>
#include <utility>

#include "storage/model/text.h"

namespace weft::cli {
namespace {

constexpr uint64_t kUnmappedWarnings = 5;

char StrandOfLocus(const v1::Locus& locus) { return locus.reverse() ? '-' : '+'; }

// As a region is written: 1-based and inclusive.
std::string RegionOfLocus(const v1::Locus& locus) {
  return fmt::format("{}:{}-{}", locus.name(), locus.interval().begin() + 1,
                     locus.interval().end());
}

std::string FastaHeaderOf(const v1::SequenceRow& row) {
  std::string title = row.label();
  if (row.has_locus()) {
    title = row.whole() ? row.locus().name() : RegionOfLocus(row.locus());
    if (row.locus().reverse()) title += "/rc";
    if (!row.label().empty()) title += " " + row.label();
  }
  std::string header = ">";
  Cell(title).AppendText(header);
  return header + '\n';
}

std::vector<std::string> LiftColumns(bool json) {
  std::vector<std::string> columns = BedColumns("name", "matched");
  if (json) columns.insert(columns.end(), {"source", "source_start", "source_end"});
  return columns;
}

std::vector<std::string> HaplotypeColumns(bool sequences) {
  std::vector<std::string> columns = {"count", "length", "walk", "carriers"};
  if (sequences) columns.emplace_back("sequence");
  return columns;
}

}  // namespace

std::vector<std::string> BedColumns(std::string name, std::string score) {
  return {"path", "start", "end", std::move(name), std::move(score), "strand"};
}

Status WriteBedRow(Table& table, const v1::Locus& locus, std::string_view name, uint64_t score) {
  return table.Row(locus.name(), locus.interval().begin(), locus.interval().end(), name, score,
                   StrandOfLocus(locus));
}

Status SequencePrinter::Print(const v1::SequenceRow& row) {
  if (!std::exchange(continued_, row.more())) WEFT_TRY(output_.Write(FastaHeaderOf(row)));
  for (std::string_view rest = row.bases(); !rest.empty();) {
    const std::string_view line = rest.substr(0, width_ - column_);
    rest.remove_prefix(line.size());
    WEFT_TRY(output_.Write(line));
    column_ = (column_ + line.size()) % width_;
    if (column_ == 0) WEFT_TRY(output_.Write("\n"));
  }
  if (row.more() || std::exchange(column_, 0) == 0) return {};
  return output_.Write("\n");
}

LiftPrinter::LiftPrinter(Invocation& invocation, const std::string& unmapped_path)
    : json_(invocation.json()),
      table_(invocation.OpenTable(LiftColumns(json_))),
      unmapped_file_(unmapped_path) {
  if (!unmapped_path.empty()) unmapped_.emplace(unmapped_file_, false, BedColumns("name"));
}

Status LiftPrinter::Print(const v1::LiftRow& row) {
  const v1::Locus& source = row.source();
  const v1::Locus& target = row.target();
  const std::string name = row.label().empty() ? RegionOfLocus(source) : row.label();
  if (row.has_target()) {
    if (!json_) return WriteBedRow(table_, target, name, row.matched());
    return table_.Row(target.name(), target.interval().begin(), target.interval().end(), name,
                      row.matched(), StrandOfLocus(target), source.name(),
                      source.interval().begin(), source.interval().end());
  }
  if (unmapped_) return WriteBedRow(*unmapped_, source, name, 0);
  if (++unmapped_count_ <= kUnmappedWarnings)
    Warn(fmt::format("{} is unmapped", Excerpt(RegionOfLocus(source), 200)));
  return {};
}

Status LiftPrinter::Finish() {
  if (unmapped_count_ > kUnmappedWarnings)
    Warn(fmt::format("{} parts are unmapped; --unmapped FILE lists them all", unmapped_count_));
  if (!unmapped_) return {};
  WEFT_TRY(unmapped_->Finish());
  return unmapped_file_.Commit();
}

HaplotypePrinter::HaplotypePrinter(Invocation& invocation, bool sequences, bool loci)
    : table_(invocation.OpenTable(HaplotypeColumns(sequences))),
      sequences_(sequences),
      loci_(loci) {}

Status HaplotypePrinter::Print(const v1::HaplotypesRow& row) {
  for (const v1::OrientedSegment& step : row.steps())
    walk_.append(1, step.reverse() ? '<' : '>').append(step.name());
  for (const v1::Locus& carrier : row.carriers()) {
    carriers_.push_back(loci_
                            ? fmt::format("{}({})", RegionOfLocus(carrier), StrandOfLocus(carrier))
                            : carrier.name());
  }
  bases_ += row.bases();
  if (row.more()) return {};
  const Cell cells[] = {row.count(), row.length(), walk_, Cell::List(carriers_), bases_};
  WEFT_TRY(table_.WriteRow(std::span(cells).first(std::size(cells) - (sequences_ ? 0 : 1))));
  walk_.clear();
  carriers_.clear();
  bases_.clear();
  return {};
}

MatchPrinter::MatchPrinter(Invocation& invocation, const v1::MatchRequest& request)
    : invocation_(invocation),
      request_(request),
      table_(invocation.OpenTable(BedColumns("walk"))) {}

Status MatchPrinter::Print(const v1::MatchRow& row) {
  if (row.has_locus()) {
    unfollowed_.reset();
    return WriteBedRow(table_, row.locus(), row.label(), 0);
  }
  Finish();
  if (row.input() >= static_cast<uint64_t>(request_.walks_size()))
    return Status::DataLoss("the server answered for a walk that was not asked about");
  std::string walk = Excerpt(request_.walks(static_cast<int>(row.input())).text());
  if (row.valid()) {
    unfollowed_ = std::move(walk);
    return {};
  }
  Warn(fmt::format("the walk {} is not in the graph: {}", walk, row.problem()));
  invocation_.set_exit_code(kViolations);
  return {};
}

void MatchPrinter::Finish() {
  if (unfollowed_)
    Warn(fmt::format("the walk {} exists in the graph, but no path follows it", *unfollowed_));
  unfollowed_.reset();
}

}  // namespace weft::cli
