// The grammar of GAF 1999: from tokens to objects.
#pragma once

#include <cstdint>
#include <string_view>

#include "importers/gaf1999/lexer.h"
#include "importers/gaf1999/objects.h"
#include "importers/importer.h"

namespace weft::gaf {

bool IsObjectKey(std::string_view key);

// Each Parse function reads one object, whose key comes next.
class Parser {
 public:
  // Objects are numbered from `first_order`.
  Parser(Lexer& lexer, const ImportContext& context, uint64_t first_order)
      : lexer_(lexer), context_(context), next_order_(first_order) {}

  Result<v1::Note> ParseInfo();
  // Appends the contig's bases to the sink.
  Result<Contig> ParseContig();
  Result<Overlap> ParseOverlap();
  Result<Relation> ParseRelation();
  Result<Constraint> ParseConstraint();

  // After an error, moves to the next line that opens an object.
  void SkipObject();

 private:
  Result<Header> ParseKey();
  // Reads a name, if there is one before `numbers` numeric fields, and then the id.
  Result<Header> ParseHeader(size_t numbers);
  Result<uint64_t> TakeOnLine(std::string_view what);
  Result<Reference> ParseReference(const Header& header);
  Result<Score> ParseScore();

  // In contig_parser.cc.
  Status ParseContigPart(std::string_view key, Contig& contig);
  Status ParseSequence(Contig& contig);
  Status ParseQuality(Contig& contig);
  Status ParseLayout(Contig& contig);
  Result<Pads> ParseDelta();
  Status ParseJoins(Contig& contig);
  Status ParseFeature(v1::Feature::Kind kind, Contig& contig);
  Status ApplyReversals(Contig& contig);

  // In relation_parser.cc.
  Status ParseItem(v1::Relation& relation);
  Status ParseOverlapBound(std::string_view word, v1::Relation& relation);
  Status ParseBounds(v1::Relation::Bounds& bounds);

  Diagnostics& diagnostics() { return context_.diagnostics; }

  Lexer& lexer_;
  const ImportContext& context_;
  uint64_t next_order_;
};

}  // namespace weft::gaf
