#pragma once

#include <vitrail/asset/shader.h>

#include <optional>

#include "core/watched.h"

namespace vitrail {

enum class ShaderKind { builtIn, hooks, raw, effect };

struct ShaderState final : Watched {
  static constexpr const char* kKind = "shader";

  ShaderKind kind = ShaderKind::builtIn;
  Shading shading = Shading::pbr;  ///< The built-in shader, or the one that hooks are set into.
  /// How far beyond its bounds, in model space, the shader may move a vertex. Infinite turns culling off.
  float margin = 0;
  UniformValues values;
};

}  // namespace vitrail
