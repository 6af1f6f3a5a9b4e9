// The text of keys, headers and the small objects of GAF. What GAF cannot hold goes to `losses`.
#pragma once

#include <cstdint>
#include <string>
#include <string_view>

#include "server/export/writer.h"
#include "storage/model/attributes.h"

namespace weft::gaf {

// "<name>" or "<name(type)>".
std::string Key(std::string_view name, std::string_view type, Losses& losses);
// The key and the name, if there is one, each followed by a blank.
std::string Opening(std::string_view key, std::string_view type, std::string_view name,
                    Losses& losses);
std::string_view TypeOf(const Hints& hints);
// The name that the source gave an object, which may be none.
std::string_view StatedName(std::string_view name, const Hints& hints);
// "(begin,end)" for a range that is not empty.
std::string RangeText(Range range, bool reverse);

// A line for each score. Other attributes are lost as `lost`.
std::string ScoreLines(const Attributes& attributes, std::string_view lost, Losses& losses);
void LoseAttributes(const Attributes& attributes, std::string_view lost, Losses& losses);
// Counts a trace, and a CIGAR that says more than dashes can.
void LoseAlignmentDetail(const v1::Alignment& alignment, Losses& losses);

// One of the contigs that an object refers to.
struct End {
  uint64_t id = 0;
  uint64_t length = 0;
};

std::string InfoText(const v1::Note& note, Losses& losses);
std::string ProvenanceText(const v1::Provenance& step);
Result<std::string> OverlapText(const v1::Edge& edge, std::string_view name, uint64_t id, End first,
                                End second, const ExportJob& job);
std::string RelationText(const v1::Relation& relation, uint64_t id, Losses& losses);
// The relation that all read pairs of one kind refer to, if they have none of their own.
std::string PairingText(v1::Constraint::Pairing pairing, uint64_t id, Losses& losses);
std::string ConstraintText(const v1::Constraint& constraint, End first, End second,
                           uint64_t relation, Losses& losses);
// A relation with the id `relation`, and a constraint.
std::string GapText(const v1::Gap& gap, uint64_t relation, End first, End second, Losses& losses);

}  // namespace weft::gaf
