#pragma once

#include <vitrail/scene/picking.h>

#include "scene/picking/kept_stretch.h"
#include "scene/scene_data.h"

namespace vitrail {

/// Throws for what `pick` does not take.
void validatePick(const Ray& ray, std::span<const glm::vec4> clipPlanes);

/// As `pick`, but only within a stretch of the ray, and in a scene that has been refreshed.
[[nodiscard]] std::optional<Hit> pickWithin(const SceneData& data, const Ray& ray, KeptStretch kept, Layers layers,
                                            std::span<const glm::vec4> clipPlanes);

}  // namespace vitrail
