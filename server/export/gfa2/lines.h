// Each of these writes some of a document's lines, and counts what they cannot hold as lost.
#pragma once

#include "server/export/gfa2/document.h"

namespace weft::gfa2 {

// H lines and comments.
Status WriteHeaders(Document& document);
Status WriteCustomLines(Document& document);
// S lines. Call it before any line that names a segment.
Status WriteSegments(Document& document);
// F lines.
Status WriteFragments(Document& document);
// In a verbatim document, every group; in any other, those that no path restates. Call it once all
// else that a group can name is written.
Status WriteGroups(Document& document);

}  // namespace weft::gfa2
