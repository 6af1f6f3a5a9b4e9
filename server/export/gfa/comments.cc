#include "server/export/gfa/comments.h"

#include <fmt/core.h>

#include <algorithm>
#include <string>
#include <string_view>

namespace weft::gfa {
namespace {

// A zero byte is one too, since a GFA line that holds one counts as damaged.
constexpr std::string_view kLineEnds("\r\n\0", 3);

std::string CommentText(const v1::Note& note) {
  if (note.kind() != v1::Note::KIND_PROVENANCE) return note.text();
  const v1::Provenance& step = note.provenance();
  return fmt::format("{} {} ({}): {}", step.program(), step.version(), step.date(), step.command());
}

}  // namespace

bool IsOfGfaFamily(const v1::Note& note) {
  return note.format() == "gfa" || note.format() == "gfa2" || note.format() == "daf";
}

void WriteComment(const ExportJob& job, const v1::Note& note) {
  const std::string whole = CommentText(note);
  std::string_view text = whole;
  do {
    const std::string_view line = text.substr(0, text.find_first_of(kLineEnds));
    job.output.Write(IsOfGfaFamily(note) || line.starts_with(' ') ? "#" : "# ", line, '\n');
    text.remove_prefix(std::min(line.size() + 1, text.size()));
  } while (!text.empty());
  job.losses.Add("attributes", note.attributes_size());
}

}  // namespace weft::gfa
