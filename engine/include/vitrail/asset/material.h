#pragma once

#include <vitrail/asset/color.h>
#include <vitrail/asset/shader.h>
#include <vitrail/asset/texture.h>
#include <vitrail/core/export.h>
#include <vitrail/core/shared.h>

#include <glm/mat3x3.hpp>
#include <limits>
#include <optional>
#include <string>

namespace vitrail {

/// A texture as a material uses it. It multiplies the value that it belongs to.
struct TextureMap {
  Texture texture{};
  int uvSet = 0;             ///< 0 to 3.
  glm::mat3 uvTransform{1};  ///< Applied to (u, v, 1).

  [[nodiscard]] bool operator==(const TextureMap&) const = default;
};

enum class AlphaMode {
  opaque,  ///< Alpha is ignored.
  mask,    ///< Drawn where alpha reaches the cutoff.
  blend,   ///< Blended over what is behind, from back to front.
};

// The values and the channels of their maps are those of glTF 2.0 and its KHR_materials extensions.

struct Specular {
  float strength = 1;
  TextureMap strengthMap{};  ///< A
  Color color{1, 1, 1};
  TextureMap colorMap{};

  [[nodiscard]] bool operator==(const Specular&) const = default;
};

struct Clearcoat {
  float strength = 0;
  TextureMap strengthMap{};  ///< R
  float roughness = 0;
  TextureMap roughnessMap{};  ///< G
  TextureMap normalMap{};
  float normalScale = 1;

  [[nodiscard]] bool operator==(const Clearcoat&) const = default;
};

struct Sheen {
  Color color{0, 0, 0};
  TextureMap colorMap{};
  float roughness = 0;
  TextureMap roughnessMap{};  ///< A

  [[nodiscard]] bool operator==(const Sheen&) const = default;
};

struct Transmission {
  float strength = 0;
  TextureMap strengthMap{};   ///< R
  float thickness = 0;        ///< In model space. Zero is a thin wall, which does not bend light.
  TextureMap thicknessMap{};  ///< G
  Color attenuationColor{1, 1, 1};
  float attenuationDistance = std::numeric_limits<float>::infinity();  ///< In world space.

  [[nodiscard]] bool operator==(const Transmission&) const = default;
};

struct Iridescence {
  float strength = 0;
  TextureMap strengthMap{};  ///< R
  float ior = 1.3F;
  float minThickness = 100;   ///< In nanometres.
  float maxThickness = 400;   ///< In nanometres; the thickness where there is no map.
  TextureMap thicknessMap{};  ///< G

  [[nodiscard]] bool operator==(const Iridescence&) const = default;
};

struct Anisotropy {
  float strength = 0;
  float rotation = 0;  ///< From the tangent towards the bitangent, in radians.
  TextureMap map{};    ///< Direction in RG, strength in B.

  [[nodiscard]] bool operator==(const Anisotropy&) const = default;
};

/// The older model. It replaces metallic and roughness, and the base colour becomes the diffuse colour.
struct SpecularGlossiness {
  Color specular{1, 1, 1};
  float glossiness = 1;
  TextureMap map{};  ///< Specular in RGB, glossiness in A.

  [[nodiscard]] bool operator==(const SpecularGlossiness&) const = default;
};

struct MaterialOptions {
  std::string name{};
  Shader shader{};  ///< `Shading::pbr` if empty.
  Color baseColor{1, 1, 1};
  TextureMap baseColorMap{};
  float metallic = 0;
  float roughness = 0.5F;
  TextureMap metallicRoughnessMap{};  ///< Roughness in G, metallic in B.
  TextureMap normalMap{};             ///< In tangent space, with green along +v.
  float normalScale = 1;
  TextureMap occlusionMap{};  ///< R
  float occlusionStrength = 1;
  Color emissive{0, 0, 0};
  float emissiveStrength = 1;
  TextureMap emissiveMap{};
  AlphaMode alphaMode = AlphaMode::opaque;
  float alphaCutoff = 0.5F;
  bool doubleSided = false;  ///< Shows back faces in a pass that would cull them.
  float pointSize = 2;       ///< In pixels.
  float ior = 1.5F;
  Specular specular{};
  Clearcoat clearcoat{};
  Sheen sheen{};
  Transmission transmission{};
  Iridescence iridescence{};
  Anisotropy anisotropy{};
  std::optional<SpecularGlossiness> specularGlossiness{};
  UniformValues uniforms{};  ///< For this material alone, over the values set on its shader.
  /// In pixels, for lines and wireframes, with round joins and caps. If not given, the driver's lines of one pixel.
  std::optional<float> lineWidth{};
  bool roundPoints = false;  ///< Points are discs of any size, and not the driver's squares.
  bool additive = false;     ///< Adds its colour times its alpha to what is behind, whatever `alphaMode` says.

  [[nodiscard]] bool operator==(const MaterialOptions&) const = default;
};

struct MaterialState;

/// How a surface looks. Nodes that share a material all follow its changes.
class VITRAIL_API Material : public Shared<MaterialState> {
 public:
  Material() = default;
  explicit Material(MaterialOptions options);

  [[nodiscard]] const MaterialOptions& options() const;
  /// For changes, as in `material.edit().roughness = 1`. Call it anew for each change: the call tells the scenes.
  [[nodiscard]] MaterialOptions& edit();
};

}  // namespace vitrail
