#pragma once

#include <vitrail/render/render_target.h>

#include <optional>

#include "core/watched.h"

namespace vitrail {

struct RenderTargetState final : Watched {
  static constexpr const char* kKind = "render target";

  RenderTargetOptions options;
  std::optional<unsigned> hostFramebuffer;
  Texture color;
  Texture depth;
};

}  // namespace vitrail
