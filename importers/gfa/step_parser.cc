#include "importers/gfa/step_parser.h"

#include <utility>

#include "importers/gfa/delimiters.h"
#include "storage/model/text.h"

namespace weft::gfa {
namespace {

bool IsSign(char c) { return c == '+' || c == '-'; }

Status NamelessStep(const Diagnostics& diagnostics) {
  return diagnostics.Error("a step has an orientation but no segment name");
}

}  // namespace

void StepParser::Begin() {
  context_.sink.BeginPath();
  batch_size_ = 0;
  unfinished_.clear();
  separator_ = '\0';
  step_count_ = 0;
  has_jumps_ = false;
}

Status StepParser::AddWalkText(std::string_view text) {
  Delimiters<'>', '<'> marks(text);
  size_t start = marks.Next();
  WEFT_TRY(Hold(text.substr(0, start)));
  if (start == text.size()) return {};
  if (!unfinished_.empty()) WEFT_TRY(AddHeldWalkStep());
  size_t size = batch_size_;
  for (size_t end = marks.Next(); end < text.size(); end = marks.Next()) {
    if (end == start + 1) return NamelessStep(context_.diagnostics);
    batch_[size++] = {{text.data() + start + 1, end - start - 1}, text[start] == '<'};
    start = end;
    if (size == batch_.size()) {
      batch_size_ = std::exchange(size, 0);
      WEFT_TRY(Flush());
    }
  }
  batch_size_ = size;
  WEFT_TRY(Flush());
  unfinished_.clear();
  return Hold(text.substr(start));
}

Status StepParser::EndWalk() {
  WEFT_TRY(AddHeldWalkStep());
  return Flush();
}

Status StepParser::AddPathText(std::string_view text) {
  // A name may hold commas and semicolons, but not after a sign.
  Delimiters<',', ';'> separators(text);
  const char before = unfinished_.empty() ? '\0' : unfinished_.back();
  size_t end = separators.Next();
  while (end < text.size() && !IsSign(end == 0 ? before : text[end - 1])) end = separators.Next();
  WEFT_TRY(Hold(text.substr(0, end)));
  if (end == text.size()) return {};
  WEFT_TRY(AddHeldPathStep());
  size_t start = end + 1;
  for (end = separators.Next(); end < text.size(); end = separators.Next()) {
    if (!IsSign(text[end - 1])) continue;
    if (end == start + 1) return NamelessStep(context_.diagnostics);
    if (text[start - 1] == ';') WEFT_TRY(AddJump());
    batch_[batch_size_++] = {{text.data() + start, end - start - 1}, text[end - 1] == '-'};
    start = end + 1;
    if (batch_size_ == batch_.size()) WEFT_TRY(Flush());
  }
  WEFT_TRY(Flush());
  separator_ = text[start - 1];
  unfinished_.clear();
  return Hold(text.substr(start));
}

Status StepParser::EndPath() {
  if (!unfinished_.empty()) WEFT_TRY(AddHeldPathStep());
  return Flush();
}

Status StepParser::Hold(std::string_view text) {
  const Limit& limit = context_.limits.name_bytes;
  if (unfinished_.size() + text.size() <= 1 + limit.value) {
    unfinished_ += text;
    return {};
  }
  return limit.Exceeded().WithContext(fmt::format(
      "{}: in the step \"{}\"", context_.diagnostics.Describe(context_.diagnostics.here()),
      Excerpt(unfinished_.empty() ? text : unfinished_)));
}

Status StepParser::AddHeldWalkStep() {
  const std::string_view step = unfinished_;
  if (step.front() != '>' && step.front() != '<') {
    return context_.diagnostics.Error("the walk starts with \"{}\" and not with > or <",
                                      Excerpt(step));
  }
  if (step.size() == 1) return NamelessStep(context_.diagnostics);
  batch_[batch_size_++] = {step.substr(1), step.front() == '<'};
  return {};
}

Status StepParser::AddHeldPathStep() {
  const std::string_view step = unfinished_;
  if (!IsSign(step.back())) {
    return context_.diagnostics.Error("the step \"{}\" does not end in + or -", Excerpt(step));
  }
  if (step.size() == 1) return NamelessStep(context_.diagnostics);
  if (separator_ == ';') WEFT_TRY(AddJump());
  batch_[batch_size_++] = {step.substr(0, step.size() - 1), step.back() == '-'};
  return {};
}

Status StepParser::AddJump() {
  has_jumps_ = true;
  WEFT_TRY(Flush());
  return context_.sink.AddJump();
}

Status StepParser::Flush() {
  if (batch_size_ == 0) return {};
  step_count_ += batch_size_;
  return context_.sink.AddNamedSteps({batch_.data(), std::exchange(batch_size_, 0)});
}

}  // namespace weft::gfa
