#include "importers/gfa/path_lines.h"

#include <algorithm>
#include <array>
#include <utility>
#include <vector>

#include "importers/gfa/field_checks.h"
#include "storage/model/attributes.h"
#include "storage/model/gfa_syntax.h"
#include "storage/model/text.h"

namespace weft::gfa {
namespace {

// Hands a P line's overlaps to the sink in runs, as their text arrives in parts.
class JoinList {
 public:
  explicit JoinList(const ImportContext& context) : context_(context) {}

  Status AddText(std::string_view text) {
    for (size_t comma = text.find(','); comma != std::string_view::npos; comma = text.find(',')) {
      entry_ += text.substr(0, comma);
      WEFT_TRY(EndEntry());
      text.remove_prefix(comma + 1);
    }
    entry_ += text;
    if (entry_.size() <= context_.limits.line_bytes.value) return {};
    return context_.limits.line_bytes.Exceeded().WithContext(
        context_.diagnostics.Describe(context_.diagnostics.here()));
  }

  Status Finish(uint64_t step_count) {
    if (count_ == 0 && entry_ == "*") return {};
    WEFT_TRY(EndEntry());
    WEFT_TRY(EndRun());
    if (count_ != step_count - 1) {
      return context_.diagnostics.Deviation(
          "path-overlap-count", "the path has {} steps and {} overlaps; the links' overlaps apply",
          step_count, count_);
    }
    if (!unreadable_) return {};
    return context_.diagnostics.Deviation(
        "path-overlap-unreadable",
        "\"{}\" among the overlaps is neither a CIGAR nor a distance; that of the link applies",
        *unreadable_);
  }

 private:
  Status EndEntry() {
    if (entry_ != run_entry_) {
      WEFT_TRY(EndRun());
      run_entry_ = entry_;
    }
    ++run_length_;
    ++count_;
    entry_.clear();
    return {};
  }

  Status EndRun() {
    if (run_length_ == 0) return {};
    if (!unreadable_ && run_entry_ != "." && !IsStatedJoin(run_entry_)) {
      unreadable_ = Excerpt(run_entry_);
    }
    return context_.sink.AddJoins(run_entry_, std::exchange(run_length_, 0));
  }

  const ImportContext& context_;
  std::string entry_;
  std::string run_entry_;
  uint64_t run_length_ = 0;
  uint64_t count_ = 0;
  std::optional<std::string> unreadable_;
};

}  // namespace

bool PathLines::IsEmpty(char line_type, std::string_view line) {
  for (int before = line_type == 'P' ? 1 : 5; before > 0 && !line.empty(); --before) {
    TakeTabbedField(line);
  }
  return line == "\t" || line == "\t*" || line.starts_with("\t\t") || line.starts_with("\t*\t");
}

Status PathLines::ReadPath(LineCursor& line) {
  std::string_view name;
  if (!line.TakeFields({&name, 1}) || line.text().empty()) return MissingFields(diagnostics_, 'P');
  WEFT_TRY(CheckName(diagnostics_, "path", name));
  v1::Path path;
  path.mutable_name()->assign(name);
  WEFT_TRY(ReadPathSteps(line, path));
  WEFT_TRY(ReadOverlaps(line, path));
  const auto [first, added] = lines_by_name_.try_emplace(path.name(), diagnostics_.here().line);
  if (!added) {
    WEFT_TRY(diagnostics_.Deviation("path-name-repeated", "line {} also has a path \"{}\"",
                                    first->second, Excerpt(path.name())));
  }
  return EndPath('P', line, path);
}

Status PathLines::ReadWalk(LineCursor& line) {
  std::array<std::string_view, 5> fields;
  if (!line.TakeFields(fields) || line.text().empty()) return MissingFields(diagnostics_, 'W');
  const auto [sample, haplotype, contig, start, end] = fields;
  WEFT_TRY(CheckName(diagnostics_, "sample", sample));
  WEFT_TRY(CheckName(diagnostics_, "contig", contig));
  v1::Path path;
  path.set_kind(v1::Path::KIND_WALK);
  path.mutable_sample()->assign(sample);
  path.mutable_contig()->assign(contig);
  WEFT_TRY(ReadWalkRange(haplotype, start, end, path));
  steps_.Begin();
  WEFT_TRY(line.StreamField([&](std::string_view text) { return steps_.AddWalkText(text); }));
  WEFT_TRY(steps_.EndWalk());
  return EndPath('W', line, path);
}

Status PathLines::Finish() {
  std::vector<std::pair<uint64_t, std::string_view>> clashes;
  for (const auto& [name, line] : lines_by_name_) {
    const std::optional<SegmentId> id = context_.sink.Find(name);
    if (id && context_.sink.IsDefined(*id)) clashes.emplace_back(line, name);
  }
  std::ranges::sort(clashes);
  for (const auto& [line, name] : clashes) {
    WEFT_TRY(diagnostics_.DeviationAt({diagnostics_.here().file, line}, "path-named-like-segment",
                                      "the path \"{}\" has the name of a segment", Excerpt(name)));
  }
  return {};
}

Status PathLines::ReadPathSteps(LineCursor& line, v1::Path& path) {
  steps_.Begin();
  WEFT_TRY(line.StreamField([&](std::string_view text) { return steps_.AddPathText(text); }));
  WEFT_TRY(steps_.EndPath());
  if (steps_.trailing_separator() == '\0') return {};
  if (steps_.trailing_separator() == ';') return diagnostics_.Error("the path ends in a jump");
  AddHint(*path.mutable_hints(), kTrailingCommaHint);
  return diagnostics_.Deviation("trailing-comma", "the path's steps end in a comma");
}

Status PathLines::ReadOverlaps(LineCursor& line, v1::Path& path) {
  WEFT_TRY(line.Require(sizeof "\tXX:"));
  if (!HasOverlapColumn(line.text())) {
    AddHint(*path.mutable_hints(), kNoOverlapHint);
    return diagnostics_.Deviation("path-overlaps-missing",
                                  "the path has no overlaps; \"*\" is assumed");
  }
  JoinList joins(context_);
  WEFT_TRY(line.StreamField([&](std::string_view text) { return joins.AddText(text); }));
  return joins.Finish(steps_.step_count());
}

Status PathLines::ReadWalkRange(std::string_view haplotype, std::string_view start,
                                std::string_view end, v1::Path& path) {
  WEFT_ASSIGN(const uint64_t index, ReadCoordinate(diagnostics_, "haplotype", haplotype));
  WEFT_ASSIGN(const uint64_t first,
              ReadCoordinate(diagnostics_, "start", start == "*" ? "0" : start));
  WEFT_ASSIGN(const uint64_t last, ReadCoordinate(diagnostics_, "end", end == "*" ? "0" : end));
  path.set_haplotype(index);
  path.set_start(first);
  if (start != "*" && end != "*") path.set_stated_end(last);
  const std::string written = fmt::format("{}\t{}\t{}", haplotype, start, end);
  if (written != fmt::format("{}\t{}\t{}", index, first, last)) {
    AddHint(*path.mutable_hints(), kNumbersHint, written);
  }
  return {};
}

Status PathLines::EndPath(char line_type, LineCursor& line, v1::Path& path) {
  WEFT_TRY(line.RequireAll());
  WEFT_TRY(CheckTags(diagnostics_, line_type, line.text()));
  ParseTagText(line.text(), *path.mutable_attributes());
  return context_.sink.EndPath(path);
}

}  // namespace weft::gfa
