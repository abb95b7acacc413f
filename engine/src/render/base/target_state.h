#pragma once

#include <vitrail/render/render_target.h>

#include <atomic>
#include <optional>

#include "core/internal.h"
#include "core/watched.h"

namespace vitrail {

struct RenderTargetState final : Watched {
  static constexpr const char* kKind = "render target";

  RenderTargetOptions options;
  std::optional<unsigned> hostFramebuffer;
  Texture color;
  Texture depth;
  mutable std::atomic<bool> depthIsWanted = false;  ///< Somebody has asked for `depth`, and so may sample it.
};

}  // namespace vitrail
