#pragma once

#include <vitrail/asset/shader.h>
#include <vitrail/core/export.h>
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

/// Where GLSL comes from: a file, which is reloaded when it is saved, or a string. A file's name is in UTF-8.
class ShaderCode {
 public:
  // NOLINTBEGIN(google-explicit-constructor): so that one function takes either.
  ShaderCode(std::filesystem::path file) : source_(std::move(file)) {}
  ShaderCode(const std::string& file) : source_(std::filesystem::path(std::u8string(file.begin(), file.end()))) {}
  ShaderCode(const char* file) : ShaderCode(std::string(file)) {}
  ShaderCode(Glsl glsl) : source_(std::move(glsl)) {}
  // NOLINTEND(google-explicit-constructor)

 private:
  friend class ShaderReader;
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

/// Four floats a texel, which start at zero and stay from frame to frame.
struct EffectBuffer {
  std::string name{};                ///< Every pass can read it by a `sampler2D` of this name, without declaring that.
  float scale = 1;                   ///< Of the viewport.
  std::optional<glm::ivec2> size{};  ///< In texels. It replaces `scale`.
};

/// How a pass reads a buffer.
struct EffectInput {
  std::string buffer{};
  Filter filter = Filter::linear;
  Wrap wrap = Wrap::clamp;
  Mipmaps mipmaps = Mipmaps::none;
  std::string sampler{};  ///< The name by which it does, if not the buffer's own.
};

struct EffectPass {
  ShaderCode code;
  std::string output{};  ///< A buffer, or none for the picture. What the last pass draws is the picture in any case.
  std::vector<EffectInput> inputs{};
};

/// A pass sees a buffer as it was last drawn: in this frame if an earlier pass did so, and else in the one before.
struct MultipassEffect {
  std::vector<EffectBuffer> buffers{};
  std::vector<EffectPass> passes{};
};

/// From any of the hooks `vertex`, `surface` and `shade`.
[[nodiscard]] VITRAIL_API Shader loadShader(const ShaderCode& hooks, const ShaderOptions& options = {});
/// From whole stages. The output is written unchanged, and skins, morphs and clip planes are left to the shader.
[[nodiscard]] VITRAIL_API Shader loadRawShader(const ShaderStages& stages, const ShaderOptions& options = {});
/// The same from a fragment stage alone, whose varyings go by their usual names.
[[nodiscard]] VITRAIL_API Shader loadFragmentShader(const ShaderCode& fragment, const ShaderOptions& options = {});
/// For `Pass::effects`, from a `main`, or from what Shadertoy, ISF, glslViewer and other tools take.
[[nodiscard]] VITRAIL_API Shader loadEffect(const ShaderCode& effect, const ShaderOptions& options = {});
/// The same from several passes, which share their uniforms.
[[nodiscard]] VITRAIL_API Shader loadMultipassEffect(const MultipassEffect& effect, const ShaderOptions& options = {});

}  // namespace vitrail
