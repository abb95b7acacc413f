#pragma once

#include <vitrail/scene/picking.h>

#include "scene/picking/cursor_view.h"
#include "scene/scene_data.h"

namespace vitrail {

/// The line or point nearest to the cursor on screen, of those within the radius that show. The scene has been
/// refreshed. The hit's distance is measured along `ray`, which goes through the cursor.
[[nodiscard]] std::optional<Hit> pickStroke(const SceneData& data, const CursorView& view, const Ray& ray,
                                            const PickOptions& options);

}  // namespace vitrail
