#pragma once

#include "render/drawing/recorder.h"

namespace vitrail {

/// The distances of the nearest blended surfaces at each pixel, peeled off one by one as in Everitt, "Interactive
/// Order-Independent Transparency", 2001. The surfaces are then drawn once a layer, straight into the image, so that
/// anti-aliasing and any blending work. Those beyond the last layer are drawn with it, sorted by object.
class TransparencyLayers {
 public:
  /// Holds the images of the layers.
  struct Peeled {
    TransparencyLayers* step = nullptr;  ///< Null unless the view asks for layers and has blended surfaces.
    std::array<std::optional<TargetPool::Lease>, kMostTransparencyLayers> images{};
  };

  explicit TransparencyLayers(Recorder& recorder) : recorder_(recorder) {}

  [[nodiscard]] Peeled recordPeeling(const PreparedView& view, const Output& output);
  /// From the farthest layer to the nearest.
  void recordSurfaces(const PreparedView& view, Queue queues, const Output& output, const ShaderInputs& inputs);

 private:
  struct Layer {
    const Scratch* distances = nullptr;
    Rect area{};  ///< Of the view, outside which it has nothing.
  };

  void peel(Output output, const DrawCalls& nearest, const DrawCalls& further);
  void submit(const DrawCalls& calls, Output output, ShaderInputs inputs) const;

  Recorder& recorder_;
  std::array<Layer, kMostTransparencyLayers> layers_{};
  std::size_t count_ = 0;  ///< Peeling lowers it if it finds the rest empty.
};

}  // namespace vitrail
