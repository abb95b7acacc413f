#pragma once

#include <vitrail/render/pass.h>

#include "gl/state_cache.h"

namespace vitrail {

/// Throws `ErrorCode::invalidArgument` for a pass that OpenGL would refuse.
void validate(const Pass& pass);
/// The state that a pass asks for, before materials have their say.
[[nodiscard]] gl::DrawState drawStateOf(const Pass& pass, const Rect& viewport);
[[nodiscard]] gl::BlendState blendStateOf(const Blend& blend);
[[nodiscard]] Rect overlapOf(const Rect& a, const Rect& b);

}  // namespace vitrail
