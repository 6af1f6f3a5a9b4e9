#include "server/export/solid/note_lines.h"

#include <algorithm>

#include "storage/model/attributes.h"
#include "storage/model/solid_read.h"
#include "storage/model/text.h"

namespace weft::solid {
namespace {

std::string OnOneLine(std::string text) {
  std::ranges::replace_if(text, [](char each) { return each == '\n' || each == '\r'; }, ' ');
  return text;
}

void WriteOwnNote(const v1::Note& note, Output& output) {
  output.Write(FindHint(note.hints(), kIndentHint).value_or(""),
               note.kind() == v1::Note::KIND_COMMENT ? "#" : "##");
  if (MetadataKey(note) == "line-order" && MetadataLine(note.text()).value == "none") {
    output.Write("line-order unordered\n");
  } else {
    output.Write(note.text(), '\n');
  }
}

void WriteHistory(const v1::Provenance& step, const ExportJob& job) {
  std::string command = step.command();
  if (command.find(step.program()) == std::string::npos) command = step.program() + ' ' + command;
  job.output.Write("##history ", OnOneLine(command), '\n');
  if (!step.version().empty() || !step.date().empty())
    job.losses.Add("provenance versions and dates");
}

}  // namespace

std::string MetadataKey(const v1::Note& note) {
  if (note.format() != kFormat || note.kind() == v1::Note::KIND_COMMENT) return {};
  return MetadataLine(note.text()).key;
}

uint64_t ReadsBefore(const v1::Note& note) {
  return ParseUnsigned(FindHint(note.hints(), kAfterHint).value_or("")).value_or(0);
}

void WriteNote(const v1::Note& note, const ExportJob& job) {
  if (note.format() == kFormat) {
    WriteOwnNote(note, job.output);
  } else if (note.has_provenance()) {
    WriteHistory(note.provenance(), job);
  } else if (note.kind() != v1::Note::KIND_UNKNOWN_LINE && !note.text().empty() &&
             !note.derived()) {
    job.output.Write(note.text()[0] == ' ' ? "#" : "# ", OnOneLine(note.text()), '\n');
  } else {
    return job.losses.Add("notes", note.derived() ? 0 : 1);
  }
  job.written.set_notes(job.written.notes() + 1);
}

void WriteLineOrder(const ExportJob& job) {
  switch (job.options.line_order()) {
    case v1::ExportOptions::LINE_ORDER_FRAGMENT:
      return job.output.Write("##line-order fragment\n");
    case v1::ExportOptions::LINE_ORDER_MATES:
      return job.output.Write("##line-order mates\n");
    default:
      return job.output.Write("##line-order unordered\n");
  }
}

void WriteIncompleteMates(const ExportJob& job) {
  const v1::GraphInfo& info = job.subgraph.graph().info();
  const auto is_solid = [](const v1::Source& source) { return source.format() == kFormat; };
  if (!job.subgraph.whole() && info.counts().constraints() > 0 &&
      std::ranges::any_of(info.sources(), is_solid)) {
    job.output.Write("##", kIncompleteMates, '\n');
  }
}

}  // namespace weft::solid
