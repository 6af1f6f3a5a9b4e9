#include "server/query/constraint/checker.h"

#include <fmt/core.h>

#include <algorithm>
#include <tuple>
#include <utility>

#include "storage/model/text.h"

namespace weft::constraint {
namespace {

constexpr size_t kBatchSubjects = 2048;
constexpr double kDefaultGapDeviations = 3;

AxisPosition OnAxis(const Position& position) {
  return {static_cast<int64_t>(position.interval.begin),
          static_cast<int64_t>(position.interval.end), position.reverse,
          static_cast<int64_t>(position.read_interval.value_or(Range()).begin)};
}

void SetRowPosition(const Position& position, v1::CheckRow::Position& target) {
  target.set_begin(static_cast<int64_t>(position.interval.begin));
  target.set_end(static_cast<int64_t>(position.interval.end));
  target.set_reverse(position.reverse);
}

v1::CheckRow::Verdict RowVerdict(Verdict verdict) {
  if (verdict == Verdict::kUndetermined) return v1::CheckRow::VERDICT_UNDETERMINED;
  return verdict == Verdict::kSatisfied ? v1::CheckRow::VERDICT_SATISFIED
                                        : v1::CheckRow::VERDICT_VIOLATED;
}

// Lower is better.
std::pair<int, uint64_t> Rank(Verdict verdict, const Site& first, const Site& second) {
  const Range a = first.position.interval;
  const Range b = second.position.interval;
  const int by_verdict = verdict == Verdict::kViolated ? 2 : verdict == Verdict::kUndetermined;
  return {by_verdict, std::max(a.end, b.end) - std::min(a.begin, b.begin)};
}

std::span<const Site> SitesOn(Axis axis, std::span<const Site> sites) {
  const auto found = std::ranges::equal_range(sites, axis, {}, &Site::axis);
  return {found.begin(), found.end()};
}

}  // namespace

Checker::Checker(QueryContext& context, const v1::CheckRequest& request, const std::set<Axis>& axes,
                 const Visitor<const v1::CheckRow&>& emit)
    : context_(context),
      request_(request),
      axes_(axes),
      emit_(emit),
      locator_(context),
      relations_(context.graph()) {}

Status Checker::Add(uint64_t number, const v1::Constraint& constraint) {
  Subject subject;
  subject.record = constraint;
  WEFT_ASSIGN(subject.relation, relations_.Of(constraint));
  v1::CheckRow& row = subject.row;
  row.set_kind(v1::RECORD_KIND_CONSTRAINT);
  row.set_number(number);
  row.set_name(constraint.name());
  row.set_first(constraint.first());
  row.set_second(constraint.second());
  row.set_relation(constraint.relation().empty() ? "pair" : constraint.relation());
  row.set_must(constraint.must());
  return Enqueue(std::move(subject));
}

Status Checker::Add(uint64_t number, const v1::Gap& gap) {
  Subject subject;
  subject.record = gap;
  v1::CheckRow& row = subject.row;
  row.set_kind(v1::RECORD_KIND_GAP);
  row.set_number(number);
  row.set_name(gap.name());
  row.set_first(gap.first().name());
  row.set_second(gap.second().name());
  row.set_relation("gap");
  return Enqueue(std::move(subject));
}

Status Checker::Enqueue(Subject subject) {
  WEFT_ASSIGN(subject.first, context_.graph().RequireSegment(subject.row.first()));
  WEFT_ASSIGN(subject.second, context_.graph().RequireSegment(subject.row.second()));
  batch_.push_back(std::move(subject));
  return batch_.size() < kBatchSubjects ? context_.Poll() : Flush();
}

Status Checker::Flush() {
  std::vector<SegmentId> ends;
  for (const Subject& subject : batch_) ends.insert(ends.end(), {subject.first, subject.second});
  WEFT_TRY(locator_.Load(std::move(ends)));
  for (const Subject& subject : batch_) WEFT_TRY(Check(subject));
  batch_.clear();
  return {};
}

Status Checker::Check(const Subject& subject) {
  WEFT_ASSIGN(std::vector<Site> firsts, locator_.SitesOf(subject.first));
  WEFT_ASSIGN(std::vector<Site> seconds, locator_.SitesOf(subject.second));
  WEFT_TRY(AddOwnSite(subject.first, seconds, firsts));
  WEFT_TRY(AddOwnSite(subject.second, firsts, seconds));
  std::set<std::tuple<std::string, Range, Range>> reported;
  for (std::span<const Site> rest = firsts; !rest.empty();) {
    const Axis axis = rest.front().axis;
    const std::span<const Site> copies = SitesOn(axis, rest);
    rest = rest.subspan(copies.size());
    if (!axes_.empty() && !axes_.contains(axis)) continue;
    WEFT_ASSIGN(const std::optional<Outcome> outcome,
                JudgeCopies(subject, copies, SitesOn(axis, seconds)));
    if (!outcome) continue;
    WEFT_ASSIGN(const std::string layout, locator_.Name(axis));
    // A path may restate the layout of the contig that it is named for.
    const auto [entry, is_new] = reported.emplace(layout, outcome->first->position.interval,
                                                  outcome->second->position.interval);
    if (is_new) WEFT_TRY(EmitOutcome(subject, layout, *outcome));
  }
  if (!reported.empty() || !axes_.empty()) return {};
  return EmitUnjoined(subject, !firsts.empty(), !seconds.empty());
}

Status Checker::AddOwnSite(SegmentId segment, const std::vector<Site>& others,
                           std::vector<Site>& sites) {
  const Axis own = {false, segment};
  if (SitesOn(own, others).empty()) return {};
  WEFT_ASSIGN(Site site, locator_.OwnSite(segment));
  sites.insert(std::ranges::lower_bound(sites, own, {}, &Site::axis), std::move(site));
  return {};
}

Result<std::optional<Checker::Outcome>> Checker::JudgeCopies(const Subject& subject,
                                                             std::span<const Site> firsts,
                                                             std::span<const Site> seconds) {
  WEFT_TRY(context_.limits().search_states.Check(firsts.size() * seconds.size()));
  std::optional<Outcome> best;
  std::pair<int, uint64_t> best_rank;
  for (size_t i = 0; i < firsts.size(); ++i) {
    for (size_t j = 0; j < seconds.size(); ++j) {
      // A segment that is tied to itself needs two copies.
      if (subject.first == subject.second && i == j) continue;
      WEFT_TRY(context_.Poll());
      Judgement judgement = Judge(subject, firsts[i], seconds[j]);
      const std::pair<int, uint64_t> rank = Rank(judgement.verdict, firsts[i], seconds[j]);
      if (best && best_rank <= rank) continue;
      best = Outcome{std::move(judgement), &firsts[i], &seconds[j]};
      best_rank = rank;
    }
  }
  return best;
}

Judgement Checker::Judge(const Subject& subject, const Site& first, const Site& second) const {
  const AxisPosition a = OnAxis(first.position);
  const AxisPosition b = OnAxis(second.position);
  if (const auto* constraint = std::get_if<v1::Constraint>(&subject.record)) {
    return JudgeConstraint(*constraint, subject.relation,
                           request_.has_insert() ? &request_.insert() : nullptr, a, b);
  }
  return JudgeGap(*std::get_if<v1::Gap>(&subject.record),
                  request_.has_gap_deviations() ? request_.gap_deviations() : kDefaultGapDeviations,
                  a, b);
}

Status Checker::EmitOutcome(const Subject& subject, const std::string& layout,
                            const Outcome& outcome) {
  v1::CheckRow row = subject.row;
  row.set_layout(layout);
  SetRowPosition(outcome.first->position, *row.mutable_first_position());
  SetRowPosition(outcome.second->position, *row.mutable_second_position());
  if (outcome.first->position.approximate || outcome.second->position.approximate) {
    context_.Warn("approximate-position",
                  fmt::format("positions on \"{}\" are estimates, since a contig in it is placed "
                              "without an alignment",
                              Excerpt(layout)));
  }
  return Emit(outcome.judgement, row);
}

Status Checker::EmitUnjoined(const Subject& subject, bool first_placed, bool second_placed) {
  Judgement judgement;
  judgement.verdict = Verdict::kUndetermined;
  judgement.detail = "no layout places both";
  const auto* constraint = std::get_if<v1::Constraint>(&subject.record);
  if (first_placed != second_placed) {
    judgement.detail = first_placed ? "no layout places the second" : "no layout places the first";
  } else if (!first_placed) {
    judgement.detail = "no layout places either";
  } else if (constraint != nullptr && constraint->pairing() != v1::Constraint::PAIRING_NONE) {
    judgement = JudgePairApart(constraint->pairing());
  }
  v1::CheckRow row = subject.row;
  return Emit(judgement, row);
}

Status Checker::Emit(const Judgement& judgement, v1::CheckRow& row) {
  has_judged_ = true;
  if (request_.violated_only() && judgement.verdict != Verdict::kViolated) return {};
  row.set_verdict(RowVerdict(judgement.verdict));
  row.set_detail(judgement.detail);
  row.set_failed_item(judgement.failed_item);
  if (judgement.measured) row.set_measured(*judgement.measured);
  row.set_category(judgement.category);
  return emit_(row);
}

}  // namespace weft::constraint
