#pragma once

#include <vitrail/core/export.h>

#include <stdexcept>
#include <string>

namespace vitrail {

enum class ErrorCode {
  invalidArgument,  ///< A value that the call cannot work with.
  staleHandle,      ///< A handle whose object was removed, or that belongs elsewhere.
  fileAccess,       ///< A file could not be found, read or written.
  badFile,          ///< A file is broken, empty or cut short.
  unsupported,      ///< A format or feature that Vitrail does not have.
  limitExceeded,    ///< Input beyond `Limits`, or beyond what the driver allows.
  shader,           ///< A shader does not preprocess, compile or link.
  context,          ///< No usable OpenGL context, or it is gone.
  cancelled,        ///< The caller stopped the work through a callback.
};

/// The one exception type of the library. `what()` gives the file, the place and the cause, where there are any.
class VITRAIL_API Error : public std::runtime_error {
 public:
  Error(ErrorCode code, const std::string& message) : std::runtime_error(message), code_(code) {}

  [[nodiscard]] ErrorCode code() const noexcept { return code_; }

 private:
  ErrorCode code_;
};

}  // namespace vitrail
