#pragma once

#include <vitrail/render/renderer.h>

#include <set>
#include <utility>

#include "core/internal.h"
#include "core/workers.h"
#include "gl/buffer.h"
#include "visibility/tuning.h"

namespace vitrail {

inline constexpr int kLargeBufferTexture = 1 << 26;

[[nodiscard]] inline Tuning withinLimits(Tuning tuning, const gl::Capabilities& device) {
  // Merged meshes read their instances through a buffer texture.
  if (device.largestBufferTexture < kLargeBufferTexture) tuning.mostPooledVertices = 0;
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
  /// OpenGL promises only a small buffer texture.
  [[nodiscard]] bool hasLargeBufferTextures() const {
    return capabilities().largestBufferTexture >= kLargeBufferTexture;
  }
  /// Before a draw.
  void apply(gl::DrawState state) {
    if (rehearses) state.scissor = Rect();
    device.state().apply(state);
  }
  /// Changes a part of a mesh's buffer, without waiting for the draws that still read it.
  void write(const gl::Buffer& buffer, std::size_t offset, std::span<const std::byte> bytes) {
    stats.uploadedBytes += bytes.size();
    if (!tuning.stallsOnBuffersInUse || buffer.isNew()) {
      buffer.write(offset, bytes);
      return;
    }
    if (!staging) staging = gl::Buffer(device, 0, Usage::stream);
    staging.replace(bytes);
    buffer.copy(staging, bytes.size(), offset);
  }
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
  /// The pass under way changes no pixel. It only has the driver get ready, which for some takes a draw.
  bool rehearses = false;
  gl::Buffer staging;
  mutable std::set<std::size_t> warned;
};

/// For tests, which run each tuning on the one device that they have.
[[nodiscard]] Gpu& gpuOf(const Renderer& renderer);

}  // namespace vitrail
