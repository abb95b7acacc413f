#include "shader/stroke_code.h"

#include <algorithm>

#include "asset/mesh/standard_attributes.h"
#include "core/text.h"
#include "shader/embedded.h"
#include "shader/glsl/preprocessor.h"
#include "shader/glsl/rewrite.h"

namespace vitrail {
namespace {

using Variable = GlslOutline::Variable;

bool hasQualifier(const Variable& variable, Token qualifier) {
  return std::ranges::count(variable.statement, qualifier) > 0;
}

/// The outline also lists variables in branches of the preprocessor that are off. So each declaration is followed by a
/// macro, which the code that uses the variable tests. `edited` has the lines of `original`.
SourceText withMarkers(const SourceText& edited, const SourceText& original, std::span<const Variable> variables) {
  std::vector<std::string> markers(edited.origins.size());
  for (std::size_t i = 0; i < variables.size(); ++i) {
    const auto line = std::count(original.code.data(), variables[i].statement.back().data(), '\n');
    markers.at(static_cast<std::size_t>(line)) += "#define VT_DECLARED_" + std::to_string(i) + "\n";
  }
  SourceText marked;
  std::string_view rest = edited.code;
  for (std::size_t line = 0; line < markers.size(); ++line) {
    const std::size_t length = rest.find('\n') + 1;
    marked.append(rest.substr(0, length), edited.origins[line]);
    marked.append(markers[line]);
    rest.remove_prefix(length);
  }
  return marked;
}

/// The bodies of the functions that are written for one stage.
class StrokeFunctions {
 public:
  /// What is added from now on is compiled only where the macro is defined.
  void dependOn(std::string macro) { condition_ = std::move(macro); }

  void addAttribute(Token type, Token name, std::size_t slot) {
    const std::string uniform = "vt_attributeSlot" + std::to_string(slot);
    add(globals_, {"uniform int ", uniform, ";"});
    const glm::ivec4 missing = missingAttributeValue(name);
    std::string numbers = std::to_string(missing.x);
    for (int i = 1; i < 4; ++i) numbers += ", " + std::to_string(missing[i]);
    add(fetch_, {name, " = ", type, "(vtAttribute(", uniform, ", vec4(", numbers, ")));"});
  }
  void addVarying(const Variable& varying) {
    if (hasQualifier(varying, "flat")) return;
    const std::string atStart = addCopyOf(varying);
    add(keepStart_, {atStart, " = ", varying.name, ";"});
    add(mix_, {varying.name, " = ", atStart, " * (1.0 - vtShare) + vtShare * ", varying.name, ";"});
  }
  /// A hook may change it, and must find it as it was for the next end.
  void addGlobal(const Variable& global) {
    const std::string initial = addCopyOf(global);
    add(keepGlobals_, {initial, " = ", global.name, ";"});
    add(fetch_, {global.name, " = ", initial, ";"});
  }

  [[nodiscard]] std::string text() const {
    return globals_ + "void vtKeepGlobals() {\n" + keepGlobals_ + "}\nvoid vtFetchVertex() {\n" + fetch_ +
           "}\nvoid vtKeepStart() {\n" + keepStart_ + "}\nvoid vtMixEnds(float vtShare) {\n" + mix_ + "}\n";
  }

 private:
  void add(std::string& code, std::initializer_list<std::string_view> line) const {
    code.append("#ifdef ").append(condition_).append("\n");
    for (const std::string_view piece : line) code += piece;
    code += "\n#endif\n";
  }
  std::string addCopyOf(const Variable& variable) {
    std::string copy = "vt_kept" + std::to_string(copies_++);
    add(globals_, {variable.type, " ", copy, ";"});
    return copy;
  }

  std::string condition_ = "VT_STROKES";
  std::string globals_;
  std::string keepGlobals_;
  std::string fetch_;
  std::string keepStart_;
  std::string mix_;
  int copies_ = 0;
};

void addEnginesVariables(StrokeFunctions& functions) {
  std::string declared = expandEmbedded("mesh/varyings.glsl").code;
  constexpr std::string_view kStorage = "VT_VARYING";
  for (std::size_t at = 0; (at = declared.find(kStorage, at)) != std::string::npos;)
    declared.replace(at, kStorage.size(), "out");
  for (const GlslOutline plain(declared); const Variable& varying : plain.variables()) functions.addVarying(varying);
  for (std::size_t slot = 0; slot < kStandardAttributes.size(); ++slot) {
    const std::string_view name = kStandardAttributes[slot];
    functions.dependOn(name == "a_joints" || name == "a_weights" ? "VT_SKIN" : "VT_STROKES");
    Token type = name.starts_with("a_uv") ? "vec2" : "vec4";
    if (name == "a_position" || name == "a_normal") type = "vec3";
    functions.addAttribute(type, name, slot);
  }
}

void renameEverywhere(const GlslOutline& outline, Token name, const char* replacement, Rewrite& rewrite) {
  for (const Tokens tokens : {outline.tokens(), outline.directiveTokens()}) {
    for (const Token token : tokens) {
      if (token == name) rewrite.replace(token, replacement);
    }
  }
}

SourceText withMeshsPrimitives(const SourceText& body) {
  const GlslOutline outline(body.code);
  Rewrite rewrite(body);
  renameEverywhere(outline, "gl_PrimitiveID", "vt_primitive", rewrite);
  return rewrite.result();
}

bool isOwnAttribute(const Variable& variable) { return variable.storage == "in"; }

}  // namespace

std::vector<std::string> fetchedAttributesOf(const UserText* user) {
  std::vector<std::string> names(kStandardAttributes.begin(), kStandardAttributes.end());
  if (!user) return names;
  for (const GlslOutline outline(user->parts.front().body.code); const Variable& variable : outline.variables()) {
    if (isOwnAttribute(variable)) names.emplace_back(variable.name);
  }
  return names;
}

void appendStrokeCode(SourceText& text, Stage stage, const UserText* user) {
  if (stage == Stage::fragment) {
    if (user) text.append(withMeshsPrimitives(user->parts.back().body));
    return;
  }
  StrokeFunctions functions;
  addEnginesVariables(functions);
  if (user) {
    const SourceText& body = user->parts.front().body;
    const GlslOutline outline(body.code);
    Rewrite rewrite(body);
    renameEverywhere(outline, "gl_VertexID", "VT_VERTEX_ID", rewrite);
    std::size_t slot = kStandardAttributes.size();
    for (std::size_t number = 0; const Variable& variable : outline.variables()) {
      functions.dependOn("VT_DECLARED_" + std::to_string(number++));
      const bool isArray = !variable.arraySize.empty();
      if (isArray && (variable.storage == "out" || isOwnAttribute(variable))) {
        throw Error(ErrorCode::shader, user->name + ": error: wide lines and round points cannot pass on " +
                                           quote(variable.name) + ", which is an array");
      }
      if (isOwnAttribute(variable)) {
        const auto isType = [&](Token token) { return token.data() == variable.type.data(); };
        rewrite.erase({variable.statement.begin(), std::ranges::find_if(variable.statement, isType)});
        functions.addAttribute(variable.type, variable.name, slot++);
      } else if (variable.storage == "out") {
        functions.addVarying(variable);
      } else if (variable.storage.empty() && !isArray && isNumericType(variable.type) &&
                 !hasQualifier(variable, "const")) {
        functions.addGlobal(variable);
      }
    }
    text.append(withMarkers(rewrite.result(), body, outline.variables()));
  }
  text.append(functions.text());
}

}  // namespace vitrail
