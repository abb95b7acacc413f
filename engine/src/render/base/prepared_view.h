#pragma once

#include <vitrail/render/pass.h>

#include "visibility/draw_list.h"
#include "visibility/lights/light_list.h"

namespace vitrail {

/// What shaders are told of time.
struct FrameTime {
  float seconds = 0;
  float step = 0;                    ///< Since an effect's last frame.
  std::optional<int> effectFrame{};  ///< From 0, for an effect.
};

/// What the programs of a view are ready for.
enum class Generality {
  frame,  ///< Just what it has now.
  scene,  ///< Any exposure, emission and turn of the environment, and any of the scene's lights.
  any,    ///< Any lights too, and any of the core maps.
};

/// What is seen from one point, at which detail, and under which lights. The steps of a frame only read it.
struct PreparedView : View {
  /// Whether what is nearer has a smaller depth, under a depth range.
  [[nodiscard]] bool nearerIsLess(DepthRange range) const {
    return viewpoint.reversedDepth == (range.atNear > range.atFar);
  }
  [[nodiscard]] Compare nearerOrEqual(DepthRange range) const {
    return nearerIsLess(range) ? Compare::lessOrEqual : Compare::greaterOrEqual;
  }
  /// The depths of the near and the far plane, under a depth range.
  [[nodiscard]] glm::vec2 planeDepths(DepthRange range) const {
    return viewpoint.reversedDepth ? glm::vec2(range.atFar, range.atNear) : glm::vec2(range.atNear, range.atFar);
  }

  const SceneData& scene;
  const Pass& pass;
  Workers& workers;
  const DrawList& list;
  const LightList* lights;  ///< Null if nothing in view is lit.
  Rect viewport;            ///< The pass's, also in a view from a light.
  glm::ivec2 resolution;    ///< What shaders are told: that viewport's size, or that of an effect's buffer.
  FrameTime time{};
  std::optional<int> refinementPass{};  ///< Its number from 0, if it is one of those whose mean is shown.
  glm::bvec2 givenPlanes{true};         ///< Whether the lens has the near and the far plane, or else they were fitted.
  bool followsDepthPass = false;        ///< It tests for equality with the depth that the same surfaces left before.
  unsigned framebuffer = 0;             ///< The name of its destination's.
  float shareOfTarget = 1;              ///< The viewport's, along the side on which that is greater.
  Generality generality = Generality::frame;
};

}  // namespace vitrail
