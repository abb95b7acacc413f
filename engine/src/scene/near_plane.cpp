#include "scene/near_plane.h"

#include <algorithm>

#include "asset/mesh/closed_surface.h"
#include "geometry/placement.h"
#include "scene/lens_sides.h"
#include "scene/picking/elements.h"

namespace vitrail {
namespace {

/// Boxes around runs of a mesh's elements, and around runs of those. Elements that follow each other mostly lie close
/// together, and unlike a tree these take no longer to make than one look at each.
struct RunBoxes {
  static constexpr std::size_t kRun = 128;

  explicit RunBoxes(const MeshState& mesh) : runs(primitiveCount(mesh) / kRun + 1), blocks(runs.size() / kRun + 1) {
    for (std::size_t i = 0, count = primitiveCount(mesh); i < count; ++i) {
      for (const std::uint32_t vertex : elementOf(mesh, i)) runs[i / kRun].add(mesh.data.positions[vertex]);
    }
    for (std::size_t i = 0; i < runs.size(); ++i) blocks[i / kRun].add(runs[i]);
  }

  std::vector<Box> runs;
  std::vector<Box> blocks;
};

/// The tip of a perspective view, from the eye to the nearest thing found so far.
class ViewTip {
 public:
  ViewTip(const Camera& camera, float aspect, double ignoredDepth)
      : depth(*camera.lens.zNear), viewFromWorld_(camera.viewFromWorld), ignoredDepth_(ignoredDepth) {
    const ViewVolume at1 = sidesOf(camera.lens, aspect);
    sides_ = {{{1, 0, at1.left}, {-1, 0, -at1.right}, {0, 1, at1.bottom}, {0, -1, -at1.top}}};
  }

  [[nodiscard]] bool touches(const Box& box) const { return touches(box, viewFromWorld_); }

  void meet(const SceneData& scene, Row row) {
    const MeshState& mesh = scene.meshAt(row);
    const Pose* pose = scene.poseAt(row);
    const glm::dmat4 viewFromModel = viewFromWorld_ * glm::dmat4(glm::mat4(scene.worldFromPosed(row)));
    const auto meetElements = [&](std::size_t first, std::size_t end) {
      for (std::size_t i = first; i < std::min(end, primitiveCount(mesh)); ++i) {
        Polygon corners{};
        std::ranges::transform(elementOf(mesh, i), corners.begin(), [&](std::uint32_t vertex) {
          return viewFromModel * glm::dvec4(pose ? posedVertex(mesh, *pose, vertex) : mesh.data.positions[vertex], 1);
        });
        meet(corners);
      }
    };
    constexpr std::size_t kRun = RunBoxes::kRun;
    if (pose || primitiveCount(mesh) <= kRun) {
      meetElements(0, primitiveCount(mesh));
      return;
    }
    const auto& [runs, blocks] = mesh.runBoxes.get<RunBoxes>(mesh.revision(), [&] { return RunBoxes(mesh); });
    for (std::size_t block = 0; block < blocks.size(); ++block) {
      if (!touches(blocks[block], viewFromModel)) continue;
      for (std::size_t run = block * kRun; run < std::min((block + 1) * kRun, runs.size()); ++run) {
        if (touches(runs[run], viewFromModel)) meetElements(run * kRun, (run + 1) * kRun);
      }
    }
  }

  /// For the cap that a plane leaves where it cuts an object. That can be anywhere on the plane.
  void meetCap(const glm::dvec4& planeInWorld, const ObjectBounds& bounds) {
    const glm::dvec3 normal(planeInWorld);
    if (std::abs(glm::dot(planeInWorld, glm::dvec4(bounds.center, 1))) >
        glm::dot(glm::abs(normal), glm::dvec3(bounds.half)))
      return;
    const glm::dvec4 plane = planeInWorld * glm::inverse(viewFromWorld_);
    for (const double x : {sides_[0].z, -sides_[1].z}) {
      for (const double y : {sides_[2].z, -sides_[3].z}) {
        const double alongCorner = -plane.w / glm::dot(glm::dvec3(plane), glm::dvec3(x, y, -1));
        if (plane.w < 0 && alongCorner > ignoredDepth_) depth = std::min(depth, alongCorner);
      }
    }
  }

  double depth;

 private:
  /// Each side can add one corner to a triangle.
  using Polygon = std::array<glm::dvec3, 8>;

  [[nodiscard]] bool touches(const Box& box, const glm::dmat4& viewFromBox) const {
    const auto reaches = [&](const glm::dvec4& planeInView) {
      const glm::dvec4 plane = planeInView * viewFromBox;
      return glm::dot(plane, glm::dvec4(farthestCorner(box, glm::dvec3(plane)), 1)) >= 0;
    };
    return !box.empty() && reaches({0, 0, 1, depth}) && reaches({0, 0, -1, 0}) &&
           std::ranges::all_of(sides_, [&](const glm::dvec3& side) { return reaches({side, 0}); });
  }

  void meet(Polygon corners) {
    if (-std::max({corners[0].z, corners[1].z, corners[2].z}) >= depth) return;
    std::size_t count = 3;
    for (const glm::dvec3& side : sides_) {
      const Polygon whole = corners;
      for (std::size_t i = 0, before = std::exchange(count, 0); i < before && count + 2 <= corners.size(); ++i) {
        const glm::dvec3& next = whole[(i + 1) % before];
        const double from = glm::dot(side, whole[i]);
        const double to = glm::dot(side, next);
        if (from >= 0) corners[count++] = whole[i];
        if ((from >= 0) != (to >= 0)) corners[count++] = glm::mix(whole[i], next, from / (from - to));
      }
    }
    double nearest = depth;
    for (const glm::dvec3& corner : std::span(corners).first(count)) nearest = std::min(nearest, -corner.z);
    if (nearest > ignoredDepth_) depth = nearest;
  }

  glm::dmat4 viewFromWorld_;
  double ignoredDepth_;  ///< What passes through the eye is seen edge-on.
  std::array<glm::dvec3, 4> sides_{};
};

/// The planes have some slack, which does for a shader that moves vertices a little.
Camera fittedToReach(const Camera& camera, const Box& contents, const Box& reach) {
  const Camera fitted = camera.fittedTo(contents);
  if (camera.lens.clipFromView || (reach.min == contents.min && reach.max == contents.max)) return fitted;
  const Camera wider = camera.fittedTo(reach);
  const Box inView = transformed(reach, camera.viewFromWorld);
  const bool holdsNear = -inView.max.z >= *fitted.lens.zNear || *wider.lens.zNear >= *fitted.lens.zNear;
  return holdsNear && -inView.min.z <= *fitted.lens.zFar ? fitted : wider;
}

}  // namespace

Box reachOf(const SceneData& scene, const ShaderState* ofPass) {
  Box reach = scene.index.bounds();
  if (const float margin = ofPass ? ofPass->displacement() * scene.greatestStretch : 0;
      std::isfinite(margin) && !reach.empty())
    reach = {reach.min - margin, reach.max + margin};
  reach.add(scene.displaced.bounds());
  return reach;
}

FittedCamera fitPlanes(const Camera& camera, const SceneData& scene, float aspect, const ShaderState* ofPass,
                       std::span<const glm::vec4> cappedPlanes) {
  Camera fitted = fittedToReach(camera, scene.index.bounds(), reachOf(scene, ofPass));
  if (camera.lens.clipFromView || camera.lens.orthographicHeight || camera.lens.zNear) return {fitted};
  // Any nearer, and a 24-bit depth buffer could not tell the farthest things from the far plane.
  constexpr float kLeastShareOfFar = 2e-6F;
  float& zNear = *fitted.lens.zNear;
  const float least =
      std::min(std::isinf(*fitted.lens.zFar) ? zNear * 0.02F : *fitted.lens.zFar * kLeastShareOfFar, zNear);
  ViewTip tip(fitted, aspect, least * 1e-3);
  scene.index.search([&](const Box& box) { return tip.touches(box); },
                     [&](const BoundsBatch& batch) {
                       for (std::uint32_t lane = 0; lane < batch.count; ++lane) {
                         if (!tip.touches(batch.at(lane).box())) continue;
                         tip.meet(scene, batch.rows[lane]);
                         for (const glm::vec4& plane : cappedPlanes) {
                           if (isClosed(scene.meshAt(batch.rows[lane]))) tip.meetCap(plane, batch.at(lane));
                         }
                       }
                     });
  if (tip.depth >= zNear) return {fitted};
  // By halves, so that the plane rests while things move a little.
  while (zNear > 0.9 * tip.depth && zNear > least) zNear = std::max(zNear / 2, least);
  return {fitted, zNear > tip.depth};
}

Camera Camera::fittedTo(const Scene& scene, float aspect) const {
  require(aspect > 0, "an aspect ratio must be above zero");
  SceneData& data = Internal::implementation(scene);
  data.refresh();
  return fitPlanes(*this, data, aspect).camera;
}

}  // namespace vitrail
