#include <fmt/core.h>

#include <algorithm>
#include <string>
#include <vector>

#include "server/export/gfa2/lines.h"
#include "storage/model/text.h"

namespace weft::gfa2 {
namespace {

bool HasGfaSyntax(const v1::Note& note) {
  return note.format() == "gfa" || note.format() == "gfa2" || note.format() == "daf";
}

void WriteAsComments(const ExportJob& job, const v1::Note& note) {
  const v1::Provenance& step = note.provenance();
  std::string text = note.has_provenance()
                         ? fmt::format("{} {} ({}): {}", step.program(), step.version(),
                                       step.date(), step.command())
                         : note.text();
  std::ranges::replace(text, '\r', '\n');
  std::vector<std::string_view> lines;
  Split(text, '\n', lines);
  for (const std::string_view line : lines)
    job.output.Write(HasGfaSyntax(note) || line.starts_with(' ') ? "#" : "# ", line, '\n');
  job.losses.Add("attributes", note.attributes_size());
}

// A document states one version and one spacing. Traces with another carry their own.
Attributes ConformingHeader(Document& document, const Attributes& attributes) {
  Attributes kept;
  for (const v1::Attribute& tag : attributes) {
    if (tag.name() == "TS") {
      const uint64_t spacing = ParseUnsigned(tag.value()).value_or(0);
      const bool usable = tag.type() == "i" && spacing != 0 && spacing < kMaxCoordinate;
      document.job().losses.Add("attributes", usable ? 0 : 1);
      if (!usable || document.spacing() != 0) continue;
      document.set_spacing(spacing);
    }
    if (tag.name() != "VN") *kept.Add() = tag;
  }
  return kept;
}

Status WriteHeader(Document& document, const v1::Note& note) {
  const Attributes tags =
      document.verbatim() ? note.attributes() : ConformingHeader(document, note.attributes());
  if (tags.empty() && !document.verbatim()) return {};
  document.job().output.Write('H');
  document.Tags('H').Write(tags);
  return document.EndLine();
}

// Whether no reader of any GFA version would take the line for one of its own.
bool IsHarmless(const v1::Note& note) {
  const std::string& text = note.text();
  return HasGfaSyntax(note) && text.size() > 2 && text[0] >= 'A' && text[0] <= 'Z' &&
         text[1] == '\t' && std::string_view("CEFGHJLOPSUW").find(text[0]) == std::string::npos;
}

}  // namespace

Status WriteHeaders(Document& document) {
  const ExportJob& job = document.job();
  if (!document.verbatim()) job.output.Write("H\tVN:Z:", Version(document.dialect()), '\n');
  return job.subgraph.ForEachNote([&](const v1::Note& note) {
    if (note.derived() || note.kind() == v1::Note::KIND_UNKNOWN_LINE) return Status();
    job.written.set_notes(job.written.notes() + 1);
    if (note.kind() == v1::Note::KIND_HEADER && HasGfaSyntax(note))
      return WriteHeader(document, note);
    WriteAsComments(job, note);
    return job.output.status();
  });
}

Status WriteCustomLines(Document& document) {
  const ExportJob& job = document.job();
  return job.subgraph.ForEachNote([&](const v1::Note& note) {
    if (note.derived() || note.kind() != v1::Note::KIND_UNKNOWN_LINE) return Status();
    if (!document.verbatim() && !IsHarmless(note)) {
      job.losses.Add("unknown lines");
      return Status();
    }
    job.written.set_notes(job.written.notes() + 1);
    job.output.Write(note.text());
    return document.EndLine();
  });
}

}  // namespace weft::gfa2
