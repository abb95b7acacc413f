// Stretches an image over the viewport.
uniform sampler2D vt_image;
uniform bool vt_makesOpaque;
in vec2 v_uv;
layout(location = 0) out vec4 vt_fragColor;

void main() {
  vt_fragColor = texelFetch(vt_image, ivec2(v_uv * vec2(textureSize(vt_image, 0))), 0);
  if (vt_makesOpaque) vt_fragColor.a = 1.0;
}
