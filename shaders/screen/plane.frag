// Only the depth of plane.vert is written.
layout(location = 0) out vec4 vt_fragColor;

void main() { vt_fragColor = vec4(0.0); }
