#include <algorithm>
#include <string>
#include <utility>

#include "server/export/gfa/comments.h"
#include "server/export/gfa/lines.h"

namespace weft::gfa {
namespace {

bool IsHeaderLine(const v1::Note& note) {
  return note.kind() == v1::Note::KIND_HEADER && IsOfGfaFamily(note);
}

// The first header, or one made for the purpose, states the version.
Status WriteHeaderLine(Document& document, const v1::Note& note, bool first) {
  const bool restates = !document.dialect().verbatim;
  const auto says_more = [](const v1::Attribute& attribute) { return attribute.name() != "VN"; };
  if (restates && !first && std::ranges::none_of(note.attributes(), says_more)) return {};
  document.job().output.Write('H');
  TagWriter tags = document.Tags('H');
  if (restates && first) tags.Add(fmt::format("VN:Z:{}", document.dialect().version));
  tags.Omit("VN");
  tags.Write(note.attributes());
  return document.EndLine();
}

}  // namespace

Status WriteHeaders(Document& document) {
  const ExportJob& job = document.job();
  bool first = true;
  WEFT_TRY(job.subgraph.ForEachNote([&](const v1::Note& note) {
    if (note.derived() || note.kind() == v1::Note::KIND_UNKNOWN_LINE) return Status();
    job.written.set_notes(job.written.notes() + 1);
    if (IsHeaderLine(note)) return WriteHeaderLine(document, note, std::exchange(first, false));
    if (!document.dialect().verbatim && std::exchange(first, false)) {
      WEFT_TRY(WriteHeaderLine(document, {}, true));
    }
    WriteComment(job, note);
    return job.output.status();
  }));
  return first && !document.dialect().verbatim ? WriteHeaderLine(document, {}, true) : Status();
}

Status WriteUnknownLines(Document& document) {
  const ExportJob& job = document.job();
  if (!job.subgraph.whole()) return {};
  return job.subgraph.ForEachNote([&](const v1::Note& note) {
    if (note.derived() || note.kind() != v1::Note::KIND_UNKNOWN_LINE) return Status();
    if (!document.dialect().verbatim) {
      job.losses.Add("unknown lines");
      return Status();
    }
    job.written.set_notes(job.written.notes() + 1);
    job.output.Write(note.text());
    return document.EndLine();
  });
}

}  // namespace weft::gfa
