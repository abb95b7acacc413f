#pragma once

#include <vitrail/asset/shader.h>

#include <atomic>
#include <cstdint>
#include <limits>
#include <memory>
#include <optional>

#include "core/internal.h"
#include "core/watched.h"

namespace vitrail {

enum class ShaderKind { builtIn, hooks, raw, effect };

/// What a shader may do that rules an optimization out, as bits. A raw shader may do all.
enum ShaderAction : std::uint8_t {
  kNeedsEveryVertex = 1,  ///< What it works out for a vertex cannot be interpolated from the vertices around that.
  kMovesVertices = 2,
  kDiscards = 4,
  kWritesDepth = 8,
  kChangesAlpha = 16,
  kReadsNumbers = 32,  ///< Those of primitives, vertices or instances.
  kAnyAction = 63,
};
using ShaderActions = unsigned;

/// The text of a user's shader, as far as assets need to know it. The shader module implements it.
class ShaderSource {
 public:
  ShaderSource() = default;
  virtual ~ShaderSource() = default;
  ShaderSource(const ShaderSource&) = delete;
  ShaderSource& operator=(const ShaderSource&) = delete;
  ShaderSource(ShaderSource&&) = delete;
  ShaderSource& operator=(ShaderSource&&) = delete;

  [[nodiscard]] virtual std::vector<Uniform> uniforms() const = 0;
  [[nodiscard]] virtual ShaderNeeds needs() const = 0;
  /// Throws if the text declares the uniform with a type that the value does not fit.
  virtual void check(const std::string& uniform, const UniformValue& value) const = 0;

  /// Those of all versions of the text, since an older one may still be drawing. The shader's watchers hear of new
  /// ones.
  std::atomic<ShaderActions> actions = 0;
};

struct ShaderState final : Watched {
  static constexpr const char* kKind = "shader";

  ShaderKind kind = ShaderKind::builtIn;
  Shading shading = Shading::pbr;  ///< The built-in shader, or the one that hooks are set into.
  std::optional<float> statedMargin;
  std::unique_ptr<ShaderSource> source;  ///< None for a built-in shader.
  UniformValues values;

  [[nodiscard]] ShaderActions actions() const { return source ? source->actions.load() : 0; }
  [[nodiscard]] bool may(ShaderActions anyOf) const { return (actions() & anyOf) != 0; }
  /// How far beyond its bounds, in model space, the shader may move a vertex. Infinite turns culling off.
  [[nodiscard]] float displacement() const { return may(kMovesVertices) ? margin() : 0; }
  /// As `displacement`, but it also counts a `vertex` hook that moves nothing, and whose results need every vertex.
  [[nodiscard]] float margin() const {
    return may(kNeedsEveryVertex) ? statedMargin.value_or(std::numeric_limits<float>::infinity()) : 0;
  }
};

/// `Shading::pbr` for an empty shader.
[[nodiscard]] const Shader& orDefault(const Shader& shader);

}  // namespace vitrail
