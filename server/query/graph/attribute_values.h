// Attributes read according to their types.
#pragma once

#include "storage/model/attributes.h"
#include "weft/v1/graph_queries.pb.h"

namespace weft::topology {

// An attribute without a type is a number if it looks like one.
v1::AttributeValue ValueOf(const v1::Attribute& attribute);

bool Passes(const Attributes& attributes, const v1::AttributeFilter& filter);

}  // namespace weft::topology
