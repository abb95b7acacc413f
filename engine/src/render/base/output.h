#pragma once

#include <vitrail/render/pass.h>

#include "gl/framebuffer.h"
#include "shader/features.h"

namespace vitrail {

/// What surfaces write as their colour.
enum class Content {
  color,
  depth,        ///< Nothing: only their depth and coverage count.
  distances,    ///< Their distance along the view. Raw shaders cannot, and are left out.
  surfaceData,  ///< What `surfaceDataShape` describes.
};

/// What a surface's colour means, which decides how it reaches the screen.
enum class ColorKind {
  light,  ///< It is tone mapped and encoded.
  color,  ///< It is only encoded, as that of an unlit material.
  value,  ///< It is written as it is, as normals and the output of a raw shader are.
};
inline constexpr std::array kColorKinds{ColorKind::light, ColorKind::color, ColorKind::value};

/// How light becomes the numbers in an image.
struct Encoding {
  ToneMapping toneMapping = ToneMapping::none;
  float exposure = 1;
  ColorSpace colorSpace = ColorSpace::linear;

  [[nodiscard]] Features colorSpaceFeatures() const {
    return Features().add(Feature::srgbOutput, colorSpace == ColorSpace::srgb);
  }
  /// Without the exposure.
  [[nodiscard]] Features features() const {
    return colorSpaceFeatures()
        .add(Feature::neutralTones, toneMapping == ToneMapping::neutral)
        .add(Feature::acesTones, toneMapping == ToneMapping::aces);
  }
};

/// What an image of distances holds where it shows nothing.
inline constexpr float kNoDistance = 1e30F;
inline constexpr gl::ClearValues kNoDistances{glm::vec4(kNoDistance), 1.0F, 0};

/// A blended surface with less alpha than this is taken to be absent, as the clear parts of a leaf are.
inline constexpr float kFaintestAlpha = 1e-3F;

/// Where a draw writes, what, and under which fixed-function state.
struct Output {
  gl::FramebufferRef framebuffer;
  gl::DrawState state{};  ///< Before materials have their say.
  Content content = Content::color;
  Encoding encoding{};
  SamplePattern samples{};
  std::optional<Rect> area{};  ///< The pixels that can change, unless that is all of them.
  float blendCutoff = 0.5F;    ///< Unless the content is colour, the least alpha at which a blended surface counts.
  std::optional<ColorKind> onlyKind{};        ///< Surfaces of other kinds then hide what is behind, and add nothing.
  const RenderTargetState* target = nullptr;  ///< Its textures must not be sampled.
};

}  // namespace vitrail
