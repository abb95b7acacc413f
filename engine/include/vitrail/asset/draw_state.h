#pragma once

#include <vitrail/geometry/rect.h>

#include <cstdint>

// The fixed-function state of drawing: culling, depth, stencil and blending.
namespace vitrail {

/// Which faces to leave out.
enum class Cull { back, front, none };
/// The order of a front face's vertices. A mirrored node or view is allowed for without this.
enum class Winding { counterClockwise, clockwise };
/// Passes if the incoming value compares so with the stored one.
enum class Compare { never, less, equal, lessOrEqual, greater, notEqual, greaterOrEqual, always };

struct Depth {
  bool test = true;
  Compare compare = Compare::less;
  bool write = true;  ///< Works without the test too. Blended materials never write.
  DepthRange range{};

  [[nodiscard]] bool operator==(const Depth&) const = default;
};

enum class StencilAction { keep, zero, replace, increment, decrement, invert, incrementWrap, decrementWrap };

struct Stencil {
  Compare compare = Compare::always;  ///< Of `reference` with the stored value.
  std::uint8_t reference = 0;
  StencilAction onPass = StencilAction::keep;
  StencilAction onFail = StencilAction::keep;
  StencilAction onDepthFail = StencilAction::keep;
  std::uint8_t readMask = 0xFF;
  std::uint8_t writeMask = 0xFF;

  [[nodiscard]] bool operator==(const Stencil&) const = default;
};

enum class BlendFactor {
  zero,
  one,
  sourceColor,
  oneMinusSourceColor,
  sourceAlpha,
  oneMinusSourceAlpha,
  targetColor,
  oneMinusTargetColor,
  targetAlpha,
  oneMinusTargetAlpha,
};
enum class BlendOperation { add, subtract, reverseSubtract, min, max };

/// The default lays a colour with straight alpha over the target.
struct Blend {
  BlendFactor source = BlendFactor::sourceAlpha;
  BlendFactor target = BlendFactor::oneMinusSourceAlpha;
  BlendFactor alphaSource = BlendFactor::one;
  BlendFactor alphaTarget = BlendFactor::oneMinusSourceAlpha;
  BlendOperation operation = BlendOperation::add;

  [[nodiscard]] bool operator==(const Blend&) const = default;
};

/// Pushes triangles away from the eye, or pulls them closer if negative.
struct PolygonOffset {
  float slope = 0;  ///< Times the change of depth over one pixel.
  float units = 0;  ///< Times the smallest step of depth.

  [[nodiscard]] bool operator==(const PolygonOffset&) const = default;
};

}  // namespace vitrail
