#pragma once

#include <vitrail/core/export.h>
#include <vitrail/core/glm_settings.h>

#include <glm/mat4x4.hpp>
#include <glm/vec2.hpp>
#include <numbers>
#include <optional>

namespace vitrail {

/// A pinhole camera as OpenCV has it: the centres of pixels lie at whole numbers, and y grows downwards.
struct Intrinsics {
  float fx = 0;
  float fy = 0;
  float cx = 0;
  float cy = 0;
  glm::ivec2 size{0};  ///< Of the picture that they are for. A viewport of another size shows that picture scaled.

  [[nodiscard]] bool operator==(const Intrinsics&) const = default;
};

/// How a camera projects. The aspect ratio comes from the viewport.
struct VITRAIL_API Lens {
  float fovY = std::numbers::pi_v<float> / 4;  ///< From the bottom of the view to the top, in radians.
  std::optional<float> orthographicHeight{};   ///< Makes the lens orthographic, with a view this tall.
  std::optional<float> zNear{};                ///< Distance to the near plane. Fitted to the scene if not given.
  std::optional<float> zFar{};                 ///< The same for the far plane. May be infinite in perspective.
  std::optional<glm::mat4> clipFromView{};     ///< Any invertible projection. It replaces all the rest.
  std::optional<Intrinsics> intrinsics{};      ///< They replace `fovY` and the aspect ratio.

  [[nodiscard]] bool operator==(const Lens&) const = default;
};

}  // namespace vitrail
