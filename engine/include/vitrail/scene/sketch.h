#pragma once

#include <vitrail/core/export.h>
#include <vitrail/scene/scene.h>

#include <memory>

namespace vitrail {

/// Things to draw for one frame, with no nodes to keep: debug lines, and meshes under a matrix of your own.
/// Everything is in world space and must be finite. All lines of one width take one draw call.
class VITRAIL_API Sketch {
 public:
  Sketch();
  ~Sketch();
  Sketch(Sketch&& other) noexcept;
  Sketch& operator=(Sketch&& other) noexcept;
  Sketch(const Sketch&) = delete;
  Sketch& operator=(const Sketch&) = delete;

  /// In pixels, for the lines that follow. None gives the driver's lines of one pixel, as at the start.
  void setLineWidth(std::optional<float> pixels);

  /// A disc, `pixels` wide.
  void point(glm::vec3 place, Color color, float pixels = 6);
  void line(glm::vec3 from, glm::vec3 to, Color color);
  /// Red, green and blue lines along a frame's X, Y and Z.
  void axes(const glm::mat4& worldFromFrame, float length = 1);
  void box(const Box& box, Color color);
  /// Three great circles.
  void sphere(const Sphere& sphere, Color color);
  /// The edges of a view volume. One with no far plane ends at 1000 times the near distance.
  void frustum(const glm::mat4& clipFromWorld, Color color);
  /// Such as with the top of a `MatrixStack`.
  void mesh(const Mesh& mesh, const Material& material, const glm::mat4& worldFromModel);

  /// Puts the sketch into a scene, in place of what the call before put there, and starts an empty one.
  /// Use one sketch for each scene.
  void showIn(Scene& scene, Layers layers = 1);

 private:
  friend struct Internal;
  struct VITRAIL_HIDDEN Impl;
  std::unique_ptr<Impl> impl_;
};

}  // namespace vitrail
