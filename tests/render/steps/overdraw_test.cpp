// The ways to shade each pixel once.

#include "render/base/gpu.h"
#include "support/random_scene.h"

namespace vitrail::test {
namespace {

using Overdraw = testing::RenderTest;

TEST_F(Overdraw, DepthFirstKeepsThePictureAndWhoWinsATie) {
  // Each has a style of its own, and the farthest come first. The last two tie.
  for (int i = 0; i < 8; ++i) {
    scene.add({.mesh = square(3),
               .material = Material({.baseColor = i == 7 ? kRed : kGreen, .normalScale = static_cast<float>(i)}),
               .position = {0, 0, 0.1F * static_cast<float>(std::min(i, 6))},
               .rotation = glm::angleAxis(0.4F, glm::vec3(0, 1, 0))});
  }
  const glm::mat4 reversed = Transform{.scale = {1, 1, -1}}.matrix() * camera.clipFromView(1, scene.bounds());
  for (const Compare compare : {Compare::less, Compare::lessOrEqual, Compare::greater}) {
    if (compare == Compare::greater) camera.lens.clipFromView = reversed;
    const Pass pass{.clear = {.depth = compare == Compare::greater ? 0 : 1}, .depth = {.compare = compare}};
    renderer.setOptimizations({.occlusionCulling = false, .depthFirst = false});
    const Image expected = draw(pass);
    const FloatImage depths = renderer.readDepth();
    EXPECT_EQ(expected.at(128, 128).r > 200, compare == Compare::lessOrEqual);
    renderer.setOptimizations({.occlusionCulling = false});
    EXPECT_EQ(draw(pass), expected);
    EXPECT_TRUE(renderer.readDepth() == depths);
    EXPECT_EQ(stats.draws, 16U);
  }
  scene.remove(scene.children().back());
  camera = Camera::lookingAt({0, 0, 60}, {0, 0, 0});
  draw();
  EXPECT_LE(stats.draws, 7U) << "with little on screen it does not pay";
}

class HiddenTriangles : public testing::RenderTest, public ::testing::WithParamInterface<unsigned> {
 protected:
  HiddenTriangles() : RenderTest({{201, 130}, 4}, {.useExtensions = GetParam() == 0}) {
    gpuOf(renderer).tuning = kSoftwareTuning;
  }

  /// How many triangles reach the driver.
  GLuint trianglesOf(const Scene& world, const Pass& pass) {
    GLuint query = 0;
    GLuint count = 0;
    gl.GenQueries(1, &query);
    gl.BeginQuery(GL_PRIMITIVES_GENERATED, query);
    stats = renderer.render(world, camera, pass);
    gl.EndQuery(GL_PRIMITIVES_GENERATED);
    gl.GetQueryObjectuiv(query, GL_QUERY_RESULT, &count);
    return count;
  }

  RawGl gl{context};
};

TEST_P(HiddenTriangles, OfFoliageAreLeftOutWithNoChangeToAnySample) {
  Random random(40 + GetParam());
  Image leaves{8, 8, 4};
  for (int i = 0; i < 64; ++i)
    leaves.values.insert(leaves.values.end(), {40, static_cast<std::uint8_t>(4 * i), 20,
                                               static_cast<std::uint8_t>(random.oneIn(3) ? 0 : 255)});
  const MaterialOptions cut{.baseColorMap = {Texture(leaves)}, .alphaMode = AlphaMode::mask, .doubleSided = true};
  MaterialOptions deep = cut;
  deep.shader = hooks("void surface(inout Surface s) { gl_FragDepth = gl_FragCoord.z * gl_FragCoord.z; }");
  const std::array materials{Material(cut), Material(deep)};
  const std::array shared{sphereMesh(0.7F, 6), cubeMesh(), square(0.05F)};
  for (int i = 0; i < 1500; ++i) {
    // Copies of few meshes, and meshes of their own, which are merged.
    scene.add({.mesh = i % 5 == 0 ? square(0.8F) : random.oneOf(shared),
               .material = materials.at(i % 200 == 1 ? 1 : 0),
               .position = random.point(1) * glm::vec3(3, 2, 6) - glm::vec3(0, 0, 6),
               .rotation = random.rotation()});
  }
  for (const Pass& pass : {Pass{}, Pass{.viewport = Rect{30, 21, 150, 90}}, Pass{.hdr = true}}) {
    camera = Camera::lookingAt(glm::vec3(0, 0, 1.5F) + random.point(0.5F), {0, 0, -6});
    renderer.setOptimizations({.occlusionCulling = false, .vertexCacheOrder = false, .detailTolerance = 0});
    const GLuint all = trianglesOf(scene, pass);
    const Image expected = renderer.readPixels();
    renderer.setOptimizations({.vertexCacheOrder = false, .detailTolerance = 0});
    EXPECT_LT(trianglesOf(scene, pass), all * 2 / 3);
    EXPECT_TRUE(renderer.readPixels() == expected);
  }
}

TEST_P(HiddenTriangles, AreLeftOutWithNoChangeToAnySample) {
  RandomScene world(300 + GetParam());
  Random& random = world.random;
  std::array meshes{sphereMesh(0.5F, 24), torusMesh(0.35F, 0.15F, 24), planeMesh({1, 1}, 12),
                    cylinderMesh(0.02F, 2, 80)};
  std::array materials{
      Material({.shader = Shading::lambert, .baseColor = kRed}),
      Material({.shader = Shading::lambert, .doubleSided = true}),
      Material({.shader = Shading::lambert, .baseColor = {0, 1, 0, 0.5F}, .alphaMode = AlphaMode::blend})};
  for (int i = 0; i < 60; ++i) {
    const glm::vec3 scale = random.scale(2, 9) * glm::vec3(random.oneIn(4) ? -1 : 1, 1, 1);
    world.scene.add({.mesh = random.oneOf(meshes),
                     .material = random.oneOf(materials),
                     .position = random.point(6),
                     .rotation = random.rotation(),
                     .scale = scale});
    world.scene.add(
        {.mesh = sphereMesh(random.between(0.2F, 2), 6), .material = materials[0], .position = random.point(6)});
  }
  MeshData limb = meshes[0].data();
  limb.morphTargets = {{limb.normals}};
  for (const glm::vec3 position : limb.positions) {
    limb.joints.emplace_back(0, 1, 0, 0);
    limb.weights.emplace_back(0.5F - position.y, 0.5F + position.y, 0, 0);
  }
  const Mesh posed(limb);
  for (int i = 0; i < 12; ++i) {
    const Node base = world.scene.add({.position = random.point(7), .scale = random.scale(1, 3)});
    const Node body = world.scene.add({.parent = base, .mesh = posed, .material = materials[0]});
    const Node tip = world.scene.add({.parent = base, .position = random.point(1), .rotation = random.rotation()});
    if (i % 3 != 0) world.scene.setSkin(body, {{base, tip}, {glm::mat4(1), glm::mat4(1)}});
    if (i % 3 != 1) world.scene.setMorphWeights(body, std::array{random.between(0, 1)});
  }
  std::array<std::size_t, 2> triangles{};
  for (int round = 0; round < 24; ++round) {
    camera = world.anyOddCamera();
    Pass pass = world.anyPass();
    pass.shadows = false;
    renderer.setOptimizations({.occlusionCulling = false, .vertexCacheOrder = false, .detailTolerance = 0});
    triangles[0] += trianglesOf(world.scene, pass);
    const Image expected = renderer.readPixels();
    renderer.setOptimizations({.vertexCacheOrder = false, .detailTolerance = 0});
    triangles[1] += trianglesOf(world.scene, pass);
    ASSERT_EQ(renderer.readPixels(), expected) << "round " << round;
  }
  EXPECT_LT(triangles[1], triangles[0] * 3 / 4);
}

INSTANTIATE_TEST_SUITE_P(Seeds, HiddenTriangles, ::testing::Range(0U, 2U));

}  // namespace
}  // namespace vitrail::test
