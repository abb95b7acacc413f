#pragma once

#include <vitrail/scene/scene.h>
#include <vitrail/visibility/options.h>

#include <glm/vec2.hpp>

#include "asset/shader_state.h"

namespace vitrail {

/// A camera's matrices. "Relative" space is world space moved to have the eye at its origin, so that floats keep their
/// precision near the eye however far it is from the world's origin.
struct Viewpoint {
  /// Throws unless both are finite and the view is invertible.
  Viewpoint(const glm::mat4& view, const glm::mat4& projection);

  glm::mat4 viewFromWorld;
  glm::mat4 clipFromView;
  glm::vec3 eye{0};
  glm::mat4 clipFromRelative{1};
  glm::dmat4 clipFromWorld{1};
  bool mirrored = false;
};

/// What a pass says about which objects to draw, and in what order.
struct View {
  Viewpoint viewpoint;
  glm::ivec2 size{1};  ///< Of the viewport, in pixels.
  Layers layers = kAllLayers;
  SortOrder sort = SortOrder::automatic;
  const ShaderState* shader = nullptr;  ///< The pass's own.
  /// Each pixel ends up with the nearest opaque surface, whatever the order of drawing.
  bool nearestWins = true;
  /// Fronts are drawn, unclipped and at their own depth.
  bool frontsCover = true;
  bool backsCover = false;
  bool shadowCasters = false;  ///< Leaves out what casts no shadow.
  Optimizations optimizations{};
};

/// The program that draws a material in a pass.
struct ShaderChoice {
  const ShaderState* shader;  ///< Whose text and uniforms it has.
  Shading shading;
  bool mayShade;  ///< Whether a `shade` hook takes part.
};

/// A built-in shader on a pass replaces the lighting, and leaves a material's hooks to shape the surface.
[[nodiscard]] inline ShaderChoice chooseShader(const MaterialOptions& material, const ShaderState* ofPass) {
  const ShaderState& own = stateOf(orDefault(material.shader));
  if (!ofPass) return {&own, own.shading, true};
  if (ofPass->kind == ShaderKind::builtIn && own.kind == ShaderKind::hooks) return {&own, ofPass->shading, false};
  return {ofPass, ofPass->shading, true};
}

}  // namespace vitrail
