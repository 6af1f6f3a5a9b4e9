// The objects that the lists of an .sml or .sfl file pick from.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "importers/vgp/numbering.h"
#include "importers/vgp/object.h"

namespace weft::vgp {

class ListMembers {
 public:
  static Result<ListMembers> Of(const OpenFile& file);

  // Null for an object that no path can step over, or that is unavailable.
  Result<const Junction*> JunctionAt(int64_t number) const;
  Status SetMember(int64_t number, v1::Group::Member& member) const;
  // A sequence, by its number in the file that the members refer to first. Nothing if it is
  // unknown.
  Result<std::optional<NumberedSegment>> SequenceAt(int64_t number) const;

 private:
  struct Candidate {
    std::string name;
    std::optional<Junction> junction = {};
  };

  ListMembers(const OpenFile& file, v1::RecordKind kind, Numbering numbering)
      : file_(&file), kind_(kind), numbering_(std::move(numbering)) {}

  Status Load(size_t source_index);
  template <typename Record>
  Status LoadRecords(Range span);
  std::optional<Junction> JunctionOf(const v1::Edge& edge) const;
  std::optional<Junction> JunctionOf(const v1::Gap& gap) const;
  std::optional<Junction> Between(const v1::OrientedSegment& from,
                                  const v1::OrientedSegment& to) const;
  // Where parallel edges or gaps disagree, a path must say which distance it means.
  void BindParallelJunctions();
  const Candidate* CandidateAt(int64_t number) const;

  const OpenFile* file_;
  v1::RecordKind kind_;
  Numbering numbering_;
  std::optional<Numbering> sequences_;
  std::vector<Candidate> candidates_;  // By number, less one.
};

}  // namespace weft::vgp
