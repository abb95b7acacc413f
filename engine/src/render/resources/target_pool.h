#pragma once

#include <list>

#include "gl/framebuffer.h"
#include "render/base/gpu.h"

namespace vitrail {

struct ScratchShape {
  glm::ivec2 size{0};
  gl::Format color = gl::Format::none;
  gl::Format depth = gl::Format::none;
  int samples = 1;
  bool mipmaps = false;  ///< Whether its colour is sampled through them.

  [[nodiscard]] bool operator==(const ScratchShape&) const = default;
};

/// Textures to draw into and then sample, clamped at their edges.
struct Scratch {
  /// It starts blank.
  Scratch(gl::Device& device, const ScratchShape& ownShape);

  [[nodiscard]] gl::FramebufferRef framebuffer() const { return around.ref(); }
  [[nodiscard]] Rect whole() const { return {0, 0, shape.size.x, shape.size.y}; }

  ScratchShape shape;
  gl::Texture color;
  gl::Texture depth;
  gl::Framebuffer around;
  SamplePattern samples;
};

/// Lends scratch targets to the steps of a frame, so that steps share memory and a steady frame allocates none.
class TargetPool {
  struct Entry {
    Scratch scratch;
    std::uint64_t lastPass = 0;
    bool lent = false;
  };
  struct GiveBack {
    bool* lent;
    void operator()(const Scratch*) const { *lent = false; }
  };

 public:
  /// Goes back to the pool when it is destroyed.
  using Lease = std::unique_ptr<const Scratch, GiveBack>;

  explicit TargetPool(Gpu& gpu) : gpu_(gpu) {}

  /// With what its last user left. It outlasts its lease until the pass ends, so recorded draws may still use it.
  [[nodiscard]] Lease borrow(const ScratchShape& shape);
  /// Frees those that have long been idle.
  void sweep();

 private:
  void makeRoomFor(const ScratchShape& shape);

  Gpu& gpu_;
  std::list<Entry> entries_;  ///< The last to be lent comes first.
};

}  // namespace vitrail
