#pragma once

#include <mutex>

#include "asset/shader_state.h"
#include "core/stopwatch.h"
#include "shader/shader_reader.h"

namespace vitrail {

/// A user's shader, which follows its files. Renderers on several threads may share it.
class UserShader final : public ShaderSource {
 public:
  struct Version {
    std::shared_ptr<const UserText> text;  ///< The last that could be read.
    std::uint64_t number = 1;              ///< Grows with each save, good or bad.
    std::string error;                     ///< Why the last save could not be read, if so.
  };

  using Recipe = std::function<void(ShaderReader&)>;

  /// `recipe` reads the text, now and after each save. `owner` holds this.
  UserShader(const ShaderState& owner, Recipe recipe, ShaderOptions options);

  /// Reads the text again if a file was saved. It looks at most every few hundredths of a second.
  void lookAtFiles();
  /// Updates `known` if there is a newer version, and returns whether there was. With `reload`, it looks first.
  bool catchUp(Version& known, bool reload);

  [[nodiscard]] std::vector<Uniform> uniforms() const override;
  [[nodiscard]] ShaderNeeds needs() const override;
  void check(const std::string& uniform, const UniformValue& value) const override;

 private:
  std::shared_ptr<const UserText> read();

  const ShaderState& owner_;
  Recipe recipe_;
  ShaderOptions options_;
  mutable std::mutex mutex_;
  Version current_;
  std::vector<FileWatch> watches_;
  Stopwatch sinceLook_;
};

/// How long files are left alone between looks at them.
inline constexpr double kReloadSeconds = 0.04;

}  // namespace vitrail
