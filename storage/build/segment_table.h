// The segments of an import, by the ids that they get at first sight.
#pragma once

#include <filesystem>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "storage/build/name_table.h"
#include "storage/build/spool.h"
#include "storage/build/text_checker.h"
#include "storage/encoding/tile_segments.h"
#include "storage/model/diagnostics.h"

namespace weft {

// Names, lengths and flags are in memory; bases and details are spooled. The const methods are
// thread-safe while nothing is added.
class SegmentTable {
 public:
  // What a file says of a segment, besides the bases appended.
  struct Definition {
    std::optional<uint64_t> length;
    std::string_view details;
    // Any of kRecordDetails, kPlaceholder and kOnlySupplied.
    uint8_t flags = 0;
  };

  // Reads bases and details. Use one for each thread; a view is valid until the next of its kind.
  class Reader {
   public:
    explicit Reader(const SegmentTable& table)
        : table_(table), bases_(table.bases_), details_(table.details_) {}

    Result<std::string_view> Bases(SegmentId id, Range range) {
      return bases_.Read(table_.places_[id] + range.begin, range.size());
    }
    Result<std::string_view> Details(SegmentId id);

   private:
    const SegmentTable& table_;
    SpoolReader bases_;
    SpoolReader details_;
  };

  SegmentTable(const std::filesystem::path& directory, const TextChecker& text,
               Diagnostics& diagnostics)
      : text_(text), diagnostics_(diagnostics), bases_(directory), details_(directory) {}

  Result<SegmentId> Intern(std::string_view name);
  Status AppendBases(std::string_view bases) { return bases_.Append(bases); }
  void DiscardBases() { pending_bases_ = bases_.size(); }
  // Takes the appended bases, and merges with what is known of the segment already.
  Status Define(SegmentId id, const Definition& definition);

  // Lists what was named but never defined as placeholders, and returns how many were listed
  // before.
  size_t ListPlaceholders();
  // Warns of the placeholders in order() from `first` on.
  Status ReportPlaceholders(size_t first);

  const NameTable& names() const { return names_; }
  SegmentId size() const { return names_.size(); }
  uint64_t length(SegmentId id) const { return lengths_[id]; }
  uint8_t flags(SegmentId id) const { return flags_[id] & ~kListed; }
  bool Has(SegmentId id, SegmentFlag flag) const { return (flags_[id] & flag) != 0; }
  // The segments in the order of their first definition.
  const std::vector<SegmentId>& order() const { return order_; }

 private:
  static constexpr uint8_t kListed = 128;  // In order_.
  static constexpr uint64_t kNoDetails = UINT64_MAX;

  Status Merge(SegmentId id, const Definition& definition, Range bases);
  Result<bool> SameBases(SegmentId id, Range bases) const;
  void SetExtent(SegmentId id, std::optional<uint64_t> length, Range bases);
  Status SetDetails(SegmentId id, const Definition& definition);

  const TextChecker& text_;
  Diagnostics& diagnostics_;
  NameTable names_;
  std::vector<uint64_t> lengths_;
  std::vector<uint8_t> flags_;
  // Where its bases are in their spool. Until it is defined, where it was first named.
  std::vector<uint64_t> places_;
  std::vector<uint64_t> detail_offsets_;  // Only as long as needed.
  std::vector<SegmentId> order_;
  Spool bases_;
  Spool details_;
  uint64_t pending_bases_ = 0;  // Where the appended bases start.
};

}  // namespace weft
