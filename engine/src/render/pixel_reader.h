#pragma once

#include "core/pool.h"
#include "render/stores/target_store.h"

namespace vitrail {

/// Reads colour and depth back, at once or through pixel pack buffers.
class PixelReader {
 public:
  PixelReader(Gpu& gpu, TargetStore& targets) : gpu_(gpu), targets_(targets) {}

  [[nodiscard]] Image readColor(const Destination& source, const ReadOptions& options);
  [[nodiscard]] FloatImage readDepth(const Destination& source, const ReadOptions& options);

  [[nodiscard]] PendingPixels request(const Destination& source, const ReadOptions& options);
  [[nodiscard]] bool ready(PendingPixels pending);
  [[nodiscard]] Image take(PendingPixels pending);

 private:
  struct Request {
    std::uint32_t generation = 0;
    gl::Buffer buffer{};
    gl::Fence fence{};
    Rect area{};
    bool straightAlpha = false;
  };

  /// Checks the area and binds a framebuffer that has it.
  Rect prepare(const Destination& source, const ReadOptions& options, bool depth);
  Request& requestOf(PendingPixels pending);

  Gpu& gpu_;
  TargetStore& targets_;
  Pool<Request> requests_;
  std::uint32_t lastGeneration_ = 0;
};

}  // namespace vitrail
