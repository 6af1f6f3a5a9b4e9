// The part of the Parser that reads contigs.
#include <absl/strings/ascii.h>

#include <algorithm>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "importers/gaf1999/parser.h"
#include "storage/model/edges.h"
#include "storage/model/gaf_conventions.h"
#include "storage/model/qualities.h"
#include "storage/model/text.h"

namespace weft::gaf {

Result<Contig> Parser::ParseContig() {
  Contig contig;
  WEFT_ASSIGN(contig.header, ParseHeader(3));
  WEFT_ASSIGN(contig.stated_length, TakeOnLine("the contig's length"));
  WEFT_ASSIGN(contig.stated_columns, TakeOnLine("the contig's padded length"));
  std::string key;
  while ((key = lexer_.PeekKey()) != "/contig" && !lexer_.Peek().empty() && !IsObjectKey(key))
    WEFT_TRY(ParseContigPart(key, contig));
  WEFT_TRY(lexer_.status());
  const Header& header = contig.header;
  WEFT_TRY(key == "/contig" ? lexer_.ExpectKey(key)
                            : diagnostics().DeviationAt(header.where, "unclosed-contig",
                                                        "contig {} lacks </contig>", header.id));
  if (!contig.bases && !contig.layout)
    return diagnostics().ErrorAt(header.where, "contig {} has neither a sequence nor a layout",
                                 header.id);
  WEFT_TRY(ApplyReversals(contig));
  return contig;
}

Status Parser::ParseContigPart(std::string_view key, Contig& contig) {
  if (key == "sequence") return ParseSequence(contig);
  if (key == "quality") return ParseQuality(contig);
  if (key == "layout" || key == "lavout") return ParseLayout(contig);
  if (key == "joins") return ParseJoins(contig);
  if (key == "clip") return ParseFeature(v1::Feature::KIND_CLIP, contig);
  if (key == "tag") return ParseFeature(v1::Feature::KIND_TAG, contig);
  if (key != "score") {
    return lexer_.Unexpected(
        "<sequence>, <quality>, <layout>, <joins>, <score>, <clip>, <tag> or </contig>");
  }
  WEFT_ASSIGN(contig.scores.emplace_back(), ParseScore());
  return {};
}

Status Parser::ParseSequence(Contig& contig) {
  if (contig.bases) return diagnostics().Error("a contig has only one <sequence>");
  WEFT_TRY(lexer_.ExpectKey("sequence"));
  uint64_t bases = 0;
  for (std::string_view text; !(text = lexer_.Peek()).starts_with('<');) {
    if (lexer_.Take("-")) {
      contig.dashes.Add(bases);
      WEFT_TRY(lexer_.Check(context_.limits.line_bytes, contig.dashes.size() * sizeof(Pads::Run)));
      continue;
    }
    const size_t letters =
        std::find_if_not(text.begin(), text.end(), absl::ascii_isalpha) - text.begin();
    if (letters == 0) return lexer_.Unexpected("letters, dashes or </sequence>");
    WEFT_TRY(context_.sink.AppendBases(text.substr(0, letters)));
    lexer_.Advance(letters);
    bases += letters;
  }
  contig.bases = bases;
  return lexer_.ExpectKey("/sequence");
}

Status Parser::ParseQuality(Contig& contig) {
  v1::Quality& quality = contig.qualities.emplace_back(diagnostics().here(), v1::Quality()).second;
  WEFT_ASSIGN(*quality.mutable_type(), lexer_.TakeKey());
  while (lexer_.PeekKey().empty()) {
    WEFT_ASSIGN(const double value, lexer_.TakeReal("a quality value or </quality>"));
    AppendQuality(value, quality);
    WEFT_TRY(lexer_.Check(context_.limits.line_bytes,
                          quality.phred().size() + quality.values().size() * sizeof(double)));
  }
  return lexer_.ExpectKey("/quality");
}

Status Parser::ParseLayout(Contig& contig) {
  if (contig.layout) return diagnostics().Error("a contig has only one <layout>");
  const bool misprinted = lexer_.PeekKey() == "lavout";
  if (misprinted)
    WEFT_TRY(diagnostics().Deviation("misspelled-key", "<lavout> is read as <layout>"));
  WEFT_TRY(lexer_.ExpectKey(misprinted ? "lavout" : "layout"));
  Layout& layout = contig.layout.emplace();
  for (std::string_view key; (key = lexer_.PeekKey()).empty() || key == "delta";) {
    if (key.empty()) {
      if (lexer_.Peek().empty()) break;
      WEFT_ASSIGN(layout.references.emplace_back(), ParseReference(contig.header));
      WEFT_TRY(lexer_.Check(context_.limits.expansion, layout.references.size()));
      continue;
    }
    const size_t count = layout.references.size();
    if (count == 0 ? layout.consensus_delta.has_value() : layout.deltas.contains(count - 1))
      return diagnostics().Error("a <delta> follows another");
    WEFT_ASSIGN(Pads delta, ParseDelta());
    (count == 0 ? layout.consensus_delta.emplace() : layout.deltas[count - 1]) = std::move(delta);
  }
  return lexer_.ExpectKey("/layout");
}

Result<Pads> Parser::ParseDelta() {
  const Location where = diagnostics().here();
  WEFT_TRY(lexer_.ExpectKey("delta"));
  WEFT_ASSIGN(const uint64_t count, lexer_.TakeCount("the length of the delta"));
  Pads delta;
  for (uint64_t previous = 1; lexer_.PeekKey().empty();) {
    WEFT_ASSIGN(const uint64_t index, lexer_.TakeCount("an index or </delta>"));
    if (index < previous)
      return diagnostics().Error("a delta counts from 1 and never decreases, but has {}", index);
    delta.Add(index - 1);
    previous = index;
    WEFT_TRY(lexer_.Check(context_.limits.line_bytes, delta.size() * sizeof(Pads::Run)));
  }
  WEFT_TRY(lexer_.ExpectKey("/delta"));
  if (delta.size() != count)
    return diagnostics().ErrorAt(where, "the delta announces {} values, but has {}", count,
                                 delta.size());
  return delta;
}

Status Parser::ParseJoins(Contig& contig) {
  Joins& joins = contig.joins.emplace_back();
  joins.where = diagnostics().here();
  WEFT_ASSIGN(joins.type, lexer_.TakeKey());
  while (lexer_.PeekKey().empty()) {
    WEFT_ASSIGN(joins.overlaps.emplace_back(), lexer_.TakeCount("an overlap's id or </joins>"));
    WEFT_TRY(lexer_.Check(context_.limits.expansion, joins.overlaps.size()));
  }
  return lexer_.ExpectKey("/joins");
}

Status Parser::ParseFeature(v1::Feature::Kind kind, Contig& contig) {
  v1::Feature& feature = contig.features.emplace_back(diagnostics().here(), v1::Feature()).second;
  WEFT_ASSIGN(*feature.mutable_type(), lexer_.TakeKey());
  WEFT_ASSIGN(const uint64_t first, lexer_.TakeCount("the first index"));
  WEFT_ASSIGN(const uint64_t last, lexer_.TakeCount("the last index"));
  if (first == 0 || last < first)
    return diagnostics().Error("{} {} is no range: indexes count from 1, and ascend", first, last);
  const bool is_break = kind == v1::Feature::KIND_TAG && feature.type() == kBreakType;
  feature.set_kind(is_break ? v1::Feature::KIND_BREAK : kind);
  if (is_break) feature.clear_type();
  SetInterval({first - 1, last}, *feature.mutable_interval());
  return {};
}

// A range of one column shows no strand, so scores list the reversed ones.
Status Parser::ApplyReversals(Contig& contig) {
  const auto is_reversal = [](const Score& score) { return score.type == kReversedType; };
  const size_t count = contig.layout ? contig.layout->references.size() : 0;
  for (const Score& score : contig.scores) {
    if (!is_reversal(score)) continue;
    const std::optional<uint64_t> number = ParseUnsigned(score.value);
    if (!number || *number == 0 || *number > count) {
      return diagnostics().ErrorAt(contig.header.where,
                                   "<score({})> {} names none of the layout's {} references",
                                   kReversedType, Excerpt(score.value), count);
    }
    contig.layout->references[*number - 1].reverse = true;
  }
  std::erase_if(contig.scores, is_reversal);
  return {};
}

}  // namespace weft::gaf
