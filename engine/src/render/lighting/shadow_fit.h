#pragma once

#include <vitrail/asset/light.h>
#include <vitrail/geometry/bounds.h>

#include <glm/mat4x4.hpp>
#include <glm/vec3.hpp>
#include <glm/vec4.hpp>
#include <limits>
#include <optional>
#include <vector>

namespace vitrail {

inline constexpr int kMostCascades = 4;

/// The camera that draws one shadow map.
struct ShadowView {
  glm::mat4 viewFromWorld{1};
  glm::mat4 clipFromView{1};
  float texelSize = 0;  ///< In world space, where clip-space w is 1.

  [[nodiscard]] bool operator==(const ShadowView&) const = default;
};

/// What shadow maps are fitted to.
struct ShadowSetting {
  glm::mat4 viewFromWorld{1};  ///< Of the camera that will see the shadows.
  glm::mat4 clipFromView{1};
  Box contents{};  ///< Around all that casts or receives, in world space.
  int mapSide = 1024;
  int mostCascades = kMostCascades;
  std::optional<glm::vec4> ground{};                        ///< An endless plane that receives shadows too.
  float distance = std::numeric_limits<float>::infinity();  ///< From the eye, at which shadows end.
  /// The share of a map's side that the view needs. A cascade is left out where a wider one is as sharp as that.
  float sharpness = 1;
};

/// Appends the cascades of a directional light that shines along `direction`, finest first. The last covers all that
/// the camera sees. Texels keep their size and their place in the world while the camera moves and turns, so edges do
/// not crawl. A cascade that would hold nothing is left out: a model that is seen from outside takes one map.
void fitCascades(const ShadowSetting& setting, glm::vec3 direction, std::vector<ShadowView>& views);

/// Appends the map of a spot light, unless it reaches nothing that the camera sees.
void fitSpot(const ShadowSetting& setting, const Light& light, glm::vec3 position, glm::vec3 direction,
             std::vector<ShadowView>& views);

/// The same for the six faces of a point light, each half as wide as a map. shaders/light/shadows.glsl has their order.
void fitCube(const ShadowSetting& setting, const Light& light, glm::vec3 position, std::vector<ShadowView>& views);

}  // namespace vitrail
