#include "render/lighting/light_block.h"

#include <algorithm>
#include <bit>

#include "asset/environment/environment_state.h"
#include "core/stopwatch.h"
#include "shader/variant.h"

namespace vitrail {
namespace {

std::array<glm::vec4, 4> texelsOf(const PlacedLight& placed, glm::vec3 eye, glm::vec2 maps) {
  const Light& light = *placed.light;
  const float coneScale = 1 / std::max(std::cos(light.innerCone) - std::cos(light.outerCone), 1e-3F);
  const glm::vec2 cone =
      light.type == LightType::spot ? glm::vec2(coneScale, -std::cos(light.outerCone) * coneScale) : glm::vec2(0, 1);
  return {light.type == LightType::directional ? glm::vec4(-placed.direction, -1)
                                               : glm::vec4(placed.position - eye, 1 / (light.range * light.range)),
          {glm::vec3(light.color.linear()) * light.intensity, cone.x},
          {placed.direction, cone.y},
          {maps, 1 / light.shadowDistance, 0}};
}

}  // namespace

void LightBlock::bind() {
  if (!buffer_) buffer_ = gl::Buffer(gpu_.device, sizeof contents_, Usage::stream);
  buffer_.bindToUniformBlocks();
}

ShaderInputs LightBlock::upload(const PreparedView& view, const ShadowPlan& shadows) {
  if (!view.lights) return {};
  fillEnvironment(view, shadows);
  fillLights(view, shadows);
  uploadTables(view);
  buffer_.replace(std::as_bytes(std::span(&contents_, 1)));
  return {{"vt_lamps", lamps_.texture.ref()}, {"vt_lightGrid", cells_.texture.ref()}};
}

void LightBlock::fillEnvironment(const PreparedView& view, const ShadowPlan& shadows) {
  const float intensity = view.scene.environmentIntensity;
  for (std::size_t i = 0; i < contents_.harmonics.size(); ++i)
    contents_.harmonics[i] = {stateOf(view.scene.environment).diffuse[i] * intensity, 0};
  contents_.environment.x = intensity;
  for (std::size_t i = 0; i < shadows.sky().size(); ++i) {
    const auto& [sample, maps] = shadows.sky()[i];
    contents_.skyDirections[i] = {sample.direction, 0};
    contents_.skyLight[i] =
        glm::vec4(sample.light * intensity, 1) * (sample.solidAngle / std::numbers::pi_v<float> / float{kSkySamples});
    contents_.shadows[kFirstSkyRecord + i] = recordOf(LightType::directional, maps, view.viewpoint.eye);
  }
}

void LightBlock::fillLights(const PreparedView& view, const ShadowPlan& shadows) {
  const glm::vec3 eye = view.viewpoint.eye;
  const std::span<const PlacedLight> lights = view.lights->lights();
  const bool numbered = view.lights->numbered();
  const std::size_t suns = view.lights->sunCount();
  contents_.counts = {numbered ? lights.size() : suns, numbered ? 0 : 1, suns, 0};
  // A program may have more suns compiled in than there are.
  for (std::size_t i = suns; i < LightList::kMostFixed; ++i) {
    contents_.lights[i] = {glm::vec4(0, 0, 1, -1)};
    contents_.shadows[i] = recordOf(LightType::directional, {}, eye);
  }
  lampTexels_.clear();
  binned_.clear();
  std::size_t nextLampRecord = kFirstLampRecord;
  for (std::uint32_t i = 0; i < lights.size(); ++i) {
    const PlacedLight& placed = lights[i];
    const std::span<const ShadowMap> maps = shadows.mapsOf(i);
    const std::size_t record = placed.place.value_or(nextLampRecord);
    if (placed.place || !maps.empty()) contents_.shadows[record] = recordOf(placed.light->type, maps, eye);
    const LightTexels texels = texelsOf(
        placed, eye, {record * std::tuple_size_v<ShadowRecord>, maps.empty() ? 0 : kindOf(placed.light->type)});
    lampTexels_.insert(lampTexels_.end(), texels.begin(), texels.end());
    if (placed.place) contents_.lights[*placed.place] = texels;
    if (!placed.isSun) {
      nextLampRecord += maps.empty() ? 0U : 1U;
      const Sphere reach = placed.reach();
      if (placed.light->intensity > 0)
        binned_.push_back({{reach.center - eye, reach.radius}, i, maps.empty() ? 0U : 1U});
    }
  }
}

template <class Texel>
void LightBlock::Table<Texel>::write(gl::Device& device, std::span<const Texel> wanted) {
  constexpr std::size_t kWidth = 1024;
  if (texture && texels.size() >= wanted.size() && std::equal(wanted.begin(), wanted.end(), texels.begin())) return;
  if (!texture) texture = gl::Texture(device);
  texels.assign(wanted.begin(), wanted.end());
  // llvmpipe compiles a program again when a side of a texture stops being a power of two.
  texels.resize(std::bit_ceil(texels.size()));
  texture.writeTable(texels, static_cast<int>(std::min(texels.size(), kWidth)));
}

void LightBlock::uploadTables(const PreparedView& view) {
  Stopwatch watch;
  grid_.build(view, binned_, view.optimizations.lightBinning && !view.lights->few());
  gpu_.stats.cullMs += watch.lap();
  contents_.cellFromRelative = grid_.cellFromRelative();
  contents_.gridSize = {grid_.size(), grid_.slicesPerOctave()};
  if (lampTexels_.empty()) lampTexels_.emplace_back(0);
  lamps_.write(gpu_.device, lampTexels_);
  cells_.write(gpu_.device, grid_.table());
}

}  // namespace vitrail
