#pragma once

#include <glm/mat4x4.hpp>
#include <numbers>
#include <optional>

namespace vitrail {

/// How a camera projects. The aspect ratio comes from the viewport.
struct Lens {
  float fovY = std::numbers::pi_v<float> / 4;  ///< From the bottom of the view to the top, in radians.
  std::optional<float> orthographicHeight{};   ///< Makes the lens orthographic, with a view this tall.
  std::optional<float> zNear{};                ///< Distance to the near plane. Fitted to the scene if not given.
  std::optional<float> zFar{};                 ///< The same for the far plane. May be infinite in perspective.
  std::optional<glm::mat4> clipFromView{};     ///< Any invertible projection. It replaces all the above.

  [[nodiscard]] bool operator==(const Lens&) const = default;
};

}  // namespace vitrail
