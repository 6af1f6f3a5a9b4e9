// The part of the Parser that reads relations.
#include <algorithm>
#include <string>

#include "importers/gaf1999/parser.h"

namespace weft::gaf {
namespace {

using Item = v1::Relation::Item;

Item* OpenOverlapItem(v1::Relation& relation) {
  if (relation.items().empty()) return nullptr;
  Item& last = *relation.mutable_items()->rbegin();
  return last.kind() == Item::KIND_OVERLAP ? &last : nullptr;
}

// Why no two fragments can obey the relation, if that is plain to see.
std::string_view FindContradiction(const v1::Relation& relation) {
  const auto any = [&](auto test) {
    return std::any_of(relation.items().begin(), relation.items().end(), test);
  };
  const auto has = [&](Item::Kind kind) {
    return any([&](const Item& item) { return item.kind() == kind; });
  };
  if (has(Item::KIND_SAME) && has(Item::KIND_OPPOSITE)) return "same and opposite";
  if (has(Item::KIND_OVERLAP) && has(Item::KIND_NO_OVERLAP)) return "overlap and no_overlap";
  if (any([](const Item& item) { return item.proper(); }) &&
      any([](const Item& item) { return item.contains(); }))
    return "proper and contains";
  return {};
}

}  // namespace

Result<Relation> Parser::ParseRelation() {
  Relation relation;
  WEFT_ASSIGN(relation.header, ParseHeader(1));
  do {
    WEFT_TRY(ParseItem(relation.record));
    WEFT_TRY(
        lexer_.Check(context_.limits.line_bytes, relation.record.items().size() * sizeof(Item)));
  } while (lexer_.PeekKey().empty());
  WEFT_TRY(lexer_.ExpectKey("/relation"));
  if (const std::string_view both = FindContradiction(relation.record); !both.empty()) {
    WEFT_TRY(diagnostics().DeviationAt(relation.header.where, "contradictory-relation",
                                       "relation {} asks for both {}", relation.header.id, both));
  }
  return relation;
}

Status Parser::ParseItem(v1::Relation& relation) {
  const std::string word(lexer_.PeekWord());
  const bool bounded = lexer_.Peek().substr(word.size()).starts_with('(');
  const auto add = [&](Item::Kind kind) {
    lexer_.Advance(word.size());
    relation.add_items()->set_kind(kind);
    return Status();
  };
  if (word == "same") return add(Item::KIND_SAME);
  if (word == "opposite") return add(Item::KIND_OPPOSITE);
  if (word == "no_overlap") return add(Item::KIND_NO_OVERLAP);
  if (word == "overlap" && !bounded) return add(Item::KIND_OVERLAP);
  if (word == "overlap" || word == "offset" || word == "Aoffset" || word == "Boffset")
    return ParseOverlapBound(word, relation);
  if (word == "distance") {
    WEFT_TRY(add(Item::KIND_DISTANCE));
    Item& item = *relation.mutable_items()->rbegin();
    WEFT_ASSIGN(const int64_t first, lexer_.TakeInteger("the first anchor"));
    WEFT_ASSIGN(const int64_t second, lexer_.TakeInteger("the second anchor"));
    item.set_a_anchor(first);
    item.set_b_anchor(second);
    return ParseBounds(*item.mutable_distance());
  }
  Item* overlap = OpenOverlapItem(relation);
  if (overlap == nullptr || (word != "reversed" && word != "proper" && word != "contains"))
    return lexer_.Unexpected("same, opposite, no_overlap, overlap or distance");
  if (word == "reversed") overlap->set_reversed(true);
  if (word == "proper") overlap->set_proper(true);
  if (word == "contains") overlap->set_contains(true);
  lexer_.Advance(word.size());
  return {};
}

Status Parser::ParseOverlapBound(std::string_view word, v1::Relation& relation) {
  Item* item = OpenOverlapItem(relation);
  if (item == nullptr) return diagnostics().Error("{}(i,j) must follow the keyword overlap", word);
  lexer_.Advance(word.size());
  const bool repeated = word == "overlap"   ? item->has_overlap_length()
                        : word == "Aoffset" ? item->has_a_offset()
                        : word == "Boffset" ? item->has_b_offset()
                                            : item->has_offset();
  if (repeated) {  // Both must hold, as they would in two items.
    const bool reversed = item->reversed();
    item = relation.add_items();
    item->set_kind(Item::KIND_OVERLAP);
    item->set_reversed(reversed);
  }
  return ParseBounds(word == "overlap"   ? *item->mutable_overlap_length()
                     : word == "Aoffset" ? *item->mutable_a_offset()
                     : word == "Boffset" ? *item->mutable_b_offset()
                                         : *item->mutable_offset());
}

Status Parser::ParseBounds(v1::Relation::Bounds& bounds) {
  WEFT_TRY(lexer_.Expect("("));
  WEFT_ASSIGN(const int64_t min, lexer_.TakeInteger("a lower bound"));
  WEFT_TRY(lexer_.Expect(","));
  WEFT_ASSIGN(const int64_t max, lexer_.TakeInteger("an upper bound"));
  WEFT_TRY(lexer_.Expect(")"));
  bounds.set_min(min);
  bounds.set_max(max);
  if (min <= max) return {};
  return diagnostics().Deviation("contradictory-relation", "the bounds ({},{}) admit no value", min,
                                 max);
}

}  // namespace weft::gaf
