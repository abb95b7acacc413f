#include "render/lighting/lighting.h"

#include <algorithm>

#include "asset/environment_state.h"
#include "geometry/checks.h"

namespace vitrail {
namespace {

int shadowMapSide(const Gpu& gpu) { return std::min(gpu.options.shadowMapSize, gpu.gl.largestTexture); }

}  // namespace

void Lighting::prepare(const View& view, bool shadows, ViewSetup& setup) {
  const SceneData& scene = *setup.inputs.scene;
  gatherLights(scene, view);
  shadowViews_.clear();
  if (shadows) fitShadows(scene, view);

  const EnvironmentState& environment = stateOf(scene.environment);
  for (std::size_t i = 0; i < block_.harmonics.size(); ++i)
    block_.harmonics[i] = {environment.diffuse[i] * scene.environmentIntensity, 0};
  block_.environment.x = scene.environmentIntensity;
  block_.counts.x = static_cast<int>(lights_.size());
  gpu_.gl.BindBufferBase(GL_UNIFORM_BUFFER, 0, buffer_.name());
  gpu_.gl.BufferData(GL_UNIFORM_BUFFER, sizeof block_, &block_, GL_STREAM_DRAW);
  if (!shadowViews_.empty()) drawShadows(view, setup);

  Variant& variant = setup.features.lighting;
  variant.lights = static_cast<std::uint8_t>(std::min<std::size_t>(lights_.size(), Variant::kMostFixedLights + 1));
  variant.set(Feature::uniformEnvironment, environment.uniformLight.has_value());
  variant.set(Feature::shadows, !shadowViews_.empty());
  setup.features.onlyDistantLight = shadowViews_.empty() && std::ranges::all_of(lights_, [](const PlacedLight& placed) {
                                      return placed.light->type == LightType::directional;
                                    });
  setup.inputs.shadowMaps = maps_.name();
}

void Lighting::prepareUnlit() {
  gpu_.gl.BindBufferBase(GL_UNIFORM_BUFFER, 0, buffer_.name());
  GLint size = 0;
  gpu_.gl.GetBufferParameteriv(GL_UNIFORM_BUFFER, GL_BUFFER_SIZE, &size);
  if (size == 0) gpu_.gl.BufferData(GL_UNIFORM_BUFFER, sizeof block_, &block_, GL_STREAM_DRAW);
}

void Lighting::gatherLights(const SceneData& scene, const View& view) {
  lights_.clear();
  for (const auto& [slot, light] : scene.lights) {
    const Row row = scene.hierarchy.rowOf(slot);
    const Placement& placement = scene.placements[row];
    if (!placement.shown || (scene.looks[row].layers & view.layers) == 0 || !isFinite(placement.worldFromNode))
      continue;
    lights_.push_back({&light, placement.worldFromNode[3], unitOr(-placement.worldFromNode[2], {0, 0, -1})});
  }
  const glm::vec3 eye = view.viewpoint.eye;
  if (lights_.size() > kMostLights) {
    if (!std::exchange(warnedOfLights_, true))
      gpu_.warn("the scene has more than 64 lights; those that are weakest at the eye are left out");
    std::ranges::sort(lights_, std::greater(), [&](const PlacedLight& placed) {
      const float distance = placed.light->type == LightType::directional ? 0 : glm::distance(placed.position, eye);
      return placed.light->intensity / std::max(distance * distance, 1e-12F);
    });
    lights_.resize(kMostLights);
  }
  for (std::size_t i = 0; i < lights_.size(); ++i) {
    const auto& [light, position, direction] = lights_[i];
    const bool distant = light->type == LightType::directional;
    const float coneScale = 1 / std::max(std::cos(light->innerCone) - std::cos(light->outerCone), 1e-3F);
    block_.lights[i] = {distant ? glm::vec4(-direction, 0) : glm::vec4(position - eye, 1),
                        {direction, distant ? 0 : 1 / (light->range * light->range)},
                        light->color.linear() * light->intensity,
                        light->type == LightType::spot
                            ? glm::vec4(coneScale, -std::cos(light->outerCone) * coneScale, 0, 0)
                            : glm::vec4(0, 1, 0, 0)};
  }
}

void Lighting::fitShadows(const SceneData& scene, const View& view) {
  ShadowSetting setting{view.viewpoint.viewFromWorld, view.viewpoint.clipFromView, scene.index.bounds(),
                        shadowMapSide(gpu_)};
  for (std::size_t i = 0; i < lights_.size() && shadowViews_.size() < kMostShadowMaps; ++i) {
    const auto& [light, position, direction] = lights_[i];
    if (!light->castsShadows || light->intensity == 0) continue;
    const std::size_t first = shadowViews_.size();
    setting.mostCascades = std::min(kMostCascades, static_cast<int>(kMostShadowMaps - first));
    if (light->type == LightType::directional) fitCascades(setting, direction, shadowViews_);
    if (light->type == LightType::spot) fitSpot(setting, *light, position, direction, shadowViews_);
    block_.lights[i].cone.z = static_cast<float>(first);
    block_.lights[i].cone.w = static_cast<float>(shadowViews_.size() - first);
  }
  glm::dmat4 worldFromRelative(1);
  worldFromRelative[3] = {view.viewpoint.eye, 1};
  for (std::size_t i = 0; i < shadowViews_.size(); ++i) {
    block_.shadowFromRelative[i] =
        glm::dmat4(shadowViews_[i].clipFromView) * glm::dmat4(shadowViews_[i].viewFromWorld) * worldFromRelative;
    block_.shadowTexels[i].x = shadowViews_[i].texelSize;
  }
}

void Lighting::allocateMaps() {
  const gl::Device& gl = gpu_.gl;
  const int side = shadowMapSide(gpu_);
  mapCapacity_ = shadowViews_.size();
  if (!maps_) maps_ = gl::Texture(gl);
  gpu_.state.editTexture(GL_TEXTURE_2D_ARRAY, maps_.name());
  gl.TexImage3D(GL_TEXTURE_2D_ARRAY, 0, GL_DEPTH_COMPONENT24, side, side, static_cast<GLsizei>(mapCapacity_), 0,
                GL_DEPTH_COMPONENT, GL_UNSIGNED_INT, nullptr);
  gl.TexParameteri(GL_TEXTURE_2D_ARRAY, GL_TEXTURE_MIN_FILTER, GL_LINEAR);
  gl.TexParameteri(GL_TEXTURE_2D_ARRAY, GL_TEXTURE_WRAP_S, GL_CLAMP_TO_EDGE);
  gl.TexParameteri(GL_TEXTURE_2D_ARRAY, GL_TEXTURE_WRAP_T, GL_CLAMP_TO_EDGE);
  gl.TexParameteri(GL_TEXTURE_2D_ARRAY, GL_TEXTURE_COMPARE_MODE, GL_COMPARE_REF_TO_TEXTURE);
}

void Lighting::drawShadows(const View& view, const ViewSetup& setup) {
  const gl::Device& gl = gpu_.gl;
  if (shadowViews_.size() > mapCapacity_) allocateMaps();
  gpu_.state.bindFramebuffer(framebuffer_.name());
  gl.DrawBuffer(GL_NONE);
  gl.ReadBuffer(GL_NONE);
  const int side = shadowMapSide(gpu_);
  for (std::size_t i = 0; i < shadowViews_.size(); ++i) {
    const View fromLight{.viewpoint = {shadowViews_[i].viewFromWorld, shadowViews_[i].clipFromView},
                         .size = glm::ivec2(side),
                         .layers = view.layers,
                         .shader = view.shader,
                         .frontsCover = !setup.features.clipPlanes,
                         .backsCover = true,
                         .shadowCasters = true,
                         .optimizations = view.optimizations};
    Stats ofMap;
    casters_.build(*setup.inputs.scene, fromLight, gpu_.workers, ofMap);
    for (const auto time : {&Stats::cullMs, &Stats::occlusionMs, &Stats::sortMs}) gpu_.stats.*time += ofMap.*time;
    gpu_.stats.shadowCasters += casters_.items().size();
    ViewSetup casting{.inputs = setup.inputs,
                      .features = {.lighting = {}, .clipPlanes = setup.features.clipPlanes, .depthOnly = true},
                      .state = {.viewport = {0, 0, side, side},
                                .depthCompare = GL_LESS,
                                .writeDepth = true,
                                .clipPlanes = setup.state.clipPlanes},
                      .shader = setup.shader};
    casting.inputs.lookFrom(fromLight.viewpoint);
    gl.FramebufferTextureLayer(GL_FRAMEBUFFER, GL_DEPTH_ATTACHMENT, maps_.name(), 0, static_cast<GLint>(i));
    clearBuffers(gpu_, {.color = std::nullopt, .stencil = std::nullopt}, ColorSpace::linear);
    drawer_.drawList(casters_, casting);
  }
  gpu_.stats.shadowMaps = shadowViews_.size();
}

}  // namespace vitrail
