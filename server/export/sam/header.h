#pragma once

#include <span>
#include <string>

#include "server/export/sam/survey.h"
#include "server/export/writer.h"

namespace weft::sam {

// @HD, an @SQ for each reference, the imported @RG lines, an @PG for each provenance step and for
// this export, and an @CO for each other note.
Result<std::string> HeaderText(const ExportJob& job, std::span<const Reference> references);

}  // namespace weft::sam
