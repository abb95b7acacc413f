#pragma once

#include <vitrail/scene/picking.h>

#include <span>
#include <vector>

#include "scene/picking/cursor_view.h"
#include "scene/scene_data.h"

// What stands in the way of lines of sight, in a scene that has been refreshed.
namespace vitrail {

/// For each sight, whether a triangle or, if the options ask for them, a cap lies within it.
[[nodiscard]] std::vector<bool> hiddenSights(const SceneData& data, const CursorView& view,
                                             std::span<const CursorView::Sight> sights, const PickOptions& options);

/// The row whose cap shows at `entry`, where the line through the cursor passes a clip plane; or `kNone`.
[[nodiscard]] Row cappedRowAt(const SceneData& data, const CursorView& view, glm::vec3 entry, Layers layers);

}  // namespace vitrail
