// glslViewer, and with it The Book of Shaders and LYGIA. One file is compiled once for each of its buffers.

#include <algorithm>

#include "io/scanner.h"
#include "shader/dialects/dialect.h"

namespace vitrail {
namespace {

/// The comment on the line of a uniform's declaration.
std::string_view remarkOn(const EffectSource& source, std::string_view uniform) {
  const auto variables = source.outline.variables();
  const auto found = std::ranges::find(variables, uniform, &GlslOutline::Variable::name);
  if (found == variables.end()) return {};
  const std::string_view line =
      source.code.text.originAt(static_cast<std::size_t>(found->name.data() - source.code.text.code.data())).text();
  const std::size_t start = line.find("//");
  return start == std::string_view::npos ? "" : trimmed(line.substr(start + 2));
}

/// A remark such as "512x256" is its size, and one such as "0.5" its scale.
EffectPlan::Buffer viewerBuffer(const EffectSource& source, const std::string& name) {
  const std::string_view remark = remarkOn(source, name);
  const std::size_t cross = remark.find('x');
  const auto first = parseNumber(remark.substr(0, cross));
  const auto second = cross == std::string_view::npos ? std::nullopt : parseNumber(remark.substr(cross + 1));
  if (first && second) return {name, sizedBy(1, glm::dvec2(*first, *second))};
  return {name, sizedBy(first && *first > 0 && cross == std::string_view::npos ? *first : 1)};
}

std::size_t addBranch(ShaderReader& reader, const EffectSource& source, const std::string& macro) {
  return reader.addEffectProgram(source.code, {"#define " + macro + "\n"});
}

struct Pyramid {
  EffectPlan::Buffer buffer;
  std::size_t source;     ///< The program that draws its input,
  std::size_t algorithm;  ///< and that for each level.
};

void addLevels(EffectPlan& plan, const Pyramid& pyramid, glm::ivec2 viewport) {
  const std::string& name = pyramid.buffer.name;
  const glm::dvec2 size = glm::clamp(pyramid.buffer.size(viewport, {}), 1.0, 1e6);
  const int depth = std::clamp(static_cast<int>(std::log2(std::min(size.x, size.y))) - 1, 1, 12);
  const auto down = [&](int level) { return name + " down " + std::to_string(level); };
  const auto up = [&](int level) { return level == 0 ? name : name + " up " + std::to_string(level); };
  const auto add = [&](const std::string& output, int level, std::size_t program) -> EffectPlan::Pass& {
    plan.buffers.push_back({output, sizedBy(1, size / std::exp2(level))});
    return plan.passes.emplace_back(EffectPlan::Pass{program, output});
  };
  const auto filter = [&](EffectPlan::Pass& pass, int step, const std::string& first, const std::string& second,
                          bool upscaling) {
    pass.inputs = {{.buffer = first, .filter = Filter::nearest, .sampler = "u_pyramidTex0"},
                   {.buffer = second, .filter = Filter::nearest, .sampler = "u_pyramidTex1"}};
    pass.values = {{"u_pyramidDepth", step}, {"u_pyramidTotalDepth", depth}, {"u_pyramidUpscaling", upscaling}};
  };
  add(down(0), 0, pyramid.source);
  for (int level = 1; level <= depth; ++level)
    filter(add(down(level), level, pyramid.algorithm), level - 1, down(level - 1), down(level - 1), false);
  for (int level = depth - 1; level >= 0; --level)
    filter(add(up(level), level, pyramid.algorithm), level, down(level),
           level + 1 == depth ? down(depth) : up(level + 1), true);
}

std::vector<Pyramid> readPyramids(ShaderReader& reader, const EffectSource& source) {
  std::vector<Pyramid> pyramids;
  std::optional<std::size_t> algorithm;
  for (const std::string prefix : {"PYRAMID_", "CONVOLUTION_PYRAMID_"}) {
    for (int i = 0; i < 4; ++i) {
      const std::string number = std::to_string(i);
      std::string name = "u_pyramid" + number;
      if (!source.outline.declares(name)) name = "u_convolutionPyramid" + number;
      if (!source.outline.lacks(prefix + number) || !source.outline.declares(name) ||
          pyramids.size() > static_cast<std::size_t>(i))
        continue;
      if (!algorithm && source.outline.lacks(prefix + "ALGORITHM"))
        algorithm = addBranch(reader, source, prefix + "ALGORITHM");
      if (!algorithm)
        algorithm = reader.addEffectProgram(
            {.name = "<engine>", .text = expandEmbedded("dialects/pyramid.frag"), .version = {}, .extensions = {}}, {});
      pyramids.push_back({viewerBuffer(source, name), addBranch(reader, source, prefix + number), *algorithm});
    }
  }
  return pyramids;
}

/// The Book of Shaders names a texture's file in a remark.
void readViewerTextures(ShaderReader& reader, const EffectSource& source) {
  for (int i = 0; i < 10; ++i) {
    const std::string name = "u_tex" + std::to_string(i);
    const std::string_view remark = remarkOn(source, name);
    if (!remark.empty() && reader.findBeside(source.file, remark))
      reader.text.values[name] = reader.pictureBeside(source.file, remark, {.colorSpace = ColorSpace::linear});
  }
}

bool postProcesses(const GlslOutline& outline) {
  return outline.lacks("POSTPROCESSING") && (outline.declares("u_scene") || outline.declares("u_sceneDepth"));
}

bool readViewerEffect(ShaderReader& reader, const EffectSource& source) {
  readViewerTextures(reader, source);
  EffectPlan buffers;
  for (const auto& [macro, uniform] : {std::pair("BUFFER_", "u_buffer"), {"DOUBLE_BUFFER_", "u_doubleBuffer"}}) {
    for (int i = 0; i < 32; ++i) {
      const std::string name = uniform + std::to_string(i);
      if (!source.outline.lacks(macro + std::to_string(i)) || !source.outline.declares(name)) continue;
      buffers.buffers.push_back(viewerBuffer(source, name));
      buffers.passes.push_back({addBranch(reader, source, macro + std::to_string(i)), name});
    }
  }
  const std::vector<Pyramid> pyramids = readPyramids(reader, source);
  std::optional<std::size_t> post;
  if (postProcesses(source.outline)) post = addBranch(reader, source, "POSTPROCESSING");
  if (buffers.passes.empty() && pyramids.empty() && !post) return false;
  const std::size_t plain = reader.addEffectProgram(source.code, {});
  if (post) reader.text.needs.picture = source.outline.mentions("v_normal") || source.outline.declares("u_sceneDepth");
  reader.text.planFor = [=](const EffectPlace& place) {
    EffectPlan plan = buffers;
    for (const Pyramid& pyramid : pyramids) addLevels(plan, pyramid, place.size);
    // With nothing drawn so far, the plain branch is the scene.
    if (post && !place.hasPicture) {
      plan.buffers.push_back({"u_scene", sizedBy(1), false});
      plan.passes.push_back({plain, "u_scene"});
    }
    plan.passes.push_back({post.value_or(plain)});
    return plan;
  };
  return true;
}

void extendViewerShader(ShaderReader& reader, const EffectSource& source) {
  readViewerTextures(reader, source);
  if (postProcesses(source.outline)) reader.setPlan({.passes = {{addBranch(reader, source, "POSTPROCESSING")}}});
  for (const char* macro : {"BACKGROUND", "FLOOR"}) {
    if (source.outline.lacks(macro) && source.outline.declares("v_position"))
      reader.text.warnings.push_back(source.file.name + ": glslViewer's " + macro + " is not drawn");
  }
}

std::string defineViewerMacros(const GlslOutline& outline, Stage, Use use) {
  std::string lines;
  for (const char* macro : {"MODEL_VERTEX_NORMAL", "MODEL_VERTEX_TEXCOORD", "MODEL_VERTEX_COLOR", "MODEL_HAS_NORMALS",
                            "MODEL_HAS_TEXCOORDS", "MODEL_HAS_COLORS"}) {
    // Its branch for post-processing sees the model's macros too, and often declares `v_texcoord` under one.
    if (outline.lacks(macro) && (use == Use::mesh || outline.declares("u_scene")))
      lines.append("#define ").append(macro).append("\n");
  }
  return lines;
}

}  // namespace

Dialect glslViewerDialect() {
  using enum Use;
  return {.uniforms = {{"vec2", "u_mouse", "vt_cursor"},
                       {"float", "u_delta", "vt_timeStep"},
                       {"int", "u_frame", "vt_frame"},
                       {"float", "u_frame", "vt_frame"},
                       {"vec4", "u_date", "vt_date"},
                       {"vec2", "u_pixel", "vt_pixelSize"},
                       {"float", "u_pixelDensity", "vt_one"},
                       {"sampler2D", "u_scene", "u_scene_color", effect},
                       {"sampler2D", "u_sceneDepth", "u_scene_depth", effect},
                       {"mat4", "u_modelViewProjectionMatrix", "u_mvp"},
                       {"mat4", "u_modelMatrix", "u_model"},
                       {"mat4", "u_viewMatrix", "u_view"},
                       {"mat4", "u_projectionMatrix", "u_projection"},
                       {"mat3", "u_normalMatrix", "u_normal_matrix"},
                       {"mat4", "u_inverseViewMatrix", "vt_worldFromView"},
                       {"mat4", "u_inverseProjectionMatrix", "vt_viewFromClip"},
                       {"vec3", "u_camera", "u_eye"},
                       {"float", "u_cameraDistance", "vt_eyeDistance"},
                       {"float", "u_cameraNearClip", "vt_nearPlane"},
                       {"float", "u_cameraFarClip", "vt_farPlane"},
                       {"float", "u_cameraExposure", "vt_one"},
                       {"vec3", "u_light", "vt_lightPosition"},
                       {"vec3", "u_lightColor", "vt_lightColor"},
                       {"float", "u_lightIntensity", "vt_one"},
                       {"float", "u_iblLuminance", "vt_one"}},
          .attributes = {{"a_texcoord", "a_uv"}},
          .varyings = {{"v_texcoord", "vec4(uv, 0, 1)", "vec4(a_uv, 0, 1)"},
                       {"v_position", "vec4(2.0 * uv - 1.0, 0, 1)", "u_model * a_position"},
                       {"v_normal", "vec4(0, 0, 1, 0)", "vec4(worldNormal, 0)"},
                       {"v_color", "vec4(1)", "a_color"},
                       {"v_tangent", "vec4(1, 0, 0, 1)", "a_tangent"}},
          .declare = defineViewerMacros,
          .readEffect = readViewerEffect,
          .extendMeshShader = extendViewerShader};
}

}  // namespace vitrail
