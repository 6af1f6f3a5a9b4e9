// Judges a constraint, given where its two segments lie on one axis. All functions are pure, and
// no verdict changes when the axis is shifted or read from its other end.
#pragma once

#include <cstdint>
#include <optional>
#include <string>

#include "weft/v1/model.pb.h"

namespace weft {

// Where a segment lies on a layout, path or walk.
struct AxisPosition {
  // Half-open, with begin <= end.
  int64_t begin = 0;
  int64_t end = 0;
  bool reverse = false;
  // Bases at the segment's own start that the layout leaves out. Anchors count them; overlaps
  // do not.
  int64_t clipped = 0;
};

enum class Verdict : uint8_t { kSatisfied, kViolated, kUndetermined };

struct Judgement {
  Verdict verdict = Verdict::kSatisfied;
  // The first item that does not hold, such as "opposite" or "Aoffset(10,20)".
  std::string failed_item;
  // What that item measured, in bases. If none failed, the last measurement made.
  std::optional<int64_t> measured;
  // The measurements and the failed item, in words.
  std::string detail;
  // For a read pair: three letters for strands, order and insert size.
  std::string category;
};

// All items must hold. Offsets are read in the direction of segment A.
Judgement JudgeRelation(const v1::Relation& relation, const AxisPosition& first,
                        const AxisPosition& second);

// The insert spans both reads. With a null `insert`, a pair whose strands and order are right is
// undetermined. `pairing` must not be PAIRING_NONE.
Judgement JudgePair(v1::Constraint::Pairing pairing, const v1::Relation::Bounds* insert,
                    const AxisPosition& first, const AxisPosition& second);

// Judges by `relation`, which is the one that `constraint` names or null. A read pair is judged as
// a pair too if it has no relation or `insert` is not null.
Judgement JudgeConstraint(const v1::Constraint& constraint, const v1::Relation* relation,
                          const v1::Relation::Bounds* insert, const AxisPosition& first,
                          const AxisPosition& second);

// For a read pair whose reads are both placed, but on nothing in common. Contigs may yet be joined,
// so only SOLiD mates, which lie on references, are violated.
Judgement JudgePairApart(v1::Constraint::Pairing pairing);

// The gap's segments must follow each other as it says, with its distance between them, give or
// take `deviations` standard deviations.
Judgement JudgeGap(const v1::Gap& gap, double deviations, const AxisPosition& first,
                   const AxisPosition& second);

// The most bases that can lie between two segments that satisfy the constraint, or nothing if it
// sets no bound. A search for satisfying walks may stop there.
std::optional<uint64_t> MaxSeparation(const v1::Constraint& constraint,
                                      const v1::Relation* relation,
                                      const v1::Relation::Bounds* insert);

// The items in GAF 1999's words, such as "opposite distance 0 0 (1000,5000)".
std::string DescribeRelation(const v1::Relation& relation);

}  // namespace weft
