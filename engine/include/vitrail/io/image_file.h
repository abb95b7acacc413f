#pragma once

#include <vitrail/asset/environment.h>
#include <vitrail/asset/image.h>
#include <vitrail/asset/texture.h>
#include <vitrail/core/export.h>
#include <vitrail/core/limits.h>
#include <vitrail/io/image_format.h>
#include <vitrail/io/memory_file.h>

#include <filesystem>

namespace vitrail {

/// Reads PNG, JPEG, WebP, TIFF, TGA, BMP, GIF, PSD or PNM, recognised by content, with the channels that the file has.
[[nodiscard]] VITRAIL_API Image loadImage(const std::filesystem::path& file, const Limits& limits = {});

/// Reads what `loadImage` reads, and Radiance .hdr, OpenEXR and TIFFs of floats as floats.
[[nodiscard]] VITRAIL_API Texture loadTexture(const std::filesystem::path& file, const TextureOptions& options = {},
                                              const Limits& limits = {});

/// Reads a panorama: floats, as from .hdr or .exr, or an sRGB picture.
[[nodiscard]] VITRAIL_API Environment loadEnvironment(const std::filesystem::path& file, const Limits& limits = {});

[[nodiscard]] VITRAIL_API Image loadImageFromMemory(const MemoryFile& file, const Limits& limits = {});
[[nodiscard]] VITRAIL_API Texture loadTextureFromMemory(const MemoryFile& file, const TextureOptions& options = {},
                                                        const Limits& limits = {});
[[nodiscard]] VITRAIL_API Environment loadEnvironmentFromMemory(const MemoryFile& file, const Limits& limits = {});

/// Writes the format that `imageFormatFor` gives for the name. One that has no alpha gets the colours as they are.
/// The file appears whole or not at all, and an older one survives a failure.
VITRAIL_API void saveImage(const std::filesystem::path& file, const Image& image);

/// Writes numbers, whole or not at all. A .npy has them exactly, as float32 or uint32, in the shape (height, width) for
/// one channel and else (height, width, channels). So has an .exr, in the channels Y, YA, RGB or RGBA. A .png has one
/// channel of 16 bits, and floats as thousandths; a value that does not fit throws `ErrorCode::limitExceeded`.
VITRAIL_API void saveData(const std::filesystem::path& file, const FloatImage& image);
VITRAIL_API void saveData(const std::filesystem::path& file, const IdImage& image);

}  // namespace vitrail
