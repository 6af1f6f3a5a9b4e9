// The steps of P and W lines, which are most of a pangenome's bytes.
#pragma once

#include "server/export/gfa/document.h"
#include "storage/read/tile_walks.h"

namespace weft::gfa {

// ">a<b"
void WriteWalkSteps(const Document& document, const Stretch& stretch);
// "a+,b-", with no separator before or after.
void WritePathSteps(const Document& document, const Stretch& stretch);

}  // namespace weft::gfa
