#include "render/lighting/shadow_plan.h"

#include <vitrail/geometry/affine.h>

#include <algorithm>

#include "asset/environment/environment_state.h"
#include "core/sequences.h"
#include "geometry/placement.h"
#include "scene/near_plane.h"

namespace vitrail {
namespace {

std::pair<bool, float> importanceOf(const PlacedLight& placed, glm::vec3 eye) {
  const glm::vec4 color = placed.light->color.linear();
  const float brightness = placed.light->intensity * (color.r + color.g + color.b);
  if (placed.light->type == LightType::directional) return {true, brightness};
  const glm::vec3 offset = placed.position - eye;
  return {false, brightness / std::max(glm::dot(offset, offset), 1e-12F)};
}

/// A spot of the light's disc or bulb, from which one pass of a refinement casts its shadows.
PlacedLight spotOn(PlacedLight placed, int refinementPass) {
  constexpr double kPi = std::numbers::pi;
  const glm::dvec2 point = kroneckerPoint(refinementPass, {std::numbers::sqrt2, std::numbers::sqrt3});
  const glm::dvec2 heading(std::cos(2 * kPi * point.x), std::sin(2 * kPi * point.x));
  const float radius = placed.light->radius;
  if (placed.light->type == LightType::directional) {
    const double angle = std::min<double>(radius, kPi / 2) * std::sqrt(point.y);
    placed.direction = glm::vec4(heading * std::sin(angle), std::cos(angle), 0) * rotationOntoZ(placed.direction);
  } else {
    placed.position += radius * glm::vec3(heading * 2.0 * std::sqrt(point.y * (1 - point.y)), 2 * point.y - 1);
  }
  return placed;
}

}  // namespace

glm::dvec4 groundPlaneOf(const PreparedView& view) {
  const Ground ground = view.pass.ground.value_or(Ground());
  const glm::dvec3 up = glm::normalize(glm::dvec3(ground.up));
  const Box contents = view.scene.index.bounds();
  const glm::dvec3 lowest = contents.empty() ? glm::vec3(0) : farthestCorner(contents, -up);
  return {up, -(ground.height ? *ground.height : glm::dot(up, lowest))};
}

void ShadowPlan::make(const PreparedView& view, int pageSide) {
  pageSide_ = pageSide;
  overBudget_ = 0;
  casters_.clear();
  maps_.clear();
  sky_.clear();
  if (!view.lights || !view.pass.shadows) return;
  // Maps are fitted to a camera that looks along -Z, whichever way its projection does.
  const glm::mat4 turn =
      view.viewpoint.ahead == glm::vec3(0, 0, -1) ? glm::mat4(1) : rotationOntoZ(-view.viewpoint.ahead);
  ShadowSetting setting{turn * view.viewpoint.viewFromWorld, view.viewpoint.clipFromView * glm::transpose(turn),
                        view.scene.index.bounds(), pageSide};
  // Maps have some room to spare, which does for a shader that moves vertices a little.
  if (const Box reach = reachOf(view.scene, view.shader);
      glm::length(reach.size()) > 1.1F * glm::length(setting.contents.size()))
    setting.contents = reach;
  if (view.pass.ground) setting.ground = groundPlaneOf(view);
  constexpr float kSmallViewport = 0.25F;
  if (view.shareOfTarget <= kSmallViewport) setting.sharpness = view.shareOfTarget;
  planLights(view, setting);
  if (view.refinementPass && view.scene.environmentIntensity > 0) planSky(view, setting);
}

void ShadowPlan::planLights(const PreparedView& view, ShadowSetting setting) {
  const std::span<const PlacedLight> lights = view.lights->lights();
  for (std::size_t i = 0; i < lights.size(); ++i) {
    if (castsShadows(*lights[i].light, view.pass) && lights[i].light->intensity > 0)
      casters_.push_back({i, importanceOf(lights[i], view.viewpoint.eye)});
  }
  std::ranges::sort(casters_, [](const Caster& a, const Caster& b) {
    return std::tie(b.importance, a.light) < std::tie(a.importance, b.light);
  });
  int pagesLeft = kShadowPageBudget;
  for (Caster& caster : casters_) {
    const PlacedLight placed =
        view.refinementPass ? spotOn(lights[caster.light], *view.refinementPass) : lights[caster.light];
    const LightType type = placed.light->type;
    setting.mostCascades = std::clamp(pagesLeft, 1, kMostCascades);
    setting.distance = placed.light->shadowDistance;
    const Sphere reach = placed.reach();
    if (glm::distance(reach.center, view.viewpoint.eye) - reach.radius > setting.distance) continue;
    fitted_.clear();
    if (type == LightType::directional) fitCascades(setting, placed.direction, fitted_);
    if (type == LightType::spot) fitSpot(setting, *placed.light, placed.position, placed.direction, fitted_);
    if (type == LightType::point) fitCube(setting, *placed.light, placed.position, fitted_);
    const auto pages = static_cast<int>(type == LightType::point ? fitted_.size() / 3 : fitted_.size());
    overBudget_ += pages > pagesLeft ? 1U : 0U;
    if (pages > pagesLeft) continue;
    pagesLeft -= pages;
    caster.firstMap = maps_.size();
    caster.mapCount = fitted_.size();
    take(placed.slot, type == LightType::point);
  }
  std::erase_if(casters_, [](const Caster& caster) { return caster.mapCount == 0; });
  std::ranges::sort(casters_, {}, &Caster::light);
}

void ShadowPlan::planSky(const PreparedView& view, ShadowSetting setting) {
  const EnvironmentSampler& sampler = stateOf(view.scene.environment).sampler();
  setting.mostCascades = kMostSkyCascades;
  maps_.reserve(maps_.size() + kSkySamples * kMostSkyCascades);  // So that the spans hold.
  for (std::uint32_t i = 0; i < kSkySamples; ++i) {
    const auto index = static_cast<std::uint32_t>(view.refinementPass.value_or(0)) * std::uint32_t{kSkySamples} + i;
    EnvironmentSampler::Sample sample = sampler.at(sobolPoint(index));
    sample.direction = view.scene.worldFromEnvironment * sample.direction;
    fitted_.clear();
    fitCascades(setting, -sample.direction, fitted_);
    take(kNone - 1 - i, false);
    sky_.push_back({sample, std::span(maps_).last(fitted_.size())});
  }
}

void ShadowPlan::take(Slot owner, bool isCube) {
  const int half = pageSide_ / 2;
  const auto count = static_cast<int>(fitted_.size());
  for (int i = 0; i < count; ++i) {
    const ShadowView& view = fitted_[static_cast<std::size_t>(i)];
    // Cascades count from the widest, since the finest come and go.
    maps_.push_back(isCube ? ShadowMap{view, {owner, i / 4}, {i % 2 * half, i / 2 % 2 * half, half, half}}
                           : ShadowMap{view, {owner, count - 1 - i}, {0, 0, pageSide_, pageSide_}});
  }
}

std::span<const ShadowMap> ShadowPlan::mapsOf(std::size_t light) const {
  const auto found = std::ranges::lower_bound(casters_, light, {}, &Caster::light);
  if (found == casters_.end() || found->light != light) return {};
  return std::span(maps_).subspan(found->firstMap, found->mapCount);
}

}  // namespace vitrail
