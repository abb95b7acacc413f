#pragma once

#include "core/pool.h"
#include "render/drawing/resolver.h"

namespace vitrail {

/// Reads colour and depth back, at once or through pixel pack buffers.
class PixelReader {
 public:
  PixelReader(Gpu& gpu, Resolver& resolver) : gpu_(gpu), resolver_(resolver) {}

  [[nodiscard]] Image readColor(const Destination& source, const ReadOptions& options);
  [[nodiscard]] FloatImage readFloatColor(const Destination& source, const ReadOptions& options);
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

  Request& requestOf(PendingPixels pending);

  Gpu& gpu_;
  Resolver& resolver_;
  Pool<Request> requests_;
  std::uint32_t lastGeneration_ = 0;
};

}  // namespace vitrail
