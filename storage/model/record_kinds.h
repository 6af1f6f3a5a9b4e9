// Ties each record message to its RecordKind.
#pragma once

#include "weft/v1/model.pb.h"

namespace weft {

template <typename Record>
inline constexpr v1::RecordKind kKindOf = v1::RECORD_KIND_UNSPECIFIED;
template <>
inline constexpr v1::RecordKind kKindOf<v1::Segment> = v1::RECORD_KIND_SEGMENT;
template <>
inline constexpr v1::RecordKind kKindOf<v1::Edge> = v1::RECORD_KIND_EDGE;
template <>
inline constexpr v1::RecordKind kKindOf<v1::Gap> = v1::RECORD_KIND_GAP;
template <>
inline constexpr v1::RecordKind kKindOf<v1::Path> = v1::RECORD_KIND_PATH;
template <>
inline constexpr v1::RecordKind kKindOf<v1::Placement> = v1::RECORD_KIND_PLACEMENT;
template <>
inline constexpr v1::RecordKind kKindOf<v1::Group> = v1::RECORD_KIND_GROUP;
template <>
inline constexpr v1::RecordKind kKindOf<v1::Relation> = v1::RECORD_KIND_RELATION;
template <>
inline constexpr v1::RecordKind kKindOf<v1::Constraint> = v1::RECORD_KIND_CONSTRAINT;
template <>
inline constexpr v1::RecordKind kKindOf<v1::Feature> = v1::RECORD_KIND_FEATURE;
template <>
inline constexpr v1::RecordKind kKindOf<v1::Map> = v1::RECORD_KIND_MAP;
template <>
inline constexpr v1::RecordKind kKindOf<v1::Note> = v1::RECORD_KIND_NOTE;

}  // namespace weft
