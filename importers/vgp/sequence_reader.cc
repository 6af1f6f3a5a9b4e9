// Sequences and reads: .seq, .irp, .10x and .pbr.
#include <absl/strings/ascii.h>
#include <fmt/core.h>

#include <algorithm>
#include <array>

#include "importers/vgp/object.h"
#include "storage/model/text.h"
#include "storage/model/vgp_bases.h"

namespace weft::vgp {
namespace {

class SequenceReader final : public ObjectReader {
 public:
  explicit SequenceReader(const OpenFile& file)
      : file_(file),
        type_(file.dialect().type()),
        sink_(file.context.sink),
        diagnostics_(file.context.diagnostics) {}

  bool Opens(Role role, const Object& open) override {
    if (role == Role::kWell || role == Role::kSequence) {
      if (!wells_lead_) wells_lead_ = role == Role::kWell;
      if (role == Role::kWell) return *wells_lead_;
      return open.lines.empty() || open.Count(Role::kSequence) >= Size(open.lines.front()->role());
    }
    return role == Role::kPair;
  }

  uint64_t Size(Role opening) const override {
    return opening == Role::kPair || HoldsPairs(type_) ? 2 : 1;
  }

  Status Add(const Object& object) override {
    if (Size(object.lines.front()->role()) == 2) return AddPair(object);
    if (object.Find(Role::kSequence) == nullptr)
      return diagnostics_.Error("the read has no S line");
    return AddSequence(object, file_.objects + 1);
  }

 private:
  Status AddPair(const Object& object) {
    const Line* opening = object.Find(Role::kPair);
    if (opening == nullptr && type_ != Type::k10x)
      return diagnostics_.Error("the sequence is in no pair: a P line comes before each two");
    if (const size_t count = object.Count(Role::kSequence); count != 2)
      return diagnostics_.Error("a pair has two sequences, but this one has {}", count);
    WEFT_TRY(SplitPair(object));
    pair_.Clear();
    WEFT_TRY(AddSequence(mates_[0], file_.objects + 1));
    pair_.set_first(segment_.name());
    WEFT_TRY(AddSequence(mates_[1], file_.objects + 2));
    pair_.set_second(segment_.name());
    const FreeText notes(opening == nullptr ? "" : opening->fields.free_text, "name as");
    if (const std::string* name = notes.Find("name")) pair_.set_name(*name);
    pair_.set_pairing(notes.Says("as", "solid") ? v1::Constraint::PAIRING_SOLID
                                                : v1::Constraint::PAIRING_INWARD);
    notes.AddTo(*pair_.mutable_attributes());
    return sink_.Add(pair_);
  }

  // The k-th Q line goes with the k-th sequence, unless it is alone and fits only the second.
  Status SplitPair(const Object& object) {
    for (Object& mate : mates_) mate.lines.clear();
    size_t sequences = 0;
    for (const Line* line : object.lines) {
      if (line->role() == Role::kPair) continue;
      sequences += line->role() == Role::kSequence ? 1 : 0;
      if (sequences == 0) {
        return diagnostics_.ErrorAt(line->where, "the {} line comes before the pair's sequences",
                                    line->type->letter);
      }
      const bool late_quality = line->role() == Role::kQuality &&
                                mates_[0].Find(Role::kQuality) == nullptr &&
                                (*line)[0].number == (*mates_[0].lines.front())[0].number;
      mates_[late_quality ? 0 : sequences - 1].lines.push_back(line);
    }
    return {};
  }

  Status AddSequence(const Object& object, uint64_t number) {
    const Line& line = *object.Find(Role::kSequence);
    diagnostics_.set_here(line.where);
    const FreeText notes(line.fields.free_text, "name length as");
    segment_.Clear();
    segment_.mutable_bases()->assign(line[0].text);
    segment_.set_length(line[0].size());
    WEFT_TRY(CleanBases(file_, *segment_.mutable_bases()));
    WEFT_TRY(file_.Describe(object, line, notes, segment_));
    WEFT_TRY(ReadQualities(object.Find(Role::kQuality)));
    if (type_ == Type::kPbr) WEFT_TRY(CheckPulses(object));
    WEFT_TRY(ForgetStandInBases(notes));
    SetName(object.Find(Role::kName), notes, number);
    return sink_.AddSegment(segment_);
  }

  Status ReadQualities(const Line* line) {
    if (!all_have_qualities_) all_have_qualities_ = line != nullptr;
    if (type_ == Type::kSeq && *all_have_qualities_ != (line != nullptr)) {
      WEFT_TRY(diagnostics_.Deviation("some-qualities", "only some sequences have a Q line"));
    }
    if (line == nullptr) return {};
    WEFT_TRY(CheckTrack(*line, '!', '~'));
    v1::Quality& quality = *segment_.add_qualities();
    quality.set_type("Phred");
    quality.mutable_phred()->assign((*line)[0].text);
    return {};
  }

  // For a string with one character for each base.
  Status CheckTrack(const Line& line, char lowest, char highest) const {
    const std::string_view text = line[0].text;
    if (text.size() != segment_.length()) {
      return diagnostics_.ErrorAt(line.where, "the {} line has {} values for {} bases",
                                  line.type->letter, text.size(), segment_.length());
    }
    const auto* odd =
        std::ranges::find_if(text, [&](char value) { return value < lowest || value > highest; });
    if (odd == text.end()) return {};
    return diagnostics_.ErrorAt(line.where, "the {} line holds \"{}\", which is not from {} to {}",
                                line.type->letter, Excerpt({odd, 1}), lowest, highest);
  }

  Status CheckPulses(const Object& object) const {
    const Line* widths = object.Find(Role::kPulseWidths);
    if (widths != nullptr) WEFT_TRY(CheckTrack(*widths, '1', '4'));
    if (file_.dialect().later()) return {};
    if (object.Find(Role::kWell) == nullptr)
      WEFT_TRY(diagnostics_.Deviation("no-well", "the read has no L line"));
    if ((widths == nullptr) == (object.Find(Role::kTags) == nullptr)) return {};
    return diagnostics_.Deviation("lone-pulse-line", "N and A lines come together");
  }

  Status ForgetStandInBases(const FreeText& notes) {
    const std::string* length = notes.Find("length");
    if (length == nullptr) return {};
    const std::optional<uint64_t> stated = ParseUnsigned(*length);
    if (!stated && *length != "*")
      return diagnostics_.Error("\"{}\" is no length", Excerpt(*length));
    if (segment_.bases().find_first_not_of("Nn") != std::string::npos)
      return diagnostics_.Error("\"length=\" says that the bases are unknown, but they are given");
    sink_.DiscardBases();
    segment_.clear_bases();
    segment_.clear_length();
    if (stated) segment_.set_length(*stated);
    segment_.set_placeholder(notes.Says("as", "placeholder"));
    return {};
  }

  // Each sequence must be a new segment, or the numbers of those after it would shift.
  void SetName(const Line* name_line, const FreeText& notes, uint64_t number) {
    std::string_view stated;
    if (const std::string* noted = notes.Find("name")) stated = *noted;
    if (name_line != nullptr) stated = (*name_line)[0].text;
    const std::string generated = file_.NameOf(number);
    const std::string_view wanted = stated.empty() ? generated : stated;
    std::string& name = *segment_.mutable_name();
    name = wanted;
    for (uint64_t suffix = number; sink_.Find(name); ++suffix)
      name = fmt::format("{}#{}", wanted, suffix);
    if (name != wanted || stated == generated)
      AddHint(*segment_.mutable_hints(), kNameHint, stated);
  }

  const OpenFile& file_;
  const Type type_;
  GraphSink& sink_;
  Diagnostics& diagnostics_;
  // Both are as for the file's first read.
  std::optional<bool> wells_lead_;
  std::optional<bool> all_have_qualities_;
  // Reused between calls.
  std::array<Object, 2> mates_;
  v1::Segment segment_;
  v1::Constraint pair_;
};

}  // namespace

ReaderResult MakeSequenceReader(const OpenFile& file) {
  return std::make_unique<SequenceReader>(file);
}

Status CleanBases(const OpenFile& file, std::string& bases) {
  const Type type = file.dialect().type();
  Diagnostics& diagnostics = file.context.diagnostics;
  for (char& base : bases) {
    if (AllowsBase(type, base)) continue;
    if (!absl::ascii_isalpha(base))
      return diagnostics.Error("the sequence holds \"{}\"", Excerpt({&base, 1}));
    WEFT_TRY(diagnostics.Deviation("ambiguity-code",
                                   "reads hold only A, C, G, T and N, so {} is read as N", base));
    base = absl::ascii_islower(base) ? 'n' : 'N';
  }
  return {};
}

}  // namespace weft::vgp
