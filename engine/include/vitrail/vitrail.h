#pragma once

// The everyday headers. The toolkit in geometry/ and the kit in testing/ are included by name.
// `Window` needs the target vitrail::platform, and `Headless` that or vitrail::headless.

#include <vitrail/asset/shapes.h>
#include <vitrail/control/fly_controller.h>
#include <vitrail/control/orbit_controller.h>
#include <vitrail/core/error.h>
#include <vitrail/io/image_file.h>
#include <vitrail/io/load_font.h>
#include <vitrail/io/load_model.h>
#include <vitrail/platform/current_context.h>
#include <vitrail/platform/headless.h>
#include <vitrail/platform/window.h>
#include <vitrail/render/renderer.h>
#include <vitrail/scene/animator.h>
#include <vitrail/scene/motion.h>
#include <vitrail/scene/picking.h>
#include <vitrail/scene/sketch.h>
#include <vitrail/shader/load_shader.h>
