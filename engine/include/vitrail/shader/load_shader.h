#pragma once

#include <vitrail/asset/shader.h>
#include <vitrail/core/limits.h>

#include <filesystem>
#include <optional>
#include <string>
#include <utility>
#include <vector>

// These need no GL context: a renderer compiles a shader when it first draws with it. They throw for a file that cannot
// be read, and `ErrorCode::shader` for what they can tell is wrong already, such as a missing include.
namespace vitrail {

/// GLSL in a string.
struct Glsl {
  std::string text{};
  std::string name = "<string>";  ///< Stands for the file in messages.
};

/// Where GLSL comes from: a file, which is reloaded when it is saved, or a string.
class ShaderCode {
 public:
  // NOLINTBEGIN(google-explicit-constructor): so that one function takes either.
  ShaderCode(std::filesystem::path file) : source_(std::move(file)) {}
  ShaderCode(const std::string& file) : source_(std::filesystem::path(file)) {}
  ShaderCode(const char* file) : source_(std::filesystem::path(file)) {}
  ShaderCode(Glsl glsl) : source_(std::move(glsl)) {}
  // NOLINTEND(google-explicit-constructor)

 private:
  friend class UserShader;
  std::variant<std::filesystem::path, Glsl> source_;
};

struct ShaderOptions {
  /// Searched by `#include` after the folder of the including file. `vitrail/...` is always the engine's library.
  std::vector<std::filesystem::path> includePaths{};
  /// How far, in model space, the shader may move a vertex. Without it, what such a shader draws is never culled.
  std::optional<float> margin{};
  Shading shading = Shading::pbr;  ///< The built-in shader that hooks are set into.
  Limits limits{};
};

struct ShaderStages {
  ShaderCode vertex;
  ShaderCode fragment;
  std::optional<ShaderCode> geometry{};
};

/// From any of the hooks `vertex`, `surface` and `shade`.
[[nodiscard]] Shader loadShader(const ShaderCode& hooks, const ShaderOptions& options = {});
/// From whole stages. The output is written unchanged, and skins, morphs and clip planes are left to the shader.
[[nodiscard]] Shader loadRawShader(const ShaderStages& stages, const ShaderOptions& options = {});
/// For `Pass::effects`, from a `main` or Shadertoy's `mainImage`.
[[nodiscard]] Shader loadEffect(const ShaderCode& effect, const ShaderOptions& options = {});

}  // namespace vitrail
