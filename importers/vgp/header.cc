#include "importers/vgp/header.h"

#include <fmt/core.h>

#include <array>
#include <utility>

#include "storage/model/attributes.h"
#include "storage/model/text.h"
#include "storage/model/vgp_line.h"

namespace weft::vgp {
namespace {

// These lines are held in memory. Real headers have a few dozen.
constexpr size_t kMaxHeaderLines = 10'000;

void SetStep(const std::array<std::string_view, 4>& parts, v1::Provenance& step) {
  step.mutable_program()->assign(parts[0]);
  step.mutable_version()->assign(parts[1]);
  step.mutable_command()->assign(parts[2]);
  step.mutable_date()->assign(parts[3]);
}

// Reads the leading strings that are whole, and puts the rest in the next part.
void SalvageStep(std::string_view text, v1::Provenance& step) {
  std::array<std::string_view, 4> parts;
  size_t next = 0;
  for (Fields fields; next < 3 && fields.Parse(text, "s").ok(); text = fields.free_text)
    parts[next++] = fields[0].text;
  parts[next] = Trim(text);
  SetStep(parts, step);
}

}  // namespace

Status Header::Read(std::string_view line) {
  if (line.front() == '!') return ReadStep(line.substr(1));
  if (sizes_.size() + static_cast<size_t>(source_.hints_size()) >= kMaxHeaderLines)
    return context_.diagnostics.Error("the header has more than {} lines", kMaxHeaderLines);
  const Status outcome = ReadFields(line);
  return outcome.ok() ? Status() : context_.diagnostics.Error("{}", outcome.message());
}

Status Header::ReadFields(std::string_view line) {
  switch (line.front()) {
    case '2':
    case '~':
      WEFT_TRY(dialect_.Refine(line));
      AddHint(*source_.mutable_hints(), kOpeningHint, line);
      return {};
    case '#':
    case '@':
    case '+':
    case '%':
      return ReadSize(line);
    case '<':
    case '>':
      return ReadReference(line);
    case '=':
      return ReadRecognitionSite(line);
    default:
      return Status::InvalidInput(fmt::format("\"{}\" is no header line", Excerpt(line, 40)));
  }
}

Status Header::ReadSize(std::string_view line) {
  const bool per_group = line.front() == '%';
  Fields fields;
  WEFT_TRY(fields.Parse(line.substr(1), per_group ? "ccci" : "ci"));
  const char measure = per_group ? fields[1].text.front() : line.front();
  if (per_group && measure != '#' && measure != '+')
    return Status::InvalidInput("a % line measures groups by # or by +");
  const LineType* group = per_group ? dialect_.Find(fields[0].text.front()) : nullptr;
  if (group != nullptr && group->role != Role::kGroup) return {};  // Its members are not known.
  sizes_.push_back({context_.diagnostics.here(), per_group, measure,
                    fields[per_group ? 2 : 0].text.front(), fields.values.back().number});
  return {};
}

Status Header::ReadReference(std::string_view line) {
  WEFT_ASSIGN(Reference reference, Reference::Parse(line));
  AddHint(*source_.mutable_hints(), kReferenceHint, line);
  references_.push_back(std::move(reference));
  return {};
}

Status Header::ReadRecognitionSite(std::string_view line) {
  if (dialect_.type() != Type::kBrm || recognition_site_)
    return Status::InvalidInput("only a .brm file has a = line, and only one");
  Fields fields;
  WEFT_TRY(fields.Parse(line.substr(1), "s"));
  if (!IsUtf8(fields[0].text)) return Status::InvalidInput("the recognition site is not UTF-8");
  recognition_site_ = fields[0].text;
  AddHint(*source_.mutable_hints(), kSiteHint, line);
  return {};
}

Status Header::ReadStep(std::string_view text) {
  ++steps_;
  v1::Note note;
  note.set_kind(v1::Note::KIND_PROVENANCE);
  note.mutable_format()->assign(kFormat);
  v1::Provenance& step = *note.mutable_provenance();
  Fields fields;
  if (fields.Parse(text, "issss").ok() && fields[0].number == 4) {
    SetStep({fields[1].text, fields[2].text, fields[3].text, fields[4].text}, step);
    if (!FindHint(source_.hints(), kListedStepsHint))
      AddHint(*source_.mutable_hints(), kListedStepsHint);
  } else if (fields.Parse(text, "ssss").ok() && fields[1].text != "0") {
    // The earliest writers' version "1 0" would pass for the string "0".
    SetStep({fields[0].text, fields[1].text, fields[2].text, fields[3].text}, step);
  } else if (fields.Parse(text, "siiss").ok()) {
    const std::string version = fmt::format("{}.{}", fields[1].number, fields[2].number);
    SetStep({fields[0].text, version, fields[3].text, fields[4].text}, step);
  } else {
    WEFT_TRY(context_.diagnostics.Deviation(
        "provenance", "a provenance line has four strings: program, version, command and date"));
    SalvageStep(text, step);
    fields.free_text = {};
  }
  if (const std::string_view comment = Trim(fields.free_text); !comment.empty())
    AddAttribute(*note.mutable_attributes(), kComment, "Z", comment);
  return context_.sink.Add(note);
}

uint64_t Header::ActualSize(const StatedSize& size, const Tally& tally) const {
  if (size.letter == '!') return steps_;
  const Tally::ByLetter& all = size.per_group ? tally.group_maxima() : tally.file();
  const auto found = all.find(size.letter);
  if (found == all.end()) return 0;
  if (size.measure == '@') return found->second.longest;
  // The draft counts the objects of an .ala file on + lines.
  const bool counted_by_plus = dialect_.type() == Type::kAla &&
                               std::string_view("LAH").find(size.letter) != std::string::npos;
  return size.measure == '#' || counted_by_plus ? found->second.lines : found->second.total;
}

Status Header::CheckSizes(const Tally& tally) const {
  Diagnostics& diagnostics = context_.diagnostics;
  for (const StatedSize& size : sizes_) {
    const uint64_t actual = ActualSize(size, tally);
    if (std::cmp_equal(actual, size.value) || (size.letter == '!' && size.measure != '#')) continue;
    std::string_view what = size.measure == '#' ? "number" : "total size";
    if (size.measure == '@') what = "largest size";
    WEFT_TRY(diagnostics.Recover(diagnostics.DeviationAt(
        size.where, "header-size", "the {} of {} lines{} is {}, but the header says {}", what,
        Excerpt({&size.letter, 1}), size.per_group ? " in the largest group" : "", actual,
        size.value)));
  }
  return {};
}

}  // namespace weft::vgp
