#pragma once

#include <vitrail/asset/material.h>

#include <glm/vec4.hpp>
#include <span>
#include <string_view>
#include <vector>

namespace vitrail {

/// Up to four numbers that GLSL reads of a material.
struct MaterialUniform {
  std::string_view type;
  std::string_view name;  ///< Empty for numbers that reach GLSL only in another form, and just tell materials apart.
  glm::vec4 (*of)(const MaterialOptions&);
};

/// A texture map of a material. For the name X, `VT_X_MAP(s)` is its texel on the surface s, or white without one.
struct MaterialMap {
  std::string_view name;
  int rank;  ///< When texture units run out, the maps with the highest ranks are left out.
  const TextureMap& (*of)(const MaterialOptions&);
  bool isCore = false;  ///< A general program samples it whether a material has it or not.
};

/// A part of the material model. Its row is all that the engine knows of it outside GLSL: which materials draw
/// together, which program they get, and that program's declarations and values all follow from the table.
struct MaterialFeature {
  std::string_view name;  ///< `VT_` and this is defined where it shows. Empty for what every material has.
  bool (*isDefault)(const MaterialOptions&);
  bool (*shows)(const MaterialOptions&);
  std::vector<MaterialUniform> uniforms;
  std::vector<MaterialMap> maps{};
  bool needsBackdrop = false;  ///< It reads the image of what lies behind the surface.
};

inline constexpr std::size_t kMostMaterialMaps = 24;

/// A map with a set of UVs that no mesh can have reads the first.
[[nodiscard]] inline int uvSetOf(const TextureMap& map) { return map.uvSet >= 0 && map.uvSet < 4 ? map.uvSet : 0; }

/// The first has the core of every material.
[[nodiscard]] std::span<const MaterialFeature> materialFeatures();
/// The maps of all features, by rank. The base colour's is first, and the emissive one second.
[[nodiscard]] std::span<const MaterialMap> materialMaps();
/// The uniforms of all features.
[[nodiscard]] std::span<const MaterialUniform> materialUniforms();

}  // namespace vitrail
