// Removes what no one needs from the bucket.
#pragma once

#include <chrono>

#include "storage/model/status.h"
#include "storage/remote/bucket.h"

namespace weft::remote {

// Removes the manifests and versions that were superseded more than `grace` ago, and the uploads
// that lost a race. An upload that has been silent for `grace` is made to lose, and goes next time.
//
// Any number of servers may sweep at once. No clock, however wrong, can make a sweep remove a
// version that is current or could become so.
Status Sweep(Bucket& bucket, std::chrono::seconds grace);

}  // namespace weft::remote
