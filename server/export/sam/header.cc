#include "server/export/sam/header.h"

#include <absl/container/flat_hash_map.h>
#include <fmt/core.h>

#include <algorithm>
#include <string_view>
#include <vector>

#include "server/export/provenance.h"
#include "server/export/sam/fields.h"
#include "storage/model/attributes.h"
#include "storage/model/text.h"

namespace weft::sam {
namespace {

std::string Printable(std::string text) {
  std::replace_if(
      text.begin(), text.end(),
      [](char letter) { return static_cast<unsigned char>(letter) < ' '; }, ' ');
  return text;
}

std::string ProgramLine(const v1::Provenance& step, uint64_t number) {
  std::string line = fmt::format("@PG\tID:step{}", number);
  const auto add = [&](std::string_view tag, const std::string& value) {
    if (!value.empty()) line += fmt::format("\t{}:{}", tag, Printable(value));
  };
  add("PN", step.program());
  if (number > 1) add("PP", fmt::format("step{}", number - 1));
  add("VN", step.version());
  add("CL", step.command());
  add("DS", step.date());
  return line + '\n';
}

// The lines of imported SAM headers that are written as such again.
struct KeptLines {
  // False for any other note, and for a line that contradicts an earlier one.
  bool Take(const v1::Note& note) {
    const std::vector<std::string_view> fields = HeaderFieldsOf(note);
    if (fields.empty()) return false;
    if (fields[0] == "SQ") return true;  // The survey has it.
    if (fields[0] == "HD") {
      const std::string rest = note.text().substr(fields[0].size());
      if (file_fields.empty()) file_fields = rest;
      return file_fields == rest;
    }
    const auto id = std::ranges::find_if(
        fields, [](std::string_view field) { return field.starts_with("ID:"); });
    if (fields[0] != "RG" || id == fields.end()) return false;
    const auto [entry, added] = by_id.try_emplace(std::string(*id), note.text());
    if (added) read_groups += fmt::format("@{}\n", note.text());
    return entry->second == note.text();
  }

  std::string file_fields;
  std::string read_groups;
  absl::flat_hash_map<std::string, std::string> by_id;
};

}  // namespace

Result<std::string> HeaderText(const ExportJob& job, std::span<const Reference> references) {
  std::string sequences;
  for (const Reference& reference : references) {
    if (reference.length > INT32_MAX && job.format == "bam") {
      return Status::Unsupported(fmt::format("\"{}\" has {} bases, more than BAM allows; use SAM",
                                             Excerpt(reference.name), reference.length));
    }
    sequences += fmt::format("@SQ\tSN:{}\tLN:{}{}\n", reference.name, reference.length,
                             reference.description);
  }
  uint64_t steps = 0;
  KeptLines kept;
  std::string programs;
  std::string comments;
  WEFT_TRY(job.subgraph.ForEachNote([&](const v1::Note& note) {
    job.written.set_notes(job.written.notes() + 1);
    if (note.kind() == v1::Note::KIND_PROVENANCE) {
      programs += ProgramLine(note.provenance(), ++steps);
      return Status();
    }
    if (kept.Take(note)) return Status();
    std::string comment = note.text();
    for (const v1::Attribute& attribute : note.attributes()) AppendTagText(attribute, comment);
    comments += fmt::format("@CO\t{}\n", Trim(Printable(comment)));
    return job.context.limits().line_bytes.Check(comments.size());
  }));
  v1::Provenance own = ExportStep(job.options);
  own.clear_date();  // So that equal exports are equal once compressed.
  return fmt::format("@HD\tVN:1.6\tSO:unsorted{}\n", kept.file_fields) + sequences +
         kept.read_groups + programs + ProgramLine(own, steps + 1) + comments;
}

}  // namespace weft::sam
