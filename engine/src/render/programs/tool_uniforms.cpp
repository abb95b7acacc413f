// The values behind other tools' names, where Vitrail has no name of its own for them.

#include <chrono>

#include "geometry/checks.h"
#include "render/programs/engine_uniforms.h"

namespace vitrail {
namespace {

glm::vec2 viewportSizeIn(const PreparedView& view) { return {view.viewport.width, view.viewport.height}; }

/// As a colour picker gives it, since a raw shader's output is not encoded.
glm::vec4 shownBaseColorOf(const PreparedView& view, const DrawItem* item) {
  const glm::vec4 linear = baseColorOf(view, item);
  const Color color = Color::fromLinear(linear, linear.a);
  return {color.r, color.g, color.b, color.a};
}

int frameIn(const PreparedView& view) {
  return view.time.effectFrame.value_or(static_cast<int>(std::clamp(std::round(60 * view.time.seconds), 0.0F, 1e9F)));
}

/// Year, month from 0, day from 1, and seconds since midnight, in UTC.
glm::vec4 today() {
  const auto now = std::chrono::system_clock::now();
  const auto midnight = std::chrono::floor<std::chrono::days>(now);
  const std::chrono::year_month_day date(midnight);
  return {static_cast<int>(date.year()), static_cast<unsigned>(date.month()) - 1, static_cast<unsigned>(date.day()),
          std::chrono::duration<float>(now - midnight).count()};
}

float planeDistanceIn(const PreparedView& view, float ndc) {
  const glm::vec4 point = glm::inverse(view.viewpoint.clipFromView) * glm::vec4(0, 0, ndc, 1);
  return std::clamp(-point.z / point.w, -1e30F, 1e30F);
}

struct MainLight {
  glm::vec3 position;
  glm::vec3 color;
};

/// The scene's first light, or else a white one at the eye. A directional one lies far off on its side.
MainLight mainLightIn(const PreparedView& view) {
  const SceneData& scene = view.scene;
  for (const auto& [slot, light] : scene.lights) {
    const Placement& placement = scene.placements[scene.hierarchy.rowOf(slot)];
    if (!placement.shown) continue;
    const Box contents = scene.index.bounds();
    const glm::vec3 far =
        contents.center() + unitOr(placement.worldFromNode[2], {0, 0, 1}) * (10 * glm::length(contents.size()));
    return {light.type == LightType::directional && !contents.empty() ? far : placement.worldFromNode[3],
            {light.color.r, light.color.g, light.color.b}};
  }
  return {view.viewpoint.eye, glm::vec3(1)};
}

// clang-format off
constexpr auto kToolUniforms = std::to_array<EngineUniform>({
    {"vt_one", gl::Type::floating, VT_OF_VIEW(1.0F)},
    {"vt_sampleRate", gl::Type::floating, VT_OF_VIEW(44100.0F)},
    {"vt_silence", gl::Type::sampler1D},
    {"vt_nothing", gl::Type::sampler2D},
    {"vt_frame", gl::Type::integer, VT_OF_VIEW(frameIn(view)), true},
    {"vt_frame", gl::Type::floating, VT_OF_VIEW(static_cast<float>(frameIn(view))), true},
    {"vt_effectFrame", gl::Type::integer, VT_OF_VIEW(view.time.effectFrame.value_or(0)), true},
    {"vt_timeStep", gl::Type::floating, VT_OF_VIEW(view.time.step), true},
    {"vt_frameRate", gl::Type::floating, VT_OF_VIEW(view.time.step > 0 ? 1 / view.time.step : 60.0F), true},
    {"vt_date", gl::Type::vec4, VT_OF_VIEW(today()), true},
    {"vt_calendarDate", gl::Type::vec4, VT_OF_VIEW(today() + glm::vec4(0, 1, 0, 0)), true},
    {"vt_resolution", gl::Type::vec2, VT_OF_VIEW(glm::vec2(view.resolution))},
    {"vt_resolution", gl::Type::vec3, VT_OF_VIEW(glm::vec3(view.resolution, 1))},
    {"vt_mouse", gl::Type::vec4, VT_OF_VIEW(view.pass.mouse)},
    {"vt_cursor", gl::Type::vec2, VT_OF_VIEW(view.pass.hover.value_or(view.pass.mouse))},
    {"vt_cursorShare", gl::Type::vec2, VT_OF_VIEW(view.pass.hover.value_or(viewportSizeIn(view) / 2.0F) / viewportSizeIn(view))},
    {"vt_pixelSize", gl::Type::vec2, VT_OF_VIEW(1.0F / glm::vec2(view.resolution))},
    {"vt_surfaceSize", gl::Type::vec2, VT_OF_VIEW(glm::vec2(view.resolution) / glm::vec2(view.resolution).y)},
    {"vt_worldFromView", gl::Type::mat4, VT_OF_VIEW(glm::inverse(view.viewpoint.viewFromWorld))},
    {"vt_viewFromClip", gl::Type::mat4, VT_OF_VIEW(glm::inverse(view.viewpoint.clipFromView))},
    {"vt_isOrthographic", gl::Type::boolean, VT_OF_VIEW(view.viewpoint.isParallel() ? 1 : 0)},
    {"vt_eyeDistance", gl::Type::floating, VT_OF_VIEW(glm::distance(view.viewpoint.eye, view.scene.index.bounds().center()))},
    {"vt_nearPlane", gl::Type::floating, VT_OF_VIEW(planeDistanceIn(view, -1))},
    {"vt_farPlane", gl::Type::floating, VT_OF_VIEW(planeDistanceIn(view, 1))},
    {"vt_lightPosition", gl::Type::vec3, VT_OF_VIEW(mainLightIn(view).position)},
    {"vt_lightColor", gl::Type::vec3, VT_OF_VIEW(mainLightIn(view).color)},
    {"vt_shownBaseMap", gl::Type::sampler2D, VT_OF_MATERIAL(Undecoded{&material.baseColorMap.texture})},
    {"vt_shownBaseColor", gl::Type::vec4, VT_OF_OBJECT(shownBaseColorOf(view, item))},
    {"vt_shownBaseColor", gl::Type::vec3, VT_OF_OBJECT(glm::vec3(shownBaseColorOf(view, item)))},
    {"vt_worldNormalMatrix", gl::Type::mat3, VT_OF_OBJECT(normalMatrixOf(worldFromModelOf(view, item)))},
    {"vt_worldNormalMatrix", gl::Type::mat4, VT_OF_OBJECT(glm::mat4(normalMatrixOf(worldFromModelOf(view, item))))},
});
// clang-format on

}  // namespace

std::span<const EngineUniform> toolUniforms() { return kToolUniforms; }

}  // namespace vitrail
