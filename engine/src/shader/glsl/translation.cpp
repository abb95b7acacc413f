#include "shader/glsl/translation.h"

#include <algorithm>

#include "asset/mesh/standard_attributes.h"
#include "shader/glsl/preprocessor.h"
#include "shader/glsl/zeroing.h"
#include "shader/standard_names.h"

namespace vitrail {
namespace {

constexpr std::array<Token, 6> kPackingFunctions{"packSnorm2x16",   "unpackSnorm2x16", "packUnorm2x16",
                                                 "unpackUnorm2x16", "packHalf2x16",    "unpackHalf2x16"};

/// The words that the text uses as names, and that GLSL 330 would not let it.
std::set<Token> takenWordsIn(const GlslOutline& outline, bool fromWebGl) {
  std::set<Token> taken;
  if (fromWebGl)
    taken = {"active", "common", "filter", "partition", "input", "output", "half", "fixed", "image2D", "image3D"};
  const std::set<Token> keywords{"smooth",  "flat",   "noperspective", "centroid", "layout", "uint",     "case",
                                 "default", "sample", "patch",         "texture",  "packed", "row_major"};
  const Tokens tokens = outline.tokens();
  for (std::size_t i = 1; i + 1 < tokens.size(); ++i) {
    if (!keywords.contains(tokens[i])) continue;
    const bool followsType = isNumericType(tokens[i - 1]) || tokens[i - 1].starts_with("sampler");
    const bool inList = tokens[i - 1] == "," && (tokens[i + 1] == "=" || tokens[i + 1] == ";");
    if ((followsType || inList) && (fromWebGl || tokens[i] == "texture")) taken.insert(tokens[i]);
  }
  return taken;
}

void modernize(const GlslOutline& outline, const Translation& how, Rewrite& rewrite) {
  static const std::map<Token, Token> kModern{{"attribute", "in"},
                                              {"gl_FragColor", "vt_FragColor"},
                                              {"gl_FragData", "vt_FragData"},
                                              {"gl_FragDepthEXT", "gl_FragDepth"},
                                              {"texture1D", "texture"},
                                              {"texture2D", "texture"},
                                              {"texture3D", "texture"},
                                              {"textureCube", "texture"},
                                              {"texture2DProj", "textureProj"},
                                              {"texture2DProjLod", "textureProjLod"},
                                              {"texture2DLod", "textureLod"},
                                              {"texture2DLodEXT", "textureLod"},
                                              {"texture2DGradEXT", "textureGrad"},
                                              {"textureCubeLod", "textureLod"},
                                              {"textureCubeLodEXT", "textureLod"}};
  std::map<Token, std::string> words{{"varying", how.stage == Stage::vertex ? "out" : "in"}};
  for (const auto& [old, modern] : kModern) {
    if (outline.lacks(old)) words.emplace(old, modern);
  }
  for (const Token word : takenWordsIn(outline, how.fromWebGl))
    words.emplace(word, std::string(kFreedWord).append(word));
  for (const Token name : kPackingFunctions) {
    if (outline.lacks(name)) words.emplace(name, std::string("vt_").append(name));
  }
  // A function of that name is the user's own only where the built-in one goes by its old name.
  const bool ownsTextureCalls = outline.defines("texture") && outline.mentions("texture2D");
  for (const Tokens tokens : {outline.tokens(), outline.directiveTokens()}) {
    for (std::size_t i = 0; i < tokens.size(); ++i) {
      const auto found = words.find(tokens[i]);
      const bool callsBuiltIn =
          tokens[i] == "texture" && !ownsTextureCalls && i + 1 < tokens.size() && tokens[i + 1] == "(";
      if (found != words.end() && !callsBuiltIn) rewrite.replace(tokens[i], found->second);
    }
  }
  for (const GlslOutline::Variable& variable : outline.variables()) {
    if (std::ranges::count(how.unfed, variable.name) > 0)
      rewrite.replace(variable.name, "vt_unfed_" + std::string(variable.name));
  }
}

SourceText withDeclarations(const GlslOutline& outline, const Translation& how, const Rewrite& rewrite) {
  SourceText result;
  for (const auto& [type, name, array, aliasOf] : kStandardUniforms) {
    if (!outline.lacks(name)) continue;
    const bool isOpen = how.openChannels && type == "sampler2D" && name.starts_with("iChannel");
    result.append("uniform " + (isOpen ? "VT_CHANNEL" + std::string(1, name.back()) : std::string(type)) + " " +
                  std::string(name) + std::string(array) + ";\n");
  }
  if (how.stage == Stage::fragment && outline.mentions("gl_FragColor")) result.append("out vec4 vt_FragColor;\n");
  if (how.stage == Stage::fragment && outline.mentions("gl_FragData")) result.append("out vec4 vt_FragData[1];\n");
  if (std::ranges::any_of(kPackingFunctions, [&](Token name) { return outline.lacks(name); }))
    result.append(expandEmbedded("dialects/packing.glsl"));
  result.append(rewrite.result());
  return result;
}

}  // namespace

SourceText wholeStage(const SourceText& text, const GlslOutline& outline, const Translation& how) {
  Rewrite rewrite(text);
  modernize(outline, how, rewrite);
  if (how.fromWebGl) zeroVariables(outline, rewrite);
  return withDeclarations(outline, how, rewrite);
}

SourceText hooksInStage(const SourceText& text, const GlslOutline& outline, const Translation& how) {
  const Stage stage = how.stage;
  Rewrite rewrite(text);
  modernize(outline, how, rewrite);
  // The vertex stage cannot compile `discard` or derivatives, nor the fragment stage attributes. What no hook calls
  // goes to the fragment stage, so that its errors still show.
  const std::set<Token> ofVertex = outline.reachableFrom({"vertex"});
  const std::set<Token> ofFragment = outline.reachableFrom({"surface", "shade"});
  for (const auto& [name, tokens, isMacro] : outline.functions()) {
    const bool belongs =
        stage == Stage::vertex ? ofVertex.contains(name) : ofFragment.contains(name) || !ofVertex.contains(name);
    if (!belongs && !isMacro) rewrite.erase(tokens);
  }
  std::set<Token> passedOn;
  for (const auto& variable : outline.variables()) {
    if (variable.storage == "out" || variable.storage == "varying") passedOn.insert(variable.name);
  }
  for (const auto& variable : outline.variables()) {
    if (variable.storage == "out" && stage == Stage::fragment) rewrite.replace(variable.storage, "in");
    if (variable.storage != "in" && variable.storage != "attribute") continue;
    if (stage == Stage::fragment || passedOn.contains(variable.name)) {
      rewrite.erase(variable.statement);
    } else if (isStandardAttribute(variable.name)) {
      rewrite.replace(variable.name, "vt_again_" + std::string(variable.name));  // The engine has declared it.
    }
  }
  return withDeclarations(outline, how, rewrite);
}

}  // namespace vitrail
