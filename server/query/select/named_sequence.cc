#include "server/query/select/named_sequence.h"

#include <fmt/core.h>

#include <algorithm>
#include <utility>

#include "server/query/select/near_names.h"
#include "storage/model/path_names.h"
#include "storage/model/text.h"
#include "storage/read/paths.h"

namespace weft {
namespace {

using Fragment = NamedSequence::Fragment;
using Fragments = std::vector<Fragment>;

Result<Fragments> FragmentsWith(const Graph& graph, PathField field, std::string_view text) {
  Fragments fragments;
  if (graph.path_count() == 0) return fragments;
  WEFT_ASSIGN(const std::vector<PathId> ids, FindPaths(graph, field, text));
  fragments.reserve(ids.size());
  for (const PathId id : ids) {
    WEFT_ASSIGN(auto record, ReadPath(graph, id));
    fragments.push_back({id, std::move(record)});
  }
  return fragments;
}

template <typename Predicate>
Fragments Those(Fragments fragments, Predicate keep) {
  std::erase_if(fragments, [&](const Fragment& fragment) { return !keep(*fragment.record); });
  return fragments;
}

std::vector<std::string> BaseNamesOf(const Fragments& fragments) {
  std::vector<std::string> names;
  names.reserve(fragments.size());
  for (const Fragment& fragment : fragments) names.push_back(fragment.record->base_name());
  std::ranges::sort(names);
  names.erase(std::unique(names.begin(), names.end()), names.end());
  return names;
}

// Requires at least one fragment.
NamedSequence SequenceOf(Fragments fragments) {
  std::ranges::stable_sort(fragments, {}, [](const Fragment& f) { return f.record->start(); });
  uint64_t reach = 0;
  for (Fragment& fragment : fragments)
    fragment.reach = reach = std::max(reach, fragment.extent().end);
  NamedSequence sequence;
  sequence.name = fragments.front().record->base_name();
  sequence.extent = {fragments.front().record->start(), reach};
  sequence.fragments = std::move(fragments);
  return sequence;
}

Result<std::optional<NamedSequence>> FindSegmentSequence(const Graph& graph,
                                                         std::string_view name) {
  WEFT_ASSIGN(const std::optional<SegmentId> id, graph.FindSegment(name));
  if (!id) return std::nullopt;
  WEFT_ASSIGN(const auto tile, graph.Segments(graph.TileOf(*id)));
  const uint32_t index = graph.IndexInTile(*id);
  NamedSequence sequence;
  sequence.name = name;
  sequence.segment = id;
  sequence.extent.end = tile->Has(index, kHasLength) ? tile->length(index) : kMaxCoordinate;
  return sequence;
}

Result<std::optional<NamedSequence>> FindRangedPath(const Graph& graph, std::string_view name) {
  if (name.find(':') == std::string_view::npos) return std::nullopt;
  WEFT_ASSIGN(Fragments named, FragmentsWith(graph, PathField::kName, name));
  named = Those(std::move(named), [&](const v1::Path& path) { return path.base_name() != name; });
  if (named.empty()) return std::nullopt;
  NamedSequence sequence = SequenceOf(std::move(named));
  sequence.origin = sequence.extent.begin;
  return sequence;
}

Status AmbiguousContig(std::string_view name, const Fragments& candidates) {
  return Status::InvalidInput(fmt::format("several haplotypes have a contig \"{}\"; name one of {}",
                                          Excerpt(name), QuotedList(BaseNamesOf(candidates))));
}

}  // namespace

Result<std::optional<NamedSequence>> FindSequence(QueryContext& context, std::string_view name) {
  const Graph& graph = context.graph();
  const auto is_path = [](const v1::Path& path) { return !IsStable(path); };
  const auto is_reference = [&](const v1::Path& path) {
    return std::ranges::count(graph.info().reference_samples(), path.sample()) != 0;
  };
  if (name.empty()) return std::nullopt;
  WEFT_ASSIGN(std::optional<NamedSequence> found, FindRangedPath(graph, name));
  if (found) return found;

  WEFT_ASSIGN(Fragments based, FragmentsWith(graph, PathField::kBaseName, name));
  if (Fragments paths = Those(based, is_path); !paths.empty()) return SequenceOf(std::move(paths));

  WEFT_ASSIGN(Fragments contigs, FragmentsWith(graph, PathField::kContig, name));
  if (Fragments paths = Those(contigs, is_path); !paths.empty()) contigs = std::move(paths);
  if (Fragments references = Those(contigs, is_reference); !references.empty()) {
    if (BaseNamesOf(references).size() > 1) return AmbiguousContig(name, references);
    return SequenceOf(std::move(references));
  }
  const bool one_haplotype = BaseNamesOf(contigs).size() == 1;
  if (one_haplotype && (based.empty() || is_path(*contigs.front().record)))
    return SequenceOf(std::move(contigs));
  if (!based.empty()) return SequenceOf(std::move(based));

  WEFT_ASSIGN(found, FindSegmentSequence(graph, name));
  if (contigs.empty()) return found;
  if (!found) return AmbiguousContig(name, contigs);
  context.Warn("segment-or-contig",
               fmt::format("\"{}\" is read as a segment, because {}", Excerpt(name),
                           AmbiguousContig(name, contigs).message()));
  return found;
}

Result<bool> AnyPathNameStarts(const Graph& graph, std::string_view prefix, size_t length) {
  std::string least(prefix);
  least.resize(length);
  Cursor cursor = graph.store().NewCursor();
  for (const PathField field : {PathField::kName, PathField::kBaseName, PathField::kContig}) {
    std::string key = RecordNamePrefix(NameSpace::OfPaths(field), least);
    key.resize(key.size() - (length - prefix.size()));
    WEFT_ASSIGN(const bool found, cursor.Seek(key));
    if (found && cursor.key().starts_with(key)) return true;
  }
  return false;
}

Status UnknownSequence(const Graph& graph, std::string_view name) {
  WEFT_ASSIGN(std::vector<std::string> names, graph.SegmentNamesNear(name));
  for (const PathField field : {PathField::kBaseName, PathField::kContig}) {
    WEFT_ASSIGN(const auto paths, NamesNear(graph, NameSpace::OfPaths(field), name));
    names.insert(names.end(), paths.begin(), paths.end());
  }
  return UnknownName("path, contig or segment", name, std::move(names));
}

}  // namespace weft
