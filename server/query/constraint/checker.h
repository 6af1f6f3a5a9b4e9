// Judges constraints and gaps on each layout that places both of their ends.
#pragma once

#include <cstdint>
#include <optional>
#include <set>
#include <span>
#include <string>
#include <variant>
#include <vector>

#include "server/query/constraint/filters.h"
#include "server/query/constraint/locator.h"
#include "server/query/constraint/relation.h"
#include "weft/v1/constraint_queries.pb.h"

namespace weft::constraint {

// Emits rows in the order in which records are added, a batch at a time.
class Checker {
 public:
  // With no `axes`, all are used. All arguments must outlive the checker.
  Checker(QueryContext& context, const v1::CheckRequest& request, const std::set<Axis>& axes,
          const Visitor<const v1::CheckRow&>& emit);

  Status Add(uint64_t number, const v1::Constraint& constraint);
  Status Add(uint64_t number, const v1::Gap& gap);
  // Judges what was added. Call it at the end.
  Status Flush();
  // Whether there was any verdict, be it one that the request leaves out.
  bool has_judged() const { return has_judged_; }

 private:
  struct Subject {
    std::variant<v1::Constraint, v1::Gap> record;
    const v1::Relation* relation = nullptr;
    v1::CheckRow row;  // The fields that do not depend on a layout.
    SegmentId first = 0;
    SegmentId second = 0;
  };
  struct Outcome {
    Judgement judgement;
    const Site* first = nullptr;
    const Site* second = nullptr;
  };

  Status Enqueue(Subject subject);
  Status Check(const Subject& subject);
  // A contig and a read in its layout both lie on that contig's axis.
  Status AddOwnSite(SegmentId segment, const std::vector<Site>& others, std::vector<Site>& sites);
  // The best verdict over all copies of both ends on one axis; among equals, the closest copies'.
  Result<std::optional<Outcome>> JudgeCopies(const Subject& subject, std::span<const Site> firsts,
                                             std::span<const Site> seconds);
  Judgement Judge(const Subject& subject, const Site& first, const Site& second) const;
  Status EmitOutcome(const Subject& subject, const std::string& layout, const Outcome& outcome);
  Status EmitUnjoined(const Subject& subject, bool first_placed, bool second_placed);
  Status Emit(const Judgement& judgement, v1::CheckRow& row);

  QueryContext& context_;
  const v1::CheckRequest& request_;
  const std::set<Axis>& axes_;
  const Visitor<const v1::CheckRow&>& emit_;
  Locator locator_;
  RelationCache relations_;
  std::vector<Subject> batch_;
  bool has_judged_ = false;
};

}  // namespace weft::constraint
