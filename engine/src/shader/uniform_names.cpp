#include "shader/uniform_names.h"

#include <algorithm>

#include "core/text.h"
#include "shader/dialects/dialect.h"
#include "shader/standard_names.h"

namespace vitrail {

UniformMeaning meaningOf(const ActiveUniform& uniform, const UserText& user, Use use,
                         const std::function<bool(std::string_view)>& fits) {
  const std::string_view name = uniform.name;
  UniformMeaning meaning{.isChannel = name.starts_with("iChannel")};
  if (const auto standard = std::ranges::find(kStandardUniforms, name, &StandardUniform::name);
      standard != kStandardUniforms.end() && fits(standard->engineName())) {
    meaning.engineName = standard->engineName();
    if (name == "iChannelResolution") meaning.sizeOf = "iChannel" + std::to_string(uniform.element);
    return meaning;
  }
  const DeclaredUniform* declared = findDeclaration(user.uniforms, name);
  meaning.hasInitializer = (declared && declared->hasInitializer) || !uniform.startsAtZero;
  if (meaning.hasInitializer || use == Use::any) return meaning;
  for (const ToolName& tools : meaningsOf(name, use, user.uniforms)) {
    if (fits(tools.engineName)) return {tools.engineName, true, tools.opaque};
  }
  constexpr std::string_view kSuffix = "Resolution";
  if (uniform.isVec2 && name.ends_with(kSuffix)) {
    const DeclaredUniform* sampler = findDeclaration(user.uniforms, name.substr(0, name.size() - kSuffix.size()));
    if (sampler && sampler->type == "sampler2D") meaning.sizeOf = sampler->uniform.name;
  }
  return meaning;
}

std::string withoutFreedWords(std::string name) {
  for (std::size_t at = 0; (at = name.find(kFreedWord)) != std::string::npos;) name.erase(at, kFreedWord.size());
  return name;
}

std::string hintForUnset(const std::string& name, const UserText& user, Use use, const UniformValues& values) {
  if (name.starts_with("iChannel")) return "";
  std::vector<std::string_view> known = use == Use::any ? std::vector<std::string_view>() : toolUniformNames(use);
  for (const StandardUniform& own : kStandardUniforms) known.insert(known.begin(), own.name);
  if (std::ranges::count(known, name) > 0) return " (Vitrail sets one of this name, but of another type)";
  for (const auto& [set, value] : values) {
    if (!findDeclaration(user.uniforms, set)) known.insert(known.begin(), set);
  }
  const std::string_view nearest =
      std::ranges::min(known, {}, [&](std::string_view own) { return editDistance(name, own); });
  return 3 * editDistance(name, nearest) <= name.size() ? " (did you mean " + quote(nearest) + "?)" : "";
}

}  // namespace vitrail
