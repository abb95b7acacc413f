#include "scene/picking/hiding.h"

#include <algorithm>
#include <array>
#include <limits>
#include <utility>

#include "asset/mesh/closed_surface.h"
#include "geometry/placement.h"
#include "scene/picking/picking_tree.h"

namespace vitrail {
namespace {

/// Calls `visit(row)` for each object with triangles in the layers whose box passes `matters(box)`.
template <class Matters, class Visit>
void forEachSurface(const SceneData& data, Layers layers, const Matters& matters, const Visit& visit) {
  const auto mattersPadded = [&](const Box& box) { return matters(paddedForRounding(box)); };
  data.index.search(mattersPadded, [&](const BoundsBatch& batch) {
    for (std::uint32_t lane = 0; lane < batch.count; ++lane) {
      const Row row = batch.rows[lane];
      if ((data.renderables[row].layers & layers) != 0 && data.meshAt(row).hasTriangles() &&
          mattersPadded(batch.at(lane).box()))
        visit(row);
    }
  });
}

/// Calls `draw(corners)` in screen space for each triangle of a row that may cross an open probe.
template <class Draw>
void drawRow(const SceneData& data, Row row, const CursorView& view, const ProbeTree& probes, const Draw& draw) {
  const MeshState& mesh = data.meshAt(row);
  const Pose* pose = data.poseAt(row);
  const glm::dmat4 screenFromPosed = view.screenFromWorld() * glm::dmat4(glm::mat4(data.worldFromPosed(row)));
  const auto corner = [&](std::uint32_t vertex) {
    return screenFromPosed * glm::dvec4(pose ? posedVertex(mesh, *pose, vertex) : mesh.data.positions[vertex], 1);
  };
  const auto drawTriangle = [&](std::uint32_t triangle) {
    const auto [a, b, c] = mesh.triangle(triangle);
    draw(glm::dmat3x4(corner(a), corner(b), corner(c)));
  };
  if (!pose && mesh.triangleCount() >= PickingTree::kFewestTriangles) {
    PickingTree::of(mesh).forEachIn([&](const Box& box) { return probes.mayCross(box, screenFromPosed); },
                                    drawTriangle);
    return;
  }
  for (std::uint32_t i = 0; i < mesh.triangleCount() && !probes.allBlocked(); ++i) drawTriangle(i);
}

/// Blocks the probes that start inside a closed mesh, which shows by how often they go in and out. They have no end.
void blockInside(const SceneData& data, Row row, const CursorView& view, ProbeTree& probes) {
  if (!isClosed(data.meshAt(row))) return;
  drawRow(data, row, view, probes, [&](const glm::dmat3x4& triangle) { probes.wind(triangle); });
  probes.blockWound();
}

bool straddlesAny(const Box& box, std::span<const glm::vec4> planes) {
  return std::ranges::any_of(planes, [&](const glm::vec4& plane) {
    const auto heightOf = [&](glm::vec3 point) { return glm::dot(glm::dvec4(plane), glm::dvec4(point, 1)); };
    return heightOf(farthestCorner(box, glm::vec3(plane))) >= 0 &&
           heightOf(farthestCorner(box, -glm::vec3(plane))) <= 0;
  });
}

std::vector<bool> blockedByTriangles(const SceneData& data, const CursorView& view, std::span<const Probe> probes,
                                     Layers layers) {
  ProbeTree tree(probes);
  forEachSurface(
      data, layers, [&](const Box& box) { return tree.mayCross(box, view.screenFromWorld()); },
      [&](Row row) { drawRow(data, row, view, tree, [&](const glm::dmat3x4& triangle) { tree.block(triangle); }); });
  return tree.blocked();
}

std::vector<bool> blockedByCaps(const SceneData& data, const CursorView& view, std::span<const Probe> probes,
                                const PickOptions& options) {
  ProbeTree tree(probes);
  forEachSurface(
      data, options.layers,
      [&](const Box& box) {
        return straddlesAny(box, options.clipPlanes) && tree.mayCross(box, view.screenFromWorld());
      },
      [&](Row row) { blockInside(data, row, view, tree); });
  return tree.blocked();
}

}  // namespace

std::vector<bool> hiddenSights(const SceneData& data, const CursorView& view, std::span<const CursorView::Sight> sights,
                               const PickOptions& options) {
  std::vector<Probe> probes(sights.size());
  std::ranges::transform(sights, probes.begin(), &CursorView::Sight::probe);
  std::vector<bool> hidden = blockedByTriangles(data, view, probes, options.layers);
  if (!options.caps) return hidden;

  probes.clear();
  std::vector<std::size_t> behindCut;
  for (std::size_t i = 0; i < sights.size(); ++i) {
    const auto& [probe, startsAtCut] = sights[i];
    if (hidden[i] || !startsAtCut || probe.from >= probe.to) continue;
    behindCut.push_back(i);
    probes.push_back({probe.pixel, probe.from, std::numeric_limits<double>::infinity()});
  }
  const std::vector<bool> capped = blockedByCaps(data, view, probes, options);
  for (std::size_t i = 0; i < behindCut.size(); ++i) hidden[behindCut[i]] = capped[i];
  return hidden;
}

Row cappedRowAt(const SceneData& data, const CursorView& view, glm::vec3 entry, Layers layers) {
  std::vector<std::pair<float, Row>> bySize;
  forEachSurface(
      data, layers, [&](const Box& box) { return glm::clamp(entry, box.min, box.max) == entry; },
      [&](Row row) { bySize.emplace_back(data.placements[row].bounds.radius, row); });
  std::ranges::sort(bySize);  // Where solids overlap, the smallest is drawn last.
  ProbeTree tree(std::array{view.sightAtCursor().probe});
  for (const auto& [radius, row] : bySize) {
    blockInside(data, row, view, tree);
    if (tree.allBlocked()) return row;
  }
  return kNone;
}

}  // namespace vitrail
