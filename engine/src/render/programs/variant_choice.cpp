#include "render/programs/variant_choice.h"

#include <algorithm>

#include "asset/environment/environment_state.h"
#include "render/lighting/shadow_plan.h"

namespace vitrail {
namespace {

/// Of the first `mapCount` maps, as many as there are samplers for. Maps with the same texture share one. With
/// `anyCore`, each core map has its own, whether the material has it or not.
void chooseMaps(Variant& variant, const MaterialOptions& material, std::size_t mapCount, int samplerCount,
                bool anyCore) {
  const std::span<const MaterialMap> maps = materialMaps();
  variant.maps = {};
  for (std::size_t i = 0; i < std::min(mapCount, maps.size()); ++i) {
    const TextureMap& map = maps[i].of(material);
    if (anyCore && maps[i].isCore && samplerCount-- > 0)
      variant.maps[i] = {static_cast<std::int8_t>(i), Variant::kAnyUvSet, true};
    if (!map.texture || (anyCore && maps[i].isCore)) continue;
    std::size_t first = 0;
    while (maps[first].of(material).texture != map.texture || (anyCore && maps[first].isCore)) ++first;
    if (first == i ? samplerCount-- <= 0 : variant.maps[first].sampler < 0) continue;
    variant.maps[i] = {static_cast<std::int8_t>(first), static_cast<std::uint8_t>(uvSetOf(map)),
                       map.uvTransform != glm::mat3(1)};
  }
}

bool lacksMaps(const Variant& variant, const MaterialOptions& material) {
  for (std::size_t i = 0; const MaterialMap& map : materialMaps()) {
    if (variant.maps[i++].sampler < 0 && map.of(material).texture) return true;
  }
  return false;
}

void chooseMaterialFeatures(Variant& variant, const MaterialOptions& material) {
  for (unsigned row = 0; const MaterialFeature& feature : materialFeatures()) {
    const bool shows = feature.shows(material) && (!feature.needsBackdrop || variant.shading == Shading::pbr);
    variant.materialFeatures |= static_cast<unsigned>(shows) << row++;
  }
}

bool wantsLight(Shading shading) { return shading == Shading::pbr || shading == Shading::lambert; }

/// Lines and points without normals cannot be lit.
bool isLit(const ShadedSurface& surface) {
  return wantsLight(surface.choice.shading) &&
         (surface.features.has(Feature::normals) || !surface.features.has(Feature::noFaces));
}

bool canLightVertices(const PreparedView& view, Features provided, const ShadedSurface& surface) {
  const auto isDistant = [](const PlacedLight& placed) { return placed.light->type == LightType::directional; };
  return !surface.doubleSided && !surface.material->normalMap.texture && !surface.material->occlusionMap.texture &&
         !provided.has(Feature::shadows) && view.lights->numbered() &&
         std::ranges::all_of(view.lights->lights(), isDistant);
}

void chooseLightsOfFrame(Variant& variant, const PreparedView& view, bool shadows) {
  const LightList& lights = *view.lights;
  // A light counts as shadowed even while it has no map, so that no shader is compiled as the camera turns.
  for (std::size_t fixed = 0; const PlacedLight& placed : lights.lights()) {
    const bool isShadowed = shadows && castsShadows(*placed.light, view.pass);
    if (placed.place) variant.fixedLights.at(fixed++) = kindOf(placed.light->type, isShadowed);
    variant.features.add(Feature::shadowDistance, isShadowed && std::isfinite(placed.light->shadowDistance));
  }
  for (const LightType type : {LightType::directional, LightType::point, LightType::spot}) {
    if (lights.few() || !lights.bins(type)) continue;
    variant.plainLamps |= kindOf(type, false);
    if (shadows && lights.binsCaster(type) && castsShadows({.type = type}, view.pass))
      variant.shadowedLamps |= kindOf(type, true);
  }
  variant.features.add(Feature::shadows, shadows);
}

void chooseLightsOfScene(Variant& variant, const PreparedView& view) {
  std::size_t suns = 0;
  std::uint8_t sunKind = 0;
  for (const auto& [slot, light] : view.scene.lights) {
    const bool isShadowed = view.pass.shadows && castsShadows(light, view.pass);
    variant.features.add(Feature::shadows, isShadowed)
        .add(Feature::shadowDistance, isShadowed && std::isfinite(light.shadowDistance));
    if (light.type == LightType::directional) sunKind |= kindOf(light.type, isShadowed);
    if (light.type == LightType::directional && ++suns <= LightList::kMostFixed) continue;
    variant.plainLamps |= kindOf(light.type);
    if (isShadowed) variant.shadowedLamps |= kindOf(light.type, true);
  }
  std::fill_n(variant.fixedLights.begin(), std::min(suns, LightList::kMostFixed), sunKind);
  // Only a program that bins lights takes fewer of them.
  if (variant.plainLamps == 0) variant.plainLamps = kDistantLight;
}

void chooseAnyLights(Variant& variant, const Pass& pass) {
  variant.plainLamps = kDistantLight | kPointLight | kSpotLight;
  if (pass.shadows)
    variant.shadowedLamps = kShadowedLight | kDistantLight | kSpotLight | (pass.pointShadows ? kPointLight : 0);
  variant.features.add(Feature::anyLights)
      .add(Feature::shadows, pass.shadows)
      .add(Feature::shadowDistance, pass.shadows);
}

/// OpenGL 3.3 promises the fragment stage 16, of which plain lighting takes up to 4.
int samplersLeftBy(const UserText* user, const Variant& variant, const gl::Capabilities& device) {
  constexpr int kMostForMaps = 12;
  const int engines = 4 + (variant.plainLamps != 0 ? 2 : 0) + (variant.has(Feature::ambientOcclusion) ? 1 : 0) +
                      (variant.has(Feature::layered) ? 3 : 0) + (variant.instancedUniforms != 0 ? 1 : 0);
  const auto isSampler = [](const DeclaredUniform& own) { return own.type.starts_with("sampler"); };
  return std::min(kMostForMaps, device.fragmentTextures - engines) -
         (user ? static_cast<int>(std::ranges::count_if(user->uniforms, isSampler)) : 0);
}

/// Returns how many of the material's maps it needs.
std::size_t chooseForDepth(Variant& variant, const Output& output, const ShadedSurface& surface) {
  variant.features.add(Feature::depthOnly)
      .add(Feature::distances, output.content == Content::distances)
      .add(Feature::surfaceData, output.content == Content::surfaceData)
      .add(Feature::uniformEnvironment)
      .add(Feature::alphaMask, surface.material->alphaMode != AlphaMode::opaque)
      .remove(Feature::premultipliedMap);
  if (surface.user || output.content == Content::surfaceData) return kMostMaterialMaps;
  return variant.has(Feature::alphaMask) ? 1 : 0;
}

/// The same for a surface that is shaded.
std::size_t chooseForColor(Variant& variant, const PreparedView& view, const Output& output, Features provided,
                           const ShadedSurface& surface) {
  const MaterialOptions& material = *surface.material;
  const bool lit = isLit(surface);
  const bool blends = material.alphaMode == AlphaMode::blend;
  const bool isGeneral = view.generality != Generality::frame;
  const bool emits = isGeneral || material.emissive != Color{0, 0, 0};
  const bool glows = wantsLight(surface.choice.shading) && !lit && emits;
  variant.shading = wantsLight(surface.choice.shading) && !lit ? Shading::unlit : surface.choice.shading;
  variant.features.add(output.encoding.colorSpaceFeatures())
      .add(Feature::alphaMask, material.alphaMode == AlphaMode::mask)
      .add(Feature::alphaBlend, blends || output.state.blend)
      .add(Feature::behindGlass, blends && provided.has(Feature::behindGlass))
      .add(Feature::emissive, glows)
      .add(Feature::unlitEmission, glows);
  if (!lit && !surface.user) {
    if (variant.shading == Shading::normals) return kMostMaterialMaps;
    return glows ? 2 : 1;
  }
  chooseLights(variant, view, provided);
  const glm::vec4 atEye = view.viewpoint.clipFromView[3];
  // On a software driver, each uniform that is read shows in the time of a frame.
  variant.features.add(output.encoding.features())
      .add(Feature::unshadowed, surface.features.has(Feature::unshadowed) && variant.has(Feature::shadows))
      .add(Feature::ambientOcclusion, provided.has(Feature::ambientOcclusion) && view.pass.ambientOcclusion && !blends)
      .add(Feature::emissive, emits)
      .add(Feature::exposure, isGeneral || output.encoding.exposure != 1)
      .add(Feature::eyeAtOrigin, !isGeneral && atEye.x == 0 && atEye.y == 0 && atEye.w == 0);
  if (variant.shading == Shading::lambert && !surface.user && variant.has(Feature::normals) &&
      !variant.has(Feature::ambientOcclusion) && output.state.cull == Cull::back)
    variant.features.add(Feature::eitherLighting, isGeneral)
        .add(Feature::vertexLighting, canLightVertices(view, provided, surface));
  if (variant.shading == Shading::pbr || surface.user) chooseMaterialFeatures(variant, material);
  return kMostMaterialMaps;
}

Variant variantAtGeneralityOf(const PreparedView& view, const gl::Capabilities& device, const Output& output,
                              Features provided, const ShadedSurface& surface) {
  Variant variant{.features = surface.features, .instancedUniforms = surface.instancedUniforms};
  variant.features.remove(Feature::unshadowed);
  variant.features.add(Feature::clipPlanes, output.state.clipPlanes > 0)
      .add(Feature::mayShade, surface.user && surface.choice.mayShade)
      .add(Feature::layered, provided.has(Feature::layered));
  if (provided.has(Feature::cap)) {
    variant.features.add(Feature::cap).add(Feature::normals).remove(Feature::tangents);
    variant.features.remove(Feature::colors);
  }
  const std::size_t mapCount = output.content == Content::color
                                   ? chooseForColor(variant, view, output, provided, surface)
                                   : chooseForDepth(variant, output, surface);
  if (variant.has(Feature::cap)) return variant;  // It has no UVs that mean anything.
  const MaterialOptions& material = *surface.material;
  const int samplers = samplersLeftBy(surface.user, variant, device);
  // Without a normal map, a mesh's tangents may have to follow another map's UVs.
  if (variant.has(Feature::anyLights) && (material.normalMap.texture || !material.clearcoat.normalMap.texture)) {
    chooseMaps(variant, material, mapCount, samplers, true);
    if (!lacksMaps(variant, material)) return variant;
  }
  chooseMaps(variant, material, mapCount, samplers, false);
  return variant;
}

}  // namespace

void chooseLights(Variant& variant, const PreparedView& view, Features provided) {
  if (view.generality == Generality::frame) chooseLightsOfFrame(variant, view, provided.has(Feature::shadows));
  if (view.generality == Generality::scene) chooseLightsOfScene(variant, view);
  if (view.generality == Generality::any) chooseAnyLights(variant, view.pass);
  variant.features.add(Feature::uniformEnvironment, stateOf(view.scene.environment).uniformLight.has_value())
      .add(Feature::turnedEnvironment,
           view.generality != Generality::frame || view.scene.worldFromEnvironment != glm::quat(1, 0, 0, 0))
      .add(Feature::shadows, provided.has(Feature::skySamples))
      .add(Feature::skySamples, provided.has(Feature::skySamples));
}

Variant chooseVariant(const gl::Capabilities& device, const PreparedView& view, const Output& output, Features provided,
                      const ShadedSurface& surface) {
  if (surface.choice.shader->kind == ShaderKind::raw) return {};
  const Variant variant = variantAtGeneralityOf(view, device, output, provided, surface);
  if (!variant.has(Feature::anyLights) || !dropsMaps(variant, *surface.material)) return variant;
  // Maps count for more than a program that is ready for any lights.
  PreparedView special = view;
  special.generality = Generality::frame;
  return variantAtGeneralityOf(special, device, output, provided, surface);
}

ColorKind colorKindOf(const ShadedSurface& surface) {
  const auto [shader, shading, mayShade] = surface.choice;
  if (shader->kind == ShaderKind::raw) return ColorKind::value;
  if (isLit(surface) || (surface.user && surface.user->hasShadeHook && mayShade)) return ColorKind::light;
  return shading == Shading::normals || shading == Shading::depth ? ColorKind::value : ColorKind::color;
}

bool dropsMaps(const Variant& variant, const MaterialOptions& material) {
  return variant.shading == Shading::pbr && !variant.has(Feature::cap) && lacksMaps(variant, material);
}

}  // namespace vitrail
