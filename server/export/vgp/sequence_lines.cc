#include "server/export/vgp/sequence_lines.h"

#include <absl/strings/match.h>

#include <algorithm>
#include <cmath>

#include "server/export/masked_bases.h"
#include "server/export/vgp/object_lines.h"
#include "storage/model/attributes.h"
#include "storage/model/vgp_bases.h"

namespace weft::vgp {
namespace {

// A segment without bases is written as so many Ns, unless it is longer than any chromosome.
constexpr uint64_t kMostStandInBases = uint64_t{1} << 32;

// PacBio's tags with a value for each base or pulse.
constexpr std::string_view kPulseTags[] = {"pw", "ip", "fp", "fi", "rp", "ri", "dq", "dt",
                                           "iq", "mq", "sq", "st", "pc", "pq", "pa", "pm",
                                           "pt", "pv", "pg", "pd", "px", "pe", "sf"};

// As free text they would be several times the size of the rest of a .pbr file.
void LosePulseTags(v1::Segment& read, Losses& losses) {
  auto& attributes = *read.mutable_attributes();
  const auto lost = std::remove_if(attributes.begin(), attributes.end(), [](const auto& tag) {
    return (tag.type() == "B" || tag.type() == "Z") &&
           std::ranges::find(kPulseTags, tag.name()) != std::end(kPulseTags);
  });
  losses.Add("tags with a value for each base", static_cast<uint64_t>(attributes.end() - lost));
  attributes.erase(lost, attributes.end());
}

// The N and A lines come together, with four ratios and a width from 1 to 4 for each base.
void LoseUnfitWidths(v1::Segment& read, Losses& losses) {
  auto& attributes = *read.mutable_attributes();
  const auto widths = std::find_if(attributes.begin(), attributes.end(),
                                   [](const auto& tag) { return tag.name() == "cw"; });
  const v1::Attribute* ratios = FindAttribute(attributes, "sn");
  if (widths == attributes.end() || ratios == nullptr) return;
  if (widths->type() == "Z" && widths->value().size() == read.length() &&
      widths->value().find_first_not_of("1234") == std::string::npos && ratios->type() == "B" &&
      IsValidTag(*ratios) && std::ranges::count(ratios->value(), ',') == 4)
    return;
  attributes.erase(widths);
  losses.Add("pulse widths that do not fit their reads");
}

class SequenceWriter {
 public:
  SequenceWriter(Pass& pass, const SequenceList& list)
      : pass_(pass),
        job_(pass.job()),
        style_(pass.style()),
        list_(list),
        readers_{SegmentReader(job_.subgraph.graph()), SegmentReader(job_.subgraph.graph())} {}

  Status Put(size_t index) {
    WEFT_TRY(pass_.BeginObject().status());
    if (list_.opens_pair[index]) {
      const auto text = list_.pair_texts.find(index);
      pass_.Put({.letter = 'P', .free_text = text == list_.pair_texts.end() ? "" : text->second});
    }
    const bool mate = index > 0 && list_.opens_pair[index - 1];
    SegmentReader& reader = readers_[mate ? 1 : 0];
    const SegmentId id = list_.ids[index];
    WEFT_TRY(reader.Read(id, segment_));
    if (style_.dialect.type() == Type::kPbr && !style_.restating) {
      LosePulseTags(segment_, job_.losses);
      LoseUnfitWidths(segment_, job_.losses);
    }
    WEFT_ASSIGN(has_bases_, reader.Has(id, kHasBases));
    const uint64_t size =
        has_bases_ || segment_.length() <= kMostStandInBases ? segment_.length() : 0;

    ObjectLines lines(job_, style_, segment_);
    lines.Add(Role::kSequence, "", size);
    AddName(index + 1, lines);
    AddUnknowns(lines);
    AddQualities(mate, lines);
    for (const TextLine& line : lines.Finish()) {
      if (line.letter == 'S' && pass_.output() != nullptr) {
        WEFT_TRY(WriteBases(reader, id, line));
      } else {
        pass_.Put(line);
      }
    }
    job_.losses.Add("multi-alignment rows", segment_.pads().empty() ? 0 : 1);
    if (segment_.placeholder()) return {};
    job_.written.set_segments(job_.written.segments() + 1);
    job_.written.set_bases(job_.written.bases() + segment_.length());
    return {};
  }

 private:
  void AddName(uint64_t number, ObjectLines& lines) const {
    std::string_view name = segment_.name();
    if (const auto stated = FindHint(segment_.hints(), kNameHint); stated && style_.restating) {
      name = *stated;
    } else if (style_.IsGenerated(name, number)) {
      name = {};
    }
    if (name.empty()) return;
    if (style_.dialect.Find(Role::kName) != nullptr) return lines.AddString(Role::kName, name);
    lines.Note("name", name);
  }

  void AddUnknowns(ObjectLines& lines) const {
    if (has_bases_ || (segment_.has_length() && segment_.length() == 0)) return;
    lines.Note("length", segment_.has_length() ? std::to_string(segment_.length()) : "*");
    if (segment_.placeholder()) lines.Note("as", "placeholder");
  }

  void AddQualities(bool mate, ObjectLines& lines) {
    const v1::Quality* quality = PhredOf(segment_);
    // A pair's only Q line is read as the first sequence's if it fits that.
    const bool misleads = mate && length_without_qualities_ == segment_.length();
    const bool kept = quality != nullptr && list_.with_qualities && !misleads &&
                      style_.dialect.Find(Role::kQuality) != nullptr;
    length_without_qualities_ = kept ? std::nullopt : std::optional(segment_.length());
    job_.losses.Add("qualities", segment_.qualities_size() - (kept ? 1 : 0));
    if (!kept) return;
    std::string text = quality->phred();
    for (const double value : quality->values())
      text += static_cast<char>('!' + std::lround(value));
    lines.AddString(Role::kQuality, text);
  }

  Status WriteBases(SegmentReader& reader, SegmentId id, const TextLine& line) {
    Output& output = *pass_.output();
    const uint64_t size = line.list_size.value_or(0);
    output.Write("S ", size, size == 0 ? "" : " ");
    for (uint64_t left = has_bases_ ? 0 : size; left > 0 && output.status().ok();) {
      const size_t count = std::min<uint64_t>(left, Output::kBufferBytes);
      output.Commit(std::fill_n(output.Reserve(count), count, 'N'));
      left -= count;
    }
    WEFT_TRY(reader.ForEachBaseChunk(id, {0, size}, [&](std::string_view bases) {
      output.Write(Allowed(bases));
      return output.status();
    }));
    output.Write(line.free_text, '\n');
    return output.status();
  }

  // `bases` with N for each that this type of file does not allow.
  std::string_view Allowed(std::string_view bases) {
    const Type type = style_.dialect.type();
    const auto forbidden = [type](char base) { return !AllowsBase(type, base); };
    return MaskBases(bases, forbidden, "bases other than A, C, G, T and N", job_.losses, cleaned_);
  }

  Pass& pass_;
  const ExportJob& job_;
  const Style& style_;
  const SequenceList& list_;
  SegmentReader readers_[2];  // Mates may lie far apart.
  v1::Segment segment_;
  bool has_bases_ = false;
  std::optional<uint64_t> length_without_qualities_;  // Of the sequence before.
  std::string cleaned_;
};

}  // namespace

Status PutSequences(Pass& pass, const SequenceList& list) {
  SequenceWriter writer(pass, list);
  for (size_t index = 0; index < list.ids.size(); ++index) WEFT_TRY(writer.Put(index));
  return {};
}

const v1::Quality* PhredOf(const v1::Segment& segment) {
  const auto is_phred = [](double value) {
    return value >= 0 && value <= '~' - '!' && value == std::round(value);
  };
  for (const v1::Quality& quality : segment.qualities()) {
    const uint64_t values = quality.phred().size() + quality.values_size();
    if ((quality.type().empty() || absl::EqualsIgnoreCase(quality.type(), "phred")) &&
        values == segment.length() && std::ranges::all_of(quality.values(), is_phred)) {
      return &quality;
    }
  }
  return nullptr;
}

Result<SegmentId> SegmentFinder::Find(std::string_view name) {
  for (SegmentId id = last_; id < std::min(last_ + 3, graph_.segment_count()); ++id) {
    WEFT_ASSIGN(const std::string_view guess, reader_.Name(id));
    if (guess == name) return last_ = id;
  }
  WEFT_ASSIGN(last_, graph_.RequireSegment(name));
  return last_;
}

}  // namespace weft::vgp
