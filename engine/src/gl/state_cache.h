#pragma once

#include <vitrail/asset/draw_state.h>

#include <array>
#include <optional>

#include "gl/settings.h"

namespace vitrail::gl {

/// Vitrail uses the texture units below this. The last is for uploads, so that they disturb no draw.
inline constexpr GLuint kTextureUnits = 32;
inline constexpr GLuint kUploadUnit = kTextureUnits - 1;
inline constexpr unsigned kClipPlanes = 8;

/// All the fixed-function state that draws differ in. The default draws everything straight into the target.
struct DrawState {
  Rect viewport{};
  std::optional<Rect> scissor{};
  Cull cull = Cull::none;
  Winding winding = Winding::counterClockwise;
  Compare depthCompare = Compare::always;
  bool writeDepth = false;
  DepthRange depthRange{};
  std::optional<Stencil> stencil{};
  std::optional<StencilAction> onBackFacePass{};  ///< Replaces `Stencil::onPass` for back faces.
  std::optional<Blend> blend{};
  bool writeColor = true;
  PolygonOffset polygonOffset{};
  bool wireframe = false;
  float pointSize = 1;
  bool programPointSize = false;
  unsigned clipPlanes = 0;
};

/// A texture for a sampler to read. The name 0 is none.
struct TextureRef {
  GLuint name = 0;
  GLenum target = GL_TEXTURE_2D;
  GLuint sampler = 0;  ///< 0 samples it as the texture itself says.

  [[nodiscard]] explicit operator bool() const { return name != 0; }
};

class HostState;

/// Drops GL calls that would change nothing. It trusts what it knows only from one `reset` to the next.
class StateCache {
 public:
  explicit StateCache(const Api& api) : gl_(api) {}

  /// Forgets all. `host`, unless null, hears of each piece of state before it is set.
  void reset(HostState* host);
  /// After objects were deleted, whose names may come back.
  void forgetBindings();

  void apply(const DrawState& state);
  void useProgram(GLuint program);
  void bindVertexArray(GLuint vertexArray);
  void bindFramebuffer(GLuint framebuffer) { bindFramebuffers(framebuffer, framebuffer); }
  void bindFramebuffers(GLuint read, GLuint draw);
  void bindTexture(GLuint unit, TextureRef texture);
  /// Binds a texture for the calls that change it.
  void editTexture(TextureRef texture);
  void bindArrayBuffer(GLuint buffer) const { set(Setting::arrayBuffer, settingValues(buffer)); }
  void bindRenderbuffer(GLuint storage) const { set(Setting::renderbuffer, settingValues(storage)); }
  void bindUniformBlock(GLuint buffer) const;
  /// Before an attribute's constant value is set.
  void editAttribute(GLuint location) const;
  // Each leaves rows of pixels plain, and no buffer bound for them. Whoever then binds one must unbind it.
  void prepareToPack();
  void prepareToUnpack();

  /// How many changes were let through.
  std::size_t changes = 0;

 private:
  /// Whether the call has to be made.
  template <class Value>
  bool update(std::optional<Value>& known, const Value& wanted) {
    if (known && *known == wanted) return false;
    known = wanted;
    ++changes;
    return true;
  }
  template <class Value>
  bool differs(const DrawState& wanted, Value DrawState::* member) {
    const bool changed = !state_ || !((*state_).*member == wanted.*member);
    changes += static_cast<std::size_t>(changed);
    return changed;
  }
  void set(Setting setting, const SettingValues& values) const;
  void enable(GLenum name, bool on) const;
  /// What Vitrail never varies, but a host may have: dithering, sRGB conversion and the like.
  void applyPlainState() const;
  void applyRasterization(const DrawState& state);
  void applyTests(const DrawState& state);
  void activateAndBind(GLuint unit, TextureRef texture);

  const Api& gl_;
  HostState* host_ = nullptr;
  bool packs_ = false;
  bool unpacks_ = false;
  std::optional<DrawState> state_;
  std::optional<GLuint> program_;
  std::optional<GLuint> vertexArray_;
  std::optional<GLuint> readFramebuffer_;
  std::optional<GLuint> drawFramebuffer_;
  std::optional<GLuint> activeUnit_;
  std::array<std::optional<GLuint>, kTextureUnits> textures_{};
  std::array<std::optional<GLuint>, kTextureUnits> samplers_{};
};

}  // namespace vitrail::gl
