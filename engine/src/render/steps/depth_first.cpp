#include "render/steps/depth_first.h"

#include <algorithm>

#include "geometry/checks.h"

namespace vitrail {
namespace {

bool isCostly(const ShaderChoice& choice) {
  // The offset does not apply to a depth that a shader writes.
  return !choice.shader->may(kWritesDepth) && choice.shading == Shading::pbr;
}

}  // namespace

double pixelsOf(const ObjectBounds& bounds, const View& view, double pixelsPerUnit) {
  const Viewpoint& from = view.viewpoint;
  const glm::vec3 relative = bounds.center - from.eye;
  const double w =
      std::max((from.clipFromRelative * glm::vec4(relative, 1)).w, from.isParallel() ? 0 : bounds.radius / 2);
  const glm::dvec3 toEye = glm::abs(unitOr(glm::vec3(from.towardsEye) - relative * from.towardsEye.w, {0, 0, 1}));
  const glm::dvec3 half = bounds.half;
  constexpr double kFilledShare = 0.7;
  const double area = 4 * kFilledShare * glm::dot(toEye, glm::dvec3(half.y * half.z, half.x * half.z, half.x * half.y));
  return w > 0 ? std::min(area * pixelsPerUnit * pixelsPerUnit / (w * w), 1.0 * view.size.x * view.size.y) : 0;
}

void DepthFirst::record(Recorder& recorder, const PreparedView& view, Output output) {
  batches_.clear();
  if (!view.lights || !view.optimizations.depthFirst || !view.orderIndependent ||
      view.pass.polygonOffset != PolygonOffset() || !view.tuning.testsDepthBeforeShading(output.samples.count))
    return;
  for (const DrawBatch& batch : view.list.batches()) {
    const DrawItem& item = view.list.items()[batch.first];
    // The offset does not apply to lines and points, which would then hide themselves.
    if (batch.queue == Queue::solid && view.scene.meshes[item.mesh].summary.triangles > 0 &&
        isCostly(chooseShader(view.scene.materials.styleOf(item.material), view)))
      batches_.push_back(batch);
  }
  if (!recorder.gpu().rehearses && (batches_.size() < 2 || !pays(view))) return;
  const float away = view.nearerIsLess(output.state.depthRange) ? 1 : -1;
  output.state.polygonOffset = {0.01F * away, 4 * away};
  output.state.writeColor = false;
  output.content = Content::depth;
  recorder.drawSurfaces(recorder.recordCalls(view, batches_, Queue::solid, output, {}), output);
}

bool DepthFirst::pays(const PreparedView& view) const {
  const double pixelsPerUnit = view.pixelsPerUnit();
  double covered = 0;
  double triangles = 0;
  for (const DrawBatch& batch : batches_) {
    for (const DrawItem& item : view.list.itemsOf(batch)) {
      covered += pixelsOf(view.scene.placements[item.row].bounds, view, pixelsPerUnit);
      triangles += static_cast<double>(view.list.cuts().triangleCountOf(view.scene, item));
    }
  }
  // Within a batch the nearest come first anyway. Of the layers of different batches, about half are drawn too early.
  const double pixels = 1.0 * view.size.x * view.size.y;
  const double saved = (std::min(covered, pixels * static_cast<double>(batches_.size())) - pixels) / 2;
  constexpr double kDepthShareOfShading = 0.05;
  return (saved - kDepthShareOfShading * covered) * view.tuning.nanosecondsPerLitPixel >
         triangles * view.tuning.nanosecondsPerTriangle;
}

}  // namespace vitrail
