#pragma once

#include "render/steps/hdr_target.h"

namespace vitrail {

/// Adds up the passes of a refinement, and keeps the sums for the calls that go on with them.
class AccumulationBuffer {
 public:
  AccumulationBuffer(Gpu& gpu, Recorder& recorder) : gpu_(gpu), recorder_(recorder) {}

  /// Takes up the sum for this view, and returns how many passes it holds already.
  [[nodiscard]] int resume(const PreparedView& view, const Destination& destination);
  /// `image` has the destination's size.
  void recordAddition(const Scratch& image, ColorKind kind);
  /// Executes what was recorded for one pass.
  void finishPass();
  [[nodiscard]] KindImages mean() const;
  /// Writes the mean of one kind to its place in such an image.
  void recordMean(const Scratch& image, ColorKind kind);
  /// Before each call of the renderer. It frees the sums that have long been idle.
  void sweep();

 private:
  struct Sum {
    unsigned framebuffer;
    glm::ivec2 framebufferSize;
    Rect area;
    std::pair<const SceneData*, Layers> contents;  ///< So that passes over each other each have their own.
    std::array<std::optional<Scratch>, kColorKinds.size()> images{};
    int passes = 0;
    std::uint64_t lastCall = 0;
  };

  void makeRoom();

  Gpu& gpu_;
  Recorder& recorder_;
  std::list<Sum> sums_;  ///< The one in use comes first.
  std::uint64_t calls_ = 0;
};

}  // namespace vitrail
