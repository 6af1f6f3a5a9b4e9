#include "importers/caf/caf_importer.h"

#include <absl/container/flat_hash_set.h>
#include <absl/container/node_hash_map.h>
#include <absl/strings/ascii.h>

#include <algorithm>
#include <string>
#include <utility>
#include <vector>

#include "importers/caf/objects.h"
#include "storage/model/qualities.h"
#include "storage/model/text.h"

namespace weft {
namespace caf {
namespace {

enum class Paragraph : uint8_t { kNone, kDna, kQuality, kSequence, kOther, kBroken };

Paragraph ParagraphOf(std::string_view kind) {
  if (kind == "DNA") return Paragraph::kDna;
  if (kind == "BaseQuality") return Paragraph::kQuality;
  return kind == "Sequence" ? Paragraph::kSequence : Paragraph::kOther;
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
      if (!outcome.ok() && paragraph_ != Paragraph::kSequence) paragraph_ = Paragraph::kBroken;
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
    current_->bytes += text.size();
    held_bytes_ += text.size();
    WEFT_TRY(context_.limits.line_bytes.Check(held_bytes_));
    Object& object = current_->object;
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
    const auto twice = [&] {
      return diagnostics.Error("\"{}\" has a second {} paragraph", Excerpt(heading.name),
                               heading.kind);
    };
    const std::string name(heading.name);
    if (added_.contains(name)) return twice();
    const auto [entry, is_new] = held_.try_emplace(name);
    Object& object = entry->second.object;
    if (is_new) {
      object.name = name;
      object.where = diagnostics.here();
    }
    if (kind == Paragraph::kDna) {
      if (object.dna) return twice();
      object.dna.emplace();
    } else if (kind == Paragraph::kQuality) {
      if (object.quality) return twice();
      object.quality.emplace().set_type("Phred");
      object.quality_where = diagnostics.here();
    } else {
      if (object.statements) return twice();
      object.statements.emplace();
    }
    current_ = &entry->second;
    paragraph_ = kind;
    return {};
  }

  Status EndParagraph() {
    paragraph_ = Paragraph::kNone;
    Held* held = std::exchange(current_, nullptr);
    if (held == nullptr || !held->object.complete()) return {};
    held_bytes_ -= held->bytes;
    Object object = std::move(held->object);
    held_.erase(object.name);
    added_.insert(object.name);
    const Location here = context_.diagnostics.here();
    const Status outcome = objects_.Add(std::move(object));
    context_.diagnostics.set_here(here);
    return context_.diagnostics.Recover(outcome);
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
  absl::flat_hash_set<std::string> added_;
  uint64_t held_bytes_ = 0;
  Held* current_ = nullptr;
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
