#pragma once

#include <vitrail/render/renderer.h>

#include <utility>

#include "core/internal.h"
#include "core/workers.h"
#include "gl/state_cache.h"

namespace vitrail {

/// What every part of a renderer works with.
struct Gpu {
  Gpu(const std::function<GlFunction(const char*)>& findFunction, RendererOptions rendererOptions)
      : options(std::move(rendererOptions)), gl(findFunction, options.useExtensions), workers(options.threads) {}

  void warn(std::string_view message) const { report(options.log, Severity::warning, message); }

  RendererOptions options;
  gl::Device gl;
  gl::StateCache state{gl};
  Workers workers;
  std::uint64_t passNumber = 0;
  Stats stats;  ///< Of the pass under way.
};

}  // namespace vitrail
