#include "shader/glsl/zeroing.h"

#include <algorithm>
#include <charconv>
#include <utility>

namespace vitrail {
namespace {

bool isPrecision(Token token) { return token == "lowp" || token == "mediump" || token == "highp"; }

bool hasDirective(Token first, Token last) { return std::find(first.data(), last.data(), '#') != last.data(); }

class Zeroing {
 public:
  Zeroing(const GlslOutline& outline, Rewrite& rewrite) : rewrite_(rewrite) {
    std::set<Token> macros;
    for (const auto& [name, tokens, isMacro] : outline.functions()) {
      if (!isMacro) continue;
      // Short shaders rename types, as in `#define V vec3`.
      const bool isType = macros.insert(name).second && tokens.size() == 1 && isNumericType(tokens[0]);
      zeros_[name] = isType ? std::string(name) + "(0)" : "";
    }
  }

  void run(Tokens rest) {
    int braces = 0;
    for (Token before = ";"; !rest.empty();) {
      const Token token = rest.front();
      rest = rest.subspan(1);
      if (token == "(" && before != "for") {
        const Tokens inside = takeUntil(rest, ")");
        if (braces == 0 && !rest.empty() && rest.front() == "{") zeroOutputs(inside, rest.front());
      } else if (token == "{" && (braces == 0 ? before != ")" : isStruct_)) {
        readMembers(before, takeUntil(rest, "}"));
        continue;  // What follows the brace is a name, and starts no statement.
      } else if (before == ";" || before == "{" || before == "}" || before == "for") {
        if (isPrecision(token) || token == "(") continue;
        readDeclaration(token, rest, braces > 0 && before != "for");
      }
      braces = std::max(braces + static_cast<int>(token == "{") - static_cast<int>(token == "}"), 0);
      isStruct_ = token == "struct" || before == "struct";
      before = token == "(" ? ")" : token;
    }
  }

 private:
  /// Empty for what is no type that is known here.
  [[nodiscard]] std::string zeroOf(Token type) const {
    if (const auto own = zeros_.find(type); own != zeros_.end()) return own->second;
    return isNumericType(type) ? std::string(type) + "(0)" : "";
  }

  void readMembers(Token name, Tokens members) {
    if (!std::exchange(isStruct_, false) || members.empty()) return;
    bool known = !zeros_.contains(name) && !hasDirective(name, members.back());
    std::string zero = std::string(name) + "(";
    while (known && !members.empty()) {
      Tokens member = takeUntil(members, ";");
      if (!member.empty() && isPrecision(member.front())) member = member.subspan(1);
      const std::string ofMember = member.empty() ? "" : zeroOf(member.front());
      known = !ofMember.empty();
      for (Tokens names = known ? member.subspan(1) : Tokens(); known && !names.empty();) {
        const Tokens one = takeUntil(names, ",");
        const std::string ofOne = one.size() == 1 ? ofMember : zeroOfArray(member.front(), one, ofMember);
        zero += ofOne + ",";
        known = !ofOne.empty() && zero.size() < 8192;
      }
    }
    zero.back() = ')';
    zeros_[name] = known ? zero : "";
  }

  void zeroOutputs(Tokens parameters, Token brace) {
    if (parameters.empty() || hasDirective(parameters.front(), brace)) return;
    while (!parameters.empty()) {
      const Tokens words = takeUntil(parameters, ",");
      if (words.size() < 3 || words.front() != "out" || !isIdentifier(words.back())) continue;
      if (const std::string zero = zeroOf(words[words.size() - 2]); !zero.empty())
        insert(brace, " " + std::string(words.back()) + " = " + zero + ";");
    }
  }

  /// Takes the declaration off `rest`, if there is one.
  void readDeclaration(Token type, Tokens& rest, bool mayLoop) {
    const std::string zero = zeroOf(type);
    if (zero.empty() || rest.size() < 2 || !isIdentifier(rest[0]) || rest[1] == "(") return;
    Tokens after = rest;
    Tokens declarators = takeUntil(after, ";");
    rest = rest.subspan(declarators.size());
    if (rest.empty() || hasDirective(type, rest.front())) return;
    while (!declarators.empty()) {
      const Tokens one = takeUntil(declarators, ",");
      if (one.empty() || !isIdentifier(one[0]) || zeros_.contains(one[0])) continue;
      if (one.size() == 1) insert(one[0], " = " + zero);
      if (one.size() < 4 || one[1] != "[" || std::ranges::count(one, "=") > 0) continue;
      const std::string name(one[0]);
      if (mayLoop) {
        std::string loop = " for (int vtI = 0; vtI < " + name;
        insert(rest.front(), loop.append(".length(); ++vtI) ").append(name).append("[vtI] = ").append(zero) + ";");
      } else if (const std::string list = zeroOfArray(type, one, zero); !list.empty()) {
        insert(one.back(), " = " + list);
      }
    }
  }

  /// For a declarator such as `list[3]`. Empty unless its size is a small number.
  static std::string zeroOfArray(Token type, Tokens declarator, const std::string& zero) {
    if (declarator.size() != 4 || declarator[1] != "[" || declarator[2][0] == '0') return "";
    int count = 0;
    const char* end = declarator[2].data() + declarator[2].size();
    if (std::from_chars(declarator[2].data(), end, count).ptr != end || count < 1 || count > 256) return "";
    std::string list = std::string(type) + "[](";
    for (int i = 0; i < count; ++i) list.append(zero).append(i + 1 < count ? "," : ")");
    return list;
  }

  /// Nested structs could make a small text grow without bound.
  void insert(Token token, const std::string& addition) {
    constexpr std::size_t kMostAdded = 4U << 20U;
    added_ += addition.size();
    if (added_ <= kMostAdded) rewrite_.insertAfter(token, addition);
  }

  Rewrite& rewrite_;
  std::map<Token, std::string> zeros_;  ///< For structs and macros.
  bool isStruct_ = false;               ///< A brace now would open a struct.
  std::size_t added_ = 0;
};

}  // namespace

void zeroVariables(const GlslOutline& outline, Rewrite& rewrite) { Zeroing(outline, rewrite).run(outline.tokens()); }

}  // namespace vitrail
