#include "shader/instanced_code.h"

#include <algorithm>

#include "asset/instanced_uniforms.h"
#include "shader/glsl/rewrite.h"

namespace vitrail {
namespace {

/// An expression for the value whose first texel has the number `slot`.
std::string loadOf(const std::string& type, const std::string& slot) {
  const auto texel = [&](int offset) {
    return "vtUniformTexel(vtInstance, " + slot + " + " + std::to_string(offset) + ")";
  };
  const auto floats = [&](int offset) { return "uintBitsToFloat(" + texel(offset) + ")"; };
  if (type == "mat3") return "mat3(" + floats(0) + ", " + floats(1) + ", " + floats(2) + ".x)";
  if (type == "mat4") return "mat4(" + floats(0) + ", " + floats(1) + ", " + floats(2) + ", " + floats(3) + ")";
  return type + "(" + (type == "float" || type == "mat2" || type.starts_with("vec") ? floats(0) : texel(0)) + ")";
}

}  // namespace

void findInstanceableUniforms(UserText& hooks) {
  const auto candidates = std::span(hooks.uniforms).first(std::min(hooks.uniforms.size(), kMostInstancedUniforms));
  for (DeclaredUniform& declared : candidates) {
    declared.canBeInstanced =
        declared.hasPlainType && isNumericType(declared.type) && !declared.isArray && !declared.isStandard;
  }
  for (const UserText::Part& part : hooks.parts) {
    const GlslOutline outline(part.body.code);
    std::vector<Token> initializers;
    for (const GlslOutline::Variable& variable : outline.variables())
      initializers.insert(initializers.end(), variable.initializer.begin(), variable.initializer.end());
    // Those run before the table is read.
    const std::set<Token> neededEarly = outline.reachableFrom(std::move(initializers));
    for (DeclaredUniform& declared : candidates) {
      const Token name = declared.uniform.name;
      declared.canBeInstanced &= std::ranges::count(outline.variables(), name, &GlslOutline::Variable::name) == 1 &&
                                 std::ranges::count(outline.functions(), name, &GlslOutline::Function::name) == 0 &&
                                 !neededEarly.contains(name) && !hooks.hidesUniforms;
    }
  }
}

std::optional<UniformSet> instancedUniformsOf(const UserText& user, const MaterialOptions& material,
                                              std::span<int> slots) {
  UniformSet instanced = 0;
  int slot = 0;
  for (const auto& uniform : material.uniforms) {
    const auto count = static_cast<int>(texelCountOf(material, uniform));
    const DeclaredUniform* declared = findDeclaration(user.uniforms, uniform.first);
    if (count == 0) continue;
    if (declared ? !declared->canBeInstanced || !misfitOf(*declared, uniform.second).empty() : user.hidesUniforms)
      return std::nullopt;
    if (declared) {
      const auto index = static_cast<std::size_t>(declared - user.uniforms.data());
      instanced |= UniformSet{1} << index;
      if (!slots.empty()) slots[index] = slot;
    }
    slot += count;
  }
  return instanced;
}

UserText withInstancedUniforms(UserText hooks, UniformSet instanced) {
  std::set<Token> names;
  std::string variables;
  std::string loads;
  for (std::size_t i = 0; i < std::min(hooks.uniforms.size(), kMostInstancedUniforms); ++i) {
    const DeclaredUniform& declared = hooks.uniforms[i];
    if ((instanced >> i & 1U) == 0 || !declared.canBeInstanced) continue;
    const std::string slot = "vt_uniformSlot" + std::to_string(i);
    names.insert(declared.uniform.name);
    variables += "uniform int " + slot + ";\n" + declared.type + " " + declared.uniform.name + ";\n";
    loads += declared.uniform.name + " = " + loadOf(declared.type, slot) + ";\n";
  }
  hooks.loadsUniforms = variables + "void vtLoadUniforms(int vtInstance) {\n" + loads + "}\n";
  for (UserText::Part& part : hooks.parts) {
    const GlslOutline outline(part.body.code);
    Rewrite rewrite(part.body);
    for (const GlslOutline::Variable& variable : outline.variables()) {
      if (names.contains(variable.name))
        rewrite.replace(variable.name, "vt_instanced" + std::to_string(variable.name.data() - part.body.code.data()) +
                                           (part.stage == Stage::vertex ? "v" : "f"));
    }
    part.body = rewrite.result();
  }
  return hooks;
}

}  // namespace vitrail
