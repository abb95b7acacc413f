// Sorts blended fragments into the layers of engine/src/render/steps/transparency_layers.h.

#ifdef VT_LAYERED
uniform sampler2D vt_layerBefore;  // The distances of the layer before this one,
uniform sampler2D vt_layerHere;    // of this one,
uniform sampler2D vt_layerBehind;  // and of the one behind.
uniform ivec2 vt_layerEnds;        // Whether it is the first, and whether the last.

bool vtIsInLayer() {
  ivec2 pixel = clamp(ivec2(gl_FragCoord.xy - vt_viewportCorner), ivec2(0), textureSize(vt_layerBefore, 0) - 1);
  float own = dot(vt_distanceAxis, vt_relative);
  float before = texelFetch(vt_layerBefore, pixel, 0).r;
#ifdef VT_DISTANCES
  return own > before + 1e-6 * abs(before);  // Another program may have rounded it the other way.
#else
  // Layers meet halfway, so each fragment is in exactly one, also where it misses the centre of its pixel.
  float here = texelFetch(vt_layerHere, pixel, 0).r;
  float behind = texelFetch(vt_layerBehind, pixel, 0).r;
  return (vt_layerEnds.x != 0 || 2.0 * own > before + here) && (vt_layerEnds.y != 0 || 2.0 * own <= here + behind);
#endif
}
#endif
