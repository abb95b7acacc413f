// The vertex stage of strokes.glsl.
void main() {
  int vtVertex = gl_VertexID % (4 * vt_strokeSizes.x);
  int vtStroke = int(vt_run.y) + gl_VertexID / (4 * vt_strokeSizes.x);
  bool vtShows = vtStroke < int(vt_run.z);
  vtStroke = min(vtStroke, int(vt_run.z) - 1);
  ivec4 vtMesh = ivec4(vtStrokeTexel(0));
  vtKeepGlobals();
#ifdef VT_NO_FACES
  int vtElement = vtStroke;
  int vtCorner = 0;
#else
  int vtElement = vtStroke / 3;
  int vtCorner = vtStroke % 3;
  vtPlaceCorner(vtMesh, vtElement, (vtCorner + 2) % 3);
  vec4 vtThird = gl_Position;
#endif
  vtPlaceCorner(vtMesh, vtElement, vtCorner);
  vec4 vtFirst = gl_Position;
  vtKeepStart();
#ifndef VT_POINTS
  vtPlaceCorner(vtMesh, vtElement, (vtCorner + 1) % 3);
#endif
  vec4 vtLast = gl_Position;
  vt_primitive = vtElement;
#ifndef VT_NO_FACES
  if (determinant(mat3(vtFirst.xyw, vtLast.xyw, vtThird.xyw)) * vt_stroke.w < 0.0) vtShows = false;
#endif

  vec2 vtShares = vtSharesInView(vtFirst, vtLast);
  vec4 vtStart = mix(vtFirst, vtLast, vtShares.x);
  vec4 vtStop = mix(vtFirst, vtLast, vtShares.y);
  vec2 vtAlong = (vtStop.xy / vtStop.w - vtStart.xy / vtStart.w) * vt_stroke.xy;
  vtAlong = vt_stroke.z * (dot(vtAlong, vtAlong) > 1e-8 ? normalize(vtAlong) : vec2(1.0, 0.0));
  bool vtAtStop = vtVertex >= 2 * vt_strokeSizes.x;
  vec4 vtEnd = vtAtStop ? vtStop : vtStart;
  vtMixEnds(vtAtStop ? vtShares.y : vtShares.x);
  // An end that was cut at the near plane must not round to the other side of it.
  gl_Position = vec4(vtEnd.xy + vtCapsuleOffset(vtVertex, vtAlong) / vt_stroke.xy * vtEnd.w,
                     clamp(vtEnd.z, -0.9999999 * vtEnd.w, 0.9999999 * vtEnd.w), vtEnd.w);
  if (!vtShows || !(vtShares.x <= vtShares.y)) gl_Position = vec4(2.0, 2.0, 2.0, 1.0);
#ifdef VT_CLIP_PLANES
  for (int i = 0; i < 8; ++i) gl_ClipDistance[i] = vtHeightOver(vt_clipPlanes[i], vt_relative);
#endif
}
