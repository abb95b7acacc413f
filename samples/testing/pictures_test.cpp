// A small suite to copy. Run it with VITRAIL_UPDATE_GOLDENS=1 to write its golden picture.

#include <vitrail/testing/render_test.h>

namespace {

using vitrail::Color;
using vitrail::Material;
using vitrail::testing::HasPixel;
using vitrail::testing::IsFilledWith;
using vitrail::testing::MatchesGolden;
using Pictures = vitrail::testing::RenderTest;

TEST_F(Pictures, AnEmptySceneShowsTheClearColor) {
  EXPECT_THAT(draw({.clear = {.color = Color{0, 0, 1}}}), IsFilledWith({0, 0, 1}));
}

TEST_F(Pictures, AnUnlitCubeKeepsItsColor) {
  scene.add({.mesh = vitrail::cubeMesh(),
             .material = Material({.shader = vitrail::Shading::unlit, .baseColor = {1, 0.5F, 0}})});
  EXPECT_THAT(draw(), HasPixel(128, 128, {1, 0.5F, 0}));
  EXPECT_EQ(stats.triangles, 12U);
}

TEST_F(Pictures, TheRingLooksAsItDid) {
  scene.add({.mesh = vitrail::torusMesh(), .material = Material({.baseColor = Color::fromHex(0x2878D8)})});
  camera = vitrail::OrbitController::framing(scene.bounds()).camera();
  // Drivers differ a little along edges.
  EXPECT_THAT(draw(), MatchesGolden(GOLDEN_FOLDER "/ring.png", {.levels = 4, .pixelShare = 0.01}));
}

}  // namespace
