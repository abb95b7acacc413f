#include <vitrail/testing/render_test.h>

#include <utility>

namespace vitrail::testing {

RenderTest::RenderTest(const HeadlessOptions& picture, RendererOptions options)
    : context(picture), renderer(context, listening(std::move(options))) {}

RendererOptions RenderTest::listening(RendererOptions options) {
  options.log = [this, own = std::move(options.log)](Severity severity, std::string_view message) {
    if (own) own(severity, message);
    if (severity == Severity::warning) warnings.emplace_back(message);
    if (severity != Severity::error) return;
    errors.emplace_back(message);
    if (!errorsExpected_ || message.starts_with("OpenGL")) ADD_FAILURE() << message;
  };
  options.debugOutput = true;
  if (options.preparation == Preparation::automatic) options.preparation = Preparation::stateless;
  return options;
}

Image RenderTest::draw(Pass pass) {
  pass.time = pass.time.value_or(0);
  stats = renderer.render(scene, camera, pass);
  return renderer.readPixels({.target = pass.target});
}

}  // namespace vitrail::testing
