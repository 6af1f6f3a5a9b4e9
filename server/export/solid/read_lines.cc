#include "server/export/solid/read_lines.h"

#include <fmt/format.h>

#include <algorithm>
#include <filesystem>
#include <iterator>
#include <system_error>
#include <tuple>

#include "storage/model/attributes.h"
#include "storage/model/edges.h"
#include "storage/model/text.h"

namespace weft::solid {
namespace {

std::filesystem::path ScratchDirectory() {
  std::error_code error;
  std::filesystem::path directory = std::filesystem::temp_directory_path(error);
  return error ? "." : directory;
}

uint64_t ReferenceIndex(const v1::Placement& read) {
  const v1::Attribute* index = FindLineAttribute(read, "i");
  return index == nullptr ? 1 : ParseUnsigned(index->value()).value_or(1);
}

}  // namespace

ReadLines::ReadLines(const ExportJob& job)
    : job_(job), segments_(job.subgraph.graph()), spool_(ScratchDirectory()) {}

Status ReadLines::Add(const v1::Placement& read) {
  WEFT_TRY(job_.context.Poll());
  if (job_.options.derive_attributes() &&
      (FindLineAttribute(read, "b") == nullptr || FindLineAttribute(read, "r") == nullptr)) {
    v1::Placement completed = read;
    WEFT_TRY(DeriveFromHost(completed));
    Format(completed);
  } else {
    Format(read);
  }
  job_.written.set_segments(job_.written.segments() + 1);
  job_.written.set_placements(job_.written.placements() + 1);
  job_.written.set_bases(job_.written.bases() + FindLineAttribute(read, "g")->value().size());
  if (job_.options.line_order() != v1::ExportOptions::LINE_ORDER_AS_SOURCE) return Hold(read);
  job_.output.Write(line_);
  return job_.output.status();
}

Status ReadLines::DeriveFromHost(v1::Placement& read) {
  WEFT_ASSIGN(const std::optional<SegmentId> host,
              job_.subgraph.graph().FindSegment(read.segment()));
  const Range range = ToRange(read.interval());
  std::string bases;
  if (host && range.size() == FindLineAttribute(read, "g")->value().size()) {
    WEFT_TRY(segments_.AppendBases(*host, range, bases));
  }
  DeriveAttributes(bases, read);
  return {};
}

void ReadLines::Format(const v1::Placement& read) {
  const auto spelled = [&](std::string_view hint, std::string_view usual) {
    return FindHint(read.hints(), hint).value_or(usual);
  };
  const v1::Attribute* score = FindColumn(read, kScore);
  const bool scored = score != nullptr && (!score->derived() || job_.options.derive_attributes());
  const std::string range =
      fmt::format("{}\t{}", read.interval().begin() + 1, read.interval().end());
  line_.clear();
  fmt::format_to(std::back_inserter(line_), "{}\t{}\t{}\t{}\t{}\t{}\t{}\t", SolidReadName(read),
                 spelled(kSourceHint, "solid"), spelled(kFeatureHint, "read"),
                 spelled(kRangeHint, range),
                 scored ? std::string_view(score->value()) : spelled(kNoScoreHint, "."),
                 read.reverse() ? '-' : '+', spelled(kFrameHint, "."));
  FormatAttributes(read);
  const v1::Attribute* comment = FindColumn(read, kComment);
  line_ += spelled(kSpacingHint, comment == nullptr ? "" : "\t");
  if (comment != nullptr) line_ += comment->value();
  line_ += '\n';
}

void ReadLines::FormatAttributes(const v1::Placement& read) {
  const std::optional<std::string_view> supplied = FindHint(read.hints(), kAttributesHint);
  const size_t start = line_.size();
  line_ += supplied.value_or("");
  for (const v1::Attribute& attribute : read.attributes()) {
    const bool wanted = attribute.derived() ? job_.options.derive_attributes() : !supplied;
    if (!wanted || !attribute.type().empty()) continue;
    if (line_.size() > start && line_.back() != ';') line_ += ';';
    if (!attribute.name().empty()) line_.append(attribute.name()).push_back('=');
    line_ += attribute.value();
  }
}

Status ReadLines::Hold(const v1::Placement& read) {
  Held& line = held_.emplace_back();
  line.key = {ReferenceIndex(read), read.interval().begin(), SolidReadName(read)};
  line.offset = spool_.size();
  if (job_.options.line_order() == v1::ExportOptions::LINE_ORDER_MATES &&
      !PrimerSet(read.read()).empty()) {
    if (const auto mate = unpaired_.extract(MateName(read.read()))) {
      Held& forward = line.key.r3 ? held_[mate.mapped()] : line;
      Held& reverse = line.key.r3 ? line : held_[mate.mapped()];
      forward.mate_offset = reverse.offset;
      reverse.follows_mate = true;
    } else {
      unpaired_.emplace(read.read(), held_.size() - 1);
    }
  }
  return spool_.AppendFrame(line_);
}

Status ReadLines::Finish() {
  std::sort(held_.begin(), held_.end(), [](const Held& a, const Held& b) {
    return std::tie(a.key, a.offset) < std::tie(b.key, b.offset);
  });
  SpoolReader reader(spool_);
  const auto write = [&](uint64_t offset) -> Status {
    WEFT_ASSIGN(const std::string_view line, reader.ReadFrame(offset));
    job_.output.Write(line);
    return job_.output.status();
  };
  for (const Held& line : held_) {
    if (!line.follows_mate) WEFT_TRY(write(line.offset));
    if (line.mate_offset) WEFT_TRY(write(*line.mate_offset));
  }
  return job_.output.status();
}

}  // namespace weft::solid
