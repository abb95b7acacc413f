#pragma once

#include "core/workers.h"
#include "visibility/detail/cluster_cuts.h"
#include "visibility/software/sample_kernel.h"

namespace vitrail {

/// Finds which small triangles show at any sample, in a tenth of the time that a software driver spends on each. With
/// anti-aliasing, that driver shades 16 pixels for each one that covers a sample, even where the depth test fails.
class TriangleCuller {
 public:
  /// It does nothing for a view in which that would not pay.
  void cull(const SceneData& scene, const View& view, std::span<const DrawItem> items, const ClusterCuts& cuts,
            Workers& workers);

  /// Three vertices for each triangle of an item that may show, in their order. None if it was not tested.
  [[nodiscard]] std::optional<std::span<const std::uint32_t>> showingOf(std::size_t item) const;

 private:
  /// The left and the right half of the items each have a thread and a buffer.
  struct Half {
    void clear(const View& view);
    void draw(const PlacedMesh& mesh, const SampleGrid& grid, TriangleRun run, bool occludes);

    std::span<const DrawItem> items;  ///< Of `sorted_`.
    SampleDepths depths;
    VisibleTriangles showing;
    std::vector<glm::vec3> posed;
    std::size_t candidates = 0;
  };
  struct Result {
    const Half* half = nullptr;
    std::size_t first = 0;  ///< Of its triangles.
    std::size_t count = 0;
  };

  /// Returns whether there are enough.
  bool choose(const ViewedScene& viewed, std::span<const DrawItem> items, const ClusterCuts& cuts);
  void split(const ViewedScene& viewed, const ClusterCuts& cuts);
  void draw(const ViewedScene& viewed, const ClusterCuts& cuts, Half& half);
  void testAgain(Half& half, const Half& other);

  std::vector<Result> results_;   ///< One for each item, or none at all.
  std::vector<DrawItem> sorted_;  ///< Copies of the items that are tested, whose keys end in their indices.
  std::vector<DrawItem> scratch_;
  std::array<Half, 2> halves_;
  StyleTraitsCache styles_;
  std::array<int, 3> viewsToSkip_{};  ///< For cameras, and for the still and the moving casters of lights.
};

}  // namespace vitrail
