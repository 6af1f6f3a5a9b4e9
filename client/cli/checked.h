// The library's status as the program's.
#pragma once

#include "storage/model/status.h"
#include "weft/status.h"

namespace weft::cli {

inline Status Checked(const client::Status& status) {
  switch (status.code) {
    case client::Code::kOk:
      return {};
    case client::Code::kNotFound:
      return Status::NotFound(status.message);
    default:
      return Status::IoError(status.message);
  }
}

}  // namespace weft::cli
