// Clipping before, during and after rasterization, from left to right.

#include <vitrail/geometry/affine.h>
#include <vitrail/geometry/clipping.h>

#include <bitset>

#include "common/lesson.h"

namespace {

using namespace vitrail;

/// Sees x from -2 to 2 in a viewport.
Camera flatCamera(const Rect& viewport) {
  return Camera::lookingAt({0, 0, 5}, {0, 0, 0}, {0, 1, 0},
                           {.orthographicHeight = 4.0F * static_cast<float>(viewport.height) /
                                                  static_cast<float>(std::max(viewport.width, 1))});
}

/// Before: the CPU cuts segments to a rectangle, and only what is left is drawn brightly.
class Before {
 public:
  void draw(const sample::Frame& frame) {
    const Rect viewport = frame.column(0, 3);
    const Camera camera = flatCamera(viewport);
    drag(frame.input, camera.rayThrough(frame.input.cursor, frame.input.windowSize / glm::vec2(3, 1)).origin);
    for (const float side : {-1.0F, 1.0F}) {
      sketch_.line({side, -9, -2}, {side, 9, -2}, {0.25F, 0.27F, 0.3F});
      sketch_.line({-9, side, -2}, {9, side, -2}, {0.25F, 0.27F, 0.3F});
    }
    sketch_.box({{kWindow.min, -1}, {kWindow.max, -1}}, {1, 1, 1});
    for (std::size_t i = 0; i < ends_.size(); i += 2) {
      sketch_.line({ends_[i], 0}, {ends_[i + 1], 0}, {0.5F, 0.3F, 0.3F});
      if (const auto kept = clipSegment(ends_[i], ends_[i + 1], kWindow))
        sketch_.line({kept->from, 1}, {kept->to, 1}, {0.4F, 1, 0.5F});
    }
    for (const glm::vec2 end : ends_)
      sketch_.mesh(handle_, outcode(end, kWindow) == 0 ? inside_ : outside_, translation(glm::vec3(end, 2)));
    sketch_.showIn(scene_);
    frame.renderer.render(scene_, camera, {.viewport = viewport});
  }

  void panel() const {
    sample::text("Drag the ends. Outcodes: above, below, right, left.");
    for (std::size_t i = 0; i < ends_.size(); i += 2) {
      const std::bitset<4> from(outcode(ends_[i], kWindow));
      const std::bitset<4> to(outcode(ends_[i + 1], kWindow));
      const char* verdict = (from & to).any() ? "  rejected at once" : "  needs cutting";
      sample::text(from.to_string() + " " + to.to_string() + ((from | to).none() ? "  accepted at once" : verdict));
    }
  }

 private:
  static constexpr Box2 kWindow{{-1, -1}, {1, 1}};

  void drag(const Input& input, glm::vec2 cursor) {
    if (!input.held.has(Button::mouseLeft)) held_ = nullptr;
    for (glm::vec2& end : ends_) {
      if (input.pressed.has(Button::mouseLeft) && glm::distance(end, cursor) < 0.2F) held_ = &end;
    }
    if (held_) *held_ = glm::clamp(cursor, {-1.95F, -9}, {1.95F, 9});
  }

  std::array<glm::vec2, 8> ends_{{{-1.7F, -0.6F},
                                  {1.6F, 1.5F},
                                  {-0.5F, -0.6F},
                                  {0.5F, -0.3F},
                                  {-1.5F, -1.6F},
                                  {1.4F, -1.3F},
                                  {0.6F, -0.7F},
                                  {1.7F, -0.2F}}};
  glm::vec2* held_ = nullptr;
  Mesh handle_ = sphereMesh(0.06F, 16);
  Material inside_{{.shader = Shading::unlit, .baseColor = {0.4F, 1, 0.5F}}};
  Material outside_{{.shader = Shading::unlit, .baseColor = {1, 0.4F, 0.35F}}};
  Sketch sketch_;
  Scene scene_;
};

Scene stillLife() {
  Scene scene;
  scene.add({.mesh = torusMesh(1, 0.42F),
             .material = Material({.baseColor = Color::fromHex(0x2878D8), .roughness = 0.3F, .doubleSided = true})});
  scene.add({.mesh = sphereMesh(0.5F),
             .material = Material({.baseColor = Color::fromHex(0xF0B030), .doubleSided = true}),
             .position = {0, 0.3F, 0}});
  return scene;
}

Scene starMask() {
  MeshData star{.primitive = Primitive::polygon};
  for (int i = 0; i < 14; ++i)
    star.positions.push_back(glm::angleAxis(0.4488F * static_cast<float>(i), glm::vec3(0, 0, 1)) *
                             glm::vec3(0, i % 2 == 0 ? 1.95F : 1.3F, 0));
  Scene scene;
  scene.add(
      {.mesh = Mesh(star), .material = Material({.shader = Shading::unlit, .baseColor = Color::fromHex(0xE6E0D4)})});
  return scene;
}

}  // namespace

int main(int argc, char** argv) {
  Before before;
  const Scene objects = stillLife();
  const Scene mask = starMask();
  const RenderTarget picture({.size = {1024, 1024}, .samples = 4});
  Material crop({.shader = Shading::unlit, .baseColorMap = {picture.color()}});
  Scene screen;
  screen.add({.mesh = planeMesh({3.4F, 3.4F}),
              .material = crop,
              .rotation = glm::angleAxis(glm::radians(90.0F), glm::vec3(1, 0, 0))});
  bool pictureIsDrawn = false;
  float section = 0.45F;
  float scissor = 0.68F;
  glm::vec2 pan(0.4F, 0.35F);

  const auto draw = [&](const sample::Frame& frame) {
    before.draw(frame);

    // During: a stencil mask, a scissor rectangle and a clip plane each drop fragments.
    const Rect middle = frame.column(1, 3);
    frame.renderer.render(mask, flatCamera(middle),
                          {.viewport = middle,
                           .clear = {.color = Color::fromHex(0x15171B)},
                           .depth = {.write = false},
                           .stencil = Stencil{.reference = 1, .onPass = StencilAction::replace}});
    frame.renderer.render(
        objects, Camera::lookingAt({0, 4, 4.5F}, {0, 0, 0}),
        {.viewport = middle,
         .scissor = Rect{middle.x, 0, middle.width, static_cast<int>(scissor * static_cast<float>(middle.height))},
         .clear = kNoClear,
         .stencil = Stencil{.compare = Compare::equal, .reference = 1},
         .clipPlanes = {{-0.6F, 0, -0.8F, section}}});

    // After: the picture is drawn once, and only the part on show changes.
    if (!std::exchange(pictureIsDrawn, true)) {
      frame.renderer.render(objects, Camera::lookingAt({0, 2.7F, 3}, {0, 0, 0}),
                            {.target = picture, .clear = {.color = Color::fromHex(0xE6E0D4)}});
    }
    crop.edit().baseColorMap.uvTransform = translation(pan) * scalingAbout(glm::vec2(0), glm::vec2(0.5F));
    frame.renderer.render(screen, flatCamera(frame.column(2, 3)), {.viewport = frame.column(2, 3)});
  };
  const auto panel = [&] {
    before.panel();
    ImGui::SliderFloat("clip plane", &section, -1.5F, 1.5F);
    ImGui::SliderFloat("scissor", &scissor, 0, 1, "%.2f", ImGuiSliderFlags_AlwaysClamp);
    ImGui::SliderFloat2("part shown", &pan.x, 0, 0.5F);
  };
  return sample::run(argc, argv, {"Clipping", draw, panel});
}
