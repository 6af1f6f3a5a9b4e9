#include "importers/import.h"

#include <algorithm>

#include "importers/io/decoded_source.h"
#include "importers/io/foreign_formats.h"
#include "importers/registry.h"
#include "storage/model/text.h"

namespace weft {
namespace {

bool HasName(const ImportFormat& format, std::string_view name) {
  std::vector<std::string_view> variants;
  SplitWords(format.variants, variants);
  return format.name == name || std::ranges::find(variants, name) != variants.end();
}

const ImportFormat* FindImportFormat(std::string_view name) {
  for (const ImportFormat& format : AllImportFormats()) {
    if (HasName(format, name)) return &format;
  }
  return nullptr;
}

const ImportFormat* DetectImportFormat(std::string_view head) {
  if (LooksLikeFastg(head)) return nullptr;
  for (const ImportFormat& format : AllImportFormats()) {
    if (format.matches(head)) return &format;
  }
  return nullptr;
}

std::string ListImportFormats() {
  std::string list;
  for (const ImportFormat& format : AllImportFormats()) {
    list.append(list.empty() ? "" : ", ").append(format.name);
  }
  return list;
}

bool IsBlankFile(std::string_view head) {
  return head.size() < DecodedSource::kHeadBytes &&
         head.find_first_not_of(" \t\r\n") == std::string_view::npos;
}

}  // namespace

Import::Import(const ImportContext& context)
    : context_(context),
      requested_(context.options.format().empty() ? nullptr
                                                  : FindImportFormat(context.options.format())) {}

Status Import::AddFile(std::string_view name, ByteSource& bytes) {
  if (requested_ == nullptr && !context_.options.format().empty()) {
    return Status::InvalidInput(fmt::format("cannot import the format \"{}\"; choose from {}",
                                            Excerpt(context_.options.format()),
                                            ListImportFormats()));
  }
  context_.diagnostics.BeginFile(name);
  context_.sink.BeginSource();
  v1::Source source;
  source.set_name(IsUtf8(name) ? std::string(name) : Excerpt(name, name.size()));
  Status outcome = ReadFile(bytes, source);
  if (!outcome.ok()) context_.sink.DiscardBases();
  context_.sink.EndSource(std::move(source));
  return context_.diagnostics.Recover(std::move(outcome));
}

Status Import::Finish() {
  const auto is_requested = [&](const auto& entry) { return entry.first == requested_; };
  if (requested_ != nullptr && !importers_.empty() &&
      std::ranges::none_of(importers_, is_requested)) {
    return context_.diagnostics.ErrorAt({context_.diagnostics.here().file, 0},
                                        "the file is FASTA, not {}", context_.options.format());
  }
  for (const auto& [format, importer] : importers_) {
    WEFT_TRY(context_.diagnostics.Recover(importer->Finish()));
  }
  return {};
}

Status Import::ReadFile(ByteSource& bytes, v1::Source& source) {
  DecodedSource content(bytes, context_.diagnostics, context_.limits);
  WEFT_ASSIGN(const std::string_view head, content.Open());
  if (IsBlankFile(head)) return context_.diagnostics.Error("the file is empty");
  WEFT_ASSIGN(const ImportFormat* format, ChooseFormat(head));
  source.set_format(format == requested_ ? context_.options.format() : std::string(format->name));
  LineReader lines(content, context_.diagnostics, context_.limits);
  WEFT_TRY(ImporterFor(*format).Read({head, lines, content, source}));
  return content.Close();
}

Result<const ImportFormat*> Import::ChooseFormat(std::string_view head) const {
  if (requested_ != nullptr && requested_->matches(head)) return requested_;
  const ImportFormat* detected = DetectImportFormat(head);
  // FASTA may accompany a file of any format.
  if (detected != nullptr && (requested_ == nullptr || detected->name == "fasta")) return detected;
  if (const ForeignFormat* foreign = detected == nullptr ? FindForeignFormat(head) : nullptr) {
    return context_.diagnostics.Error("the file is {}, which Weft does not read{}{}",
                                      foreign->description, foreign->advice.empty() ? "" : ": ",
                                      foreign->advice);
  }
  if (requested_ != nullptr) return requested_;
  return context_.diagnostics.ErrorAt(
      {context_.diagnostics.here().file, 1},
      "cannot tell the format of a file that starts \"{}\"; give --format with one of {}",
      Excerpt(head, 40), ListImportFormats());
}

Importer& Import::ImporterFor(const ImportFormat& format) {
  for (const auto& [known, importer] : importers_) {
    if (known == &format) return *importer;
  }
  return *importers_.emplace_back(&format, format.make(context_)).second;
}

Result<FilePreview> PreviewFile(ByteSource& bytes) {
  Diagnostics diagnostics({});
  diagnostics.BeginFile("input");
  const Limits limits;
  DecodedSource content(bytes, diagnostics, limits);
  const Result<std::string_view> head = content.Open();
  FilePreview preview;
  // The import reports damage, under the file's name.
  if (head.status().code() == Code::kInvalidInput) return preview;
  WEFT_TRY(head.status());
  if (const ImportFormat* format = DetectImportFormat(*head)) {
    preview.format = format->name;
    if (format->find_references != nullptr) preview.references = format->find_references(*head);
  }
  return preview;
}

}  // namespace weft
