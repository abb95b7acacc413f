#include "asset/material_features.h"

#include <algorithm>
#include <cmath>
#include <glm/common.hpp>
#include <glm/exponential.hpp>

#include "core/internal.h"

namespace vitrail {
namespace {

glm::vec3 linearRgb(const Color& color) { return color.linear(); }

glm::vec3 absorptionOf(const Transmission& volume) {
  return -glm::log(glm::clamp(linearRgb(volume.attenuationColor), 1e-8F, 1.0F)) /
         std::max(volume.attenuationDistance, 1e-8F);
}

const SpecularGlossiness& glossinessOf(const MaterialOptions& material) {
  static const SpecularGlossiness kNone;
  return material.specularGlossiness ? *material.specularGlossiness : kNone;
}

template <auto Member>
bool hasDefault(const MaterialOptions& material) {
  static const MaterialOptions kDefault;
  return material.*Member == kDefault.*Member;
}

// Each turns an expression of the material `m` into a function.
#define VT_WHEN(...) []([[maybe_unused]] const MaterialOptions& m) -> bool { return __VA_ARGS__; }
#define VT_NUMBERS(...) [](const MaterialOptions& m) { return glm::vec4(__VA_ARGS__); }
#define VT_MAP(...) [](const MaterialOptions& m) -> const TextureMap& { return __VA_ARGS__; }

// clang-format off
std::vector<MaterialFeature> makeFeatures() {
  return {
      {"", VT_WHEN(false), VT_WHEN(true),
       {{"vec3", "vt_emissive", VT_NUMBERS(linearRgb(m.emissive) * m.emissiveStrength, m.emissiveStrength)},
        {"float", "vt_normalScale", VT_NUMBERS(m.normalMap.texture ? m.normalScale : 0)},
        {"float", "vt_occlusionStrength", VT_NUMBERS(m.occlusionStrength)}},
       {{"BASE_COLOR", 0, VT_MAP(m.baseColorMap), true},
        {"EMISSIVE", 10, VT_MAP(m.emissiveMap), true},
        {"NORMAL", 20, VT_MAP(m.normalMap), true},
        {"METALLIC_ROUGHNESS", 30, VT_MAP(m.metallicRoughnessMap), true},
        {"OCCLUSION", 50, VT_MAP(m.occlusionMap), true}}},

      // glTF takes an index of 0 for an infinite one.
      {"IOR", hasDefault<&MaterialOptions::ior>, VT_WHEN(m.ior != 1.5F),
       {{"float", "vt_ior", VT_NUMBERS(m.ior == 0 ? 1e4F : m.ior)}}},

      {"SPECULAR", hasDefault<&MaterialOptions::specular>, VT_WHEN(m.specular != Specular()),
       {{"vec4", "vt_specular", VT_NUMBERS(linearRgb(m.specular.color), m.specular.strength)}},
       {{"SPECULAR_COLOR", 90, VT_MAP(m.specular.colorMap)}, {"SPECULAR", 100, VT_MAP(m.specular.strengthMap)}}},

      {"SPECULAR_GLOSSINESS", hasDefault<&MaterialOptions::specularGlossiness>, VT_WHEN(m.specularGlossiness.has_value()),
       {{"vec4", "vt_specularGlossiness", VT_NUMBERS(linearRgb(glossinessOf(m).specular), glossinessOf(m).glossiness)}},
       {{"SPECULAR_GLOSSINESS", 40, VT_MAP(glossinessOf(m).map)}}},

      {"CLEARCOAT", hasDefault<&MaterialOptions::clearcoat>, VT_WHEN(m.clearcoat.strength > 0),
       {{"vec3", "vt_clearcoat", VT_NUMBERS(m.clearcoat.strength, m.clearcoat.roughness, m.clearcoat.normalScale, 0)}},
       {{"CLEARCOAT", 70, VT_MAP(m.clearcoat.strengthMap)},
        {"CLEARCOAT_NORMAL", 140, VT_MAP(m.clearcoat.normalMap)},
        {"CLEARCOAT_ROUGHNESS", 150, VT_MAP(m.clearcoat.roughnessMap)}}},

      {"SHEEN", hasDefault<&MaterialOptions::sheen>, VT_WHEN(m.sheen.color != Color{0, 0, 0}),
       {{"vec4", "vt_sheen", VT_NUMBERS(linearRgb(m.sheen.color), m.sheen.roughness)}},
       {{"SHEEN_COLOR", 80, VT_MAP(m.sheen.colorMap)}, {"SHEEN_ROUGHNESS", 160, VT_MAP(m.sheen.roughnessMap)}}},

      {"TRANSMISSION", hasDefault<&MaterialOptions::transmission>, VT_WHEN(m.transmission.strength > 0),
       {{"vec2", "vt_transmission", VT_NUMBERS(m.transmission.strength, m.transmission.thickness, 0, 0)},
        {"vec3", "vt_absorption", VT_NUMBERS(absorptionOf(m.transmission), 0)},
        {"vec4", "", VT_NUMBERS(linearRgb(m.transmission.attenuationColor), m.transmission.attenuationDistance)}},
       {{"TRANSMISSION", 60, VT_MAP(m.transmission.strengthMap)}, {"THICKNESS", 130, VT_MAP(m.transmission.thicknessMap)}},
       true},

      {"IRIDESCENCE", hasDefault<&MaterialOptions::iridescence>, VT_WHEN(m.iridescence.strength > 0),
       {{"vec4", "vt_iridescence",
         VT_NUMBERS(m.iridescence.strength, m.iridescence.ior, m.iridescence.minThickness, m.iridescence.maxThickness)}},
       {{"IRIDESCENCE", 120, VT_MAP(m.iridescence.strengthMap)},
        {"IRIDESCENCE_THICKNESS", 170, VT_MAP(m.iridescence.thicknessMap)}}},

      {"ANISOTROPY", hasDefault<&MaterialOptions::anisotropy>, VT_WHEN(m.anisotropy.strength > 0),
       {{"vec3", "vt_anisotropy",
         VT_NUMBERS(std::cos(m.anisotropy.rotation), std::sin(m.anisotropy.rotation), m.anisotropy.strength, 0)}},
       {{"ANISOTROPY", 110, VT_MAP(m.anisotropy.map)}}},
  };
}
// clang-format on

#undef VT_WHEN
#undef VT_NUMBERS
#undef VT_MAP

template <class Part>
std::vector<Part> ofAllFeatures(std::vector<Part> MaterialFeature::* parts) {
  std::vector<Part> all;
  for (const MaterialFeature& feature : materialFeatures())
    all.insert(all.end(), (feature.*parts).begin(), (feature.*parts).end());
  return all;
}

}  // namespace

std::span<const MaterialFeature> materialFeatures() {
  static const std::vector<MaterialFeature> kFeatures = makeFeatures();
  return kFeatures;
}

std::span<const MaterialMap> materialMaps() {
  static const std::vector<MaterialMap> kMaps = [] {
    std::vector<MaterialMap> maps = ofAllFeatures(&MaterialFeature::maps);
    require(maps.size() <= kMostMaterialMaps, "the material features have more maps than a variant has room for");
    std::ranges::sort(maps, {}, &MaterialMap::rank);
    return maps;
  }();
  return kMaps;
}

std::span<const MaterialUniform> materialUniforms() {
  static const std::vector<MaterialUniform> kUniforms = ofAllFeatures(&MaterialFeature::uniforms);
  return kUniforms;
}

}  // namespace vitrail
