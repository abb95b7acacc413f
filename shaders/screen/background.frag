// Starts an image of light with what lies behind the pass.
#include "screen/background.glsl"

uniform float vt_backgroundWeight;
layout(location = 0) out vec4 vt_fragColor;

#ifdef VT_EARLIER_DEPTH
uniform sampler2D vt_earlierDepth;
uniform vec2 vt_nearAndFarDepth;  // Of that image.
#endif

void main() {
  vec4 background = vtBackground();
  vt_fragColor = vec4(vtLightOf(background.rgb) * vt_backgroundWeight, 1.0) * background.a;
#ifdef VT_EARLIER_DEPTH
  float depth = texelFetch(vt_earlierDepth, ivec2(gl_FragCoord.xy - vt_viewportCorner), 0).r;
  gl_FragDepth = (depth - vt_nearAndFarDepth.x) / (vt_nearAndFarDepth.y - vt_nearAndFarDepth.x);
#endif
}
