#pragma once

#include <vitrail/render/renderer.h>

#include <set>

#include "core/side_table.h"
#include "render/base/destination.h"
#include "render/base/prepared_view.h"

namespace vitrail {

/// Keeps track of what `Renderer::prepare` has rehearsed. Its unit is a part: one mesh in one style, under one kind of
/// pass and set of lights.
class RehearsalPlan {
 public:
  /// Lists the parts of a refreshed scene that are left, hidden ones too.
  void make(const SceneData& scene, const Pass& pass, const Destination& destination);
  /// Moves on to the next parts, and returns the rows that show them: all that are left, or else a few that share
  /// programs.
  [[nodiscard]] std::span<const Row> takeRows(const SceneData& scene, bool all);
  /// For the parts that were taken last.
  void markDone(const SceneData& scene);

  [[nodiscard]] bool hasMore() const { return end_ < rows_.size(); }
  [[nodiscard]] PrepareProgress progress() const { return progress_; }
  void sweep() { done_.sweep(); }

 private:
  /// A row that shows a part.
  struct Sample {
    std::uint32_t style;
    std::uint32_t mesh;
    std::size_t key;  ///< Of all that makes the part, but for its mesh.
    Row row;

    [[nodiscard]] auto part() const { return std::tie(style, mesh, key); }
  };

  void findCompanions(const SceneData& scene, const Pass& pass);

  SideTable<MeshState, std::set<std::size_t>> done_;
  std::vector<Sample> rows_;  ///< By part.
  /// A transmissive row and a blended one. Surfaces are drawn in further ways while those are in view.
  std::array<std::optional<Row>, 2> companions_;
  std::vector<Row> taken_;
  std::size_t first_ = 0;
  std::size_t end_ = 0;
  PrepareProgress progress_;
};

}  // namespace vitrail
