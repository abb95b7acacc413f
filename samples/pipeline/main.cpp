// Nine steps from a flat letter to a camera that looks at one.

#include <vitrail/geometry/affine.h>
#include <vitrail/geometry/frames.h>
#include <vitrail/geometry/projection.h>
#include <vitrail/geometry/spaces.h>

#include "common/lesson.h"
#include "letter.h"

namespace {

using namespace vitrail;

constexpr std::array kSteps{"1. Flat: x and y go straight to the screen",
                            "2. Solid: whatever is drawn last wins",
                            "3. Face culling, then the depth test",
                            "4. Division by 1 + z in the vertex shader",
                            "5. Gamma as a uniform: w = 1 + gamma * z",
                            "6. Gamma as a matrix: the same picture",
                            "7. A field of view",
                            "8. A camera that circles a ring",
                            "9. Look-at"};

/// `change` is a line of GLSL that works on `p`, the vertex after the MVP matrix.
Shader shaderWith(const std::string& change) {
  return loadRawShader(
      {Glsl{"in vec3 a_position; in vec4 a_color; out vec4 color; uniform mat4 u_mvp; uniform float gamma;\n"
            "void main() { vec4 p = u_mvp * vec4(a_position, 1.0); " +
            change + " gl_Position = p; color = a_color; }"},
       Glsl{"in vec4 color; out vec4 pixel; void main() { pixel = color; }"}});
}

class Steps {
 public:
  int step = 9;

  void draw(const sample::Frame& frame) {
    const float aspect = static_cast<float>(frame.size.x) / static_cast<float>(frame.size.y);
    pipeline_ = {worldFromLetter(0), viewFromWorld(), clipFromView(aspect), {0, 0, frame.size.x, frame.size.y}};
    for (int i = 0; i < (step >= 8 ? 8 : 1); ++i) sketch_.mesh(step == 1 ? flat_ : solid_, {}, worldFromLetter(i));
    sketch_.showIn(scene_);

    Pass pass{.cull = step >= 3 && culls_ ? Cull::back : Cull::none,
              .depth = {.test = step >= 3 && testsDepth_},
              .shader = plain_};
    Camera camera{pipeline_.viewFromWorld, {.clipFromView = pipeline_.clipFromView}};
    if (step == 4 || step == 5) {
      // The shader does what the last factor of the projection does in step 6.
      camera.lens.clipFromView = flattening(aspect);
      pass.shader = step == 4 ? dividing_ : withGamma_;
      withGamma_.set("gamma", gamma_);
    }
    frame.renderer.render(scene_, camera, pass);
  }

  void panel() {
    ImGui::SliderInt("step", &step, 1, 9, "%d", ImGuiSliderFlags_AlwaysClamp);
    sample::text(kSteps[static_cast<std::size_t>(step - 1)]);
    if (step > 1 && step < 8) ImGui::SliderFloat2("turn", &turn_.x, -3.14F, 3.14F);
    if (step >= 3) ImGui::Checkbox("cull back faces", &culls_);
    if (step >= 3) ImGui::Checkbox("test depth", &testsDepth_);
    if (step == 5 || step == 6) ImGui::SliderFloat("gamma", &gamma_, 0, 1.4F, "%.2f", ImGuiSliderFlags_AlwaysClamp);
    if (step >= 7) ImGui::SliderAngle("field of view", &fovY_, 10, 150, "%.0f deg", ImGuiSliderFlags_AlwaysClamp);
    if (step >= 8) ImGui::SliderAngle("around", &around_);
    if (step == 9) ImGui::SliderFloat("height", &height_, -4, 4);
    ImGui::Separator();
    sample::text("The top right front corner:");
    const glm::vec4 vertex(kOutline[4], step == 1 ? 0 : kHalfDepth, 1);
    int space = 0;
    for (const std::string name : {"model ", "world ", "view  ", "clip  ", "NDC   ", "window"}) {
      try {
        const glm::vec4 p = pipeline_.convert(vertex, Space::model, static_cast<Space>(space++));
        ImGui::Text("%s %8.3f %8.3f %8.3f %8.3f", name.c_str(), double{p.x}, double{p.y}, double{p.z}, double{p.w});
      } catch (const Error& error) {
        sample::text(name + " " + error.what());
      }
    }
  }

 private:
  /// Only keeps the aspect ratio, and lets z grow away from the viewer.
  static glm::mat4 flattening(float aspect) { return orthographicProjection({-aspect, aspect, -1, 1, -1, 1}); }

  [[nodiscard]] glm::mat4 worldFromLetter(int index) const {
    const glm::vec3 origin(0);
    if (step >= 8)
      return rotationAbout(origin, {0, 1, 0}, glm::radians(45.0F) * static_cast<float>(index)) *
             translation(glm::vec3(0, 0, 2));
    return step == 1 ? glm::mat4(1)
                     : rotationAbout(origin, {1, 0, 0}, turn_.x) * rotationAbout(origin, {0, 1, 0}, turn_.y);
  }

  [[nodiscard]] glm::mat4 viewFromWorld() const {
    if (step < 8) return translation(glm::vec3(0, 0, step == 7 ? -1.8F : 0));
    // A view matrix is the inverse of where the camera stands.
    const glm::mat4 pose =
        rotationAbout(glm::vec3(0), {0, 1, 0}, around_) * translation(glm::vec3(0, step == 8 ? 0.7F : height_, 5));
    return step == 8 ? rigidInverse(pose) : lookAtView(pose[3], worldFromLetter(0)[3]);
  }

  [[nodiscard]] glm::mat4 clipFromView(float aspect) const {
    if (step >= 7) return perspectiveProjection(fovY_, aspect, 0.1F, 20);
    return step <= 3 ? flattening(aspect) : gammaProjection(step == 4 ? 1 : gamma_) * flattening(aspect);
  }

  Mesh flat_ = flatLetter();
  Mesh solid_ = solidLetter();
  Shader plain_ = shaderWith("");
  Shader dividing_ = shaderWith("p.xyz /= 1.0 + p.z;");
  Shader withGamma_ = shaderWith("p.w = 1.0 + gamma * p.z;");
  Scene scene_;
  Sketch sketch_;
  Pipeline pipeline_;
  glm::vec2 turn_{-0.45F, 0.6F};
  bool culls_ = true;
  bool testsDepth_ = true;
  float gamma_ = 0.7F;
  float fovY_ = 0.9F;
  float around_ = 0.45F;
  float height_ = 1.6F;
};

}  // namespace

int main(int argc, char** argv) {
  Steps steps;
  return sample::run(
      argc, argv,
      {"Pipeline", [&](const sample::Frame& frame) { steps.draw(frame); }, [&] { steps.panel(); }, &steps.step, 9});
}
