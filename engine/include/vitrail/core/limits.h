#pragma once

#include <cstdint>

namespace vitrail {

/// Bounds on what a file may ask for. Input beyond one is refused with `ErrorCode::limitExceeded` before the memory
/// is taken.
struct Limits {
  std::uint64_t fileBytes = std::uint64_t{4} << 30;     ///< Any one file.
  std::uint64_t decodedBytes = std::uint64_t{8} << 30;  ///< All meshes and pictures of a model, once decoded.
  std::uint64_t vertices = 250'000'000;                 ///< In one model.
  std::uint32_t imageSide = 16'384;                     ///< Pixels along either side of a picture.
  std::uint32_t nodes = 4'000'000;                      ///< In one model, instances included.
  std::uint32_t jsonDepth = 128;
  std::uint32_t includeDepth = 32;
  std::uint32_t shaderBytes = 4U << 20U;  ///< One stage of a shader, with its includes expanded.
};

}  // namespace vitrail
