#pragma once

#include <cstdint>

namespace vitrail {

// What a program can be compiled with, beside the features of materials. GLSL knows each as `VT_` and its second name.
// clang-format off
#define VITRAIL_FEATURES(X)                                                                                            \
  /* What a mesh has. */                                                                                               \
  X(normals, NORMALS) X(tangents, TANGENTS) X(uv, UV) X(uv1, UV1) X(moreUvs, MORE_UVS) X(colors, COLORS)               \
  X(noFaces, NO_FACES) X(points, POINTS) X(moreJoints, MORE_JOINTS) X(morphedSurface, MORPHED_SURFACE)                 \
  /* How its vertices are fed and placed. */                                                                           \
  X(skin, SKIN) X(morph, MORPH) X(pooled, POOLED) X(strokes, STROKES) X(clipPlanes, CLIP_PLANES) X(cap, CAP)           \
  /* The surface. */                                                                                                   \
  X(alphaMask, ALPHA_MASK) X(alphaBlend, ALPHA_BLEND) X(emissive, EMISSIVE) X(unlitEmission, UNLIT_EMISSION)           \
  X(premultipliedMap, PREMULTIPLIED_MAP) X(mayShade, MAY_SHADE)                                                        \
  /* Its light. */                                                                                                     \
  X(vertexLighting, VERTEX_LIGHTING) X(uniformEnvironment, UNIFORM_ENVIRONMENT)                                        \
  X(turnedEnvironment, TURNED_ENVIRONMENT) X(eyeAtOrigin, EYE_AT_ORIGIN) X(unshadowed, UNSHADOWED_NODE)                \
  X(eitherLighting, EITHER_LIGHTING) X(anyLights, ANY_LIGHTS) X(shadowDistance, SHADOW_DISTANCE)                       \
  /* What earlier steps have made. */                                                                                  \
  X(shadows, SHADOWS) X(skySamples, SKY_SAMPLES) X(ambientOcclusion, AMBIENT_OCCLUSION) X(layered, LAYERED)            \
  X(behindGlass, BEHIND_GLASS) X(earlierColor, EARLIER_COLOR) X(earlierDepth, EARLIER_DEPTH)                           \
  X(backgroundAsLight, BACKGROUND_AS_LIGHT) X(separateSums, SEPARATE_SUMS)                                             \
  /* What is written. */                                                                                               \
  X(depthOnly, DEPTH_ONLY) X(distances, DISTANCES) X(surfaceData, SURFACE_DATA) X(exposure, EXPOSURE)                  \
  X(neutralTones, NEUTRAL_TONES) X(acesTones, ACES_TONES) X(srgbOutput, SRGB_OUTPUT)
// clang-format on

#define VITRAIL_ENUMERATOR(name, macro) name,
enum class Feature { VITRAIL_FEATURES(VITRAIL_ENUMERATOR) count };
#undef VITRAIL_ENUMERATOR

struct Features {
  static_assert(static_cast<int>(Feature::count) <= 64);

  Features& add(Feature feature, bool present = true) {
    bits |= static_cast<std::uint64_t>(present) << static_cast<unsigned>(feature);
    return *this;
  }
  Features& add(Features others) {
    bits |= others.bits;
    return *this;
  }
  void remove(Feature feature) { bits &= ~Features().add(feature).bits; }
  [[nodiscard]] bool has(Feature feature) const { return (bits >> static_cast<unsigned>(feature) & 1U) != 0; }
  [[nodiscard]] bool operator==(const Features&) const = default;

  std::uint64_t bits = 0;
};

}  // namespace vitrail
