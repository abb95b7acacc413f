#include "render/base/gpu.h"
#include "support/random_scene.h"
#include "visibility/view.h"

namespace vitrail::test {
namespace {

constexpr Optimizations kExact{.vertexCacheOrder = false, .detailTolerance = 0};

class ExactOptimizations : public testing::RenderTest, public ::testing::WithParamInterface<unsigned> {
 protected:
  // Odd seeds keep to OpenGL 3.3, and every third is anti-aliased.
  ExactOptimizations()
      : RenderTest({{300, 140}, GetParam() % 3 == 0 ? 4 : 1},
                   {.useExtensions = GetParam() % 2 == 0, .shadowMapSize = 256}) {}
};

TEST_P(ExactOptimizations, LeaveEveryPixelAsItIs) {
  RandomScene world(GetParam());
  Stats saved;
  for (int round = 0; round < 50; ++round) {
    if (round % 5 == 0) {
      for (const Node node : world.scene.children()) {
        if (!world.scene.light(node)) world.scene.remove(node);
      }
      world.add(round % 10 == 0 ? 400 : 100);
    }
    for (int i = 0; i < 30; ++i) world.edit();
    const Camera view = world.anyCamera();
    const Pass pass = world.anyPass();
    renderer.setOptimizations(kNoOptimizations);
    const Stats plain = renderer.render(world.scene, view, pass);
    const Image expected = renderer.readPixels();
    renderer.setOptimizations(kExact);
    stats = renderer.render(world.scene, view, pass);
    ASSERT_TRUE(renderer.readPixels() == expected) << "round " << round;
    saved.culled += stats.culled - plain.culled;
    saved.occluded += stats.occluded;
    saved.draws += plain.draws - stats.draws;
  }
  EXPECT_GT(std::min({saved.culled, saved.occluded, saved.draws}), 50U);
}

INSTANTIATE_TEST_SUITE_P(Seeds, ExactOptimizations, ::testing::Range(0U, 8U));

class ExactWithEveryFeature : public ExactOptimizations {};

TEST_P(ExactWithEveryFeature, ThroughSeveralPassesAndOddProjections) {
  RandomScene world(100 + GetParam());
  world.addEveryFeature();
  world.add(300);
  std::size_t culled = 0;
  std::size_t occluded = 0;
  for (int round = 0; round < 24; ++round) {
    for (int i = 0; i < 20; ++i) world.edit();
    const Camera view = world.anyOddCamera();
    Pass first = world.anyPass();
    first.shadows = true;
    first.sky = world.random.oneIn(4);
    first.blend.reset();
    if (view.lens.clipFromView && Viewpoint(view.viewFromWorld, *view.lens.clipFromView, true).reversedDepth) {
      first.clear.depth = 0;
      first.depth.compare = Compare::greater;
    }
    Pass second = first;
    second.clear = kNoClear;
    second.sky = false;
    second.layers = world.random.oneIn(2) ? 2 : kAllLayers;
    second.depth.compare = world.random.oneIn(2) ? Compare::equal : first.depth.compare;
    second.shader = Shading::normals;
    const auto pictureWith = [&](const Optimizations& optimizations) {
      renderer.setOptimizations(optimizations);
      stats = renderer.render(world.scene, view, first);
      const Image alone = renderer.readPixels();
      renderer.render(world.scene, view, second);
      return std::tuple(alone, renderer.readPixels(), renderer.readDepth());
    };
    const auto expected = pictureWith(kNoOptimizations);
    ASSERT_TRUE(pictureWith(kExact) == expected) << "round " << round;
    culled += stats.culled;
    occluded += stats.occluded;
  }
  EXPECT_GT(std::min(culled, occluded), 20U);
}

INSTANTIATE_TEST_SUITE_P(Seeds, ExactWithEveryFeature, ::testing::Range(0U, 2U));

using Savings = testing::RenderTest;

TEST_F(Savings, MaterialsThatDifferInValuesShareADraw) {
  const Mesh cube = cubeMesh(glm::vec3(0.02F));
  for (int i = 0; i < 50; ++i) {
    const float share = static_cast<float>(i) / 50;
    scene.add({.mesh = cube,
               .material = Material(
                   {.name = std::to_string(i), .baseColor = {share, 1, 0}, .metallic = share, .roughness = share}),
               .position = {share, 0, 0}});
  }
  std::size_t heard = 0;
  draw({.onDraw = [&](Node) { ++heard; }});
  EXPECT_EQ(std::tuple(stats.draws, stats.triangles, heard), std::tuple(1U, 600U, 50U));
  const std::size_t changes = (draw(), stats.stateChanges);
  renderer.setOptimizations({.instancing = false});
  draw();
  EXPECT_EQ(stats.draws, 50U);
  EXPECT_EQ(stats.stateChanges, changes);
}

TEST_F(Savings, OnAGpuOccludersAreDrawnOnlyWhileTheyRepayTheirTime) {
  // A fence of 200 slats, from its middle outwards, takes long to draw into the coverage buffer, and hides 100 balls.
  const Mesh slat = cubeMesh({0.03F, 4, 0.01F});
  for (int i = 0; i < 200; ++i)
    scene.add({.mesh = slat, .position = {0.0075F * static_cast<float>(i % 2 == 0 ? i : -i), 0, 0}});
  std::array<Node, 100> balls;
  Random random(1);
  for (Node& ball : balls) ball = scene.add({.position = random.point(1) - glm::vec3(0, 0, 3)});
  renderer.setOptimizations(kExact);
  const auto hiddenUnder = [&](const Tuning& tuning, const Mesh& ball) {
    gpuOf(renderer).tuning = withinLimits(tuning, gpuOf(renderer).capabilities());
    for (const Node node : balls) scene.setMesh(node, ball);
    draw({.shader = Shading::unlit});
    return stats.occluded;
  };
  EXPECT_EQ(hiddenUnder(kSoftwareTuning, sphereMesh(0.1F, 4)), 100U);
  EXPECT_LT(hiddenUnder(kGpuTuning, sphereMesh(0.1F, 4)), 30U);
  EXPECT_GT(hiddenUnder(kGpuTuning, sphereMesh(0.1F, 256)), 90U);
}

TEST_F(Savings, DistantMeshesAreSimplifiedTheSameWayEachTime) {
  const Mesh ball = sphereMesh(0.5F, 96);
  for (int i = 0; i < 6; ++i)
    scene.add({.mesh = ball, .position = {0.4F * static_cast<float>(i * i) - 1, 0, -3 * i * i}});
  renderer.setOptimizations(kExact);
  const Image exact = draw();
  const std::size_t all = stats.triangles;
  renderer.setOptimizations({});
  const Image simplified = draw();
  EXPECT_THAT(stats.simplified, ::testing::AllOf(::testing::Ge(3U), ::testing::Lt(6U)))
      << "the far ones, and not the nearest";
  EXPECT_LT(stats.triangles, all / 2);
  EXPECT_THAT(simplified, MatchesImage(exact, {16, 0.001}));

  const Camera usual = std::exchange(camera, Camera::lookingAt({0, 0, 90}, {0, 0, 0}));
  draw();
  camera = usual;
  EXPECT_EQ(draw(), simplified);
  Renderer fresh(context);
  fresh.render(scene, camera);
  EXPECT_EQ(fresh.readPixels(), simplified);
}

}  // namespace
}  // namespace vitrail::test
