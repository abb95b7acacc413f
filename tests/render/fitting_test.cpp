// What the near and far planes, and the shadow maps, must take in and leave out.

#include <vitrail/geometry/projection.h>

#include "support/drawing.h"

namespace vitrail::test {
namespace {

class Fitting : public FlatTest {
 protected:
  Fitting() : FlatTest({.shadowMapSize = 256}) {}
};

TEST_F(Fitting, PlanesTakeInWhatAShaderMovesWithinItsMargin) {
  Shader lift = hooks("uniform float height; void vertex(inout Vertex v) { v.position.z += height; }",
                      {.margin = 1.0F, .shading = Shading::unlit});
  const Node sheet = scene.add({.mesh = square(), .scale = glm::vec3(3)});
  for (const bool onPass : {false, true}) {
    scene.setMaterial(sheet, Material({.shader = onPass ? Shader() : lift, .baseColor = kRed}));
    for (const Lens& lens : {Lens{}, Lens{.orthographicHeight = 2}}) {
      camera.lens = lens;
      for (const float height : {1.0F, -1.0F}) {
        lift.set("height", height);
        EXPECT_THAT(drawPlain({.shader = onPass ? lift : Shader()}), HasPixel(32, 32, kRed)) << height;
      }
    }
  }
}

TEST_F(Fitting, TheNearPlaneStaysBeforeACap) {
  scene.add({.mesh = cubeMesh(glm::vec3(40)), .material = unlit(kRed)});
  scene.add({.mesh = planeMesh({30'000, 30'000}), .material = unlit(kGreen), .position = {0, -30, 0}});
  camera = Camera::lookingAt({0, 0, 0.5F}, {0, 0, 0});
  EXPECT_THAT(drawPlain({.clipPlanes = {{0, 0, -1, 0}}, .caps = Caps{kBlue}}), IsFilledWith(kBlue));
}

TEST_F(Fitting, TheGroundHasALongShadowFromEveryKindOfLightInEveryKindOfView) {
  scene.setEnvironment(Environment::uniform(kBlack));
  scene.add({.mesh = cubeMesh({1, 4, 1}), .position = {0, 2, 0}});
  const Node light = scene.add({.position = {-8, 8, 0}});
  aimNode(scene, light, {8, 0, 0});
  for (const LightType type : {LightType::directional, LightType::spot, LightType::point}) {
    scene.setLight(light, Light{.type = type, .intensity = 100, .outerCone = 0.7F});
    for (const Lens& lens : {Lens{.fovY = 0.1F}, Lens{.orthographicHeight = 0.5F}}) {
      for (const float z : {0.0F, 2.0F}) {
        camera = Camera::lookingAt({14, 2, z}, {7, 0, z}, {0, 1, 0}, lens);
        EXPECT_THAT(drawPlain({.clear = {kWhite}, .pointShadows = true, .ground = Ground{}}),
                    HasPixel(32, 32, z == 0 ? kBlack : kWhite, 16))
            << static_cast<int>(type) << " " << lens.orthographicHeight.has_value();
      }
    }
  }
}

TEST_F(Fitting, OnlyPlanesThatTheLensGivesTakeALabelAway) {
  addSquare(unlit(kGreen));
  const Node marker = scene.add({.label = Label{.text = "X", .background = kRed}});
  const auto shows = [&](float z) {
    scene.setPosition(marker, {0, 0, z});
    return countPixels(drawPlain(), kRed) > 0;
  };
  for (const std::optional<float> height : {std::optional(2.0F), std::optional<float>()}) {
    camera.lens = {.orthographicHeight = height, .zNear = 1, .zFar = 9};
    EXPECT_THAT((std::array{shows(4.5F), shows(3.5F), shows(-3.5F), shows(-4.5F)}),
                ::testing::ElementsAre(false, true, true, false));
    camera.lens = {.orthographicHeight = height};
    EXPECT_TRUE(shows(4.5F) && shows(-400));
  }
}

TEST_F(Fitting, APickFollowsAParallelPassWithReversedDepth) {
  const Node nearer = addSquare(unlit(kRed), {0, 0, 1});
  addSquare(unlit(kGreen));
  camera.lens = {.clipFromView =
                     Transform{.scale = {1, 1, -1}}.matrix() * orthographicProjection({-1, 1, -1, 1, 1, 9})};
  const Pass pass{.clear = {kBlack, 0.0F}, .depth = {.compare = Compare::greater}};
  ASSERT_THAT(drawPlain(pass), IsFilledWith(kRed));
  EXPECT_EQ(pickAt(scene, camera, {32, 32}, {64, 64}, pickOptionsOf(pass)).value_or(Hit()).node, nearer);
}

}  // namespace
}  // namespace vitrail::test
