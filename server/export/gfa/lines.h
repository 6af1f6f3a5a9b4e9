// Each of these writes some of a document's lines, and counts what they cannot hold as lost.
#pragma once

#include "server/export/gfa/document.h"

namespace weft::gfa {

// H lines and comments.
Status WriteHeaders(Document& document);
Status WriteUnknownLines(Document& document);
// S lines. Call it before those below.
Status WriteSegments(Document& document);
// L and C lines, for edges.
Status WriteEdges(Document& document);
// C, A and "a" lines.
Status WritePlacements(Document& document);
// J lines, for gaps and constraints.
Status WriteJumps(Document& document);
// P and W lines.
Status WritePaths(Document& document);

}  // namespace weft::gfa
