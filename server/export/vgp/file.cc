#include "server/export/vgp/file.h"

#include <absl/strings/ascii.h>

#include <algorithm>
#include <utility>

#include "server/export/provenance.h"
#include "storage/model/attributes.h"
#include "storage/model/vgp_line.h"

namespace weft::vgp {
namespace {

void WriteSizes(const Dialect& dialect, const Tally& tally, Output& output) {
  for (const auto& [letter, sizes] : tally.file()) {
    output.Write("# ", letter, ' ', sizes.lines, '\n');
    if (sizes.has_list) output.Write("@ ", letter, ' ', sizes.longest, '\n');
    if (dialect.type() == Type::kAla && (letter == 'L' || letter == 'A' || letter == 'H')) {
      output.Write("+ ", letter, ' ', sizes.lines, '\n');  // The draft counts these so.
    } else if (sizes.has_list) {
      output.Write("+ ", letter, ' ', sizes.total, '\n');
    }
  }
  const LineType* group = dialect.Find(Role::kGroup);
  if (group == nullptr) return;
  for (const auto& [letter, most] : tally.group_maxima()) {
    output.Write("% ", group->letter, " # ", letter, ' ', most.lines, '\n');
    if (most.has_list) output.Write("% ", group->letter, " + ", letter, ' ', most.total, '\n');
  }
}

void WriteSteps(const File& file, Output& output) {
  for (const v1::Note& note : file.steps) {
    const v1::Provenance& step = note.provenance();
    output.Write(file.listed_steps ? "! 4 " : "! ", Counted(step.program()), ' ',
                 Counted(step.version()), ' ', Counted(step.command()), ' ', Counted(step.date()));
    if (const v1::Attribute* comment = FindAttribute(note.attributes(), kComment))
      output.Write(' ', comment->value());
    output.Write('\n');
  }
}

// ONEcode wants the provenance and references before its schema, and the sizes after it.
void WriteHeader(const File& file, const Tally& tally, Output& output) {
  const Dialect& dialect = file.style.dialect;
  const auto schema = std::ranges::find_if(
      file.opening, [](const std::string& line) { return line.starts_with('~'); });
  for (auto line = file.opening.begin(); line != schema; ++line) output.Write(*line, '\n');
  const bool sizes_first = !dialect.onecode() && schema == file.opening.end();
  if (!dialect.onecode() && !file.listed_steps) output.Write("# ! ", file.steps.size(), '\n');
  if (sizes_first) WriteSizes(dialect, tally, output);
  WriteSteps(file, output);
  for (const Reference& reference : file.references) output.Write(reference.ToLine(), '\n');
  for (const std::string& line : file.closing) output.Write(line, '\n');
  for (auto line = schema; line != file.opening.end(); ++line) output.Write(*line, '\n');
  if (!sizes_first) WriteSizes(dialect, tally, output);
}

Status RunPass(const File& file, Pass& pass) {
  if (file.write_objects) WEFT_TRY(file.write_objects(pass));
  return pass.Finish();
}

}  // namespace

Result<uint64_t> Pass::BeginObject() {
  WEFT_TRY(job_.context.Poll());
  if (output_ != nullptr) WEFT_TRY(output_->status());
  PutInserts(objects_);
  if (objects_ >= group_end_) tally_.EndGroup();
  return ++objects_;
}

void Pass::Put(const TextLine& line) {
  if (absl::ascii_isalpha(line.letter)) tally_.Add(line.letter, line.list_size);
  if (output_ == nullptr) return;
  output_->Write(line.letter, line.fields.empty() ? "" : " ", line.fields, line.free_text, '\n');
}

void Pass::Put(const std::vector<TextLine>& lines) {
  for (const TextLine& line : lines) Put(line);
}

Status Pass::Finish() {
  PutInserts(UINT64_MAX);
  return output_ == nullptr ? Status() : output_->status();
}

void Pass::PutInserts(uint64_t objects_before) {
  for (; next_insert_ < file_.inserts.size(); ++next_insert_) {
    const Insert& insert = file_.inserts[next_insert_];
    if (insert.objects_before > objects_before) return;
    if (insert.members) tally_.EndGroup();
    Put(insert.lines);
    if (!insert.members) continue;
    tally_.BeginGroup();
    group_end_ = objects_ + *insert.members;
  }
}

Status WriteFile(const ExportJob& job, File& file) {
  std::ranges::stable_sort(file.inserts, {}, [](const Insert& insert) {
    return std::pair(insert.objects_before, insert.rank);
  });
  *file.steps.emplace_back().mutable_provenance() = ExportStep(job.options);
  Losses uncounted_losses;
  v1::Counts uncounted_records;
  const ExportJob rehearsal{job.context, job.subgraph,     job.options,      job.format,
                            job.output,  uncounted_losses, uncounted_records};
  Pass counting(rehearsal, file, nullptr);
  WEFT_TRY(RunPass(file, counting));
  WriteHeader(file, counting.tally(), job.output);
  job.written.set_notes(job.written.notes() + file.steps.size() - 1);
  Pass writing(job, file, &job.output);
  return RunPass(file, writing);
}

}  // namespace weft::vgp
