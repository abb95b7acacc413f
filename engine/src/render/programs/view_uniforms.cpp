#include <algorithm>

#include "asset/environment/environment_state.h"
#include "render/lighting/albedo_table.h"
#include "render/programs/engine_uniforms.h"

namespace vitrail {
namespace {

/// What takes a point from clip space back to relative space; see shaders/mesh/vertex.glsl.
struct Unprojection {
  glm::mat4 relativeFromClip{0};  ///< Gives xyz.
  glm::vec3 relativeAtClipZero{0};
};

Unprojection unprojectionIn(const PreparedView& view) {
  // Three of the four clip coordinates fix a point. A perspective's z says little more than its w, and loses precision.
  const glm::dmat4 rows = glm::transpose(glm::dmat4(view.viewpoint.clipFromRelative));
  const int third = glm::dvec3(rows[3]) == glm::dvec3(0) ? 2 : 3;
  const glm::dmat3 inverse = glm::inverse(glm::transpose(glm::dmat3(rows[0], rows[1], rows[third])));
  Unprojection result{.relativeAtClipZero = inverse * -glm::dvec3(rows[0].w, rows[1].w, rows[third].w)};
  result.relativeFromClip[0] = {inverse[0], 0};
  result.relativeFromClip[1] = {inverse[1], 0};
  result.relativeFromClip[third] = {inverse[2], 0};
  return result;
}

/// See shaders/screen/rays.glsl. `part` is 0 for the starts, and 1 for the steps.
glm::mat3 raysIn(const PreparedView& view, int part) {
  const Viewpoint& from = view.viewpoint;
  const glm::dmat4 rows = glm::transpose(glm::dmat4(from.clipFromRelative));
  const glm::dvec3 axis = from.distanceAxis();
  const glm::dmat3 inverse = glm::inverse(glm::transpose(glm::dmat3(rows[0], rows[1], axis)));
  // A point is inverse * (ndc * w - offset, distance), where w grows evenly with distance.
  const double w = part == 0 ? rows[3].w : glm::dot(glm::dvec3(rows[3]), axis);
  const glm::dvec2 size = view.size;
  const glm::dvec3 corner = part == 0 ? glm::dvec3(-w - rows[0].w, -w - rows[1].w, 0) : glm::dvec3(-w, -w, 1);
  return inverse * glm::dmat3(2 * w / size.x, 0, 0, 0, 2 * w / size.y, 0, corner.x, corner.y, corner.z);
}

glm::vec4 depthRamp(const PreparedView& view) {
  const glm::dmat4 viewFromClip = glm::inverse(glm::dmat4(view.viewpoint.clipFromView));
  const glm::dvec4 ahead(view.viewpoint.ahead, 0);
  const auto distanceAt = [&](double ndc) {
    const glm::dvec4 point = viewFromClip * glm::dvec4(0, 0, view.viewpoint.reversedDepth ? -ndc : ndc, 1);
    return std::clamp(glm::dot(ahead, point) / std::abs(point.w), -1e30, 1e30);
  };
  const glm::dvec3 distanceFromRelative = ahead * glm::dmat4(view.viewpoint.viewFromWorld);
  return glm::dvec4(distanceFromRelative, -distanceAt(1)) / (distanceAt(-1) - distanceAt(1));
}

glm::vec3 windowDepthsIn(const PreparedView& view) {
  const auto [atNear, atFar] = view.pass.depth.range;
  const float farthest = view.nearerIsLess(view.pass.depth.range) ? 1 : 0;
  return {atNear, atFar, std::clamp(view.pass.clear.depth.value_or(farthest), 0.0F, 1.0F)};
}

glm::vec4 clipPlaneIn(const PreparedView& view, std::size_t index) {
  if (index >= view.pass.clipPlanes.size()) return {0, 0, 0, 1};
  const glm::dvec4 plane = view.pass.clipPlanes[index];
  return {glm::vec3(plane), glm::dot(plane, glm::dvec4(view.viewpoint.eye, 1))};
}

const Texture* albedoTexture() {
  static const Texture kTable(makeAlbedoTable(),
                              {.wrapU = Wrap::clamp, .wrapV = Wrap::clamp, .mipmaps = Mipmaps::none});
  return &kTable;
}

// clang-format off
constexpr auto kViewUniforms = std::to_array<EngineUniform>({
    {"vt_relativeFromClip", gl::Type::mat4, VT_OF_VIEW(unprojectionIn(view).relativeFromClip)},
    {"vt_relativeAtClipZero", gl::Type::vec3, VT_OF_VIEW(unprojectionIn(view).relativeAtClipZero)},
    {"vt_clipFromRelative", gl::Type::mat4, VT_OF_VIEW(view.viewpoint.clipFromRelative)},
    {"vt_relativeFromNdc", gl::Type::mat4, VT_OF_VIEW(glm::mat4(glm::inverse(glm::dmat4(view.viewpoint.clipFromRelative))))},
    {"vt_eye", gl::Type::vec3, VT_OF_VIEW(view.viewpoint.eye)},
    {"vt_towardsEye", gl::Type::vec4, VT_OF_VIEW(view.viewpoint.towardsEye)},
    {"vt_distanceAxis", gl::Type::vec3, VT_OF_VIEW(view.viewpoint.distanceAxis())},
    {"vt_rayStarts", gl::Type::mat3, VT_OF_VIEW(raysIn(view, 0))},
    {"vt_raySteps", gl::Type::mat3, VT_OF_VIEW(raysIn(view, 1))},
    {"vt_viewportCorner", gl::Type::vec2, VT_OF_VIEW(glm::vec2(output.state.viewport.x, output.state.viewport.y))},
    {"vt_depthRamp", gl::Type::vec4, VT_OF_VIEW(depthRamp(view))},
    {"vt_clipPlanes", gl::Type::vec4, VT_OF_VIEW(clipPlaneIn(view, i))},
    {"vt_environmentFromWorld", gl::Type::mat3, VT_OF_VIEW(glm::mat3_cast(glm::conjugate(view.scene.worldFromEnvironment)))},
    {"vt_exposure", gl::Type::floating, VT_OF_VIEW(output.encoding.exposure)},
    {"vt_sky", gl::Type::sampler2D, VT_OF_VIEW(&stateOf(view.scene.environment).sky())},
    {"vt_skyIntensity", gl::Type::floating, VT_OF_VIEW(view.scene.environmentIntensity)},
    {"vt_reflections", gl::Type::sampler2D, VT_OF_VIEW(&stateOf(view.scene.environment).reflections(view.workers))},
    {"vt_albedoTable", gl::Type::sampler2D, VT_OF_VIEW(albedoTexture())},
    {"vt_windowDepths", gl::Type::vec3, VT_OF_VIEW(windowDepthsIn(view))},
});
// clang-format on

}  // namespace

std::span<const EngineUniform> viewUniforms() { return kViewUniforms; }

}  // namespace vitrail
