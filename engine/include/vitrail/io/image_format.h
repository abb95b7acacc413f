#pragma once

#include <vitrail/core/export.h>

#include <filesystem>

namespace vitrail {

/// What `saveImage` can write. `pnm` is PGM for a grey picture, and PPM for any other.
enum class ImageFormat { png, jpeg, bmp, tga, pgm, ppm, pnm };

/// The format that the name's extension stands for, in any case of letters; PNG if it stands for none. Throws
/// `ErrorCode::unsupported` for a format of pictures that Vitrail cannot write, such as WebP.
[[nodiscard]] VITRAIL_API ImageFormat imageFormatFor(const std::filesystem::path& file);

/// The formats that keep alpha are also those that give back every pixel as it was.
[[nodiscard]] constexpr bool keepsAlpha(ImageFormat format) {
  return format == ImageFormat::png || format == ImageFormat::bmp || format == ImageFormat::tga;
}

}  // namespace vitrail
