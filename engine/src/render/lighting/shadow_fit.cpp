#include "render/lighting/shadow_fit.h"

#include <vitrail/geometry/frustum.h>
#include <vitrail/scene/camera.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <glm/ext/matrix_clip_space.hpp>
#include <glm/ext/matrix_transform.hpp>
#include <glm/geometric.hpp>
#include <glm/matrix.hpp>
#include <span>

namespace vitrail {
namespace {

/// Texels along the edge of a map that are kept free for snapping and for the filter.
constexpr float kShadowBorder = 4;

/// Rounds up to a quarter of an octave, so that small changes mostly change nothing.
float roundUpInSteps(float size) { return std::exp2(std::ceil(4 * std::log2(size)) / 4); }

float distanceToContents(const Box& box, glm::vec3 point) {
  return glm::distance(point, glm::clamp(point, box.min, box.max));
}

/// Turns `direction` onto -Z.
glm::mat4 lookingAlong(glm::vec3 direction) { return Camera::lookingAt(glm::vec3(0), direction).viewFromWorld; }

/// The part of a camera's view up to some depth, for any projection.
class SeenVolume {
 public:
  explicit SeenVolume(const ShadowSetting& setting) {
    const glm::dmat4 viewFromClip = glm::inverse(glm::dmat4(setting.clipFromView));
    const glm::dmat4 worldFromView = glm::inverse(glm::dmat4(setting.viewFromWorld));
    const auto unproject = [&](glm::dvec3 point) {
      const glm::dvec4 inView = viewFromClip * glm::dvec4(point, 1);
      return inView / inView.w;
    };
    // Depth is measured in world units, as the camera's matrix may scale.
    const double depthScale = glm::length(worldFromView[2]);
    for (std::size_t i = 0; i < edges_.size(); ++i) {
      const glm::dvec2 corner(i % 2 == 0 ? -1 : 1, i < 2 ? -1 : 1);
      const glm::dvec4 first = unproject({corner, -0.5});
      const glm::dvec4 along = unproject({corner, 0.5}) - first;
      const glm::dvec4 step = along / -along.z;
      edges_[i] = {worldFromView * (first + step * first.z), worldFromView * step / depthScale};
    }
    const glm::dvec4 farthest = viewFromClip * glm::dvec4(0, 0, 1, 1);
    const glm::dvec4 nearest = viewFromClip * glm::dvec4(0, 0, -1, 1);
    farDepth_ =
        static_cast<float>(std::max(std::abs(farthest.z / farthest.w), std::abs(nearest.z / nearest.w)) * depthScale);
    orthographic_ = setting.clipFromView[2][3] == 0;
  }

  [[nodiscard]] float farDepth() const { return farDepth_; }
  [[nodiscard]] bool orthographic() const { return orthographic_; }

  /// Around the view from the eye to `depth`. Its radius depends on the lens alone.
  [[nodiscard]] Sphere upTo(float depth) const {
    glm::dvec3 nearMiddle(0);
    glm::dvec3 farMiddle(0);
    for (const Edge& edge : edges_) {
      nearMiddle += edge.start / 4.0;
      farMiddle += edge.at(depth) / 4.0;
    }
    const glm::dvec3 center = glm::mix(nearMiddle, farMiddle, 0.75);
    double radius = 0;
    for (const Edge& edge : edges_) {
      radius = std::max({radius, glm::distance(center, edge.start), glm::distance(center, edge.at(depth))});
    }
    return {center, static_cast<float>(radius)};
  }

  /// Around the part of the view that `box` spans in depth, in the space of the box.
  [[nodiscard]] Box across(const Box& box, const glm::mat4& boxFromWorld, glm::vec2 depths) const {
    Box spanned;
    for (const Edge& edge : edges_) {
      for (const float depth : {depths.x, depths.y}) spanned.add(boxFromWorld * glm::vec4(edge.at(depth), 1));
    }
    return {glm::max(spanned.min, box.min), glm::min(spanned.max, box.max)};
  }

 private:
  struct Edge {
    glm::dvec3 start;
    glm::dvec3 step;

    [[nodiscard]] glm::dvec3 at(double depth) const { return start + step * depth; }
  };

  std::array<Edge, 4> edges_{};
  float farDepth_ = 0;
  bool orthographic_ = false;
};

/// A square in the plane across a directional light.
struct Footprint {
  glm::vec2 center;
  float radius;
};

ShadowView cascadeOver(Footprint footprint, const glm::mat4& lightFromWorld, const Box& contentsInLight, int mapSide) {
  const auto side = static_cast<float>(mapSide);
  const float texelSize = roundUpInSteps(2 * footprint.radius / (side - 2 * kShadowBorder));
  const glm::vec2 center = glm::round(footprint.center / texelSize) * texelSize;
  const float radius = texelSize * side / 2;
  // Casters between the light and the footprint count too, and so does a little more, for `vertex` hooks.
  const float depth = roundUpInSteps(std::max(contentsInLight.size().z, radius));
  const float middle = std::round(contentsInLight.center().z / depth * 8) * depth / 8;
  return {.viewFromWorld = glm::translate(glm::mat4(1), -glm::vec3(center, middle + depth)) * lightFromWorld,
          .clipFromView = glm::orthoRH_NO(-radius, radius, -radius, radius, 0.0F, 2 * depth),
          .texelSize = texelSize};
}

/// Around the contents, and the shadow that they cast on the ground.
Box receiversOf(const ShadowSetting& setting, glm::vec3 direction) {
  Box receivers = setting.contents;
  const float descent = setting.ground ? -glm::dot(glm::vec3(*setting.ground), direction) : 0;
  for (int i = 0; i < 8 && descent > 0; ++i) {
    const glm::vec3 corner = glm::mix(setting.contents.min, setting.contents.max, glm::bvec3(i & 1, i & 2, i & 4));
    receivers.add(corner + direction * (glm::dot(*setting.ground, glm::vec4(corner, 1)) / std::max(descent, 1e-3F)));
  }
  return receivers;
}

bool reachesView(const ShadowSetting& setting, const Light& light, glm::vec3 position) {
  return !setting.contents.empty() && distanceToContents(setting.contents, position) < light.range &&
         std::ranges::none_of(
             frustumOf(setting.clipFromView * setting.viewFromWorld).planes,
             [&](const glm::vec4& plane) { return glm::dot(plane, glm::vec4(position, 1)) < -light.range; });
}

}  // namespace

void fitCascades(const ShadowSetting& setting, glm::vec3 direction, std::vector<ShadowView>& views) {
  const glm::mat4 lightFromWorld = lookingAlong(direction);
  const Box inLight = transformed(setting.contents, lightFromWorld);
  const Footprint everything{inLight.center(), 0.5F * std::max(inLight.size().x, inLight.size().y)};
  if (!(everything.radius > 0) || !std::isfinite(everything.radius)) return;
  const auto append = [&](Footprint footprint) {
    views.push_back(cascadeOver(footprint, lightFromWorld, inLight, setting.mapSide));
  };
  const auto footprintOf = [&](Sphere sphere) {
    return Footprint{lightFromWorld * glm::vec4(sphere.center, 1), sphere.radius};
  };
  const SeenVolume view(setting);

  // The planes of a lens may follow the scene, so the depths of the cascades come from its size, and not from them.
  float depth = roundUpInSteps(glm::length(setting.contents.size()));
  Footprint widest = everything;
  if (view.farDepth() < depth) {
    const float reach = std::exp2(std::ceil(std::log2(view.farDepth())));
    if (const Sphere seen = view.upTo(reach); seen.radius < everything.radius / 2) {
      depth = reach;
      widest = footprintOf(seen);
    }
  }
  if (setting.distance < depth) {
    depth = setting.distance;
    if (const Sphere seen = view.upTo(depth); seen.radius < widest.radius) widest = footprintOf(seen);
  }
  if (view.orthographic()) {
    // Everything is as large at any depth, so there is nothing for a second map to gain.
    const Box inView = transformed(receiversOf(setting, direction), setting.viewFromWorld);
    const float scale = 1 / glm::length(glm::vec3(glm::transpose(setting.viewFromWorld)[2]));
    const Box seen =
        view.across(inLight, lightFromWorld,
                    glm::clamp(-scale * glm::vec2(inView.max.z, inView.min.z), -setting.distance, setting.distance));
    const Footprint inSight{seen.center(), std::exp2(std::ceil(std::log2(std::max(seen.size().x, seen.size().y)))) / 2};
    append(inSight.radius > 0 && inSight.radius < everything.radius ? inSight : everything);
    return;
  }

  // Steps grow with the scene, so that the finest cascade of a landscape still ends some metres from the eye.
  constexpr float kFinestDepth = 8;
  const float step = std::max(3.0F, std::cbrt(depth / kFinestDepth));
  const float nearestContents = -transformed(setting.contents, setting.viewFromWorld).max.z;
  const std::size_t first = views.size();
  append(widest);
  float wider = widest.radius;
  for (int level = 1; level < setting.mostCascades; ++level) {
    const float end = depth / std::pow(step, static_cast<float>(level));
    const Sphere sphere = view.upTo(end);
    const bool holdsSomething =
        end > nearestContents && distanceToContents(setting.contents, sphere.center) < sphere.radius;
    if (!holdsSomething || sphere.radius >= 0.75F * setting.sharpness * wider) continue;
    append(footprintOf(sphere));
    if (setting.sharpness < 1) wider = sphere.radius;
  }
  std::ranges::reverse(std::span(views).subspan(first));
}

void fitSpot(const ShadowSetting& setting, const Light& light, glm::vec3 position, glm::vec3 direction,
             std::vector<ShadowView>& views) {
  if (!reachesView(setting, light, position)) return;
  const glm::mat4 viewFromWorld = glm::translate(lookingAlong(direction), -position);
  const Box inLight = transformed(setting.contents, viewFromWorld);
  const float farthest = std::min(-inLight.min.z, light.range);
  if (!(farthest > 0) || !std::isfinite(farthest)) return;
  const float zFar = roundUpInSteps(farthest * 1.25F);
  const float zNear = roundUpInSteps(std::clamp(-inLight.max.z / 4, zFar / 4096, zFar / 4));

  // One flat map cannot span a half sphere. The cone has all but faded at this angle.
  constexpr float kWidestCone = 1.4F;
  const auto side = static_cast<float>(setting.mapSide);
  const float slope = std::tan(std::clamp(light.outerCone, 1e-3F, kWidestCone)) * side / (side - 2 * kShadowBorder);
  views.push_back({.viewFromWorld = viewFromWorld,
                   .clipFromView = glm::perspectiveRH_NO(2 * std::atan(slope), 1.0F, zNear, zFar),
                   .texelSize = 2 * slope / side});
}

void fitCube(const ShadowSetting& setting, const Light& light, glm::vec3 position, std::vector<ShadowView>& views) {
  if (!reachesView(setting, light, position)) return;
  const glm::vec3 reach = glm::max(setting.contents.max - position, position - setting.contents.min);
  const float farthest = std::min(std::max({reach.x, reach.y, reach.z}), light.range);
  if (!(farthest > 0) || !std::isfinite(farthest)) return;
  const float zFar = roundUpInSteps(farthest * 1.25F);
  const float side = std::floor(static_cast<float>(setting.mapSide) / 2);
  const float slope = side / (side - 2 * kShadowBorder);
  // A nearer plane would leave depth coarser than a texel.
  const glm::mat4 clipFromView = glm::perspectiveRH_NO(2 * std::atan(slope), 1.0F, zFar / 16384, zFar);
  for (int face = 0; face < 6; ++face) {
    const int axis = face / 2;
    glm::mat4 turn(0);
    turn[(axis + 1) % 3].x = turn[(axis + 2) % 3].y = turn[3].w = 1;
    turn[axis].z = face % 2 == 0 ? -1 : 1;
    views.push_back({glm::translate(turn, -position), clipFromView, 2 * slope / side});
  }
}

}  // namespace vitrail
