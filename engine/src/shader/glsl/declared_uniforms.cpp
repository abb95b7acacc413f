#include "shader/glsl/declared_uniforms.h"

#include <fast_float/fast_float.h>

#include <algorithm>
#include <glm/gtc/type_ptr.hpp>
#include <numeric>

#include "asset/texture_state.h"
#include "core/internal.h"
#include "core/text.h"
#include "shader/standard_names.h"

namespace vitrail {
namespace {

/// In the order of `UniformValue`.
constexpr auto kValueTypes =
    std::to_array<std::string_view>({"bool", "int", "uint", "float", "vec2", "vec3", "vec4", "ivec2", "ivec3", "ivec4",
                                     "mat2", "mat3", "mat4", "Color", "sampler2D", "list of floats"});
static_assert(kValueTypes.size() == std::variant_size_v<UniformValue>);

template <std::size_t Index = 0>
UniformValue zeroOfType(std::size_t index) {
  if constexpr (Index + 1 < kValueTypes.size()) {
    if (index != Index) return zeroOfType<Index + 1>(index);
  }
  return UniformValue(std::in_place_index<Index>);
}

/// The numbers of an initialiser such as `vec3(1, -0.5, 2)`. None if it takes any working out.
std::vector<double> plainNumbers(Tokens initializer) {
  std::vector<double> numbers;
  double sign = 1;
  for (const Token token : initializer) {
    double number = token == "true" ? 1 : 0;
    if (token == "true" || token == "false" ||
        fast_float::from_chars(token.data(), token.data() + token.size(), number).ec == std::errc()) {
      numbers.push_back(std::exchange(sign, 1) * number);
    } else if (token == "-") {
      sign = -sign;
    } else if (token != "(" && token != ")" && token != "," && std::ranges::count(kValueTypes, token) == 0) {
      return {};
    }
  }
  return numbers;
}

template <class Value>
void fillFrom(const std::vector<double>& numbers, Value& value) {
  const auto at = [&](std::size_t i) { return std::clamp(std::isnan(numbers[i]) ? 0 : numbers[i], -2e9, 2e9); };
  if constexpr (std::is_arithmetic_v<Value>) {
    if (numbers.size() == 1) value = static_cast<Value>(std::is_unsigned_v<Value> ? std::abs(at(0)) : at(0));
  } else if constexpr (requires {
                         glm::value_ptr(value);
                         Value::length();
                       }) {
    using Component = typename Value::value_type;
    if (numbers.size() == 1) value = Value(static_cast<Component>(at(0)));
    if (numbers.size() != sizeof(Value) / sizeof(Component)) return;
    for (std::size_t i = 0; i < numbers.size(); ++i) glm::value_ptr(value)[i] = static_cast<Component>(at(i));
  }
}

/// The first two numbers of a comment, if they are written as "0..1", "0 to 1", "[0, 1]", or follow the word "range".
std::optional<glm::vec2> rangeIn(std::string comment) {
  if (const std::size_t word = comment.find("range"); word != std::string::npos) {
    comment.erase(0, word);
  } else if (comment.find("..") == std::string::npos && comment.find(" to ") == std::string::npos &&
             comment.find('[') == std::string::npos) {
    return std::nullopt;
  }
  if (const std::size_t dots = comment.find(".."); dots != std::string::npos) comment.replace(dots, 2, "  ");
  glm::vec2 range(0);
  int count = 0;
  const char* end = comment.data() + comment.size();
  for (const char* at = comment.data(); at < end && count < 2; ++at) {
    if (!isDigit(*at) && *at != '-' && *at != '.') continue;
    if (const auto [after, error] = fast_float::from_chars(at, end, range[count]); error == std::errc()) {
      at = after - 1;
      ++count;
    }
  }
  return count == 2 && range.x < range.y ? std::optional(range) : std::nullopt;
}

std::size_t floatsIn(std::string_view type) {
  if (type == "float") return 1;
  const auto side = static_cast<std::size_t>(type.back() - '0');
  if (type.starts_with("vec")) return side;
  return type.starts_with("mat") ? side * side : 0;
}

}  // namespace

void findUniforms(const SourceText& text, const GlslOutline& outline, std::vector<DeclaredUniform>& uniforms) {
  constexpr std::size_t kMostUniforms = 4096;  // More than drivers take, and few enough to compare in pairs.
  for (const GlslOutline::Variable& variable : outline.variables()) {
    if (variable.storage != "uniform" || uniforms.size() >= kMostUniforms || findDeclaration(uniforms, variable.name))
      continue;
    const std::string_view valueType = variable.type == "samplerCube" ? "sampler2D" : variable.type;
    const auto typeIndex = static_cast<std::size_t>(std::ranges::find(kValueTypes, valueType) - kValueTypes.begin());
    DeclaredUniform declared{
        {std::string(variable.name), zeroOfType(variable.arraySize.empty() ? typeIndex : kValueTypes.size())},
        std::string(variable.type),
        text.originAt(static_cast<std::size_t>(variable.name.data() - text.code.data())),
        !variable.arraySize.empty(),
        typeIndex < kValueTypes.size() && variable.type != "Color",
        isStandardUniform(variable.type, variable.name),
        !variable.initializer.empty()};
    std::visit([&](auto& value) { fillFrom(plainNumbers(variable.initializer), value); }, declared.uniform.value);
    const std::string_view line = declared.origin.text();
    const std::string comment = lowerCase(line.substr(std::min({line.find("//"), line.find("/*"), line.size()})));
    declared.uniform.range = rangeIn(comment);
    const std::string words = lowerCase(variable.name) + comment;
    declared.uniform.isColor = (variable.type == "vec3" || variable.type == "vec4") &&
                               std::ranges::any_of(std::array{"color", "colour", "tint"}, [&](const char* word) {
                                 return words.find(word) != std::string::npos;
                               });
    uniforms.push_back(std::move(declared));
  }
}

bool hidesUniforms(const GlslOutline& outline) {
  const auto hasMacro = [&](const GlslOutline::Variable& variable) {
    const auto renames = [&](const GlslOutline::Function& macro) {
      return macro.isMacro && macro.name == variable.name;
    };
    return variable.storage == "uniform" && std::ranges::any_of(outline.functions(), renames);
  };
  const auto mayDeclareOne = [](const GlslOutline::Function& function) {
    return std::ranges::count(function.tokens, "uniform") > 0;
  };
  return std::ranges::any_of(outline.functions(), mayDeclareOne) || std::ranges::any_of(outline.variables(), hasMacro);
}

std::string misfitOf(const DeclaredUniform& declared, const UniformValue& value) {
  std::string_view given = kValueTypes[value.index()];
  if (const auto* texture = std::get_if<Texture>(&value);
      texture && (*texture ? stateOf(*texture).isCube() : declared.type == "samplerCube"))
    given = "samplerCube";
  if (!declared.hasPlainType || given == declared.type) return {};
  if (std::holds_alternative<Color>(value) && (declared.type == "vec3" || declared.type == "vec4")) return {};
  if (const auto* list = std::get_if<std::vector<float>>(&value)) {
    const std::size_t each = floatsIn(declared.type);
    if (each > 0 && (declared.isArray ? list->size() % each == 0 : list->size() == each)) return {};
  }
  return declared.origin.describe("error: the uniform " + quote(declared.uniform.name) + " has the type " +
                                  declared.type + (declared.isArray ? "[]" : "") +
                                  ", but was given a value of the type " + std::string(given));
}

const DeclaredUniform* findDeclaration(std::span<const DeclaredUniform> uniforms, std::string_view name) {
  name = name.substr(0, name.find_first_of("[."));
  const auto found =
      std::ranges::find_if(uniforms, [&](const DeclaredUniform& own) { return own.uniform.name == name; });
  return found == uniforms.end() ? nullptr : &*found;
}

std::string_view nearestName(std::span<const DeclaredUniform> uniforms, std::string_view name) {
  const auto nearest = std::ranges::min_element(
      uniforms, {}, [&](const DeclaredUniform& own) { return editDistance(name, own.uniform.name); });
  return nearest == uniforms.end() ? std::string_view() : nearest->uniform.name;
}

}  // namespace vitrail
