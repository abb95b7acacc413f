#pragma once

#include <vitrail/scene/scene.h>
#include <vitrail/visibility/options.h>

#include <glm/vec2.hpp>
#include <span>

#include "asset/shader_state.h"
#include "geometry/sample_pattern.h"
#include "scene/tables/spatial_index.h"
#include "visibility/tuning.h"

namespace vitrail {

/// A camera's matrices. "Relative" space is world space moved to have the eye at its origin, so that floats keep their
/// precision near the eye however far it is from the world's origin.
struct Viewpoint {
  /// Throws unless both are finite and invertible, and the view is affine. `keepsGreater` says that the depth test
  /// favours a greater z in NDC, which alone tells reversed depth from a parallel view along +Z.
  Viewpoint(const glm::mat4& view, const glm::mat4& projection, bool keepsGreater = false);

  [[nodiscard]] bool isParallel() const { return towardsEye.w == 0; }
  /// Of a point in world space: from 0 at the near plane to 1 at the far one, even if depth is reversed.
  [[nodiscard]] float depthOf(glm::vec3 point) const {
    const glm::vec4 clip = clipFromRelative * glm::vec4(point - eye, 1);
    return clip.w > 0 ? 0.5F + (reversedDepth ? -0.5F : 0.5F) * clip.z / clip.w : 0;
  }

  /// Its product with a point in relative space is the point's distance along the view.
  [[nodiscard]] glm::vec3 distanceAxis() const { return glm::normalize(ahead * glm::mat3(viewFromWorld)); }

  glm::mat4 viewFromWorld;
  glm::mat4 clipFromView;
  glm::vec3 eye{0};
  glm::mat4 clipFromRelative{1};
  glm::dmat4 clipFromWorld{1};
  glm::vec4 towardsEye{0};  ///< The centre of projection in relative space: a unit direction for a parallel view.
  glm::vec3 ahead{0};       ///< The unit vector in view space along which things get farther; usually -Z.
  bool mirrored = false;
  bool reversedDepth = false;  ///< Nearer things have a greater z in NDC.
};

/// Which sides of triangles are drawn. A double-sided material turns `front` into `both`.
enum class Faces { front, back, both };

/// Which objects, by whether they have changed lately or may change by themselves.
enum class Mobility { any, still, moving };

/// What a pass says about which objects to draw, and in what order.
struct View {
  /// A length of 1 at a clip-space w of 1 spans up to this many pixels.
  [[nodiscard]] float pixelsPerUnit() const {
    const glm::mat4 rows = glm::transpose(viewpoint.clipFromRelative);
    return 0.5F * std::max(glm::length(glm::vec3(rows[0])) * static_cast<float>(size.x),
                           glm::length(glm::vec3(rows[1])) * static_cast<float>(size.y));
  }

  Viewpoint viewpoint;
  glm::ivec2 size{1};  ///< Of the viewport, in pixels.
  SamplePattern samples{};
  int subpixelBits = 8;
  Layers layers = kAllLayers;
  SortOrder sort = SortOrder::automatic;
  const ShaderState* shader = nullptr;  ///< The pass's own.
  Faces faces = Faces::front;
  bool frontIsClockwise = false;
  /// Each pixel ends up with the nearest opaque surface, whatever the order of drawing.
  bool orderIndependent = true;
  bool drawsWholeTriangles = true;  ///< Unclipped, and at their own depth.
  bool shadowCasters = false;       ///< Leaves out what casts no shadow.
  Mobility mobility = Mobility::any;
  Optimizations optimizations{};
  Tuning tuning = kGpuTuning;
  std::uint64_t epoch = 1;  ///< See `MeshPreparer`.
  float widestStroke = 0;   ///< In pixels. Lines and points beside the view may reach into it by half of that.
  std::span<const Row> chosenRows{};  ///< If there are any, it has just these, which have meshes and are in order.
  bool surfaceData = false;           ///< It is for `PixelData`, which a raw shader cannot write.
};

/// The program that draws a material in a pass.
struct ShaderChoice {
  const ShaderState* shader;  ///< Whose text and uniforms it has.
  Shading shading;
  bool mayShade;  ///< Whether a `shade` hook takes part.

  [[nodiscard]] bool isLit() const {
    return shader->kind == ShaderKind::hooks || shading == Shading::pbr || shading == Shading::lambert;
  }
};

/// A built-in shader on a pass replaces the lighting, and leaves a material's hooks to shape the surface.
[[nodiscard]] inline ShaderChoice chooseShader(const MaterialOptions& material, const View& view) {
  const ShaderState* ofPass = view.shader;
  const ShaderState& own = stateOf(orDefault(material.shader));
  if (view.surfaceData && (ofPass ? ofPass : &own)->kind == ShaderKind::raw)
    return {&stateOf(orDefault({})), Shading::pbr, false};
  if (!ofPass) return {&own, own.shading, true};
  if (ofPass->kind == ShaderKind::builtIn && own.kind == ShaderKind::hooks) return {&own, ofPass->shading, false};
  return {ofPass, ofPass->shading, true};
}

/// Whether a shader has a say in which samples a material's surface covers, or at which depth.
[[nodiscard]] inline bool decidesCoverage(const ShaderState& shader, const MaterialOptions& material) {
  const bool alphaCounts = material.alphaMode != AlphaMode::opaque;
  return shader.may(kMovesVertices | kDiscards | kWritesDepth) || (alphaCounts && shader.may(kChangesAlpha));
}

/// The same choice where only coverage and depth count. Hooks that have no say in those are left out.
[[nodiscard]] inline ShaderChoice forDepthAlone(const ShaderChoice& choice, const MaterialOptions& material) {
  return decidesCoverage(*choice.shader, material) ? choice
                                                   : ShaderChoice{&stateOf(orDefault({})), choice.shading, false};
}

}  // namespace vitrail
