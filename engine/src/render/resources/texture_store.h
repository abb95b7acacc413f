#pragma once

#include "asset/texture_state.h"
#include "core/side_table.h"
#include "core/stopwatch.h"
#include "gl/texture.h"
#include "render/base/gpu.h"

namespace vitrail {

/// The GL copies of textures.
class TextureStore {
 public:
  explicit TextureStore(Gpu& gpu) : gpu_(gpu) {}

  /// Uploads whatever has changed. An empty texture is plain white, and a target's starts blank.
  const gl::Texture& copyOf(const Texture& texture);
  /// The same, but sRGB is not turned into light.
  const gl::Texture& undecodedCopyOf(const Texture& texture);
  /// True once for each save of a file.
  [[nodiscard]] bool noticesSave();
  /// Changes whenever `copyOf` takes in new pixels or options.
  [[nodiscard]] std::uint64_t versionOf(const Texture& texture);
  /// For a target's colour, if its see-through texels are known to have been blended: the stored colour that they were
  /// blended over. Black means that they are multiplied by alpha.
  [[nodiscard]] std::optional<glm::vec3>& backgroundOf(const Texture& texture) {
    copyOf(texture);
    return copies_[Internal::pointer(texture)].background;
  }
  void sweep() { copies_.sweep(); }

 private:
  struct Copy {
    gl::Texture texture;
    std::uint64_t revision = 0;
    std::uint64_t version = 0;
    std::optional<FileWatch> source;
    Stopwatch sinceLook;
    bool saved = false;  ///< `source` has said so, and it is yet to be read.
    Texture undecoded;
    std::optional<glm::vec3> background;
  };

  void update(Copy& copy, const TextureState& state);
  void allocateBlank(gl::Texture& texture, const DrawnImage& image, const TextureOptions& options);
  void reloadIfSaved(Copy& copy, const TextureState& state);
  template <class Value>
  void upload(Copy& copy, const TextureState& state, const BasicImage<Value>& whole);
  template <class Value>
  void uploadCube(gl::Texture& texture, const CubeFaces<Value>& faces, const TextureOptions& options);

  Gpu& gpu_;
  SideTable<TextureState, Copy> copies_;
  Texture white_{Image{1, 1, 1, {255}}};
};

}  // namespace vitrail
