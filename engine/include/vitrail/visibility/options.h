#pragma once

namespace vitrail {

/// When the levels of detail and the clusters of a mesh are made. Until then, the whole mesh is drawn.
enum class Preparation {
  automatic,   ///< `background` for a window, and else `repeatable`.
  background,  ///< On other threads, most useful first. No pass waits, so a picture may depend on timing.
  /// The same passes give the same pictures on every run. A pass waits once drawing without has cost as much as making
  /// them, or at first sight where that is quick.
  repeatable,
  /// A picture does not depend on the passes before it, as tests need. Only what is quick is made, at first sight, and
  /// so a large mesh is always drawn whole. No program stands in for another.
  stateless,
};

enum class SortOrder {
  automatic,    ///< Opaque objects by state and from front to back, then blended ones from back to front.
  frontToBack,  ///< By the centres of their bounds.
  backToFront,
  asAdded,  ///< In the order in which the nodes were added.
};

/// The ways in which the renderer saves work. They leave the picture as it is, but where they say otherwise.
struct Optimizations {
  bool frustumCulling = true;  ///< Also of clusters and triangles, where that pays.
  bool spatialIndex = true;    ///< Culls groups of objects at once.
  bool instancing = true;      ///< Copies of a mesh share a call, and so do different small meshes.
  bool occlusionCulling = true;
  /// Reorders the triangles of dense opaque meshes, and lets them be split into clusters. That shows only where two
  /// triangles tie in depth.
  bool vertexCacheOrder = true;
  float detailTolerance = 0.14F;  ///< How far, in pixels, a simplified mesh may stray. 0 always draws the original.
  /// Draws into a shadow map only what has changed, or has come into it. Where a map has followed the camera, a texel
  /// on the edge of a shadow may round the other way.
  bool keptShadows = true;
  bool lightBinning = true;  ///< A pixel pays only for the lights whose range reaches it.
  bool depthFirst = true;    ///< Where lit surfaces overlap much, draws their depth first, to shade each pixel once.
};

inline constexpr Optimizations kNoOptimizations{false, false, false, false, false, 0, false, false, false};

}  // namespace vitrail
