#include "server/export/sam/header.h"

#include <fmt/core.h>

#include <algorithm>

#include "server/export/provenance.h"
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

}  // namespace

Result<std::string> HeaderText(const ExportJob& job, std::span<const Reference> references) {
  std::string text = "@HD\tVN:1.6\tSO:unsorted\n";
  for (const Reference& reference : references) {
    if (reference.length > INT32_MAX && job.format == "bam") {
      return Status::Unsupported(fmt::format("\"{}\" has {} bases, more than BAM allows; use SAM",
                                             Excerpt(reference.name), reference.length));
    }
    text += fmt::format("@SQ\tSN:{}\tLN:{}\n", reference.name, reference.length);
  }
  uint64_t steps = 0;
  std::string comments;
  WEFT_TRY(job.subgraph.ForEachNote([&](const v1::Note& note) {
    job.written.set_notes(job.written.notes() + 1);
    if (note.kind() == v1::Note::KIND_PROVENANCE) {
      text += ProgramLine(note.provenance(), ++steps);
      return Status();
    }
    std::string comment = note.text();
    for (const v1::Attribute& attribute : note.attributes()) AppendTagText(attribute, comment);
    comments += fmt::format("@CO\t{}\n", Trim(Printable(comment)));
    return job.context.limits().line_bytes.Check(comments.size());
  }));
  v1::Provenance own = ExportStep(job.options);
  own.clear_date();  // So that equal exports are equal once compressed.
  return text + ProgramLine(own, steps + 1) + comments;
}

}  // namespace weft::sam
