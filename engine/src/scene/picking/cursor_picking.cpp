#include <vitrail/scene/picking.h>

#include <cmath>

#include "asset/model_checks.h"
#include "geometry/checks.h"
#include "geometry/reversed_depth.h"
#include "scene/picking/hiding.h"
#include "scene/picking/ray_picking.h"
#include "scene/picking/stroke_picking.h"

namespace vitrail {
namespace {

/// The same view, with its near plane at z = -1 in NDC.
Camera withUsualDepth(Camera camera, bool keepsGreaterDepth) {
  if (!camera.lens.clipFromView) return camera;
  glm::mat4 rows = glm::transpose(*camera.lens.clipFromView);
  const bool parallel = glm::vec3(rows[3]) == glm::vec3(0);
  if (parallel ? keepsGreaterDepth && rows[2].z > 0 : isReversedPerspective(*camera.lens.clipFromView)) {
    rows[2] = -rows[2];
    camera.lens.clipFromView = glm::transpose(rows);
  }
  return camera;
}

/// The cap where the ray passes the clip planes, if that is within `inView`.
std::optional<Hit> pickCap(const SceneData& data, const CursorView& view, const Ray& ray, const KeptStretch& inView,
                           const PickOptions& options) {
  KeptStretch kept = inView;
  kept.clip(ray.origin, ray.direction, options.clipPlanes);
  if (kept.from == inView.from || kept.from > kept.to) return std::nullopt;
  const auto distance = static_cast<float>(kept.from);
  const Row row = cappedRowAt(data, view, ray.at(distance), options.layers);
  if (row == kNone) return std::nullopt;
  return Hit{data.hierarchy.nodeOf(data.hierarchy.slotAt(row)), 0, ray.at(distance), kept.entryNormal, distance};
}

}  // namespace

std::optional<Hit> pickAt(const Scene& scene, const Camera& camera, glm::vec2 cursor, glm::vec2 viewSize,
                          const PickOptions& options) {
  require(isFinite(glm::vec4(cursor, viewSize)) && viewSize.x > 0 && viewSize.y > 0,
          "cursor and viewSize must be finite, and viewSize above zero");
  require(std::isfinite(options.radius) && options.radius >= 0, "a pick's radius must be finite and not negative");
  validateStrokeWidth(options.lineWidth, "a pick's lineWidth");
  validateStrokeWidth(options.pointSize, "a pick's pointSize");
  const Camera usual = withUsualDepth(camera, options.keepsGreaterDepth);
  const Camera fitted = usual.fittedTo(scene, viewSize.x / viewSize.y);
  // Distances are more use from the eye than from a near plane that was fitted, but a parallel view has no eye.
  const Ray ray = (camera.lens.orthographicHeight ? fitted : usual).rayThrough(cursor, viewSize);
  validatePick(ray, options.clipPlanes);

  const SceneData& data = Internal::implementation(scene);
  const CursorView view(fitted, usual.lens, cursor, viewSize, options.clipPlanes);
  if (const auto stroke = pickStroke(data, view, ray, options)) return stroke;
  KeptStretch inView;
  inView.clip(ray.origin, ray.direction, view.depthPlanes());
  if (const auto cap = options.caps ? pickCap(data, view, ray, inView, options) : std::nullopt) return cap;
  return pickWithin(data, ray, inView, options.layers, options.clipPlanes);
}

}  // namespace vitrail
