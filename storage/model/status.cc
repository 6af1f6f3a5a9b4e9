#include "storage/model/status.h"

#include <cerrno>
#include <system_error>

namespace weft {

Status::Status(Code code, std::string message)
    : error_(code == Code::kOk ? nullptr
                               : std::make_shared<const Error>(Error{code, std::move(message)})) {}

Status Status::InvalidInput(std::string message) {
  return {Code::kInvalidInput, std::move(message)};
}
Status Status::NotFound(std::string message) { return {Code::kNotFound, std::move(message)}; }
Status Status::AlreadyExists(std::string message) {
  return {Code::kAlreadyExists, std::move(message)};
}
Status Status::OutOfRange(std::string message) { return {Code::kOutOfRange, std::move(message)}; }
Status Status::Unsupported(std::string message) { return {Code::kUnsupported, std::move(message)}; }
Status Status::LimitExceeded(std::string message) {
  return {Code::kLimitExceeded, std::move(message)};
}
Status Status::Cancelled(std::string message) { return {Code::kCancelled, std::move(message)}; }
Status Status::DataLoss(std::string message) { return {Code::kDataLoss, std::move(message)}; }
Status Status::IoError(std::string message) { return {Code::kIoError, std::move(message)}; }

Status Status::FromErrno(std::string_view action, int error) {
  const Code code = error == ENOSPC || error == EDQUOT ? Code::kLimitExceeded : Code::kIoError;
  return Status(code, std::generic_category().message(error)).WithContext(action);
}

Status Status::WithContext(std::string_view context) const {
  if (ok()) return {};
  return {error_->code, std::string(context) + ": " + error_->message};
}

}  // namespace weft
