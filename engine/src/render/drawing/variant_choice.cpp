#include "render/drawing/variant_choice.h"

#include <algorithm>

namespace vitrail {
namespace {

/// OpenGL 3.3 promises the fragment stage 16, and lighting takes up to 4.
constexpr int kMapSamplers = 12;

void chooseMaps(Variant& variant, const MaterialOptions& material, std::size_t mapCount, int samplerCount) {
  const auto maps = mapsOf(material);
  std::int8_t used = 0;
  for (std::size_t i = 0; i < mapCount; ++i) {
    const TextureMap& map = *maps[i];
    if (!map.texture) continue;
    std::size_t first = 0;
    while (maps[first]->texture != map.texture) ++first;
    if (first == i && used >= samplerCount) continue;
    variant.maps[i] = {first == i ? used++ : variant.maps[first].sampler, map.uvSet == 1,
                       map.uvTransform != glm::mat3(1)};
  }
}

void chooseLayers(Variant& variant, const MaterialOptions& material) {
  variant.set(Feature::specular, material.specular != Specular());
  variant.set(Feature::clearcoat, material.clearcoat.strength > 0);
  variant.set(Feature::sheen, material.sheen.color != Color{0, 0, 0});
  variant.set(Feature::transmission, material.transmission.strength > 0 && variant.shading == Shading::pbr);
  variant.set(Feature::iridescence, material.iridescence.strength > 0);
  variant.set(Feature::anisotropy, material.anisotropy.strength > 0);
  variant.set(Feature::specularGlossiness, material.specularGlossiness.has_value());
}

int samplersLeftBy(const UserText* user) {
  if (!user) return kMapSamplers;
  return kMapSamplers - static_cast<int>(std::ranges::count_if(user->uniforms, [](const DeclaredUniform& own) {
           return own.type.starts_with("sampler");
         }));
}

Variant depthOnlyVariant(Variant variant, const UserText* user, const MaterialOptions& material) {
  variant.set(Feature::depthOnly);
  variant.set(Feature::uniformEnvironment);
  variant.set(Feature::alphaMask, material.alphaMode != AlphaMode::opaque);
  if (user || variant.has(Feature::alphaMask))
    chooseMaps(variant, material, user ? kMapCount : 1, samplersLeftBy(user));
  return variant;
}

}  // namespace

Variant chooseVariant(const ViewFeatures& view, const ShaderChoice& choice, const UserText* user,
                      const MaterialOptions& material, const Variant& attributes, const DrawItem& item) {
  if (choice.shader->kind == ShaderKind::raw) return {};
  Variant variant = attributes;
  variant.set(Feature::skin, item.skinned);
  variant.set(Feature::morph, item.morphed);
  variant.set(Feature::clipPlanes, view.clipPlanes);
  variant.set(Feature::mayShade, user && choice.mayShade);
  if (view.depthOnly) return depthOnlyVariant(variant, user, material);

  const bool wantsLight = choice.shading == Shading::pbr || choice.shading == Shading::lambert;
  const bool lit = wantsLight && (attributes.has(Feature::normals) || !attributes.has(Feature::noFaces));
  variant.shading = wantsLight && !lit ? Shading::unlit : choice.shading;
  variant.set(Feature::alphaMask, material.alphaMode == AlphaMode::mask);
  variant.set(Feature::alphaBlend, material.alphaMode == AlphaMode::blend || view.blendsAll);
  variant.set(Feature::srgbOutput, view.srgbOutput);
  if (lit || user) {
    variant.features |= view.lighting.features;
    variant.lights = view.lighting.lights;
    // Reading a uniform shows in the time of the cheapest shader. The others take both anyway, and need fewer variants.
    const bool isLean = variant.shading == Shading::lambert && !user;
    variant.set(Feature::emissive, !isLean || material.emissive != Color{0, 0, 0});
    variant.set(Feature::exposure, !isLean || view.exposes);
  }
  if (variant.shading == Shading::pbr || user) chooseLayers(variant, material);
  const bool onlyBaseColor = !lit && !user && choice.shading != Shading::normals;
  chooseMaps(variant, material, onlyBaseColor ? 1 : kMapCount, samplersLeftBy(user));
  variant.set(Feature::vertexLighting, variant.shading == Shading::lambert && !user && view.onlyDistantLight &&
                                           view.cullsBacks && !material.doubleSided &&
                                           attributes.has(Feature::normals) && !material.normalMap.texture &&
                                           !material.occlusionMap.texture);
  return variant;
}

bool dropsMaps(const Variant& variant, const MaterialOptions& material) {
  if (variant.shading != Shading::pbr) return false;
  const auto maps = mapsOf(material);
  for (std::size_t i = 0; i < kMapCount; ++i) {
    if (maps[i]->texture && variant.maps[i].sampler < 0) return true;
  }
  return false;
}

}  // namespace vitrail
