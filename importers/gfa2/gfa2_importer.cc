#include "importers/gfa2/gfa2_importer.h"

#include <string>
#include <utility>
#include <vector>

#include "importers/gfa2/file_reader.h"
#include "importers/gfa2/group_resolver.h"
#include "importers/gfa2/record_reader.h"
#include "importers/gfa2/shape.h"
#include "storage/model/text.h"

namespace weft {
namespace gfa2 {
namespace {

// Lines come in any order, but an edge needs its segments' lengths and a group needs everything
// that it names. So segments are read first, then edges, fragments and gaps, then groups.
class Gfa2Importer final : public Importer {
 public:
  explicit Gfa2Importer(const ImportContext& context)
      : context_(context), groups_(context, spool_) {}

  Status Read(const InputFile& file) override {
    WEFT_ASSIGN(HeldLines held, FileReader(context_, file, spool_, groups_).Read());
    files_.push_back(std::move(held));
    return {};
  }

  Status Finish() override {
    WEFT_TRY(ReadHeldLines());
    return ResolveGroups(context_, groups_);
  }

 private:
  Status ReadHeldLines() {
    RecordReader reader(context_);
    std::string text;
    std::vector<std::string_view> lines;
    for (const HeldLines& held : files_) {
      reader.BeginFile(held.dialect, held.spacing);
      for (const Range chunk : held.chunks) {
        WEFT_TRY(spool_.Read(chunk, text));
        Split(text, '\n', lines);
        for (const std::string_view line : lines) {
          const size_t tab = line.find('\t');
          context_.diagnostics.set_here({held.file, *ParseUnsigned(line.substr(0, tab))});
          WEFT_TRY(context_.diagnostics.Recover(reader.Read(line.substr(tab + 1))));
        }
      }
    }
    return {};
  }

  ImportContext context_;
  TextSpool spool_;
  GroupTable groups_;
  std::vector<HeldLines> files_;
};

}  // namespace
}  // namespace gfa2

bool LooksLikeGfa2(std::string_view head) { return gfa2::ShapeOfHead(head).recognized; }

std::unique_ptr<Importer> MakeGfa2Importer(const ImportContext& context) {
  return std::make_unique<gfa2::Gfa2Importer>(context);
}

}  // namespace weft
