#include "importers/sam/header.h"

#include <absl/strings/match.h>

#include <algorithm>
#include <initializer_list>
#include <optional>

#include "storage/model/text.h"

namespace weft::sam {
namespace {

// `key` is such as "SN:". Empty if the line lacks it.
std::string HeaderValue(const std::vector<std::string_view>& fields, std::string_view key) {
  for (const std::string_view field : fields) {
    if (field.starts_with(key)) return std::string(field.substr(key.size()));
  }
  return "";
}

// Each with a tab in front of it.
std::string FieldsOtherThan(const std::vector<std::string_view>& fields,
                            std::initializer_list<std::string_view> keys) {
  std::string rest;
  for (size_t index = 1; index < fields.size(); ++index) {
    if (std::ranges::find(keys, fields[index].substr(0, 3)) == keys.end())
      rest.append("\t").append(fields[index]);
  }
  return rest;
}

}  // namespace

Status InputHeader::ReadLine(std::string_view line, bool binary) {
  std::vector<std::string_view> fields;
  Split(line, '\t', fields);
  if (fields[0] == "@HD") {
    const std::string rest = FieldsOtherThan(fields, {"VN:", "SO:", "GO:", "SS:"});
    return rest.empty() ? Status() : AddNote("@HD" + rest, fields);
  }
  if (fields[0] == "@SQ") {
    descriptions_[HeaderValue(fields, "SN:")] = FieldsOtherThan(fields, {"SN:", "LN:"});
    if (binary) return {};
    const std::optional<uint64_t> length = ParseUnsigned(Trim(HeaderValue(fields, "LN:")));
    if (!length) return context_.diagnostics.Error("the @SQ line has no length LN");
    return AddReference(HeaderValue(fields, "SN:"), *length);
  }
  if (fields[0] == "@RG" && absl::EqualsIgnoreCase(HeaderValue(fields, "PL:"), "PACBIO"))
    movies_[HeaderValue(fields, "ID:")] = Trim(HeaderValue(fields, "PU:"));
  return AddNote(line, fields);
}

Status InputHeader::AddNote(std::string_view line,
                            const std::vector<std::string_view>& fields) const {
  v1::Note note;
  note.set_format("sam");
  if (fields[0] == "@PG") {
    note.set_kind(v1::Note::KIND_PROVENANCE);
    v1::Provenance& step = *note.mutable_provenance();
    step.set_program(HeaderValue(fields, "PN:"));
    if (step.program().empty()) step.set_program(HeaderValue(fields, "ID:"));
    step.set_version(HeaderValue(fields, "VN:"));
    step.set_command(HeaderValue(fields, "CL:"));
  } else {
    const bool comment = fields[0] == "@CO";
    note.set_kind(comment ? v1::Note::KIND_COMMENT : v1::Note::KIND_HEADER);
    note.mutable_text()->assign(comment ? Trim(line.substr(3)) : line.substr(1));
  }
  return context_.sink.Add(note);
}

Status InputHeader::AddReference(std::string_view name, uint64_t length) {
  const Diagnostics& diagnostics = context_.diagnostics;
  if (name.empty() || name.find_first_of(std::string_view("\t\r\n\0", 4)) != std::string::npos)
    return diagnostics.Error("\"{}\" is no name for a reference", Excerpt(name));
  if (length >= kMaxCoordinate) return diagnostics.Error("the length {} is too large", length);
  if (!reference_indexes_.try_emplace(std::string(name), references_.size()).second)
    return diagnostics.Error("the reference \"{}\" is listed twice", Excerpt(name));
  references_.push_back({std::string(name), length});
  const std::optional<SegmentId> id = context_.sink.Find(name);
  const std::optional<uint64_t> known = id ? context_.sink.Length(*id) : std::nullopt;
  if (!known || *known == length) return NoteReference(references_.back());
  return diagnostics.Error("the reference \"{}\" has {} bases here but {} in an earlier file",
                           Excerpt(name), length, *known);
}

// Only this tells a reference that no read lies on from a read.
Status InputHeader::NoteReference(Sequence& reference) {
  const auto found = descriptions_.extract(reference.name);
  const std::string description = found ? found.mapped() : "";
  reference.circular = description.find("\tTP:circular") != std::string::npos;
  v1::Note note;
  note.set_format("sam");
  note.set_kind(v1::Note::KIND_HEADER);
  note.set_text(fmt::format("SQ\tSN:{}\tLN:{}{}", reference.name, reference.length, description));
  note.set_derived(description.empty());
  return context_.sink.Add(note);
}

Status InputHeader::DefineReferences() const {
  GraphSink& sink = context_.sink;
  for (const Sequence& reference : references_) {
    WEFT_ASSIGN(const SegmentId id, sink.Intern(reference.name));
    if (!sink.IsDefined(id)) WEFT_TRY(sink.AddPlainSegment(id, reference.length, ""));
  }
  return {};
}

const InputHeader::Sequence* InputHeader::FindReference(std::string_view name) const {
  const auto found = reference_indexes_.find(std::string(name));
  return found == reference_indexes_.end() ? nullptr : &references_[found->second];
}

const std::string* InputHeader::FindMovie(std::string_view read_group) const {
  const auto found = movies_.find(std::string(read_group));
  return found == movies_.end() ? nullptr : &found->second;
}

}  // namespace weft::sam
