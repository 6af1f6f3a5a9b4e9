#include "server/export/solid/solid_writer.h"

#include "server/export/solid/original.h"
#include "server/export/solid/translation.h"
#include "storage/model/solid_read.h"

namespace weft {

Status WriteSolidGff(const ExportJob& job) {
  WEFT_TRY(solid::CanWriteAsOriginal(job) ? solid::WriteAsOriginal(job)
                                          : solid::WriteTranslation(job));
  for (const v1::RecordKind kind :
       {v1::RECORD_KIND_EDGE, v1::RECORD_KIND_GAP, v1::RECORD_KIND_GROUP, v1::RECORD_KIND_RELATION,
        v1::RECORD_KIND_FEATURE, v1::RECORD_KIND_MAP}) {
    WEFT_TRY(job.losses.AddAll(job.subgraph, kind));
  }
  // Only the reads' names say which are mates.
  return job.subgraph.ForEachConstraint([&](const v1::Constraint& constraint) {
    if (constraint.pairing() == v1::Constraint::PAIRING_SOLID && constraint.relation().empty() &&
        solid::MateName(constraint.first()) == constraint.second()) {
      job.written.set_constraints(job.written.constraints() + 1);
    } else if (!constraint.derived()) {
      job.losses.Add("constraints");
    }
    return job.context.Poll();
  });
}

}  // namespace weft
