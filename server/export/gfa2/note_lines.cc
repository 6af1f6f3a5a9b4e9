#include <string>
#include <string_view>

#include "server/export/gfa/comments.h"
#include "server/export/gfa2/lines.h"
#include "storage/model/text.h"

namespace weft::gfa2 {
namespace {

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

// Each file of a graph may have had its own spacing. The first one stays in the header.
Attributes RestatedHeader(Document& document, const Attributes& attributes) {
  Attributes kept;
  for (const v1::Attribute& tag : attributes) {
    if (tag.name() == "TS") {
      const uint64_t spacing = ParseUnsigned(tag.value()).value_or(0);
      if (document.spacing() != 0 && document.spacing() != spacing) continue;
      document.set_spacing(spacing);
    }
    *kept.Add() = tag;
  }
  return kept;
}

Status WriteHeader(Document& document, const v1::Note& note) {
  const Attributes tags = document.verbatim() ? RestatedHeader(document, note.attributes())
                                              : ConformingHeader(document, note.attributes());
  if (tags.empty() && !(document.verbatim() && note.attributes().empty())) return {};
  document.job().output.Write('H');
  document.Tags('H').Write(tags);
  return document.EndLine();
}

// Whether no reader of any GFA version would take the line for one of its own.
bool IsHarmless(const v1::Note& note) {
  const std::string& text = note.text();
  return gfa::IsOfGfaFamily(note) && text.size() > 2 && text[0] >= 'A' && text[0] <= 'Z' &&
         text[1] == '\t' && std::string_view("CEFGHJLOPSUW").find(text[0]) == std::string::npos;
}

}  // namespace

Status WriteHeaders(Document& document) {
  const ExportJob& job = document.job();
  if (!document.verbatim()) job.output.Write("H\tVN:Z:", Version(document.dialect()), '\n');
  return job.subgraph.ForEachNote([&](const v1::Note& note) {
    if (note.derived() || note.kind() == v1::Note::KIND_UNKNOWN_LINE) return Status();
    job.written.set_notes(job.written.notes() + 1);
    if (note.kind() == v1::Note::KIND_HEADER && gfa::IsOfGfaFamily(note))
      return WriteHeader(document, note);
    gfa::WriteComment(job, note);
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
