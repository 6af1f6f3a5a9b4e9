#include "client/cli/record_table.h"

#include <fmt/core.h>

#include <algorithm>
#include <map>

#include "storage/model/attributes.h"
#include "storage/model/text.h"

namespace weft::cli {
namespace {

Cell ValueIf(bool present, const Cell& value) { return present ? value : Cell(); }
Cell TextIfAny(const std::string& text) { return ValueIf(!text.empty(), text); }

Cell TypedValue(const v1::Attribute& attribute, const v1::AttributeValue& value) {
  if (value.has_integer()) return value.integer();
  if (value.has_real()) return value.real();
  if (value.has_integers()) return Cell::List(value.integers().values());
  if (value.has_reals()) return Cell::List(value.reals().values());
  return attribute.value();
}

// In TSV as written, between spaces. In JSON an object, where a name that repeats has an array.
Cell::Spelled AttributesCell(const Attributes& attributes, const v1::GetRow& row) {
  Cell::Spelled cell{attributes.empty() ? "." : "", "{"};
  std::map<std::string_view, std::vector<Cell>> by_name;
  for (int index = 0; index < attributes.size(); ++index) {
    const v1::Attribute& attribute = attributes[index];
    std::string written = attribute.name();
    if (!written.empty()) written += attribute.type().empty() ? "=" : ":" + attribute.type() + ":";
    if (index > 0) cell.text += ' ';
    Cell(written.append(attribute.value())).AppendText(cell.text);
    by_name[attribute.name()].push_back(
        index < row.values_size() ? TypedValue(attribute, row.values(index)) : attribute.value());
  }
  for (const auto& [name, values] : by_name) {
    if (cell.json.size() > 1) cell.json += ',';
    Cell(name).AppendJson(cell.json);
    cell.json += ':';
    (values.size() == 1 ? values.front() : Cell::List(values)).AppendJson(cell.json);
  }
  cell.json += '}';
  return cell;
}

Status WriteSegment(const v1::GetRequest& request, const v1::GetRow& row, Table& table) {
  const v1::Segment& segment = row.segment();
  std::vector<Cell> cells = {segment.name(), ValueIf(segment.has_length(), segment.length()),
                             AttributesCell(segment.attributes(), row)};
  if (request.with_sequence()) {
    const v1::Quality& quality =
        segment.qualities().empty() ? v1::Quality::default_instance() : segment.qualities(0);
    cells.push_back(TextIfAny(segment.bases()));
    cells.push_back(quality.values().empty() ? TextIfAny(quality.phred())
                                             : Cell::List(quality.values()));
  }
  return table.WriteRow(cells);
}

Status WriteEdge(const v1::GetRequest&, const v1::GetRow& row, Table& table) {
  const v1::Edge& edge = row.edge();
  return table.Row(TextIfAny(edge.name()), KindCell(v1::Edge::Kind_Name(edge.kind())),
                   edge.first().name(), StrandOf(edge.first().reverse()),
                   edge.first_interval().begin(), edge.first_interval().end(), edge.second().name(),
                   StrandOf(edge.second().reverse()), edge.second_interval().begin(),
                   edge.second_interval().end(), TextIfAny(edge.alignment().cigar()),
                   Cell::List(edge.alignment().trace()), AttributesCell(edge.attributes(), row));
}

Status WriteGap(const v1::GetRequest&, const v1::GetRow& row, Table& table) {
  const v1::Gap& gap = row.gap();
  return table.Row(TextIfAny(gap.name()), gap.first().name(), StrandOf(gap.first().reverse()),
                   gap.second().name(), StrandOf(gap.second().reverse()),
                   ValueIf(gap.has_distance(), gap.distance()),
                   ValueIf(gap.has_variance(), gap.variance()), gap.shortcut(),
                   AttributesCell(gap.attributes(), row));
}

Status WritePath(const v1::GetRequest&, const v1::GetRow& row, Table& table) {
  const v1::Path& path = row.path();
  return table.Row(path.name(), TextIfAny(path.sample()),
                   ValueIf(path.has_haplotype(), path.haplotype()), TextIfAny(path.contig()),
                   path.start(), path.start() + path.length(), path.length(), path.step_count(),
                   AttributesCell(path.attributes(), row));
}

Status WritePlacement(const v1::GetRequest&, const v1::GetRow& row, Table& table) {
  const v1::Placement& placed = row.placement();
  return table.Row(placed.segment(), placed.interval().begin(), placed.interval().end(),
                   TextIfAny(placed.read()), StrandOf(placed.reverse()),
                   ValueIf(placed.has_read_interval(), placed.read_interval().begin()),
                   ValueIf(placed.has_read_interval(), placed.read_interval().end()),
                   TextIfAny(placed.alignment().cigar()), Cell::List(placed.alignment().trace()),
                   AttributesCell(placed.attributes(), row));
}

// A member of an ordered group has its strand. "a..+3" is a and the next three segments.
Status WriteGroup(const v1::GetRequest&, const v1::GetRow& row, Table& table) {
  const v1::Group& group = row.group();
  uint64_t size = 0;
  std::vector<std::string> members;
  members.reserve(group.members_size());
  for (const v1::Group::Member& member : group.members()) {
    std::string& text = members.emplace_back(member.name());
    if (member.following() > 0) text += fmt::format("..+{}", member.following());
    if (group.ordered()) text += StrandOf(member.reverse());
    size += 1 + member.following();
  }
  return table.Row(TextIfAny(group.name()), TextIfAny(group.type()), group.ordered(), size,
                   Cell::List(members), AttributesCell(group.attributes(), row));
}

// In the words of GAF 1999.
std::string RelationItemText(const v1::Relation::Item& item) {
  std::string text = KindCell(v1::Relation::Item::Kind_Name(item.kind())).text;
  const auto add_bounds = [&](bool present, std::string_view label, const auto& bounds) {
    if (present) text += fmt::format(" {}({},{})", label, bounds.min(), bounds.max());
  };
  if (item.reversed()) text += " reversed";
  if (item.proper()) text += " proper";
  if (item.contains()) text += " contains";
  add_bounds(item.has_a_offset(), "Aoffset", item.a_offset());
  add_bounds(item.has_b_offset(), "Boffset", item.b_offset());
  add_bounds(item.has_offset(), "offset", item.offset());
  add_bounds(item.has_overlap_length(), "overlap", item.overlap_length());
  add_bounds(item.has_distance(), fmt::format("{} {} ", item.a_anchor(), item.b_anchor()),
             item.distance());
  return text;
}

Status WriteRelation(const v1::GetRequest&, const v1::GetRow& row, Table& table) {
  const v1::Relation& relation = row.relation();
  std::string items;
  for (const v1::Relation::Item& item : relation.items())
    items.append(items.empty() ? "" : " ").append(RelationItemText(item));
  return table.Row(relation.name(), items, AttributesCell(relation.attributes(), row));
}

Status WriteConstraint(const v1::GetRequest&, const v1::GetRow& row, Table& table) {
  const v1::Constraint& constraint = row.constraint();
  return table.Row(row.number(), TextIfAny(constraint.name()), constraint.first(),
                   constraint.second(), TextIfAny(constraint.relation()), constraint.must(),
                   ValueIf(constraint.pairing() != v1::Constraint::PAIRING_NONE,
                           KindCell(v1::Constraint::Pairing_Name(constraint.pairing()))),
                   AttributesCell(constraint.attributes(), row));
}

Status WriteFeature(const v1::GetRequest&, const v1::GetRow& row, Table& table) {
  const v1::Feature& feature = row.feature();
  return table.Row(feature.segment(), feature.interval().begin(), feature.interval().end(),
                   TextIfAny(feature.name()), KindCell(v1::Feature::Kind_Name(feature.kind())),
                   TextIfAny(feature.type()), AttributesCell(feature.attributes(), row));
}

Status WriteMap(const v1::GetRequest&, const v1::GetRow& row, Table& table) {
  const v1::Map& map = row.map();
  return table.Row(map.name(), map.length(), Cell::List(map.sites()),
                   Cell::List(map.signal_to_noise()), Cell::List(map.intensities()),
                   Cell::List(map.enzymes()), Cell::List(map.recognition_sites()),
                   AttributesCell(map.attributes(), row));
}

Status WriteNote(const v1::GetRequest&, const v1::GetRow& row, Table& table) {
  const v1::Note& note = row.note();
  const v1::Provenance& step = note.provenance();
  return table.Row(KindCell(v1::Note::Kind_Name(note.kind())), note.format(),
                   TextIfAny(note.text()), TextIfAny(step.program()), TextIfAny(step.version()),
                   TextIfAny(step.command()), TextIfAny(step.date()),
                   AttributesCell(note.attributes(), row));
}

struct RecordLayout {
  v1::RecordKind kind;
  std::string_view columns;  // All but "attributes".
  Status (*write)(const v1::GetRequest&, const v1::GetRow&, Table&);
};

constexpr RecordLayout kRecordLayouts[] = {
    {v1::RECORD_KIND_SEGMENT, "name length", WriteSegment},
    {v1::RECORD_KIND_EDGE,
     "name kind first first_strand first_start first_end second second_strand second_start "
     "second_end cigar trace",
     WriteEdge},
    {v1::RECORD_KIND_GAP, "name first first_strand second second_strand distance variance shortcut",
     WriteGap},
    {v1::RECORD_KIND_PATH, "name sample haplotype contig start end length steps", WritePath},
    {v1::RECORD_KIND_PLACEMENT, "segment start end read strand read_start read_end cigar trace",
     WritePlacement},
    {v1::RECORD_KIND_GROUP, "name type ordered size members", WriteGroup},
    {v1::RECORD_KIND_RELATION, "name items", WriteRelation},
    {v1::RECORD_KIND_CONSTRAINT, "number name first second relation must pairing", WriteConstraint},
    {v1::RECORD_KIND_FEATURE, "segment start end name kind type", WriteFeature},
    {v1::RECORD_KIND_MAP, "name length sites signal_to_noise intensities enzymes recognition_sites",
     WriteMap},
    {v1::RECORD_KIND_NOTE, "kind format text program version command date", WriteNote},
};

const RecordLayout& LayoutOfKind(v1::RecordKind kind) {
  return *std::ranges::find(kRecordLayouts, kind, &RecordLayout::kind);
}

}  // namespace

std::vector<std::string> RecordColumns(const v1::GetRequest& request) {
  std::vector<std::string_view> names;
  SplitWords(LayoutOfKind(request.kind()).columns, names);
  names.emplace_back("attributes");
  if (request.kind() == v1::RECORD_KIND_SEGMENT && request.with_sequence())
    names.insert(names.end(), {"sequence", "quality"});
  return {names.begin(), names.end()};
}

Status WriteRecord(const v1::GetRequest& request, const v1::GetRow& row, Table& table) {
  return LayoutOfKind(request.kind()).write(request, row, table);
}

Cell::Spelled OwnedText(std::string_view text) {
  Cell::Spelled cell;
  Cell(text).AppendText(cell.text);
  Cell(text).AppendJson(cell.json);
  return cell;
}

Cell::Spelled KindCell(std::string_view enum_name) {
  std::string word(enum_name.substr(enum_name.find('_') + 1));
  for (char& letter : word) {
    if (letter != '_') letter = static_cast<char>(letter - 'A' + 'a');
  }
  return OwnedText(word);
}

}  // namespace weft::cli
