#pragma once

#include <functional>

#include "shader/shader_reader.h"

// What the uniforms of a user's shader mean. Dialects end here: the renderer knows only the engine's own names.
namespace vitrail {

struct UniformMeaning {
  std::string_view engineName{};  ///< Empty for a uniform of the user's own.
  bool isToolsName = false;       ///< Then a value that the user sets wins even over one for each object.
  bool opaque = false;            ///< See `ToolName`.
  bool isChannel = false;         ///< It is one of Shadertoy's inputs, which the user is expected to connect.
  bool hasInitializer = false;
  std::string sizeOf{};  ///< The sampler whose size it is, if any.
};

/// A uniform as the linker reports it. The text does not show those that macros declare.
struct ActiveUniform {
  std::string_view name;  ///< Without an array's index.
  std::size_t element;
  bool isVec2;
  bool startsAtZero;
};

/// `fits(engineName)` says whether the engine has a value of that name with the uniform's type. `use` is `Use::any`
/// for hooks, which know no other tool's names.
[[nodiscard]] UniformMeaning meaningOf(const ActiveUniform& uniform, const UserText& user, Use use,
                                       const std::function<bool(std::string_view)>& fits);

/// The name as the user wrote it.
[[nodiscard]] std::string withoutFreedWords(std::string name);

/// What to add to the name of a uniform that nothing sets: the likely cause, or nothing. `values` are its shader's.
[[nodiscard]] std::string hintForUnset(const std::string& name, const UserText& user, Use use,
                                       const UniformValues& values);

}  // namespace vitrail
