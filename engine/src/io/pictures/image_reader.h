#pragma once

#include <vitrail/asset/image.h>
#include <vitrail/core/error.h>

#include <limits>
#include <string_view>

#include "core/optional_library.h"

namespace vitrail {

struct ImageShape {
  std::int64_t width = 0;
  std::int64_t height = 0;
  bool hasFloats = false;
  double mostPixels = std::numeric_limits<double>::infinity();  ///< That so many bytes can hold.
};

/// One format of pictures, or a library's several. Its errors give only their cause.
struct ImageReader {
  bool (*recognizes)(std::string_view bytes) = nullptr;
  /// Takes no memory to speak of.
  ImageShape (*measure)(std::string_view bytes) = nullptr;
  // These get only what is within the limits. A picture of floats is never asked for bytes, unless it is stb's.
  Image (*readBytes)(std::string_view bytes) = nullptr;
  FloatImage (*readFloats)(std::string_view bytes) = nullptr;
};

[[nodiscard]] ImageReader webpReader();
[[nodiscard]] ImageReader tiffReader();
[[nodiscard]] ImageReader exrReader();
[[nodiscard]] ImageReader runLengthBmpReader();
[[nodiscard]] ImageReader stbReader();

[[noreturn]] inline void refusePicture(const std::string& cause = "the picture is broken or cut short",
                                       ErrorCode code = ErrorCode::badFile) {
  throw Error(code, cause);
}

}  // namespace vitrail
