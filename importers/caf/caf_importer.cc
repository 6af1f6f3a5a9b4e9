#include "importers/caf/caf_importer.h"

#include <absl/container/flat_hash_map.h>
#include <absl/container/node_hash_map.h>
#include <absl/strings/ascii.h>

#include <algorithm>
#include <array>
#include <functional>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "importers/caf/objects.h"
#include "storage/model/qualities.h"
#include "storage/model/text.h"

namespace weft {
namespace caf {
namespace {

enum class Paragraph : uint8_t { kDna, kQuality, kSequence, kOther, kNone, kBroken };
constexpr std::array<std::string_view, 3> kHeadings = {"DNA", "BaseQuality", "Sequence"};

Paragraph ParagraphOf(std::string_view kind) {
  return static_cast<Paragraph>(std::find(kHeadings.begin(), kHeadings.end(), kind) -
                                kHeadings.begin());
}

size_t FingerprintOf(const Object& part) {
  std::string text = part.quality ? part.quality->SerializeAsString() : part.dna.value_or("");
  if (part.statements) {
    for (const Statement& each : *part.statements)
      text.append(each.keyword).append(" ").append(each.TextFrom(0)).append("\n");
  }
  return std::hash<std::string>()(text);
}

// Holds an object until all three of its paragraphs are read, or else until the import ends.
class CafImporter final : public Importer {
 public:
  explicit CafImporter(const ImportContext& context) : context_(context), objects_(context_) {}

  Status Read(const InputFile& file) override {
    context_.sink.KeepSegmentOrder();
    for (std::string_view line;;) {
      WEFT_ASSIGN(const bool more, file.lines.Next(line));
      if (!more) return EndParagraph();
      const Status outcome = ReadLine(line, file.lines);
      if (!outcome.ok()) paragraph_ = Paragraph::kBroken;
      WEFT_TRY(context_.diagnostics.Recover(outcome));
    }
  }

  Status Finish() override {
    std::vector<Object*> rest;
    rest.reserve(held_.size());
    for (auto& [name, held] : held_) rest.push_back(&held.object);
    std::sort(rest.begin(), rest.end(),
              [](const Object* a, const Object* b) { return a->where < b->where; });
    for (Object* object : rest)
      WEFT_TRY(context_.diagnostics.Recover(objects_.Add(std::move(*object))));
    return objects_.Finish();
  }

 private:
  struct Held {
    Object object;
    uint64_t bytes = 0;
  };

  Status ReadLine(std::string_view line, LineReader& lines) {
    const std::string_view text = Trim(line);
    if (text.empty()) return {};
    if (text.starts_with("//")) return AddNote(v1::Note::KIND_COMMENT, text.substr(2));
    if (const std::optional<Heading> heading = Heading::Parse(text)) {
      WEFT_TRY(EndParagraph());
      WEFT_TRY(BeginParagraph(*heading));
      if (paragraph_ != Paragraph::kOther) return {};
    }
    if (paragraph_ == Paragraph::kBroken) return {};
    if (paragraph_ == Paragraph::kOther) return AddNote(v1::Note::KIND_UNKNOWN_LINE, text);
    if (paragraph_ == Paragraph::kNone)
      return context_.diagnostics.Error("expected a heading such as \"DNA : name\", found \"{}\"",
                                        Excerpt(text));
    current_.bytes += text.size();
    WEFT_TRY(CheckHeld(context_, context_.diagnostics.here(), held_bytes_ + current_.bytes));
    Object& object = current_.object;
    if (paragraph_ == Paragraph::kDna) return ReadDna(WithoutComment(text), *object.dna);
    if (paragraph_ == Paragraph::kQuality)
      return ReadQualities(WithoutComment(text), *object.quality);
    WEFT_ASSIGN(object.statements->emplace_back(), ReadStatement(line, lines, context_));
    return {};
  }

  Status BeginParagraph(const Heading& heading) {
    Diagnostics& diagnostics = context_.diagnostics;
    const Paragraph kind = ParagraphOf(heading.kind);
    if (kind == Paragraph::kOther) {
      paragraph_ = kind;
      if (heading.kind == "BasePosition") return {};
      return diagnostics.Deviation("unknown-paragraph", "the paragraph {} is kept as text",
                                   Excerpt(heading.kind));
    }
    if (heading.name.empty()) return diagnostics.Error("{} needs a name", heading.kind);
    current_ = {};
    Object& object = current_.object;
    object.name = heading.name;
    object.where = diagnostics.here();
    if (kind == Paragraph::kDna) object.dna.emplace();
    if (kind == Paragraph::kQuality) object.quality.emplace().set_type("Phred");
    if (kind == Paragraph::kSequence) object.statements.emplace();
    paragraph_ = kind;
    return {};
  }

  Status EndParagraph() {
    const Paragraph kind = std::exchange(paragraph_, Paragraph::kNone);
    if (kind > Paragraph::kSequence) return {};
    const Location here = context_.diagnostics.here();
    const Status outcome = Keep(kind, current_.object);
    context_.diagnostics.set_here(here);
    return context_.diagnostics.Recover(outcome);
  }

  // `part` has one paragraph.
  Status Keep(Paragraph kind, Object& part) {
    std::optional<size_t>& seen = fingerprints_[part.name][static_cast<size_t>(kind)];
    const size_t fingerprint = FingerprintOf(part);
    if (seen) return ReportRepeat(kind, part, *seen == fingerprint);
    seen = fingerprint;
    const auto [entry, is_new] = held_.try_emplace(part.name);
    Object& object = entry->second.object;
    if (is_new) {
      object.name = part.name;
      object.where = part.where;
    }
    if (part.dna) object.dna = std::move(part.dna);
    if (part.statements) object.statements = std::move(part.statements);
    if (part.quality) {
      object.quality = std::move(part.quality);
      object.quality_where = part.where;
    }
    entry->second.bytes += current_.bytes;
    held_bytes_ += current_.bytes;
    if (!object.complete()) return {};
    held_bytes_ -= entry->second.bytes;
    return objects_.Add(std::move(held_.extract(entry).mapped().object));
  }

  Status ReportRepeat(Paragraph kind, const Object& part, bool identical) {
    const std::string_view heading = kHeadings[static_cast<size_t>(kind)];
    if (identical) {
      return context_.diagnostics.DeviationAt(part.where, "duplicate-paragraph",
                                              "\"{}\" has the same {} paragraph twice",
                                              Excerpt(part.name), heading);
    }
    return context_.diagnostics.ErrorAt(
        part.where, "\"{}\" has a second {} paragraph, which differs", Excerpt(part.name), heading);
  }

  Status ReadDna(std::string_view text, std::string& dna) const {
    for (const char letter : text) {
      if (letter == '-' || letter == '*') {
        dna += '-';
      } else if (absl::ascii_isalpha(static_cast<unsigned char>(letter))) {
        dna += letter;
      } else if (letter != ' ' && letter != '\t') {
        return context_.diagnostics.Error("\"{}\" is neither a base nor a pad",
                                          Excerpt({&letter, 1}));
      }
    }
    return {};
  }

  Status ReadQualities(std::string_view text, v1::Quality& quality) {
    SplitWords(text, words_);
    for (const std::string_view word : words_) {
      const std::optional<int64_t> value = ParseSigned(word);
      if (!value) return context_.diagnostics.Error("\"{}\" is not a quality value", Excerpt(word));
      AppendQuality(static_cast<double>(*value), quality);
    }
    return {};
  }

  Status AddNote(v1::Note::Kind kind, std::string_view text) {
    v1::Note note;
    note.set_kind(kind);
    note.set_format("caf");
    note.mutable_text()->assign(text);
    return context_.sink.Add(note);
  }

  const ImportContext context_;
  Objects objects_;
  absl::node_hash_map<std::string, Held> held_;
  absl::flat_hash_map<std::string, std::array<std::optional<size_t>, kHeadings.size()>>
      fingerprints_;
  uint64_t held_bytes_ = 0;
  Held current_;  // The paragraph being read.
  Paragraph paragraph_ = Paragraph::kNone;
  std::vector<std::string_view> words_;
};

}  // namespace
}  // namespace caf

bool LooksLikeCaf(std::string_view head) {
  while (!head.empty()) {
    const std::string_view line = head.substr(0, head.find_first_of("\r\n"));
    head.remove_prefix(std::min(head.size(), line.size() + 1));
    if (caf::WithoutComment(line).empty()) continue;
    const std::optional<caf::Heading> heading = caf::Heading::Parse(line);
    return heading && caf::ParagraphOf(heading->kind) != caf::Paragraph::kOther;
  }
  return false;
}

std::unique_ptr<Importer> MakeCafImporter(const ImportContext& context) {
  return std::make_unique<caf::CafImporter>(context);
}

}  // namespace weft
