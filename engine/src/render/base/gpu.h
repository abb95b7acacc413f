#pragma once

#include <vitrail/render/renderer.h>

#include <set>
#include <utility>

#include "core/internal.h"
#include "core/workers.h"
#include "gl/device.h"
#include "visibility/tuning.h"

namespace vitrail {

[[nodiscard]] inline Tuning withinLimits(Tuning tuning, const gl::Capabilities& device) {
  // Merged meshes read their instances through a buffer texture, of which OpenGL promises only a small one.
  if (device.largestBufferTexture < 1 << 26) tuning.mostPooledVertices = 0;
  return tuning;
}

/// What every part of a renderer works with.
struct Gpu {
  Gpu(const std::function<GlFunction(const char*)>& findFunction, RendererOptions rendererOptions)
      : options(std::move(rendererOptions)),
        device(findFunction, options.useExtensions),
        tuning(withinLimits(device.capabilities().software ? kSoftwareTuning : kGpuTuning, device.capabilities())),
        workers(options.threads) {}

  [[nodiscard]] const gl::Capabilities& capabilities() const { return device.capabilities(); }
  void countDraw(std::size_t triangles) {
    ++stats.draws;
    stats.triangles += triangles;
  }
  /// Once, however many copies of a thing give cause for it.
  void warn(std::string_view message) const {
    if (options.log && warned.insert(std::hash<std::string_view>()(message)).second)
      options.log(Severity::warning, message);
  }

  RendererOptions options;
  gl::Device device;
  Tuning tuning;
  Workers workers;
  std::uint64_t passNumber = 0;
  Stats stats;  ///< Of the pass under way.
  mutable std::set<std::size_t> warned;
};

/// For tests, which run each tuning on the one device that they have.
[[nodiscard]] Gpu& gpuOf(const Renderer& renderer);

}  // namespace vitrail
