// The Interactive Shader Format, versions 1 and 2: JSON in the first comment describes inputs and passes.

#include <algorithm>
#include <charconv>

#include "asset/stand_ins.h"
#include "shader/dialects/dialect.h"
#include "shader/dialects/project_json.h"
#include "shader/size_expression.h"

namespace vitrail {
namespace {

/// Without the commas that people leave before a closing bracket. Empty if there is none.
std::string isfHeaderOf(std::string_view text) {
  for (text = trimmed(text); text.starts_with("//");)
    text = trimmed(text.substr(std::min(text.find('\n'), text.size())));
  if (!text.starts_with("/*")) return {};
  text = trimmed(text.substr(2, text.find("*/", 2) - 2));
  if (!text.starts_with('{')) return {};
  std::string header(text);
  std::size_t comma = std::string::npos;
  bool inString = false;
  for (std::size_t i = 0; i < header.size(); ++i) {
    const char c = header[i];
    if (inString && c == '\\') ++i;
    if (inString && (c == '\n' || c == '\t')) header[i] = ' ';
    if (!inString && (c == '}' || c == ']') && comma != std::string::npos) header[comma] = ' ';
    if (c == '"') inString = !inString;
    if (!isBlank(c)) comma = c == ',' && !inString ? i : std::string::npos;
  }
  return header;
}

/// As GLSL reads it in any locale.
std::string literalOf(double number) {
  std::array<char, 32> digits{};
  return {digits.data(), std::to_chars(digits.data(), digits.data() + digits.size(), static_cast<float>(number),
                                       std::chars_format::scientific)
                             .ptr};
}

std::optional<double> numberIn(const UniformValues& values, std::string_view name) {
  const auto set = values.find(name);
  if (set == values.end()) return std::nullopt;
  if (const auto* number = std::get_if<float>(&set->second)) return *number;
  if (const auto* number = std::get_if<int>(&set->second)) return *number;
  return std::nullopt;
}

class IsfProject {
 public:
  IsfProject(ShaderReader& reader, const EffectSource& source) : reader_(reader), source_(source) {}

  void read(const Json& root) {
    if (root["INPUTS"].size() + root["PASSES"].size() > 1024)
      root.fail("it has more than 1024 inputs and passes", ErrorCode::limitExceeded);
    for (const Json& input : root["INPUTS"].items()) readInput(input);
    readImported(root["IMPORTED"]);
    EffectPlan plan = planOf(root);

    std::optional<Expansion> vertex = vertexStage();
    Expansion fragment = source_.code;
    if (!source_.outline.declares("isf_FragNormCoord"))
      fragment.text = withBefore("in vec2 isf_FragNormCoord;\n", fragment.text);
    reader_.addEffectProgram(fragment,
                             {expandEmbedded("dialects/isf.glsl").code + prelude_, false, vertex ? &*vertex : nullptr});
    reader_.setPlan(std::move(plan));
    for (DeclaredUniform& declared : reader_.text.uniforms) {
      declared.isStandard |= declared.uniform.isAutomatic || declared.uniform.name == "PASSINDEX";
      const auto control = controls_.find(declared.uniform.name);
      if (control == controls_.end()) continue;
      declared.isStandard = false;
      std::tie(declared.uniform.range, declared.uniform.isColor) = control->second;
    }
  }

 private:
  static SourceText withBefore(const std::string& lines, const SourceText& text) {
    SourceText both;
    both.append(lines, text.origins.empty() ? Origin() : text.origins.front());
    both.append(text);
    return both;
  }

  std::optional<Expansion> vertexStage() {
    if (!source_.file.path) return std::nullopt;
    for (const char* extension : {".vs", ".vert"}) {
      const std::filesystem::path file = std::filesystem::path(*source_.file.path).replace_extension(extension);
      if (std::error_code error; !is_regular_file(file, error)) continue;
      Expansion vertex = reader_.expand(reader_.open(file));
      vertex.text = withBefore(expandEmbedded("dialects/isf_vertex.glsl").code, vertex.text);
      return vertex;
    }
    return std::nullopt;
  }

  void declare(const Json& place, std::string_view type, const std::string& name, const std::string& initializer = "") {
    const GlslOutline words(name);
    if (words.tokens().size() != 1 || words.tokens()[0] != name || !isIdentifier(name))
      place.fail(quote(name) + " is no name in GLSL", ErrorCode::shader);
    if (!declared_.insert(name).second ||
        std::ranges::count(source_.outline.variables(), name, &GlslOutline::Variable::name) > 0)
      return;
    prelude_.append("uniform ").append(type).append(" " + name + initializer + ";\n");
    if (type != "sampler2D") return;
    // What hosts declare beside each image.
    prelude_ += "#define _" + name + "_imgSize IMG_SIZE(" + name + ")\n";
    prelude_ +=
        "#define _" + name + "_imgRect vec4(0.0, 0.0, IMG_SIZE(" + name + "))\n#define _" + name + "_flip false\n";
  }

  void readInput(const Json& input) {
    const std::string name(input["NAME"].text());
    const std::string_view type = input["TYPE"].text();
    controls_[name].second = type == "color";
    if (type == "image" || type.starts_with("audio")) {
      declare(input, "sampler2D", name);
      if (type != "image") reader_.text.standIns[name] = Texture(FloatImage{1, 1, 1, {type == "audio" ? 0.5F : 0}});
      if (type == "image" && name != "inputImage" && name != "startImage")
        reader_.text.standIns[name] = standInPicture();
    } else if (type == "color" || type == "point2D") {
      readVector(input, name, type == "color" ? 4 : 2);
    } else {
      readNumber(input, name, type);
    }
  }

  void readVector(const Json& input, const std::string& name, std::size_t size) {
    const Json given = input["DEFAULT"];
    std::string list;
    for (std::size_t i = 0; i < size; ++i) {
      const double fallback = i == 3 ? 1 : 0;
      list += (i == 0 ? "" : ", ") + literalOf(given.isArray() ? looseNumber(given.at(i), fallback) : fallback);
    }
    const std::string glsl = "vec" + std::to_string(size);
    declare(input, glsl, name, " = " + glsl + "(" + list + ")");
  }

  void readNumber(const Json& input, const std::string& name, std::string_view type) {
    const std::map<std::string_view, std::string> types{
        {"float", "float"}, {"long", "int"}, {"bool", "bool"}, {"event", "bool"}};
    if (!types.contains(type)) input["TYPE"].fail(quote(type) + " is no type of ISF", ErrorCode::shader);
    glm::dvec2 range(looseNumber(input["MIN"], 0), looseNumber(input["MAX"], 1));
    for (std::size_t i = 0; i < input["VALUES"].size(); ++i) {
      const double value = looseNumber(input["VALUES"].at(i), 0);
      range = i == 0 ? glm::dvec2(value) : glm::dvec2(std::min(range.x, value), std::max(range.y, value));
    }
    const double start = defaults_[name] = looseNumber(input["DEFAULT"], std::max(std::min(0.0, range.y), range.x));
    if (range.x < range.y) controls_[name].first = range;
    declare(input, types.at(type), name, " = " + types.at(type) + "(" + literalOf(start) + ")");
  }

  void readImported(const Json& imported) {
    const auto add = [&](const std::string& name, const Json& entry) {
      if (declared_.size() > 1024) entry.fail("there are too many pictures", ErrorCode::limitExceeded);
      const TextureOptions sampling{
          .colorSpace = ColorSpace::linear, .wrapU = Wrap::clamp, .wrapV = Wrap::clamp, .mipmaps = Mipmaps::none};
      const Json path = entry["PATH"];
      declare(entry, path.isArray() ? "samplerCube" : "sampler2D", name);
      std::array<Texture, 6> faces;
      for (std::size_t i = 0; i < (path.isArray() ? faces.size() : 1); ++i)
        faces[i] = reader_.pictureBeside(source_.file, (path.isArray() ? path.at(i) : path).text(), sampling);
      reader_.text.values[name] = path.isArray() ? Texture::cube(faces) : faces[0];
    };
    if (imported.isArray()) {
      for (const Json& entry : imported.items()) add(std::string(entry["NAME"].text()), entry);
    } else {
      for (const std::string& name : imported.keys()) add(name, imported[name]);
    }
  }

  EffectPlan::Buffer bufferOf(const std::string& name, const Json& json) {
    std::array<std::string, 2> sides{"$WIDTH", "$HEIGHT"};
    const auto sideOf = [defaults = defaults_](const std::string& expression, glm::dvec2 viewport,
                                               const UniformValues& values) {
      const auto valueOf = [&](std::string_view variable) -> std::optional<double> {
        if (variable == "WIDTH" || variable == "HEIGHT") return variable == "WIDTH" ? viewport.x : viewport.y;
        if (const auto set = numberIn(values, variable)) return set;
        const auto given = defaults.find(variable);
        return given == defaults.end() ? std::nullopt : std::optional(given->second);
      };
      return evaluateSize(expression, std::cref(valueOf));
    };
    for (std::string& side : sides) {
      const Json given = json[side.substr(1)];
      if (given) side = given.isText() ? std::string(given.text()) : literalOf(given.number());
      if (!sideOf(side, {1, 1}, {}))
        given.fail(
            quote(side) + " is no size: it takes up to 256 characters of arithmetic, with $WIDTH, $HEIGHT and inputs",
            ErrorCode::shader);
    }
    const auto size = [=](glm::dvec2 viewport, const UniformValues& values) {
      return glm::dvec2(sideOf(sides[0], viewport, values).value_or(1), sideOf(sides[1], viewport, values).value_or(1));
    };
    return {name, size, looseNumber(json["FLOAT"], 0) > 0,
            looseNumber(json["PERSISTENT"], 0) > 0 || looseNumber(json["persistent"], 0) > 0};
  }

  EffectPlan planOf(const Json& root) {
    EffectPlan plan;
    const Json kept = root["PERSISTENT_BUFFERS"];  // Of version 1: a list of names, or their descriptions.
    const std::vector<Json> passes = root["PASSES"].items();
    for (std::size_t i = 0; i < std::max<std::size_t>(passes.size(), 1); ++i) {
      const std::string target(passes.empty() ? "" : passes[i]["TARGET"].text());
      if (target.empty() && i + 1 < passes.size()) continue;
      plan.passes.push_back({.output = target, .values = {{"PASSINDEX", static_cast<int>(i)}}});
      if (target.empty() || std::ranges::count(plan.buffers, target, &EffectPlan::Buffer::name) > 0) continue;
      declare(passes[i], "sampler2D", target);
      const bool isDescribed = !kept.isArray() && kept[target];
      plan.buffers.push_back(
          bufferOf(target, isDescribed && !passes[i]["WIDTH"] && !passes[i]["FLOAT"] ? kept[target] : passes[i]));
      plan.buffers.back().persistent |=
          isDescribed || (kept.isArray() &&
                          std::ranges::any_of(kept.items(), [&](const Json& name) { return name.text() == target; }));
    }
    return plan;
  }

  ShaderReader& reader_;
  const EffectSource& source_;
  std::string prelude_;
  std::set<std::string> declared_;
  std::map<std::string, double, std::less<>> defaults_;
  std::map<std::string, std::pair<std::optional<glm::vec2>, bool>> controls_;  ///< A range, and whether it is a colour.
};

bool readIsfEffect(ShaderReader& reader, const EffectSource& source) {
  const std::string header = isfHeaderOf(source.file.text);
  // Other tools put JSON there too, and their shaders declare what they use.
  constexpr std::array kKeys{"\"ISFVSN\"", "\"INPUTS\"", "\"CATEGORIES\""};
  constexpr std::array kNames{"isf_FragNormCoord", "vv_FragNormCoord", "RENDERSIZE", "TIME",
                              "IMG_NORM_PIXEL",    "IMG_THIS_PIXEL",   "IMG_PIXEL"};
  const bool hasKey =
      std::ranges::any_of(kKeys, [&](const char* key) { return header.find(key) != std::string::npos; });
  const bool needsName = std::ranges::any_of(kNames, [&](const char* name) { return source.outline.lacks(name); });
  if (header.empty() || !(needsName || hasKey) || source.outline.declares("RENDERSIZE") ||
      source.outline.declares("TIME"))
    return false;
  const ProjectJson json(source.file, header, reader.options.limits);
  IsfProject(reader, source).read(json.root());
  return true;
}

}  // namespace

Dialect isfDialect() {
  using enum Use;
  return {.uniforms = {{"float", "TIME", "u_time", effect},
                       {"float", "TIMEDELTA", "vt_timeStep", effect},
                       {"vec2", "RENDERSIZE", "u_resolution", effect},
                       {"int", "FRAMEINDEX", "vt_effectFrame", effect},
                       {"vec4", "DATE", "vt_calendarDate", effect},
                       {"sampler2D", "inputImage", "u_scene_color", effect},
                       {"sampler2D", "startImage", "u_scene_color", effect}},
          .varyings = {{"isf_FragNormCoord", "vec4(uv, 0, 1)", ""}},
          .readEffect = readIsfEffect};
}

}  // namespace vitrail
