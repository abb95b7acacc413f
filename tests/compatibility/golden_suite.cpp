// A user's GoogleTest suite with a golden picture.

#include <vitrail/testing/render_test.h>

namespace {

class Chair : public vitrail::testing::RenderTest {
 protected:
  Chair() : RenderTest({.size = {128, 128}, .samples = 1}) {
    root = scene.add(vitrail::loadModel("assets/chair.obj"));
    camera = vitrail::Camera::lookingAt({0.9F, 1.0F, 1.3F}, {0, 0.45F, 0});
  }

  vitrail::Node root;
};

TEST_F(Chair, MatchesItsGolden) {
  EXPECT_THAT(draw({.clear = {.color = vitrail::Color{1, 1, 1}}, .shader = vitrail::Shading::normals}),
              vitrail::testing::MatchesGolden("chair.png", {.levels = 2, .pixelShare = 0.005}));
  EXPECT_EQ(stats.triangles, 132U);
}

TEST_F(Chair, VanishesWhenHidden) {
  scene.setVisible(root, false);
  EXPECT_THAT(draw({.clear = {.color = vitrail::Color{1, 1, 1}}}), vitrail::testing::IsFilledWith({1, 1, 1}));
}

}  // namespace
