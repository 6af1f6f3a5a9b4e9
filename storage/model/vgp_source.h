// What a graph remembers of a VGP file, so that other files can refer to it and it can be written
// back.
#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "storage/model/attributes.h"
#include "storage/model/handle.h"
#include "storage/model/status.h"
#include "storage/model/vgp_dialect.h"
#include "weft/v1/model.pb.h"

namespace weft::vgp {

inline constexpr std::string_view kFormat = "vgp";

// Hints of a source. The first two repeat.
inline constexpr std::string_view kOpeningHint = "vgp.opening";      // A "1", "2" or "~" line.
inline constexpr std::string_view kReferenceHint = "vgp.reference";  // A "<" or ">" line.
inline constexpr std::string_view kSiteHint = "vgp.site";            // The "=" line.
inline constexpr std::string_view kPrefixHint = "vgp.prefix";        // Of its objects' names.
inline constexpr std::string_view kBeyondDraftHint = "vgp.beyond_draft";
inline constexpr std::string_view kListedStepsHint = "vgp.listed_steps";  // "! 4 ...".

// Hints of a record.
// For lines that lie between the numbered objects: the objects before it, its line number and, for
// a group, its members. Comments in the header have none.
inline constexpr std::string_view kPositionHint = "vgp.position";
inline constexpr std::string_view kOrderHint = "vgp.order";  // Its lines' letters, if out of order.
inline constexpr std::string_view kLineHint = "vgp.line";    // A group line that has no count.
// The numbers of the objects that it refers to, where their names do not end in them.
inline constexpr std::string_view kNumbersHint = "vgp.numbers";
// The fields of its I line, if they do not follow from it. Empty if it has none.
inline constexpr std::string_view kIntervalsHint = "vgp.intervals";
inline constexpr std::string_view kNoGapHint = "vgp.no_gap";  // It has no G line.
inline constexpr std::string_view kNameHint = "vgp.name";     // As stated, if it had to change.
inline constexpr std::string_view kFirstSequenceHint = "vgp.first_sequence";  // A list's S line.

// Attributes of a gap, from the joins that state positions and a standard deviation.
inline constexpr std::string_view kFirstPosition = "pa";
inline constexpr std::string_view kSecondPosition = "pb";
inline constexpr std::string_view kDeviation = "sd";
// The types of the groups that an .ala file lists on A and on H lines.
inline constexpr std::string_view kComponent = "assembly";
inline constexpr std::string_view kHomology = "homology";

// A "<" or ">" line.
struct Reference {
  // An error gives only the cause.
  static Result<Reference> Parse(std::string_view line);
  std::string ToLine() const;

  bool forward = false;
  std::string name = {};
  char letter = 0;  // 0 if it is left out.
  std::optional<uint64_t> count = {};
  std::string free_text = {};
};

// Without folders and without ".gz" or ".zst".
std::string_view BaseName(std::string_view path);
// The index of the source that the file `referrer` means by `name`. Of those with the same base
// name, it is the last in the referrer's folder, or else the last. Folders are compared as text.
std::optional<size_t> FindSource(std::span<const v1::Source> sources, std::string_view name,
                                 std::string_view referrer);

// Nothing for a source of another format.
std::optional<Dialect> DialectOf(const v1::Source& source);
std::vector<Reference> ReferencesOf(const v1::Source& source);
// Those whose objects a file refers to. One early writer put them on ">" lines.
std::vector<Reference> NeededReferences(Type type, std::vector<Reference> all);
// The numbers of its records of that kind.
Range SpanOf(const v1::Source& source, v1::RecordKind kind);

// 7 for "7" and for "reads:7".
std::optional<uint64_t> NumberInName(std::string_view name);

// Whether the hints are those of a match without an I line, whose empty intervals mean nothing.
bool LacksIntervals(const Hints& hints);

// Sets the strands, kind and leader of `edge` as a match is read unless a note says otherwise. Its
// intervals must be set. An empty interval shows no strand, so ends that touch are taken to meet.
void OrientMatch(bool reverse, std::optional<uint64_t> first_length,
                 std::optional<uint64_t> second_length, v1::Edge& edge);
// The same three as the value of the note "edge", such as "-+,dovetail,a".
std::string DescribeOrientation(const v1::Edge& edge);

}  // namespace weft::vgp
