#pragma once

#include <absl/container/flat_hash_map.h>
#include <absl/container/flat_hash_set.h>

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <utility>

#include "server/export/gfa/tag_writer.h"
#include "server/export/writer.h"
#include "storage/model/gfa2_syntax.h"
#include "storage/read/segment_reader.h"

namespace weft::gfa2 {

// What the lines of one export share: above all, its one space of identifiers.
class Document {
 public:
  // A `verbatim` document is all of a graph that came from its dialect, as it was written. Any
  // other obeys the specification, and so is changed where the source did not.
  Document(const ExportJob& job, Dialect dialect, bool verbatim)
      : job_(job), dialect_(dialect), verbatim_(verbatim), segments_(job.subgraph.graph()) {}

  const ExportJob& job() const { return job_; }
  const Graph& graph() const { return job_.subgraph.graph(); }
  Dialect dialect() const { return dialect_; }
  bool daf() const { return dialect_ == Dialect::kDaf; }
  bool verbatim() const { return verbatim_; }
  gfa::TagWriter Tags(char line_type) const { return {job_, line_type, verbatim_}; }
  Status EndLine() const;
  // The hint's text in a verbatim document, or else `usual`.
  std::string Respell(const Hints& hints, std::string_view key, std::string usual) const;

  // The header's TS, or 0.
  uint64_t spacing() const { return spacing_; }
  void set_spacing(uint64_t spacing) { spacing_ = spacing; }

  // Segments

  // Settles the identifier of an S line. Call it before any other line names the segment.
  Status DeclareSegment(std::string_view name);
  std::string_view SegmentName(std::string_view name) const;
  Result<Handle> Find(const v1::OrientedSegment& segment) const;
  // An S line must state a length. Where the graph has none, it is the least that the segment's
  // edges and placements need.
  Result<uint64_t> Length(SegmentId id);

  // Other identifiers

  // `name` with what an identifier cannot hold escaped.
  std::string Legal(std::string_view name) const;
  // Takes a legal identifier. False if a line has it already.
  Result<bool> TryClaim(const std::string& id);
  // A new identifier that is, or starts with, the legal form of `name`.
  Result<std::string> Claim(std::string_view name);
  // A new identifier that is `prefix` and a number.
  Result<std::string> Invent(std::string_view prefix);
  // Keeps Invent from giving out `name`.
  void Spare(const std::string& name);
  // Gives the line an ID tag if `id` does not tell its record's name.
  void KeepName(std::string_view name, std::string_view id, const Attributes& attributes,
                gfa::TagWriter& tags) const;
  // What a group calls a record. The first of each name counts.
  void Remember(v1::RecordKind kind, const std::string& name, const std::string& id);
  const std::string* Recall(v1::RecordKind kind, const std::string& name) const;

 private:
  Status AssumeLengths();

  const ExportJob& job_;
  Dialect dialect_;
  bool verbatim_;
  uint64_t spacing_ = 0;
  SegmentReader segments_;
  std::optional<absl::flat_hash_map<SegmentId, uint64_t>> assumed_lengths_;
  absl::flat_hash_map<std::string, std::string> renamed_segments_;
  absl::flat_hash_set<std::string> claimed_;
  absl::flat_hash_set<std::string> spared_;
  absl::flat_hash_map<std::pair<v1::RecordKind, std::string>, std::string> ids_;
  uint64_t last_number_ = 0;
};

}  // namespace weft::gfa2
