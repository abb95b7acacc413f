#pragma once

#include "asset/texture_state.h"
#include "core/stopwatch.h"
#include "render/gpu.h"
#include "render/stores/gpu_cache.h"

namespace vitrail {

/// Sets how the texture that is being edited is sampled.
void setSampling(const gl::Device& gl, const TextureOptions& options);
/// Gives the texture that is being edited a level 0 of undefined pixels.
void allocatePixels(const gl::Device& gl, GLenum format, glm::ivec2 size);
/// Fills a texture with a table that `vtTexelAt` can read. It pads `texels` to whole rows.
void uploadTable(Gpu& gpu, gl::Texture& texture, std::vector<glm::vec4>& texels, int width);

/// The GL copies of textures.
class TextureStore {
 public:
  explicit TextureStore(Gpu& gpu) : gpu_(gpu) {}

  /// Uploads whatever has changed. An empty texture is plain white.
  GLuint nameOf(const Texture& texture);
  void sweep() { copies_.sweep(); }

 private:
  struct Copy {
    gl::Texture texture;
    std::uint64_t revision = 0;
    std::pair<glm::ivec2, GLenum> storage{};
    std::optional<FileWatch> source;
    Stopwatch sinceLook;
  };

  void update(Copy& copy, const TextureState& state);
  void reloadIfSaved(Copy& copy, const TextureState& state);
  template <class Value>
  void upload(Copy& copy, const TextureState& state, const BasicImage<Value>& whole);

  Gpu& gpu_;
  GpuCache<TextureState, Copy> copies_;
  Texture white_{Image{1, 1, 1, {255}}};
};

}  // namespace vitrail
