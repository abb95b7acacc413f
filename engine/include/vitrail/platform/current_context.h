#pragma once

#include <vitrail/core/export.h>

namespace vitrail {

/// Leaves this thread with no current OpenGL context. Linux refuses to make a GLX context current over one of EGL, and
/// the reverse, so call this before you make your own current if it may be of the other kind than Vitrail's.
VITRAIL_API void releaseCurrentContext();

namespace detail {

VITRAIL_API bool useSdl() noexcept;
#ifdef VITRAIL_USES_SDL  // The target vitrail::platform defines it.
/// Has `Headless` work beside SDL, and fall back to a hidden window, even in a program that opens no `Window`.
inline const bool kUsesSdl = useSdl();
#endif

}  // namespace detail

}  // namespace vitrail
