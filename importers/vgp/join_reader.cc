// Joins and breaks: .scf and its successors.
#include <utility>

#include "importers/vgp/numbering.h"
#include "importers/vgp/object.h"
#include "storage/model/edges.h"
#include "storage/model/text.h"

namespace weft::vgp {
namespace {

class JoinReader final : public ObjectReader {
 public:
  JoinReader(const OpenFile& file, Numbering contigs)
      : file_(file),
        sink_(file.context.sink),
        diagnostics_(file.context.diagnostics),
        contigs_(std::move(contigs)),
        restated_(file.restated_steps[sink_.sources().size()]) {}

  bool Opens(Role role, const Object& /*open*/) override {
    return role == Role::kJoin || role == Role::kBreak;
  }
  uint64_t Size(Role opening) const override { return opening == Role::kJoin ? 1 : 0; }

  Status Add(const Object& object) override {
    return object.lines.front()->role() == Role::kJoin ? AddJoin(object) : AddBreak(object);
  }

 private:
  Status AddJoin(const Object& object) {
    const Line& line = *object.lines.front();
    const bool later = file_.dialect().later();
    const int64_t b_number = line[later ? 3 : 1].number;
    const std::string_view a_end = line[2].text;
    const std::string_view b_end = line.fields.values.back().text;
    if ((a_end != "s" && a_end != "e") || (b_end != "s" && b_end != "e"))
      return diagnostics_.Error("each end of a join is s or e");
    WEFT_ASSIGN(const NumberedSegment a, contigs_.SegmentAt(line[0].number));
    WEFT_ASSIGN(const NumberedSegment b, contigs_.SegmentAt(b_number));
    const FreeText notes = file_.NotesOn(line, "name as distance variance");
    v1::Gap gap;
    gap.set_name(file_.NameOf(file_.objects + 1, notes));
    SetOriented(a.name, a_end == "s", *gap.mutable_first());
    SetOriented(b.name, b_end == "e", *gap.mutable_second());
    WEFT_TRY(file_.Describe(object, line, notes, gap));
    file_.AddNumbers(a.name, line[0].number, b.name, b_number, *gap.mutable_hints());
    if (later) {
      AddAttribute(*gap.mutable_attributes(), kFirstPosition, "i", line[1].text);
      AddAttribute(*gap.mutable_attributes(), kSecondPosition, "i", line[4].text);
    }
    ReadDistance(object.Find(Role::kGap), notes, gap);
    if (notes.Says("as", "edge") || notes.Says("as", "step") || notes.Says("as", "jump")) {
      restated_.push_back({Handle(a.id, gap.first().reverse()),
                           Handle(b.id, gap.second().reverse()), gap.distance(), gap.distance(),
                           notes.Says("as", "jump"), !notes.Says("as", "edge")});
      return {};
    }
    if (!restated_.empty()) return diagnostics_.Error("joins must come before restated steps");
    return sink_.Add(gap);
  }

  static void ReadDistance(const Line* line, const FreeText& notes, v1::Gap& gap) {
    gap.set_shortcut(notes.Says("as", "shortcut"));
    if (const std::string* variance = notes.Find("variance"))
      gap.set_variance(ParseUnsigned(*variance).value_or(0));
    if (line == nullptr) {
      if (!notes.Says("distance", "*")) gap.set_distance(0);
      AddHint(*gap.mutable_hints(), kNoGapHint);
      return;
    }
    gap.set_distance((*line)[0].number);
    if (line->fields.values.size() == 1) return;
    const Field& deviation = (*line)[1];
    AddAttribute(*gap.mutable_attributes(), kDeviation, "i", deviation.text);
    if (deviation.size() <= UINT32_MAX) gap.set_variance(deviation.size() * deviation.size());
  }

  Status AddBreak(const Object& object) {
    const Line& line = *object.lines.front();
    if (const Line* gap = object.Find(Role::kGap))
      return diagnostics_.ErrorAt(gap->where, "a G line belongs to a join, not to a break");
    WEFT_ASSIGN(const NumberedSegment contig, contigs_.SegmentAt(line[0].number));
    WEFT_TRY(CheckPositions(diagnostics_, contig, line[1].number, line[2].number));
    const FreeText notes = file_.NotesOn(line, "name type");
    v1::Feature feature;
    feature.set_kind(v1::Feature::KIND_BREAK);
    feature.set_name(file_.NameOf(++breaks_, notes));
    feature.set_segment(contig.name);
    if (const std::string* type = notes.Find("type")) feature.set_type(*type);
    SetInterval({line[1].size(), line[2].size()}, *feature.mutable_interval());
    WEFT_TRY(file_.Describe(object, line, notes, feature));
    file_.AddNumbers(contig.name, line[0].number, contig.name, line[0].number,
                     *feature.mutable_hints());
    file_.AddPosition(*feature.mutable_hints());
    return sink_.Add(feature);
  }

  const OpenFile& file_;
  GraphSink& sink_;
  Diagnostics& diagnostics_;
  const Numbering contigs_;
  std::vector<Junction>& restated_;
  uint64_t breaks_ = 0;
};

}  // namespace

ReaderResult MakeJoinReader(const OpenFile& file) {
  WEFT_ASSIGN(std::vector<Reference> needs, file.Needs());
  // A later file names the matches that are its evidence after the contigs.
  if (file.dialect().later()) needs.resize(1);
  WEFT_ASSIGN(Numbering contigs,
              Numbering::Bind(file.context, file.AsReferrer(), needs, v1::RECORD_KIND_SEGMENT));
  return std::make_unique<JoinReader>(file, std::move(contigs));
}

}  // namespace weft::vgp
