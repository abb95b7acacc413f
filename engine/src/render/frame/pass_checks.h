#pragma once

#include <vitrail/render/pass.h>

#include "gl/capabilities.h"

namespace vitrail {

/// Throws `ErrorCode::invalidArgument` for a pass that OpenGL would refuse, or draw wrongly.
void validate(const Pass& pass);
/// Throws `ErrorCode::limitExceeded` for a viewport that the driver would shrink without a word.
void checkViewport(const Rect& viewport, const gl::Capabilities& device);

}  // namespace vitrail
