#include "visibility/lights/light_list.h"

#include <vitrail/geometry/frustum.h>

#include <algorithm>

#include "geometry/checks.h"

namespace vitrail {

Sphere PlacedLight::reach() const {
  constexpr float kEndless = std::numeric_limits<float>::infinity();
  if (light->type == LightType::directional || !(light->range < 1e18F)) return {position, kEndless};
  if (light->type == LightType::point) return {position, light->range};
  const float cosine = std::cos(light->outerCone);
  const float sine = std::sin(light->outerCone);
  // A narrow cone's sphere passes through its tip, and a wide one's has its rim for an equator.
  if (cosine < sine) return {position + direction * (light->range * cosine), light->range * sine};
  return {position + direction * (light->range / (2 * cosine)), light->range / (2 * cosine)};
}

void LightList::build(const SceneData& scene, const View& view) {
  lights_.clear();
  for (const auto& [slot, light] : scene.lights) {
    const Row row = scene.hierarchy.rowOf(slot);
    const Placement& placement = scene.placements[row];
    if (!placement.shown || (scene.renderables[row].layers & view.layers) == 0 || !isFinite(placement.worldFromNode))
      continue;
    lights_.push_back({&light, slot, placement.worldFromNode[3], unitOr(-placement.worldFromNode[2], {0, 0, -1})});
  }
  numbered_ = lights_.size() <= kMostNumbered;
  sunCount_ = 0;
  binned_ = binnedCasters_ = {};
  for (std::size_t nextLamp = kMostFixed; PlacedLight & placed : lights_) {
    const Light& light = *placed.light;
    if (light.type == LightType::directional && sunCount_ < kMostFixed) {
      placed.isSun = true;
      placed.place = sunCount_;
      if (!numbered_) std::swap(placed, lights_[sunCount_]);
      ++sunCount_;
    } else {
      if (few()) placed.place = nextLamp++;
      binned_[static_cast<std::size_t>(light.type)] = true;
      binnedCasters_[static_cast<std::size_t>(light.type)] |= light.castsShadows;
    }
  }
  if (numbered_ || !view.optimizations.lightBinning) return;
  const Frustum frustum = frustumOf(view.viewpoint.clipFromRelative);
  std::erase_if(lights_, [&](const PlacedLight& placed) {
    const Sphere reach = placed.reach();
    return std::ranges::any_of(frustum.planes, [&](const glm::vec4& plane) {
      return glm::dot(plane, glm::vec4(reach.center - view.viewpoint.eye, 1)) < -reach.radius;
    });
  });
}

}  // namespace vitrail
