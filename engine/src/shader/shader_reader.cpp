#include "shader/shader_reader.h"

#include <vitrail/core/error.h>

#include <algorithm>

#include "core/text.h"
#include "io/scanner.h"
#include "shader/dialects/dialect.h"
#include "shader/glsl/hook_analysis.h"
#include "shader/glsl/varyings.h"
#include "shader/instanced_code.h"

namespace vitrail {

void refuseText(const Expansion& source, const std::string& cause) {
  const bool hasLines = !source.text.origins.empty();
  throw Error(ErrorCode::shader,
              hasLines ? source.text.origins.front().describe("error: " + cause) : source.name + ":1: error: " + cause);
}

ShaderFile ShaderReader::open(const ShaderCode& code, const std::string& nameIfNone) {
  const auto* glsl = std::get_if<Glsl>(&code.source_);
  ShaderFile file =
      glsl ? ShaderFile{printable(glsl->name == Glsl().name ? nameIfNone : glsl->name), decodeWords(glsl->text)}
           : readShaderFile(std::get<std::filesystem::path>(code.source_), options.limits, watches_);
  if (text.name.size() < 400) text.name += (text.name.empty() ? "" : " + ") + file.name;
  return file;
}

void ShaderReader::addHooks(const Expansion& source) {
  const GlslOutline outline(source.text.code);
  text.hasVertexHook = outline.defines("vertex", "Vertex");
  text.actions = possibleActionsOf(outline);
  text.hidesUniforms = hidesUniforms(outline);
  text.hasSurfaceHook = outline.defines("surface", "Surface");
  text.hasShadeHook = outline.defines("shade", "Surface");
  // Without `inout` a hook compiles, and then silently does nothing.
  for (const GlslOutline::Function& function : outline.functions()) {
    const bool changesArgument =
        (function.name == "vertex" && text.hasVertexHook) || (function.name == "surface" && text.hasSurfaceHook);
    const Tokens head(function.tokens.begin(), std::ranges::find(function.tokens, ")"));
    const bool takesStruct = std::ranges::count(head, "Vertex") + std::ranges::count(head, "Surface") > 0;
    if (function.isMacro || !changesArgument || !takesStruct || std::ranges::count(head, "inout") > 0) continue;
    const Origin& origin =
        source.text.originAt(static_cast<std::size_t>(function.name.data() - source.text.code.data()));
    throw Error(ErrorCode::shader,
                origin.describe("error: the parameter of " + quote(function.name) + " must be inout"));
  }
  // A hook that is mentioned but not found lies behind a syntax error, which the driver can place.
  if (!outline.mentions("vertex") && !outline.mentions("surface") && !outline.mentions("shade")) {
    refuseText(source,
               "no hook is defined: write void vertex(inout Vertex v), void surface(inout Surface s) or vec4 "
               "shade(Surface s)");
  }
  for (const Stage stage : {Stage::vertex, Stage::fragment}) {
    const Translation how{.stage = stage,
                          .unfed = stage == Stage::fragment ? unfedInHooks(outline) : std::vector<std::string>()};
    text.parts.push_back(
        {stage, source.version, source.extensions, hooksInStage(source.text, outline, how), how.unfed});
  }
  findUniforms(source.text, outline, text.uniforms);
  findInstanceableUniforms(text);
}

UserText::Part ShaderReader::translate(const Expansion& source, Use use, const std::string& prelude,
                                       const Translation& how) {
  // Many passes may each take the whole file again.
  translatedBytes_ += source.text.code.size() + prelude.size();
  if (translatedBytes_ > 8 * std::size_t{options.limits.shaderBytes})
    throw Error(ErrorCode::limitExceeded,
                text.name + ": its passes together have more than 8 times the limit of a shader's bytes");
  const Origin first = source.text.origins.empty() ? Origin() : source.text.origins.front();
  SourceText whole;
  whole.append(prelude, first);
  whole.append(implicitDeclarations(GlslOutline(prelude + source.text.code), how.stage, use), first);
  whole.append(source.text);
  const GlslOutline outline(whole.code);
  const std::size_t known = text.uniforms.size();
  findUniforms(whole, outline, text.uniforms);
  text.hidesUniforms |= hidesUniforms(outline);
  for (DeclaredUniform& declared : std::span(text.uniforms).subspan(known)) {
    const std::vector<ToolName> meanings = meaningsOf(declared.uniform.name, use, text.uniforms);
    const auto fitting = std::ranges::find(meanings, declared.type, &ToolName::type);
    declared.uniform.isAutomatic = !declared.hasInitializer && fitting != meanings.end();
    text.needs.picture |= declared.uniform.isAutomatic && fitting->engineName == "u_scene_color";
  }
  text.needs.picture |= outline.mentions("u_scene_color") || outline.mentions("u_scene_depth");
  Translation full = how;
  full.fromWebGl = !source.isDesktop;
  return {how.stage, source.version, source.extensions, wholeStage(whole, outline, full), how.unfed};
}

void ShaderReader::addMeshStages(const std::vector<Expansion>& stages) {
  for (const Expansion& stage : stages) {
    const GlslOutline outline(stage.text.code);
    if (!outline.mentions("main"))
      refuseText(stage,
                 outline.mentions("mainImage") ? "this is an effect, and no stage for meshes" : "a stage needs main()");
  }
  const Expansion& fragment = stages[stages.size() == 1 ? 0 : 1];
  const GlslOutline reader(fragment.text.code);
  Expansion made{.name = fragment.name, .text = {}, .version = fragment.version, .extensions = {}, .isDesktop = true};
  if (stages.size() == 1) made.text = vertexStageFor(reader, Use::mesh, fragment.text.origins.front());
  const Expansion& vertex = stages.size() == 1 ? made : stages[0];
  const GlslOutline writer((stages.size() == 3 ? stages[2] : vertex).text.code);
  text.parts.push_back(translate(vertex, Use::mesh, "", {Stage::vertex}));
  text.parts.push_back(
      translate(fragment, Use::mesh, "", {.stage = Stage::fragment, .unfed = unfedVaryings(reader, writer)}));
  if (stages.size() == 3) text.parts.push_back(translate(stages[2], Use::mesh, "", {Stage::geometry}));
}

std::size_t ShaderReader::addEffectProgram(const Expansion& fragment, const ProgramOptions& how) {
  if (text.effectPrograms.size() == kMostEffectPasses)
    throw Error(ErrorCode::limitExceeded, text.name + ": an effect has up to 256 passes");
  const std::string code = how.prelude + fragment.text.code;
  const GlslOutline reader(code);
  const bool hasMainImage = !reader.defines("main") && reader.mentions("mainImage");
  if (fragment.text.origins.empty() || (!hasMainImage && !reader.mentions("main")))
    refuseText(fragment, "an effect needs main() or mainImage()");

  UserText::EffectProgram program{{Stage::vertex, fragment.version, {}, {}}, {Stage::fragment, {}, {}, {}}};
  if (how.vertex) {
    program.vertex = translate(*how.vertex, Use::effect, how.prelude, {Stage::vertex});
    program.vertices = 6;
  } else {
    program.vertex.body = vertexStageFor(reader, Use::effect, {});
  }
  std::string prelude = how.prelude;
  if (reader.lacks("v_uv") && !how.vertex) prelude += "in vec2 v_uv;\n";
  if (hasMainImage && !reader.declares("HW_PERFORMANCE")) prelude += "#define HW_PERFORMANCE 1\n";
  if (how.keepsAlpha) prelude += "#define VT_KEEPS_ALPHA\n";
  program.fragment = translate(fragment, Use::effect, prelude,
                               {.stage = Stage::fragment,
                                .openChannels = true,
                                .unfed = unfedVaryings(reader, GlslOutline(program.vertex.body.code))});
  if (hasMainImage) program.fragment.body.append(expandEmbedded("screen/main_image.glsl"));
  for (unsigned channel = 0; channel < 4; ++channel)
    program.openChannels |= reader.lacks("iChannel" + std::to_string(channel)) ? 1U << channel : 0;
  text.effectPrograms.push_back(std::move(program));
  return text.effectPrograms.size() - 1;
}

void ShaderReader::setPlan(EffectPlan plan) {
  if (std::max(plan.passes.size(), plan.buffers.size()) > kMostEffectPasses)
    throw Error(ErrorCode::limitExceeded, text.name + ": an effect has up to 256 passes, and as many buffers");
  text.planFor = [plan = std::move(plan)](const EffectPlace&) { return plan; };
}

}  // namespace vitrail
