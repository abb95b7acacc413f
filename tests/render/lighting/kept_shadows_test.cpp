#include "asset/mesh/mesh_state.h"
#include "core/internal.h"
#include "support/drawing.h"

namespace vitrail::test {
namespace {

/// A wide floor with 400 posts, under a sun.
class KeptShadows : public testing::RenderTest {
 protected:
  KeptShadows() : RenderTest({{160, 96}, 1}, {.shadowMapSize = 256}) {
    const Material matt({.shader = Shading::lambert});
    scene.add({.mesh = planeMesh({60, 60}), .material = matt});
    const Mesh post = cubeMesh({0.3F, 2, 0.3F});
    Random random(5);
    for (int i = 0; i < 400; ++i)
      posts.push_back(scene.add({.mesh = post, .material = matt, .position = random.point(28) * glm::vec3(1, 0, 1)}));
    aimNode(scene, scene.add({.light = Light{}}), {2, -3, 1});
    walkTo({0, 0});
    fresh.setOptimizations({.keptShadows = false});
    draw();
  }

  void walkTo(glm::vec2 place) {
    camera =
        Camera::lookingAt({place.x, 3, place.y}, {place.x, 0, place.y - 6}, {0, 1, 0}, {.zNear = 0.1F, .zFar = 200});
  }
  Image drawAfresh(float time = 0) {
    freshCasters = fresh.render(scene, camera, {.time = time}).shadowCasters;
    return fresh.readPixels();
  }

  std::vector<Node> posts;
  Renderer fresh{context, {.shadowMapSize = 256}};
  std::size_t freshCasters = 0;
};

TEST_F(KeptShadows, AStillSceneDrawsNoCasters) {
  scene.material(posts[0]).edit().baseColor = kRed;
  EXPECT_EQ(draw(), drawAfresh());
  EXPECT_EQ(std::pair(stats.shadowCasters, stats.keptShadowMaps), std::pair(std::size_t{0}, stats.shadowMaps));
  EXPECT_GT(stats.shadowMaps, 1U);
}

TEST_F(KeptShadows, OneMovingCasterIsDrawnAloneUntilItHasLongRested) {
  for (int frame = 0; frame < 140; ++frame) {
    scene.setPosition(posts[frame < 5 ? 0 : 1], {0.01F * static_cast<float>(frame), 0, -5});
    const Image picture = draw();
    if (frame < 8 || frame > 125) {
      ASSERT_EQ(picture, drawAfresh()) << frame;
    }
    if (frame == 4 || frame == 139) {
      EXPECT_THAT(stats.shadowCasters, ::testing::AllOf(::testing::Gt(0U), ::testing::Le(stats.shadowMaps))) << frame;
    }
  }
  scene.remove(posts[1]);
  EXPECT_EQ(draw(), drawAfresh());
}

TEST_F(KeptShadows, AWalkDrawsOnlyWhatComesIntoTheMaps) {
  Random random(6);
  glm::vec2 place(0);
  for (int frame = 0; frame < 30; ++frame) {
    if (frame > 15) scene.setPosition(posts[0], {place.x, 0, place.y - 4});
    walkTo(place += glm::vec2(random.point(0.6F)));
    const Image picture = draw();
    // A texel on an edge may round the other way.
    ASSERT_THAT(picture, MatchesImage(drawAfresh(), {2, 0.001})) << frame;
    EXPECT_TRUE(frame == 16 || stats.shadowCasters < freshCasters / 8) << frame;
  }
}

TEST_F(KeptShadows, PosedCastersShareOnlyTheVerticesThatMoveAlike) {
  // A flat-shaded ball whose triangles follow one of two joints by turns, and every third of which a morph lifts.
  const MeshData ball = sphereMesh(1, 24).data();
  MeshData data{.morphTargets = {{}}};
  for (std::size_t i = 0; i < ball.indices.size(); ++i) {
    data.positions.push_back(ball.positions[ball.indices[i]]);
    data.joints.emplace_back(i / 48 % 2, 0, 0, 0);
    data.weights.emplace_back(1, 0, 0, 0);
    data.morphTargets[0].positions.emplace_back(0, i / 3 % 3 == 0 ? 1 : 0, 0);
  }
  const Node body = scene.add({.mesh = Mesh(data), .material = scene.material(posts[0])});
  scene.setSkin(body, {{scene.add({.position = {-1, 1, -6}}), scene.add({.position = {-3, 2, -6}})},
                       {glm::mat4(1), glm::mat4(1)}});
  scene.setMorphWeights(body, std::array{0.7F});
  fresh.setOptimizations(kNoOptimizations);
  EXPECT_EQ(draw(), drawAfresh());
  EXPECT_TRUE(stateOf(scene.mesh(body)).prepared.has(MeshPreparation::depthOrder));
}

TEST_F(KeptShadows, FollowAHookThatMovesWithTimeAndAnotherScene) {
  scene.add({.mesh = cubeMesh(),
             .material = Material({.shader = hooks("void vertex(inout Vertex v) { v.position.x += u_time; }")}),
             .position = {0, 1, -5}});
  for (const float time : {0.0F, 1.0F, 2.0F}) EXPECT_EQ(draw({.time = time}), drawAfresh(time));
  Scene other;
  other.add({.mesh = planeMesh({60, 60}), .material = scene.material(posts[0])});
  aimNode(other, other.add({.light = Light{}}), {2, -3, 1});
  scene = std::move(other);
  EXPECT_EQ(draw(), drawAfresh());
}

TEST_F(KeptShadows, EachOfSeveralViewsAndAClippedPassKeepsItsOwn) {
  const auto drawAll = [&](Renderer& with) {
    std::size_t casters = 0;
    for (const int half : {0, 1}) {
      walkTo({30 * half - 15, 10});
      casters += with.render(scene, camera, {.viewport = Rect{80 * half, 0, 80, 96}}).shadowCasters;
    }
    const Pass clipped{
        .viewport = Rect{80, 0, 80, 96}, .scissor = Rect{80, 0, 80, 40}, .clipPlanes = {{0, -1, 0, 0.5F}}};
    casters += with.render(scene, camera, clipped).shadowCasters;
    return std::pair(with.readPixels(), casters);
  };
  const auto [expected, allCasters] = drawAll(fresh);
  ASSERT_GT(allCasters, 400U);
  for (int frame = 0; frame < 4; ++frame) {
    const auto [image, casters] = drawAll(renderer);
    EXPECT_THAT(image, MatchesImage(expected, {2, 0.001})) << frame;
    EXPECT_TRUE(frame < 2 || casters == 0) << frame << ": " << casters;
  }
}

TEST_F(KeptShadows, AHookThatOnlyTintsKeepsThem) {
  const Material tinted({.shader = hooks("void surface(inout Surface s) { s.baseColor.rgb *= fract(u_time); }")});
  for (const Node post : posts) scene.setMaterial(post, tinted);
  for (const float time : {0.2F, 0.4F, 0.6F}) EXPECT_EQ(draw({.time = time}), drawAfresh(time));
  EXPECT_EQ(stats.shadowCasters, 0U);
}

using ShadowDistance = testing::RenderTest;

TEST_F(ShadowDistance, EndsShadowsThatFarFromTheEye) {
  // A roof out of sight shades all of a floor, which the eye sees from a height of 1.
  const Material matt({.shader = Shading::lambert, .baseColor = kWhite});
  scene.add({.mesh = planeMesh({80, 80}), .material = matt});
  scene.add({.mesh = cubeMesh({90, 0.1F, 90}), .material = matt, .position = {0, 30, 0}});
  scene.setEnvironment(Environment::studio(), 0);
  const Node sun = scene.add({.light = Light{.intensity = kPi}});
  aimNode(scene, sun, {0, -1, 0});
  camera = Camera::lookingAt({0, 1, 0}, {0, 1, -1}, {0, 1, 0}, {.fovY = glm::radians(40.0F)});
  const auto floorAt = [&](float distance) {
    const Image image = draw({.toneMapping = ToneMapping::none});
    return int{image.at(128, static_cast<int>(128 + 128 / (distance * std::tan(glm::radians(20.0F))))).r};
  };
  EXPECT_EQ(std::pair(floorAt(7), floorAt(13)), std::pair(0, 0));
  scene.setLight(sun, Light{.intensity = kPi, .shadowDistance = 10});
  EXPECT_EQ(std::pair(floorAt(7), floorAt(13)), std::pair(0, 255));
  for (const float bad : {-1.0F, NAN}) EXPECT_THROW(scene.setLight(sun, Light{.shadowDistance = bad}), Error);
}

}  // namespace
}  // namespace vitrail::test
