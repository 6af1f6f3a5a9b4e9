// Relations and constraints, and the gaps and read pairs that are written as those.
#pragma once

#include <cstdint>
#include <map>

#include "importers/gaf1999/contigs.h"
#include "importers/gaf1999/id_space.h"
#include "importers/gaf1999/objects.h"
#include "importers/gaf1999/paths.h"
#include "importers/importer.h"

namespace weft::gaf {

class Constraints {
 public:
  Constraints(const ImportContext& context, Contigs& contigs, Paths& paths)
      : context_(context),
        contigs_(contigs),
        paths_(paths),
        ids_("relation", context.diagnostics) {}

  // Learns the ids of what the sink already holds.
  Status Restore();

  Status AddRelation(Relation relation);
  bool IsReady(const Constraint& constraint) const;
  Status Add(const Constraint& constraint);
  // Adds the relations that were held for a gap or pair that never came.
  Status Finish();

  IdSpace& ids() { return ids_; }

 private:
  // A relation that is part of another record, and is stored only if it turns out not to be.
  struct Held {
    Relation relation;
    bool absorbed = false;
    bool stored = false;
  };

  Status Store(Relation& relation);
  // False if the relation is not one that a gap is written as.
  Result<bool> AddGap(const Constraint& constraint, const Relation& relation, SegmentId first,
                      SegmentId second);

  const ImportContext& context_;
  Contigs& contigs_;
  Paths& paths_;
  IdSpace ids_;
  std::map<uint64_t, Held> held_;
};

}  // namespace weft::gaf
