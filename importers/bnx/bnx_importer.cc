#include "importers/bnx/bnx_importer.h"

#include <absl/container/flat_hash_set.h>
#include <absl/strings/ascii.h>

#include <algorithm>
#include <optional>
#include <string>
#include <vector>

#include "importers/bnx/molecule.h"
#include "storage/model/text.h"

namespace weft {
namespace bnx {
namespace {

// A header line such as "# Label Channels:\t1".
struct Setting {
  explicit Setting(std::string_view line) {
    const size_t colon = line.find(':');
    if (colon == std::string_view::npos) return;
    key = absl::AsciiStrToLower(std::string(Trim(line.substr(1, colon - 1))));
    value = Trim(line.substr(colon + 1));
  }

  std::string key;
  std::string_view value;
};

std::string_view StemOf(const v1::Source& source) {
  std::string_view name = source.name();
  name.remove_prefix(name.rfind('/') + 1);
  return name.substr(0, name.find(".bnx"));
}

class FileReader {
 public:
  FileReader(const ImportContext& context, const InputFile& file)
      : sink_(context.sink), diagnostics_(context.diagnostics), lines_(file.lines) {
    // Each run numbers its molecules from 1, and the instrument gives each run's file one name.
    if (sink_.Count(v1::RECORD_KIND_MAP) == 0) return;
    const std::string_view stem = StemOf(file.source);
    const auto has_stem = [&](const v1::Source& other) { return StemOf(other) == stem; };
    prefix_ = std::ranges::any_of(sink_.sources(), has_stem)
                  ? fmt::format("{}.{}:", stem, sink_.sources().size() + 1)
                  : fmt::format("{}:", stem);
  }

  Status Read() {
    for (std::string_view line;;) {
      WEFT_ASSIGN(const bool more, lines_.Next(line));
      if (!more) break;
      if (line = Trim(line); line.empty()) continue;
      WEFT_TRY(diagnostics_.Recover(line.starts_with('#') ? ReadComment(line) : ReadData(line)));
    }
    WEFT_TRY(EndMolecule());
    if (!stated_molecules_ || stated_molecules_ == molecules_) return {};
    return diagnostics_.DeviationAt(stated_at_, "molecule-count",
                                    "the header announces {} molecules, but the file has {}",
                                    *stated_molecules_, molecules_);
  }

 private:
  // Only a tab separates the fields of a line that has one.
  void SplitFields(std::string_view line) {
    if (line.find('\t') == std::string_view::npos) return SplitWords(line, fields_);
    Split(line, '\t', fields_);
    for (std::string_view& field : fields_) field = Trim(field);
  }

  Status ReadComment(std::string_view line) {
    WEFT_TRY(EndMolecule());
    if (line.starts_with("#0h")) {
      SplitWords(line.substr(3), fields_);
      layout_.columns.assign(fields_.begin(), fields_.end());
    }
    WEFT_TRY(Apply(Setting(line)));
    v1::Note note;
    note.set_kind(molecules_ == 0 ? v1::Note::KIND_HEADER : v1::Note::KIND_COMMENT);
    note.set_format("bnx");
    note.mutable_text()->assign(line.substr(1));
    return sink_.Add(note);
  }

  Status Apply(const Setting& setting) {
    if (setting.key == "label channels") {
      layout_.channels = setting.value == "2" ? 2 : 1;
      if (setting.value != "1" && setting.value != "2")
        return diagnostics_.Error("BNX has 1 or 2 label channels, not \"{}\"",
                                  Excerpt(setting.value));
    } else if (setting.key == "number of molecules") {
      stated_molecules_ = ParseUnsigned(setting.value);
      if (stated_molecules_) *stated_molecules_ += molecules_;
      stated_at_ = diagnostics_.here();
    } else if (setting.key.starts_with("nickase recognition site")) {
      // The name of the dye may follow.
      const std::string_view site = Trim(setting.value.substr(0, setting.value.find(';')));
      if (!IsUtf8(site)) return diagnostics_.Error("the recognition site is not UTF-8");
      layout_.recognition_sites[setting.key.ends_with('2') ? 1 : 0] = site;
    }
    return {};
  }

  // After an error, the rest of that molecule is skipped.
  Status ReadData(std::string_view line) {
    SplitFields(line);
    Status outcome;
    if (fields_[0] == "0") {
      WEFT_TRY(EndMolecule());
      ++molecules_;
      outcome = molecule_.emplace(layout_, diagnostics_).ReadBackbone(fields_);
      if (outcome.ok()) outcome = CheckIdIsNew(fields_[1]);
    } else if (fields_[0] != "1" && fields_[0] != "2" && !fields_[0].starts_with("QX")) {
      return diagnostics_.Error("a line starts with 0, 1, 2 or QX, not \"{}\"",
                                Excerpt(fields_[0]));
    } else if (molecule_) {
      outcome = fields_[0].size() == 1 ? molecule_->ReadLabels(fields_)
                                       : molecule_->ReadQualities(fields_);
    } else if (!skipping_) {
      outcome = diagnostics_.Error("the line belongs to no molecule");
    } else {
      return {};
    }
    skipping_ = !outcome.ok();
    if (skipping_) molecule_.reset();
    return outcome;
  }

  Status CheckIdIsNew(std::string_view id) {
    if (ids_.emplace(std::string(id)).second) return {};
    return diagnostics_.Deviation("repeated-molecule", "an earlier molecule has the id \"{}\" too",
                                  Excerpt(id));
  }

  Status EndMolecule() {
    if (!molecule_) return {};
    Result<v1::Map> map = molecule_->ToMap();
    molecule_.reset();
    if (map.ok()) map->mutable_name()->insert(0, prefix_);
    return diagnostics_.Recover(map.ok() ? sink_.Add(*map) : map.status());
  }

  GraphSink& sink_;
  Diagnostics& diagnostics_;
  LineReader& lines_;
  std::string prefix_;
  absl::flat_hash_set<std::string> ids_;
  Layout layout_;
  std::optional<Molecule> molecule_;
  bool skipping_ = false;
  uint64_t molecules_ = 0;
  std::optional<uint64_t> stated_molecules_;
  Location stated_at_;
  std::vector<std::string_view> fields_;
};

class BnxImporter final : public Importer {
 public:
  explicit BnxImporter(const ImportContext& context) : context_(context) {}
  Status Read(const InputFile& file) override { return FileReader(context_, file).Read(); }

 private:
  ImportContext context_;
};

}  // namespace
}  // namespace bnx

// Tools put their own comments above the version line.
bool LooksLikeBnx(std::string_view head) {
  for (;;) {
    head.remove_prefix(std::min(head.find_first_not_of(" \t\r\n"), head.size()));
    if (!head.starts_with('#')) return false;
    const std::string_view line = head.substr(0, head.find_first_of("\r\n"));
    if (bnx::Setting(line).key == "bnx file version") return true;
    head.remove_prefix(line.size());
  }
}

std::unique_ptr<Importer> MakeBnxImporter(const ImportContext& context) {
  return std::make_unique<bnx::BnxImporter>(context);
}

}  // namespace weft
