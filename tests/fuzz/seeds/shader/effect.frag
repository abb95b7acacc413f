uniform sampler2D texture;
uniform mat2 m = mat2(1.0);
varying vec2 v_uv;
void main() { gl_FragColor = texture2D(texture, v_uv); }
// 0:3(1): error: x
