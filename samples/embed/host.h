#pragma once

#include <glad/gl.h>

#include <string>

/// The host program's own drawing, in plain OpenGL. Its objects go with the context.
class Host {
 public:
  Host();

  /// Clears, and draws a floor that fills the depth buffer too.
  void drawBefore(const float* clipFromWorld) const;
  /// Shows a texture in the top right corner. It relies on the state that `drawBefore` left.
  void drawAfter(GLuint texture, int width, int height) const;

 private:
  GLuint program_;
  GLuint floor_ = 0;
};

/// Reads framebuffer 0 and writes it with the host's own stb.
bool saveScreenshot(const std::string& file, int width, int height);
