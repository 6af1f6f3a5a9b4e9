#include "server/export/gaf1999/spelling.h"

#include <fmt/core.h>

#include <algorithm>

#include "storage/model/gaf_conventions.h"

namespace weft::gaf {
namespace {

// Writes blanks, control characters and `forbidden` ones as %XX.
std::string Escaped(std::string_view text, std::string_view forbidden) {
  std::string escaped;
  for (const char letter : text) {
    const auto byte = static_cast<unsigned char>(letter);
    if (byte > ' ' && forbidden.find(letter) == std::string_view::npos) {
      escaped += letter;
    } else {
      escaped += fmt::format("%{:02X}", byte);
    }
  }
  return escaped;
}

std::string Blanked(std::string text, std::string_view unwanted) {
  std::replace_if(
      text.begin(), text.end(),
      [&](char letter) { return unwanted.find(letter) != std::string_view::npos; }, ' ');
  return text;
}

std::string BoundsText(std::string_view word, const v1::Relation::Bounds& bounds) {
  return fmt::format(" {}({},{})", word, bounds.min(), bounds.max());
}

std::string ItemText(const v1::Relation::Item& item) {
  using Item = v1::Relation::Item;
  if (item.kind() == Item::KIND_SAME) return "same";
  if (item.kind() == Item::KIND_OPPOSITE) return "opposite";
  if (item.kind() == Item::KIND_NO_OVERLAP) return "no_overlap";
  if (item.kind() == Item::KIND_DISTANCE)
    return fmt::format("distance {} {}{}", item.a_anchor(), item.b_anchor(),
                       BoundsText("", item.distance()));
  std::string text = "overlap";
  if (item.reversed()) text += " reversed";
  if (item.proper()) text += " proper";
  if (item.contains()) text += " contains";
  if (item.has_a_offset()) text += BoundsText("Aoffset", item.a_offset());
  if (item.has_b_offset()) text += BoundsText("Boffset", item.b_offset());
  if (item.has_offset()) text += BoundsText("offset", item.offset());
  if (item.has_overlap_length()) text += BoundsText("overlap", item.overlap_length());
  return text;
}

std::string RelationOfItems(std::string_view type, std::string_view name, uint64_t id,
                            const v1::Relation& items, Losses& losses) {
  std::string text = fmt::format("{}{}\n", Opening("relation", type, name, losses), id);
  for (const v1::Relation::Item& item : items.items()) text += ItemText(item) + '\n';
  return text + "</relation>\n";
}

std::string ConstraintLine(std::string_view type, End first, End second, uint64_t relation,
                           bool must, Losses& losses) {
  return fmt::format("{} {} {} {} {}\n", Key("constraint", type, losses), first.id, second.id,
                     relation, must ? "must" : "may");
}

}  // namespace

std::string Key(std::string_view name, std::string_view type, Losses& losses) {
  if (type.empty()) return fmt::format("<{}>", name);
  const std::string escaped = Escaped(type, "()<>");
  losses.Add("types with blanks or brackets", escaped != type ? 1 : 0);
  return fmt::format("<{}({})>", name, escaped);
}

std::string Opening(std::string_view key, std::string_view type, std::string_view name,
                    Losses& losses) {
  const std::string escaped = Escaped(name, "");
  losses.Add("names with blanks", escaped != name ? 1 : 0);
  return fmt::format("{} {}{}", Key(key, type, losses), escaped, name.empty() ? "" : " ");
}

std::string_view TypeOf(const Hints& hints) { return FindHint(hints, kTypeHint).value_or(""); }

std::string_view StatedName(std::string_view name, const Hints& hints) {
  return FindHint(hints, kNameHint).value_or(name);
}

std::string RangeText(Range range, bool reverse) {
  return reverse ? fmt::format("({},{})", range.end, range.begin + 1)
                 : fmt::format("({},{})", range.begin + 1, range.end);
}

std::string ScoreLines(const Attributes& attributes, std::string_view lost, Losses& losses) {
  std::string lines;
  for (const v1::Attribute& attribute : attributes) {
    if (const std::optional<std::string_view> type = ScoreType(attribute)) {
      lines += fmt::format("{} {}\n", Key("score", *type, losses), attribute.value());
    } else if (!attribute.derived() && attribute.name() != "LN") {
      losses.Add(lost);
    }
  }
  return lines;
}

void LoseAttributes(const Attributes& attributes, std::string_view lost, Losses& losses) {
  losses.Add(lost, std::count_if(attributes.begin(), attributes.end(),
                                 [](const v1::Attribute& each) { return !each.derived(); }));
}

void LoseAlignmentDetail(const v1::Alignment& alignment, Losses& losses) {
  losses.Add("traces", alignment.trace().empty() ? 0 : 1);
  if (alignment.cigar().find_first_of("NSHPX=") != std::string::npos)
    losses.Add("CIGAR operations other than M, I and D");
}

std::string InfoText(const v1::Note& note, Losses& losses) {
  if (note.kind() == v1::Note::KIND_PROVENANCE) return ProvenanceText(note.provenance());
  std::string text = note.text();
  for (const v1::Attribute& attribute : note.attributes()) AppendTagText(attribute, text);
  const bool is_own = note.format() == kFormat;
  if (!is_own) text.erase(0, text.find_first_not_of(" \t"));
  const std::string_view type = note.kind() == v1::Note::KIND_HEADER         ? "Header"
                                : note.kind() == v1::Note::KIND_UNKNOWN_LINE ? "UnknownLine"
                                                                             : TypeOf(note.hints());
  return fmt::format("{}{}{}\n", Key("info", type, losses), text.empty() ? "" : " ",
                     Blanked(text, "\r\n"));
}

std::string ProvenanceText(const v1::Provenance& step) {
  const auto field = [](const std::string& text) { return Blanked(text, "\t\r\n"); };
  return fmt::format("<info({})> {}\t{}\t{}\t{}\n", kProvenanceType, field(step.program()),
                     field(step.version()), field(step.date()), field(step.command()));
}

std::string RelationText(const v1::Relation& relation, uint64_t id, Losses& losses) {
  LoseAttributes(relation.attributes(), "relation attributes", losses);
  return RelationOfItems(TypeOf(relation.hints()), StatedName(relation.name(), relation.hints()),
                         id, relation, losses);
}

std::string PairingText(v1::Constraint::Pairing pairing, uint64_t id, Losses& losses) {
  const bool inward = pairing == v1::Constraint::PAIRING_INWARD;
  v1::Relation items;
  items.add_items()->set_kind(inward ? v1::Relation::Item::KIND_OPPOSITE
                                     : v1::Relation::Item::KIND_SAME);
  return RelationOfItems(kPairingType, inward ? "InwardPair" : "SolidPair", id, items, losses);
}

std::string ConstraintText(const v1::Constraint& constraint, End first, End second,
                           uint64_t relation, Losses& losses) {
  LoseAttributes(constraint.attributes(), "constraint attributes", losses);
  losses.Add("constraint names", constraint.name().empty() ? 0 : 1);
  const std::string_view type = constraint.pairing() == v1::Constraint::PAIRING_INWARD ? kInwardType
                                : constraint.pairing() == v1::Constraint::PAIRING_SOLID
                                    ? kSolidType
                                    : TypeOf(constraint.hints());
  return ConstraintLine(type, first, second, relation, constraint.must(), losses);
}

std::string GapText(const v1::Gap& gap, uint64_t relation, End first, End second, Losses& losses) {
  LoseAttributes(gap.attributes(), "gap attributes", losses);
  losses.Add("variances of unknown distances", gap.variance() > 0 && !gap.has_distance() ? 1 : 0);
  const OrientedType type{gap.shortcut() ? OrientedType::kJump : OrientedType::kGap,
                          gap.first().reverse(), gap.second().reverse()};
  return RelationOfItems(type.ToString(), gap.name(), relation,
                         GapItems(gap, first.length, second.length), losses) +
         ConstraintLine("", first, second, relation, true, losses);
}

}  // namespace weft::gaf
