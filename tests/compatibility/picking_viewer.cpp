// A model viewer in which a click selects a part. With --self-test it clicks by itself, without a window.

#include <vitrail/vitrail.h>

#include <iostream>

namespace {

class Viewer {
 public:
  explicit Viewer(const char* file) {
    scene_.add(vitrail::loadModel(
        file, {.log = [](vitrail::Severity, std::string_view message) { std::cerr << message << '\n'; }}));
    orbit_ = vitrail::OrbitController::framing(scene_.bounds());
  }

  void frame(vitrail::Renderer& renderer, const vitrail::Input& input) {
    orbit_.update(input);
    if (input.pressed.has(vitrail::Button::mouseLeft)) {
      if (selected_) scene_.setMaterial(selected_, usual_);
      const auto hit = vitrail::pick(scene_, orbit_.camera().rayThrough(input.cursor, input.windowSize));
      selected_ = hit ? hit->node : vitrail::Node();
      if (selected_) {
        usual_ = scene_.material(selected_);
        scene_.setMaterial(selected_, highlight_);
      }
    }
    renderer.render(scene_, orbit_.camera());
  }

 private:
  vitrail::Scene scene_;
  vitrail::OrbitController orbit_;
  vitrail::Node selected_;
  vitrail::Material usual_;
  vitrail::Material highlight_{{.shader = vitrail::Shading::unlit, .baseColor = vitrail::Color::fromHex(0xFF00FF)}};
};

bool selfTest(Viewer& viewer) {
  const vitrail::Headless context({.size = {200, 200}});
  vitrail::Renderer renderer(context);
  const auto middleAfterClickAt = [&](glm::vec2 cursor) {
    viewer.frame(renderer, {.windowSize = {200, 200}, .cursor = cursor, .pressed = {vitrail::Button::mouseLeft}});
    return renderer.readPixels().at(100, 100);
  };
  const glm::u8vec4 magenta(255, 0, 255, 255);
  return middleAfterClickAt({100, 100}) == magenta && middleAfterClickAt({2, 2}) != magenta;
}

}  // namespace

int main(int argc, char** argv) {
  try {
    Viewer viewer(argc > 1 ? argv[1] : "model.glb");
    if (argc > 2) return selfTest(viewer) ? 0 : 1;
    vitrail::Window window({.title = "Click a part"});
    vitrail::Renderer renderer(window);
    while (const auto input = window.nextFrame()) viewer.frame(renderer, *input);
  } catch (const vitrail::Error& error) {
    std::cerr << error.what() << '\n';
    return 1;
  }
}
