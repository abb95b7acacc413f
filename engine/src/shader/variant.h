#pragma once

#include <vitrail/asset/light.h>
#include <vitrail/asset/material.h>

#include <array>
#include <cstdint>

#include "asset/material_features.h"
#include "asset/mesh/mesh_state.h"
#include "shader/features.h"
#include "shader/instanced_code.h"
#include "shader/user_shader.h"

namespace vitrail {

/// What the code for a light has to be ready for, as bits. shaders/light/lights.glsl has the same.
enum LightKind : std::uint8_t { kDistantLight = 1, kPointLight = 2, kSpotLight = 4, kShadowedLight = 8 };

[[nodiscard]] constexpr std::uint8_t kindOf(LightType type, bool shadowed = false) {
  constexpr std::array kKinds{kDistantLight, kPointLight, kSpotLight};
  return static_cast<std::uint8_t>(kKinds[static_cast<std::size_t>(type)] | (shadowed ? kShadowedLight : 0));
}

enum class ChannelKind : std::uint8_t { unknown, picture, cube, volume };

/// One of the programs that a shader can become.
struct Variant {
  static constexpr std::uint8_t kAnyUvSet = 4;

  struct Map {
    std::int8_t sampler = -1;  ///< The number of the first map with its texture, or -1 if it is left out.
    std::uint8_t uvSet = 0;    ///< `kAnyUvSet` makes it a uniform.
    bool transformed = false;
    bool operator==(const Map&) const = default;
  };

  Features features{};
  Shading shading = Shading::unlit;
  std::uint32_t materialFeatures = 0;  ///< A bit for each row of that table.
  // Each is a set of `LightKind`s, and 0 for no light.
  std::array<std::uint8_t, 4> fixedLights{};
  std::uint8_t plainLamps = 0;                 ///< The binned lights without shadows,
  std::uint8_t shadowedLamps = 0;              ///< and those with.
  std::array<Map, kMostMaterialMaps> maps{};   ///< By `materialMaps`.
  std::optional<std::size_t> effectProgram{};  ///< Which one of its text, if it is not for meshes.
  std::array<ChannelKind, 4> channels{};
  UniformSet instancedUniforms = 0;

  [[nodiscard]] bool has(Feature feature) const { return features.has(feature); }
  bool operator==(const Variant&) const = default;
};

/// Whether the program of one variant draws what that of another would, if at some more cost.
[[nodiscard]] bool covers(const Variant& general, const Variant& special);

/// Those that say which standard attributes a mesh has.
[[nodiscard]] Features attributeFeaturesOf(const MeshState& mesh);
/// The variant of one of an effect's programs, for the textures that are set on it.
[[nodiscard]] Variant effectVariantOf(const ShaderState& effect, std::size_t program);
/// A pasted tab does not say which of its channels are cube maps or volumes, and macros can hide that from all but the
/// compiler. These are the variants to try if it fails with plain images.
[[nodiscard]] std::vector<Variant> otherChannelKinds(const UserText& user, const Variant& variant);

struct StageText {
  Stage stage;
  SourceText text;
};

struct ProgramText {
  std::string name;
  std::vector<StageText> stages;
  std::vector<std::string> unfed{};  ///< See `Translation`.
};

/// A built-in shader, with the hooks of `user` if that is not null.
[[nodiscard]] ProgramText meshProgram(const Variant& variant, const UserText* user);
[[nodiscard]] ProgramText rawProgram(const UserText& user);
[[nodiscard]] ProgramText effectProgram(const UserText& user, const Variant& variant);
/// One of the engine's fragment shaders, over the whole viewport unless a vertex shader of its name lies beside it.
[[nodiscard]] ProgramText screenProgram(std::string_view file, const Variant& variant);

/// Adds the cause to a compiler's message about a varying that nothing feeds.
[[nodiscard]] std::string explainUnfed(std::string message, const ProgramText& program);
/// A linker names no lines, so each message is placed where the user's text first has the name that it quotes.
[[nodiscard]] std::string translateLinkLog(std::string_view log, const ProgramText& program);

}  // namespace vitrail
