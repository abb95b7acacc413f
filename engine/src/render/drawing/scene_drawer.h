#pragma once

#include <bitset>

#include "render/drawing/meshes.h"
#include "render/drawing/strokes/strokes.h"
#include "render/programs/uniform_binder.h"

namespace vitrail {

/// Some recorded calls in a row.
struct DrawCalls {
  /// The one with that number among them.
  [[nodiscard]] DrawCalls operator[](std::size_t index) const { return {view, first + index, first + index + 1}; }
  [[nodiscard]] std::size_t size() const { return end - first; }

  const PreparedView* view = nullptr;
  std::size_t first = 0;
  std::size_t end = 0;
};

/// A bit for each `ColorKind`.
using ColorKinds = std::bitset<kColorKinds.size()>;

/// Turns the batches of views into GL calls, in three phases: all are recorded, then checked, and then submitted.
class SceneDrawer {
 public:
  SceneDrawer(Gpu& gpu, Stores& stores, ProgramStore& programs, UniformBinder& uniforms)
      : gpu_(gpu), stores_(stores), programs_(programs), uniforms_(uniforms) {}

  /// Uploads geometry and textures, and starts the driver on programs, for those batches that are in the queues.
  [[nodiscard]] DrawCalls record(const PreparedView& view, std::span<const DrawBatch> batches, Queue queues,
                                 const Output& output, const ShaderInputs& inputs);
  /// Waits for the programs, and throws if one is broken or would be fed wrongly.
  void check(const DrawCalls& calls, const RenderTargetState* target);
  /// Streams the instances of a view, unless it was the last to be staged. `submit` does so too.
  void stage(const PreparedView& view);
  /// The output and the inputs may differ from those that were recorded in all that does not choose a program.
  void submit(const DrawCalls& calls, const Output& output, const ShaderInputs& inputs);
  /// Forgets all calls and the staged view.
  void clear();
  void sweep();

  /// That of the first of some calls.
  [[nodiscard]] Queue queueOf(const DrawCalls& calls) const { return calls_[calls.first].queue; }
  [[nodiscard]] ColorKinds kindsIn(const PreparedView& view);
  [[nodiscard]] SoftwarePath& software() { return software_; }

 private:
  [[nodiscard]] ShaderPrograms& programsOf(const PreparedView& view, const ShadedSurface& surface);
  void chooseProgram(DrawCall& call, const PreparedView& view, const Output& output, Features provided);
  /// Adds it whole, or in runs of the items that give its plain uniforms the same values.
  void add(DrawCall call, const PreparedView& view);
  void bindMaterial(const DrawCall& call, const PreparedView& view, const Output& output, ShaderInputs& inputs);

  Gpu& gpu_;
  Stores& stores_;
  ProgramStore& programs_;
  UniformBinder& uniforms_;
  InstanceStream instances_{gpu_, stores_.pool};
  SoftwarePath software_{gpu_, instances_};
  Strokes strokes_{gpu_, stores_.meshes, instances_, software_};
  Meshes meshes_{gpu_, stores_, instances_, software_};
  std::array<Drawable*, 2> drawables_{&strokes_, &meshes_};  ///< The first that takes a batch draws it.
  std::vector<DrawCall> calls_;
  std::array<int, kMostInstancedUniforms> uniformSlots_{};
  const PreparedView* staged_ = nullptr;
};

}  // namespace vitrail
