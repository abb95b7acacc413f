#pragma once

#include <deque>

#include "core/stopwatch.h"
#include "render/base/destination.h"
#include "render/base/gpu.h"
#include "render/base/prepared_view.h"

namespace vitrail {

/// Works out what a pass sees, from its camera and from other points. It makes no GL call.
class ViewPreparer {
 public:
  explicit ViewPreparer(Gpu& gpu) : gpu_(gpu) {}

  /// The view of a pass, which ends the life of all earlier views. `surfaceData` is that of `View`.
  [[nodiscard]] const PreparedView& prepare(SceneData& scene, const Camera& camera, const Pass& pass,
                                            const Destination& destination, bool surfaceData = false);
  /// The same for a view that shows just some rows, even hidden ones, and from no point in particular.
  [[nodiscard]] const PreparedView& prepareRehearsal(const SceneData& scene, const Pass& pass,
                                                     const Destination& destination, std::span<const Row> rows,
                                                     Generality generality);
  /// Makes the levels of detail and the triangle orders that views of those rows may want.
  void prepareMeshes(const SceneData& scene, std::span<const Row> rows, bool hasBudget);
  /// The view of a pass through another spot of each pixel, for one pass of a refinement. It ends the life of all
  /// others but `center`.
  [[nodiscard]] const PreparedView& prepareJittered(const PreparedView& center, int refinementPass);
  /// Another view of the same scene and pass, without lights, as for a shadow map.
  [[nodiscard]] PreparedView& prepareOther(const PreparedView& main, const View& other);
  void sweep() { meshes_.sweep(); }

  Optimizations optimizations;

 private:
  /// How the depth in a viewport was drawn. A pass that keeps that depth must draw the very same triangles.
  struct DrawnDepth {
    unsigned framebuffer = 0;
    Rect viewport{};
    glm::mat4 viewFromWorld{1};
    glm::mat4 fittedToScene{1};  ///< The projection before the pass's own caps and shader were allowed for.
    glm::mat4 clipFromView{1};
    bool keptGreater = false;
    bool exact = false;
    std::uint64_t epoch = 0;
    bool cleared = false;
    /// Enough of the pass to know it again.
    std::tuple<const SceneData*, Depth, Layers, bool, const ShaderState*> pass{};
  };
  /// The memory of one view, which is kept from frame to frame.
  struct Storage {
    DrawList list;
    std::optional<PreparedView> view;
  };

  [[nodiscard]] DrawnDepth depthOf(const SceneData& scene, const Camera& camera, const Pass& pass,
                                   const Destination& destination);
  [[nodiscard]] DrawnDepth agreeWithEarlierPass(const DrawnDepth& own, const Pass& pass);
  [[nodiscard]] View viewOf(const SceneData& scene, const Pass& pass, const DrawnDepth& drawn) const;
  [[nodiscard]] PreparedView& prepareMain(const SceneData& scene, const Pass& pass, const View& view,
                                          const Destination& destination);
  [[nodiscard]] Storage& build(const SceneData& scene, const View& view, Stats& stats);

  Gpu& gpu_;
  MeshPreparer meshes_{gpu_.workers, gpu_.options.preparation};
  DrawListBuilder builder_;
  std::deque<Storage> views_;
  std::size_t viewsInUse_ = 0;
  LightList lights_;
  std::vector<DrawnDepth> drawnDepths_;  ///< The latest last.
  Stopwatch age_;
};

}  // namespace vitrail
