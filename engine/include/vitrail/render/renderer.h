#pragma once

#include <vitrail/asset/image.h>
#include <vitrail/core/export.h>
#include <vitrail/core/log.h>
#include <vitrail/render/context.h>
#include <vitrail/render/pass.h>
#include <vitrail/render/pixel_data.h>
#include <vitrail/scene/camera.h>
#include <vitrail/scene/scene.h>
#include <vitrail/visibility/stats.h>

#include <functional>
#include <memory>
#include <optional>
#include <string>

namespace vitrail {

struct RendererOptions {
  LogCallback log{};  ///< Hears warnings about textures, uniforms and attributes, failed reloads, and GL errors.
  /// Threads for the work of a frame, with the caller's. 0 picks by the number of cores; 1 starts none.
  unsigned threads = 0;
  bool reloadFiles = true;    ///< Picks up saved changes to shaders, and to textures from `loadTexture`.
  bool useExtensions = true;  ///< False keeps to OpenGL 3.3 core, even where the driver offers more.
  int shadowMapSize = 1024;   ///< Pixels along a side of each shadow map.
  /// Has the log hear all of OpenGL's debug output as it happens, which slows a GPU's driver down.
  bool debugOutput = false;
  Preparation preparation = Preparation::automatic;  ///< With `threads` at 1, `background` is `repeatable`.
};

struct PrepareOptions {
  /// `prepare` starts no further work once this much time has passed. Each call does some, and one piece of work can
  /// take longer: a program on a driver that cannot compile in the background, or one large texture.
  std::optional<double> seconds{};
};

/// In parts, each of which is one mesh with one kind of material.
struct PrepareProgress {
  std::size_t done = 0;
  std::size_t left = 0;
};

/// An OpenGL 3.3 context that the host program owns. It must be current whenever the renderer is used.
struct HostContext {
  std::function<GlFunction(const char* name)> findFunction{};  ///< Such as `glfwGetProcAddress`.
  /// False asks the driver for none of your state, and leaves it changed: for a host that sets all it needs itself.
  bool restoresState = true;
};

/// What a renderer draws with, for bug reports.
struct Driver {
  std::string name{};
  std::string vendor{};
  std::string version{};
  bool software = false;
  int largestTexture = 0;  ///< Pixels along a side.
  int mostSamples = 0;
  int textureUnits = 0;  ///< Of the fragment stage.
};

struct ReadOptions {
  RenderTarget target{};       ///< The window or the headless picture if empty.
  std::optional<Rect> area{};  ///< The whole target if not given.
  /// Over a see-through clear colour, a target holds colours multiplied by alpha. This divides it out, as PNG wants.
  bool straightAlpha = false;
};

/// Pixels that are on their way back from the GPU.
using PendingPixels = Handle<struct PendingPixelsTag>;

/// Draws scenes with one OpenGL context, and keeps the GL copies of what it drew. Use it from one thread at a time.
class VITRAIL_API Renderer {
 public:
  /// For a `Window` or a `Headless`.
  explicit Renderer(const Canvas& canvas, RendererOptions options = {});
  /// Inside a host's context, whose GL state every call leaves as it found it.
  explicit Renderer(const HostContext& host, RendererOptions options = {});
  ~Renderer();
  Renderer(Renderer&& other) noexcept;
  Renderer& operator=(Renderer&& other) noexcept;
  Renderer(const Renderer&) = delete;
  Renderer& operator=(const Renderer&) = delete;

  /// Draws one pass. Throws `ErrorCode::shader` for a shader that has never compiled. A pass that is refused leaves its
  /// target as it was.
  Stats render(const Scene& scene, const Camera& camera, const Pass& pass = {});
  /// Builds and uploads what later passes like this one can need, so that none of them stalls: from any viewpoint, with
  /// any exposure, and with any of the scene's nodes and lights, hidden or not. It changes no pixel, and throws as
  /// `render` would. With a time budget, call it in each frame until nothing is `left`, and show new nodes then.
  PrepareProgress prepare(const Scene& scene, const Pass& pass = {}, const PrepareOptions& options = {});

  /// The nearest surfaces that `render` would draw, at full detail and the size of the pass's viewport. It leaves the
  /// target alone. Blended surfaces count unless they are fully clear; outlines and labels do not.
  [[nodiscard]] PixelData renderData(const Scene& scene, const Camera& camera, const Pass& pass = {});

  /// RGBA. Read a window before its next frame begins.
  [[nodiscard]] Image readPixels(const ReadOptions& options = {});
  /// The same as floats, as the target holds them. For light itself, draw into `rgba16f` without tone mapping.
  [[nodiscard]] FloatImage readFloatPixels(const ReadOptions& options = {});
  /// Window depth at the centre of each pixel, in one channel: 0 at the near plane and 1 at the far one, with the
  /// default depth range.
  [[nodiscard]] FloatImage readDepth(const ReadOptions& options = {});
  /// Starts what `readPixels` does, without waiting for the GPU.
  [[nodiscard]] PendingPixels requestPixels(const ReadOptions& options = {});
  /// Whether `takePixels` would return at once.
  [[nodiscard]] bool ready(PendingPixels pending);
  /// Waits for the pixels if need be. The handle is stale afterwards.
  [[nodiscard]] Image takePixels(PendingPixels pending);

  /// The name of this renderer's GL copy of a texture, such as a target's `color()`, for the host to sample. It stays
  /// valid while the texture and the renderer live. An sRGB texture gives linear values when sampled.
  [[nodiscard]] unsigned glTexture(const Texture& texture);
  /// Why the last save of a shader is not the one that draws. Empty if it is, or if the shader has not been drawn.
  [[nodiscard]] std::string shaderError(const Shader& shader) const;

  /// True once after each save of a shader or texture that has been drawn, so that a program at rest can draw again.
  [[nodiscard]] bool filesChanged();

  /// Starts an effect over: at frame 0, with blank buffers.
  void resetEffect(const Shader& effect);
  /// The names of its buffers, where it was last drawn.
  [[nodiscard]] std::vector<std::string> effectBuffers(const Shader& effect) const;
  /// One of those, as RGBA. Throws for any other name.
  [[nodiscard]] FloatImage readEffectBuffer(const Shader& effect, const std::string& name);

  [[nodiscard]] const Driver& driver() const;

  /// Waits until everything asked for so far is drawn.
  void finish();

  void setOptimizations(const Optimizations& optimizations);
  [[nodiscard]] const Optimizations& optimizations() const;

 private:
  friend struct Internal;
  struct VITRAIL_HIDDEN Impl;

  std::unique_ptr<Impl> impl_;
};

}  // namespace vitrail
