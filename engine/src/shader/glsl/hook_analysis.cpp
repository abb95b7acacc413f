#include "shader/glsl/hook_analysis.h"

#include <algorithm>
#include <functional>
#include <initializer_list>

#include "core/text.h"

namespace vitrail {
namespace {

using GlslFunction = GlslOutline::Function;

bool isAnyOf(Token token, std::initializer_list<Token> choices) { return std::ranges::count(choices, token) > 0; }

/// Empty beyond either end.
Token tokenAt(Tokens tokens, std::size_t index) { return index < tokens.size() ? tokens[index] : Token(); }

Tokens headOf(const GlslFunction& function) {
  return {function.tokens.begin(), std::ranges::find(function.tokens, "{")};
}

bool isSignedNumber(Tokens tokens) {
  if (tokenAt(tokens, 0) == "-") tokens = tokens.subspan(1);
  return tokens.size() == 1 && isDigit(tokens[0][tokens[0].size() > 1 && tokens[0][0] == '.' ? 1 : 0]);
}

/// Directives, and macros for more than a number: whatever could give tokens another meaning.
class Disguises {
 public:
  explicit Disguises(const GlslOutline& outline) : directives_(outline.directiveTokens()) {
    for (const GlslFunction& macro : outline.functions()) {
      if (macro.isMacro && !isSignedNumber(macro.tokens)) macros_.insert(macro.name);
    }
  }

  [[nodiscard]] bool within(Tokens tokens) const {
    const auto directive = std::ranges::lower_bound(directives_, tokens.front().data(), std::less(),
                                                    [](Token token) { return token.data(); });
    return (directive != directives_.end() && std::less()(directive->data(), tokens.back().data())) ||
           std::ranges::any_of(tokens, [&](Token token) { return macros_.contains(token); });
  }

 private:
  Tokens directives_;
  std::set<Token> macros_;
};

/// The functions that are known to take all their arguments by value.
std::set<Token> functionsThatOnlyRead(const GlslOutline& outline, const Disguises& disguises) {
  std::set<Token> readers{"abs",   "atan",       "ceil",  "clamp",     "cos",  "cross",     "distance", "dot",
                          "exp",   "float",      "floor", "fract",     "int",  "ivec2",     "ivec3",    "length",
                          "log",   "max",        "min",   "mix",       "mod",  "normalize", "pow",      "reflect",
                          "round", "sign",       "sin",   "sqrt",      "step", "tan",       "texture",  "vec2",
                          "vec3",  "smoothstep", "vec4",  "textureLod"};
  std::set<Token> writers;
  for (const GlslFunction& function : outline.functions()) {
    if (function.isMacro) continue;
    const Tokens head = headOf(function);
    const bool writes = std::ranges::any_of(head, [](Token token) { return token == "out" || token == "inout"; });
    (writes || disguises.within(head) ? writers : readers).insert(function.name);
  }
  for (const Token writer : writers) readers.erase(writer);
  return readers;
}

/// The token before the parenthesis that is open at `index`.
Token calleeAround(Tokens tokens, std::size_t index) {
  for (int depth = 0; index-- > 0;) {
    depth += static_cast<int>(tokens[index] == ")") - static_cast<int>(tokens[index] == "(");
    if (depth < 0) return tokenAt(tokens, index - 1);
  }
  return {};
}

/// A hook, and the members of its parameter that matter.
struct Watch {
  Token function;
  Token parameterType;
  std::vector<Token> members;
};

/// For a use of the hook's parameter at `index`. Of a base colour, only alpha matters.
bool leavesAlone(Tokens tokens, std::size_t index, const Watch& watch, const std::set<Token>& readers) {
  const auto at = [&](std::size_t i) { return tokenAt(tokens, i); };
  if (at(index + 1) != ".") return false;
  if (std::ranges::count(watch.members, at(index + 2)) == 0) return true;
  std::size_t end = index + 3;
  if (at(index + 2) == "baseColor" && at(end) == "." && at(end + 1).find_first_of("awq") == Token::npos) return true;
  while (at(end) == ".") end += 2;
  const Token before = at(index - 1);
  const Token after = at(end);
  if (isAnyOf(before, {"+", "-"}) && at(index - 2) == before) return false;
  if (isAnyOf(before, {"(", ","}) && isAnyOf(after, {")", ","})) return readers.contains(calleeAround(tokens, index));
  if (isAnyOf(after, {"+", "-", "*", "/"})) return at(end + 1) != "=" && at(end + 1) != after;
  return isAnyOf(after, {";", ")", ",", ":", "<", ">", "!"}) || (after == "=" && at(end + 1) == "=");
}

/// Whether `holds(body, parameter)` for every definition of a hook, and nothing could disguise another.
template <class Holds>
bool holdsForHook(const GlslOutline& outline, const Watch& watch, const Holds& holds) {
  // A macro could define another hook, or rename what the engine's own code uses.
  const auto meddles = [&](Token token) {
    return token == watch.function || token == watch.parameterType || std::ranges::count(watch.members, token) > 0;
  };
  if (std::ranges::any_of(outline.directiveTokens(), meddles)) return false;
  const Disguises disguises(outline);
  std::ptrdiff_t hooks = 0;
  for (const GlslFunction& function : outline.functions()) {
    if (function.name != watch.function) continue;
    const auto head = static_cast<std::size_t>(std::ranges::find(function.tokens, ")") - function.tokens.begin());
    if (disguises.within(function.tokens) || tokenAt(function.tokens, head - 2) != watch.parameterType ||
        !holds(function.tokens.subspan(head), function.tokens[head - 1]))
      return false;
    ++hooks;
  }
  return hooks == std::ranges::count(outline.tokens(), watch.function);  // Or else the outline has missed one.
}

bool mayWrite(const GlslOutline& outline, const Watch& watch) {
  const std::set<Token> readers = functionsThatOnlyRead(outline, Disguises(outline));
  return !holdsForHook(outline, watch, [&](Tokens body, Token parameter) {
    for (std::size_t i = 0; i < body.size(); ++i) {
      if (body[i] == parameter && !leavesAlone(body, i, watch, readers)) return false;
    }
    return true;
  });
}

/// Whether a statement gives a varying, or a member of the vertex, at most one such member scaled and offset by
/// uniforms.
bool isAffine(Tokens statement, Token parameter, const GlslOutline& outline) {
  const auto isStoredAs = [&](Token name, std::initializer_list<Token> storages) {
    return std::ranges::any_of(outline.variables(), [&](const GlslOutline::Variable& variable) {
      return variable.name == name && isAnyOf(variable.storage, storages) &&
             !isAnyOf(variable.statement.front(), {"flat", "noperspective"});
    });
  };
  const Tokens target = takeUntil(statement, "=");
  if (statement.empty() || target.empty() || (target[0] != parameter && !isStoredAs(target[0], {"out", "varying"})))
    return false;
  int membersLeft = isAnyOf(target.back(), {"*", "/"}) ? 0 : 1;
  for (std::size_t i = 0; i < statement.size(); ++i) {
    const Token token = statement[i];
    const bool isConstant = isSignedNumber({&token, 1}) || isStoredAs(token, {"uniform"}) || token == "u_time";
    const bool isGlue = isAnyOf(token, {"(", ")", ",", ".", "+", "-", "*", "float", "vec2", "vec3", "vec4"}) ||
                        tokenAt(statement, i - 1) == ".";
    if (!isConstant && !isGlue && (token != parameter || --membersLeft < 0)) return false;
  }
  return std::ranges::none_of(target, [](Token token) { return nestingStep(token) != 0 || token == ","; });
}

bool vertexHookIsAffine(const GlslOutline& outline) {
  return holdsForHook(outline, {"vertex", "Vertex", {}}, [&](Tokens body, Token parameter) {
    if (body.size() < 3) return true;  // A prototype.
    for (body = body.subspan(2, body.size() - 3); !body.empty();) {
      if (!isAffine(takeUntil(body, ";"), parameter, outline)) return false;
    }
    return true;
  });
}

}  // namespace

ShaderActions possibleActionsOf(const GlslOutline& outline) {
  // Pasting, or a backslash, joins tokens into any word.
  const Tokens directives = outline.directiveTokens();
  const auto pastes = [](Token left, Token right) { return left == "#" && right == "#"; };
  const bool joinsTokens = outline.mentions("\\") || std::ranges::adjacent_find(directives, pastes) != directives.end();
  const auto mayName = [&](std::initializer_list<Token> words) {
    return joinsTokens || std::ranges::any_of(words, [&](Token word) { return outline.mentions(word); });
  };
  const bool hasVertexHook = outline.defines("vertex", "Vertex");
  const bool moves = hasVertexHook && (joinsTokens || mayWrite(outline, {"vertex", "Vertex", {"position"}}));
  const bool changesAlpha =
      joinsTokens || outline.defines("shade", "Surface") ||
      (hasVertexHook && mayWrite(outline, {"vertex", "Vertex", {"color", "uv", "uv1"}})) ||
      (outline.defines("surface", "Surface") && mayWrite(outline, {"surface", "Surface", {"baseColor", "uv", "uv1"}}));
  const auto when = [](bool holds, ShaderActions actions) { return holds ? actions : 0; };
  return when(moves, kMovesVertices) |
         when(moves || (hasVertexHook && !vertexHookIsAffine(outline)), kNeedsEveryVertex) |
         when(mayName({"discard", "gl_SampleMask", "gl_ClipDistance"}), kDiscards) |
         when(mayName({"gl_FragDepth"}), kWritesDepth) | when(changesAlpha, kChangesAlpha) |
         when(mayName({"gl_PrimitiveID", "gl_VertexID", "gl_InstanceID"}), kReadsNumbers);
}

}  // namespace vitrail
