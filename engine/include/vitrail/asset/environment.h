#pragma once

#include <vitrail/asset/color.h>
#include <vitrail/asset/image.h>
#include <vitrail/asset/texture.h>
#include <vitrail/core/export.h>
#include <vitrail/core/shared.h>

namespace vitrail {

struct EnvironmentState;

/// The light that arrives from far away in every direction.
class VITRAIL_API Environment : public Shared<EnvironmentState> {
 public:
  Environment() = default;
  /// From a panorama in linear space, with +Y at its top row and +X at its centre: u = 0.5 + atan2(z, x) / 2 pi.
  explicit Environment(FloatImage panorama);

  /// From a `Texture::cube`: the light from each direction is what a shader would sample there.
  [[nodiscard]] static Environment fromCube(const Texture& cube);
  /// A photographer's studio with soft lights. Scenes start with it.
  [[nodiscard]] static Environment studio();
  /// The same light from everywhere. Under white, a matt surface shows its own colour; black is no light.
  [[nodiscard]] static Environment uniform(Color color);
};

}  // namespace vitrail
