// #include <vitrail/depth.glsl>
// For effects, with the default depth range.

// Whether nothing was drawn at `uv`.
bool isBackground(vec2 uv) { return texture(u_scene_depth, uv).r >= 1.0; }

// The point of the scene at `uv`, in view space. Its distance along the view is -z.
vec3 viewPosition(vec2 uv) {
  vec4 point = inverse(u_projection) * vec4(2.0 * vec3(uv, texture(u_scene_depth, uv).r) - 1.0, 1.0);
  return point.xyz / point.w;
}
