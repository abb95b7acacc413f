#pragma once

#include <vitrail/geometry/bounds.h>

#include <span>
#include <vector>

#include "visibility/view.h"

namespace vitrail {

/// Lists the lights that reach each cell of a view, which is cut into tiles and into slices by distance.
/// Olsson, Billeter and Assarsson, "Clustered Deferred and Forward Shading", 2012.
class LightGrid {
 public:
  /// Each cell has this many lists, so that a shader can give the lights with shadows a loop of their own.
  static constexpr std::uint32_t kLists = 2;

  struct Entry {
    Sphere reach;  ///< In relative space.
    std::uint32_t number;
    std::uint32_t list;
  };

  /// Each list keeps the order of `entries`. The cells on the outside of the grid have no end.
  /// Unless it `divides` the view, it has one cell.
  void build(const View& view, std::span<const Entry> entries, bool divides = true);

  [[nodiscard]] glm::ivec3 size() const { return size_; }
  /// Takes a point to p, whose cell is (p.xy / p.w, log2(p.z) * slicesPerOctave), clamped to the grid.
  [[nodiscard]] const glm::mat4& cellFromRelative() const { return cellFromRelative_; }
  [[nodiscard]] float slicesPerOctave() const { return slicesPerOctave_; }
  /// List l of cell c, counted along x first, has the numbers from `table[i]` up to `table[i + 1]`, for i = l * cells +
  /// c. They are floats, which a shader can fetch on any driver.
  [[nodiscard]] std::vector<float>& table() { return table_; }

 private:
  /// Cells in a row that one light reaches, as indices of their lists.
  struct Run {
    std::uint32_t first;
    std::uint32_t end;
    std::uint32_t number;
  };

  void cut(const View& view, std::span<const Entry> entries, glm::ivec3 size);
  /// Returns how many cells it reaches.
  std::size_t addRuns(const Entry& entry);
  void fillTable(std::size_t listed);

  glm::ivec3 size_{1};
  glm::mat4 cellFromRelative_{1};
  float slicesPerOctave_ = 0;
  std::vector<Run> runs_;
  std::vector<std::uint32_t> places_;
  std::vector<float> table_;
};

}  // namespace vitrail
