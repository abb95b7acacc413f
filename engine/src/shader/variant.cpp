#include "shader/variant.h"

#include <algorithm>
#include <ranges>

#include "asset/texture_state.h"
#include "core/text.h"
#include "shader/embedded.h"
#include "shader/stroke_code.h"

namespace vitrail {
namespace {

#define VITRAIL_MACRO(name, macro) #macro,
constexpr std::array kFeatureMacros{VITRAIL_FEATURES(VITRAIL_MACRO)};
#undef VITRAIL_MACRO

constexpr std::array kShadingMacros{"PBR", "LAMBERT", "UNLIT", "SHOW_NORMALS", "SHOW_DEPTH", "UNLIT"};

std::string macro(const std::string& name, const std::string& value = "") {
  return "#define VT_" + name + " " + value + "\n";
}

std::string featureMacros(const Variant& variant) {
  std::string text = macro(kShadingMacros[static_cast<std::size_t>(variant.shading)]);
  for (std::size_t i = 0; i < kFeatureMacros.size(); ++i) {
    if (variant.has(static_cast<Feature>(i))) text += macro(kFeatureMacros[i]);
  }
  // Written out, since a driver may leave a long loop rolled, and its indices unknown.
  std::string fixed;
  std::string places;
  std::array nextPlace{4, 0};  // Of a lamp, and of a sun.
  for (const std::uint8_t kind : variant.fixedLights) {
    const std::string place = std::to_string(kind == 0 ? 0 : nextPlace.at(kind & kDistantLight)++);
    if (kind != 0) fixed += "add(vtFixedLight(" + place + ", " + std::to_string(kind) + ", at)); ";
    places += (places.empty() ? "ivec4(" : ", ") + place;
  }
  if (variant.has(Feature::anyLights))
    fixed =
        "for (int vtSun = 0; vtSun < vt_counts.z; ++vtSun) add(vtFixedLight(vtSun, VT_DISTANT | VT_SHADOWED, at)); ";
  const auto count = std::ranges::count_if(variant.fixedLights, [](std::uint8_t kind) { return kind != 0; });
  return text + macro("EACH_FIXED_LIGHT(at, add)", fixed) + macro("FIXED_LIGHTS", std::to_string(count)) +
         macro("FIXED_PLACES", places + ")") + macro("PLAIN_LAMPS", std::to_string(variant.plainLamps)) +
         macro("SHADOWED_LAMPS", std::to_string(variant.shadowedLamps));
}

std::string materialDeclarations(const Variant& variant) {
  std::string text;
  for (unsigned row = 0; const MaterialFeature& feature : materialFeatures()) {
    if ((variant.materialFeatures >> row++ & 1U) == 0 && !feature.name.empty()) continue;
    if (!feature.name.empty()) text += macro(std::string(feature.name));
    for (const MaterialUniform& uniform : feature.uniforms) {
      if (!uniform.name.empty()) text.append("uniform ").append(uniform.type).append(" ").append(uniform.name) += ";\n";
    }
  }
  return text;
}

/// For each map X, VT_X_MAP(s) is its texel on the surface s, or white. VT_X_UV(s) is defined only where it has one.
std::string mapMacros(const Variant& variant) {
  std::string text;
  for (std::size_t i = 0; i < materialMaps().size(); ++i) {
    const auto [sampler, uvSet, transformed] = variant.maps[i];
    const std::string name(materialMaps()[i].name);
    if (sampler < 0) {
      text += macro(name + "_MAP(s)", "vec4(1.0)");
      continue;
    }
    const std::string set = "vt_uvSet" + std::to_string(i);
    if (uvSet == Variant::kAnyUvSet) text += "uniform int " + set + ";\n";
    const std::string uv =
        std::array<std::string, 5>{"s.uv", "s.uv1", "vt_uv23.xy", "vt_uv23.zw", "vtUvOfSet(s, " + set + ")"}.at(uvSet);
    const std::string transform = "vt_uvTransform" + std::to_string(i);
    if (transformed) text += "uniform mat3 " + transform + ";\n";
    if (std::cmp_equal(sampler, i)) text += "uniform sampler2D vt_map" + std::to_string(i) + ";\n";
    text +=
        macro(name + "_UV(s)",
              transformed ? std::string("(").append(transform).append(" * vec3(").append(uv).append(", 1.0)).xy") : uv);
    // Filtering between mipmaps blurs by about half a level more than it must, which the bias takes back.
    text += macro(name + "_MAP(s)", "texture(vt_map" + std::to_string(sampler) + ", VT_" + name + "_UV(s), -0.5)");
  }
  return text;
}

std::string hookMacros(const Variant& variant, const UserText& user) {
  std::string macros = macro("HOOKS");
  if (user.hasVertexHook) macros += macro("VERTEX_HOOK");
  if (user.hasSurfaceHook) macros += macro("SURFACE_HOOK");
  if (user.hasShadeHook && variant.has(Feature::mayShade)) macros += macro("SHADE_HOOK");
  if (!user.loadsUniforms.empty()) macros += macro("INSTANCED_UNIFORMS");
  return macros;
}

SourceText stageHeader(const UserText::Part* part) {
  SourceText text = part ? part->version : SourceText();
  if (text.code.empty()) text.append("#version 330 core\n");
  if (part) text.append(part->extensions);
  return text;
}

StageText wholeStageOf(const UserText::Part& part, const std::string& macros) {
  SourceText text = stageHeader(&part);
  text.append(macros);
  text.append(part.body);
  return {part.stage, std::move(text)};
}

StageText screenTriangle() {
  SourceText text = stageHeader(nullptr);
  text.append(expandEmbedded("screen/triangle.vert"));
  return {Stage::vertex, std::move(text)};
}

}  // namespace

bool covers(const Variant& general, const Variant& special) {
  Variant widened = special;
  for (const Feature uniform : {Feature::exposure, Feature::emissive, Feature::turnedEnvironment,
                                Feature::shadowDistance, Feature::eitherLighting})
    widened.features.add(uniform, general.has(uniform));
  if (!general.has(Feature::eyeAtOrigin)) widened.features.remove(Feature::eyeAtOrigin);
  if (general.has(Feature::eitherLighting)) widened.features.remove(Feature::vertexLighting);
  if (general.plainLamps == 0) return widened == general;

  // A program that bins lights takes any number of each kind that it knows, and fewer suns than it has.
  widened.features.add(Feature::unshadowed, general.has(Feature::unshadowed) && !special.has(Feature::shadows));
  widened.features.add(Feature::shadows, general.has(Feature::shadows));
  widened.plainLamps |= general.plainLamps;
  widened.shadowedLamps |= general.shadowedLamps;
  widened.fixedLights = general.fixedLights;
  for (std::size_t sun = 0; const std::uint8_t kind : special.fixedLights) {
    if ((kind & kDistantLight) != 0) {
      widened.fixedLights.at(sun++) |= kind;
    } else {
      widened.plainLamps |= kind & (kPointLight | kSpotLight);
      if ((kind & kShadowedLight) != 0) widened.shadowedLamps |= kind;
    }
  }
  return widened == general;
}

Features attributeFeaturesOf(const MeshState& mesh) {
  Features features;
  const bool hasNormals = mesh.findAttribute("a_normal") != nullptr;
  features.add(Feature::normals, hasNormals);
  features.add(Feature::tangents, hasNormals && mesh.findAttribute("a_tangent"));
  features.add(Feature::uv, mesh.findAttribute("a_uv") != nullptr);
  features.add(Feature::uv1, mesh.findAttribute("a_uv1") != nullptr);
  features.add(Feature::colors, mesh.findAttribute("a_color") != nullptr);
  features.add(Feature::moreUvs, !mesh.data.moreUvs.empty());
  features.add(Feature::moreJoints, !mesh.data.moreJoints.empty());
  features.add(Feature::morphedSurface, std::ranges::any_of(mesh.data.morphTargets, [](const MorphTarget& target) {
                 return !target.colors.empty() || !target.uvs.empty() || !target.uvs1.empty();
               }));
  features.add(Feature::noFaces, !mesh.hasTriangles());
  features.add(Feature::points, mesh.data.primitive == Primitive::points);
  return features;
}

Variant effectVariantOf(const ShaderState& effect, std::size_t program) {
  Variant variant{.effectProgram = program};
  constexpr std::array<std::string_view, 4> kChannels{"iChannel0", "iChannel1", "iChannel2", "iChannel3"};
  for (std::size_t i = 0; i < kChannels.size(); ++i) {
    const auto set = effect.values.find(kChannels[i]);
    const Texture* texture = set == effect.values.end() ? nullptr : std::get_if<Texture>(&set->second);
    if (texture && *texture)
      variant.channels[i] = stateOf(*texture).isCube() ? ChannelKind::cube : ChannelKind::picture;
  }
  return variant;
}

std::vector<Variant> otherChannelKinds(const UserText& user, const Variant& variant) {
  const unsigned open = user.effectPrograms.at(variant.effectProgram.value_or(0)).openChannels;
  std::vector<Variant> guesses{variant};
  for (unsigned channel = 0; channel < variant.channels.size(); ++channel) {
    if ((open >> channel & 1U) == 0 || variant.channels[channel] != ChannelKind::unknown) continue;
    const std::vector<Variant> soFar = guesses;
    for (const ChannelKind kind : {ChannelKind::cube, ChannelKind::volume}) {
      for (const Variant& guess : soFar) guesses.emplace_back(guess).channels[channel] = kind;
    }
  }
  guesses.erase(guesses.begin());
  return guesses;
}

ProgramText meshProgram(const Variant& variant, const UserText* user) {
  std::optional<UserText> instanced;
  if (user && variant.instancedUniforms != 0)
    user = &instanced.emplace(withInstancedUniforms(*user, variant.instancedUniforms));
  std::string macros = featureMacros(variant);
  if (user) macros += hookMacros(variant, *user);
  ProgramText program{user ? user->name : "<engine>", {}};
  if (user) program.unfed = user->parts.back().unfed;
  for (const Stage stage : {Stage::vertex, Stage::fragment}) {
    const UserText::Part* part = user ? &user->parts[static_cast<std::size_t>(stage)] : nullptr;
    const std::string files = stage == Stage::vertex ? "mesh/vertex" : "mesh/fragment";
    SourceText text = stageHeader(part);
    text.append(macros + (stage == Stage::vertex ? "" : materialDeclarations(variant) + mapMacros(variant)));
    // All of the engine's code comes first, where no macro of the user's can reach it.
    text.append(expandEmbedded(files + ".glsl"));
    if (user && !user->loadsUniforms.empty()) {
      text.append(expandEmbedded("mesh/instanced_uniforms.glsl"));
      text.append(user->loadsUniforms);
    }
    if (variant.has(Feature::strokes)) {
      appendStrokeCode(text, stage, user);
    } else if (part) {
      text.append(part->body);
    }
    text.append(expandEmbedded(files + "_main.glsl"));
    program.stages.push_back({stage, std::move(text)});
  }
  return program;
}

ProgramText rawProgram(const UserText& user) {
  ProgramText program{user.name, {}, user.parts[1].unfed};
  for (const UserText::Part& part : user.parts) program.stages.push_back(wholeStageOf(part, ""));
  return program;
}

ProgramText effectProgram(const UserText& user, const Variant& variant) {
  const UserText::EffectProgram& program = user.effectPrograms.at(variant.effectProgram.value_or(0));
  constexpr std::array kSamplers{"sampler2D", "sampler2D", "samplerCube", "sampler3D"};
  std::string macros;
  for (std::size_t i = 0; i < variant.channels.size(); ++i)
    macros += macro("CHANNEL" + std::to_string(i), kSamplers.at(static_cast<std::size_t>(variant.channels[i])));
  return {
      user.name, {wholeStageOf(program.vertex, ""), wholeStageOf(program.fragment, macros)}, program.fragment.unfed};
}

ProgramText screenProgram(std::string_view file, const Variant& variant) {
  const auto stageOf = [&](Stage stage, std::string_view name) {
    SourceText text = stageHeader(nullptr);
    text.append(featureMacros(variant));
    text.append(expandEmbedded(name));
    return StageText{stage, std::move(text)};
  };
  const std::string vertexFile = std::string(file.substr(0, file.rfind('.'))) + ".vert";
  const bool hasOwnVertices = std::ranges::count(embeddedShaders(), vertexFile, &EmbeddedShader::first) > 0;
  return {"<engine>",
          {hasOwnVertices ? stageOf(Stage::vertex, vertexFile) : screenTriangle(), stageOf(Stage::fragment, file)}};
}

std::string explainUnfed(std::string message, const ProgramText& program) {
  const GlslOutline words(message);
  std::string causes;
  for (const std::string& name : program.unfed) {
    if (words.mentions(name)) causes += "\n" + quote(name) + " is a varying that no vertex stage writes";
  }
  return message += causes;
}

std::string translateLinkLog(std::string_view log, const ProgramText& program) {
  const std::string_view message = trimmed(log);
  const std::size_t opening = message.find_first_of("`'\"");
  std::string_view name = opening == std::string_view::npos ? "" : message.substr(opening + 1);
  name = name.substr(0, name.find_first_of("'\"( "));
  for (const std::string_view wanted : {name, std::string_view()}) {
    for (const StageText& stage : std::views::reverse(program.stages)) {
      for (const Origin& origin : stage.text.origins) {
        const bool isUsers = origin.file && !origin.file->name.starts_with("<engine>");
        if (isUsers && origin.text().find(wanted) != std::string_view::npos)
          return origin.describe(printable(message.substr(0, message.find('\n')), 1000));
      }
    }
  }
  return program.name + ": " + printable(message, 1000);
}

}  // namespace vitrail
