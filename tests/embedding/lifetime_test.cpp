#include <algorithm>

#include "support/drawing.h"

namespace vitrail::test {
namespace {

Scene redScene() {
  Scene scene;
  scene.add({.mesh = square(9),
             .material = Material({.shader = Shading::unlit, .baseColorMap = {pixelTexture({255, 0, 0, 255})}})});
  return scene;
}

Image pictureOf(Renderer& renderer, const Scene& scene, const RenderTarget& target = {}) {
  renderer.render(scene, Camera::lookingAt({0, 0, 3}, {0, 0, 0}), {.target = target});
  return renderer.readPixels({target});
}

TEST(Lifetime, OwnersGoInAnyOrder) {
  std::array order{0, 1, 2};
  do {
    auto context = std::make_unique<Headless>(HeadlessOptions{{8, 8}});
    auto renderer = std::make_unique<Renderer>(*context);
    auto scene = std::make_unique<Scene>(redScene());
    EXPECT_THAT(pictureOf(*renderer, *scene), IsFilledWith(kRed));
    static_cast<void>(renderer->requestPixels());
    for (const int owner : order) {
      if (owner == 0) context.reset();
      if (owner == 1) renderer.reset();
      if (owner == 2) scene.reset();
      if (renderer && !context) {
        EXPECT_THAT([&] { renderer->finish(); }, ThrowsError(ErrorCode::context, "gone"));
      }
    }
  } while (std::ranges::next_permutation(order).found);
}

TEST(Lifetime, OneSceneFeedsSeveralContexts) {
  const Scene scene = redScene();
  Headless first({{8, 8}});
  const Headless second({{4, 4}});
  std::array renderers{Renderer(first), Renderer(second), Renderer(first)};
  for (int round = 0; round < 2; ++round) {
    for (Renderer& renderer : renderers) EXPECT_THAT(pictureOf(renderer, scene), IsFilledWith(kRed));
    first.resize({5, 6});
  }
  EXPECT_EQ(renderers[0].readPixels().height, 6);
}

TEST(Lifetime, AfterALostContextANewRendererDrawsTheSameScene) {
  const Scene scene = redScene();
  const RenderTarget target({.size = {8, 8}});
  auto context = std::make_unique<Headless>();
  auto old = std::make_unique<Renderer>(RawGl(*context).host);
  auto older = std::make_unique<Renderer>(RawGl(*context).host);
  EXPECT_THAT(pictureOf(*old, scene, target), IsFilledWith(kRed));
  context.reset();
  older.reset();  // With no context at all.

  const Headless next;
  Renderer fresh(RawGl(next).host);
  EXPECT_THAT(pictureOf(fresh, scene, target), IsFilledWith(kRed));
  EXPECT_THAT([&] { pictureOf(*old, scene, target); }, ThrowsError(ErrorCode::context, "not current"));
  old.reset();  // It must not delete the new context's objects, which have the same names.
  EXPECT_THAT(pictureOf(fresh, scene, target), IsFilledWith(kRed));
}

TEST(Lifetime, GlCopiesGoWithTheirAssets) {
  const Headless context({{8, 8}});
  const RawGl gl(context);
  const int atStart = gl.liveObjects();
  {
    Renderer renderer(context);
    pictureOf(renderer, redScene());
    pictureOf(renderer, Scene());
    const int idle = gl.liveObjects();
    {
      const Scene scene = redScene();
      pictureOf(renderer, scene, RenderTarget({.samples = 4}));
      EXPECT_GT(gl.liveObjects(), idle);
    }
    pictureOf(renderer, Scene());
    EXPECT_EQ(gl.liveObjects(), idle);
  }
  EXPECT_EQ(gl.liveObjects(), atStart);
}

}  // namespace
}  // namespace vitrail::test
