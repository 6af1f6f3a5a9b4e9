// How the path commands print their rows.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "client/cli/invocation.h"
#include "weft/v1/path_queries.pb.h"

namespace weft::cli {

// The six columns of BED, with these titles for its name and score.
std::vector<std::string> BedColumns(std::string name, std::string score = "score");
Status WriteBedRow(Table& table, const v1::Locus& locus, std::string_view name, uint64_t score);

// FASTA, with headers as samtools writes them.
class SequencePrinter {
 public:
  // A width of 0 puts each sequence on one line.
  SequencePrinter(OutputFile& output, uint64_t width)
      : output_(output), width_(width == 0 ? UINT64_MAX : width) {}

  Status Print(const v1::SequenceRow& row);

 private:
  OutputFile& output_;
  uint64_t width_;
  uint64_t column_ = 0;
  bool continued_ = false;
};

// Chains go to the table. What does not lift goes to a file or, without one, to warnings.
class LiftPrinter {
 public:
  LiftPrinter(Invocation& invocation, const std::string& unmapped_path);

  Status Print(const v1::LiftRow& row);
  Status Finish();

 private:
  bool json_;
  Table& table_;
  OutputFile unmapped_file_;
  std::optional<Table> unmapped_;
  uint64_t unmapped_count_ = 0;
};

// Joins the rows of a long walk into one line.
class HaplotypePrinter {
 public:
  HaplotypePrinter(Invocation& invocation, bool sequences, bool loci);

  Status Print(const v1::HaplotypesRow& row);

 private:
  Table& table_;
  bool sequences_;
  bool loci_;
  std::string walk_;
  std::vector<std::string> carriers_;
  std::string bases_;
};

// Places go to the table; verdicts go to warnings and the exit code.
class MatchPrinter {
 public:
  MatchPrinter(Invocation& invocation, const v1::MatchRequest& request);

  Status Print(const v1::MatchRow& row);
  // Reports on the last walk.
  void Finish();

 private:
  Invocation& invocation_;
  const v1::MatchRequest& request_;
  Table& table_;
  std::optional<std::string> unfollowed_;  // A valid walk that has had no place so far.
};

}  // namespace weft::cli
