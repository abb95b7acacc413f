#include "render/base/gpu.h"
#include "support/drawing.h"

namespace vitrail::test {
namespace {

class Strokes : public FlatTest {
 protected:
  Node add(Primitive primitive, std::vector<glm::vec3> positions, MaterialOptions material = {}) {
    if (!material.shader) material.shader = Shading::unlit;
    return scene.add(
        {.mesh = Mesh({.primitive = primitive, .positions = std::move(positions)}), .material = Material(material)});
  }

  /// White within `radius` of a path in pixels, and black beyond, but for a margin.
  static void expectAround(const Image& picture, const std::vector<glm::vec2>& path, float radius,
                           float margin = 0.3F) {
    for (int i = 0; i < 64 * 64; ++i) {
      const glm::ivec2 pixel(i % 64, i / 64);
      float distance = 1e9F;
      for (std::size_t k = 0; k + 1 < path.size(); ++k) {
        const glm::vec2 step = path[k + 1] - path[k];
        const glm::vec2 offset = glm::vec2(pixel) + 0.5F - path[k];
        const float share = std::clamp(glm::dot(offset, step) / std::max(glm::dot(step, step), 1e-9F), 0.0F, 1.0F);
        distance = std::min(distance, glm::length(offset - share * step));
      }
      if (std::abs(distance - radius) < margin) continue;
      ASSERT_EQ(picture.at(pixel.x, pixel.y).r, distance < radius ? 255 : 0) << pixel << " at " << distance;
    }
  }
};

TEST_F(Strokes, AStripHasRoundJoinsAndCaps) {
  add(Primitive::lineStrip, {{-0.5F, -0.5F, 0}, {0, 0.5F, 2}, {0.125F, -0.5F, -2}}, {.lineWidth = 11});
  expectAround(drawPlain(), {{16, 48}, {32, 16}, {36, 48}}, 5.5F);
  expectAround(drawPlain({.cull = Cull::front, .hdr = true, .lineWidth = 4}), {{16, 48}, {32, 16}, {36, 48}}, 2);
}

TEST_F(Strokes, APointIsADiscEvenWithItsCentreOutOfView) {
  const Node point = add(Primitive::points, {{0, 0, 0}}, {.pointSize = 40, .roundPoints = true});
  expectAround(drawPlain(), {{32, 32}, {32, 32}}, 20);
  scene.setPosition(point, {1.25F, 0, 0});
  expectAround(drawPlain(), {{72, 32}, {72, 32}}, 20);
  scene.setPosition(point, {-10, 0, 0});
  expectAround(drawPlain({.pointSize = 640}), {{-288, 32}, {-288, 32}}, 320, 3);
}

TEST_F(Strokes, EdgesAreAntiAliased) {
  add(Primitive::lines, {{-2, -0.3F, 0}, {2, 0.3F, 0}}, {.lineWidth = 5.5F});
  const Image picture = drawPlain({.target = RenderTarget({.size = {64, 64}, .samples = 4})});
  float area = 0;
  for (std::size_t i = 0; i < picture.values.size(); i += 4) area += static_cast<float>(picture.values[i]) / 255;
  EXPECT_NEAR(area, 5.5F * 64 * std::hypot(1.0F, 0.15F), 3);
  EXPECT_GT(64 * 64 - countPixels(picture, kWhite) - countPixels(picture, kBlack), 64);
}

TEST_F(Strokes, ALineFromBehindTheEyeEndsAtTheNearPlane) {
  camera = {glm::mat4(1), {.fovY = kPi / 2, .zNear = 1, .zFar = 20}};
  add(Primitive::lines, {{0.5F, 0, 3}, {0.5F, 0, -8}}, {.lineWidth = 6});
  expectAround(drawPlain(), {{48, 32}, {34, 32}}, 3);
}

TEST_F(Strokes, ClipPlanesAndHooksApply) {
  const Shader shader = hooks(
      "varying float side; flat out int number;"
      "void vertex(inout Vertex v) { side = v.position.x; number = 3; v.position.y += 0.5; }"
      "vec4 shade(Surface s) { return vec4(side < 0.0, side > 0.0, number == 3, 1); }");
  const Node line = add(Primitive::lines, {{-1, 0, 0}, {1, 0, 0}}, {.shader = shader, .lineWidth = 8});
  const Pass pass{.clipPlanes = {{-1, 0, 0, 0.5F}}};
  EXPECT_THAT(drawPlain(pass), ::testing::AllOf(HasPixel(31, 12, {1, 0, 1}), HasPixel(32, 19, {0, 1, 1}),
                                                HasPixel(32, 20, kBlack), HasPixel(52, 16, kBlack)));
  EXPECT_EQ(renderer.renderData(scene, camera, pass).nodeAt(32, 19), line);
}

TEST_F(Strokes, AWireframeIsWidenedAndStillCulled) {
  const Node triangle = add(Primitive::triangles, {{-0.5F, -0.5F, 0}, {0.5F, -0.5F, 0}, {0, 0.5F, 0}},
                            {.shader = Shading::wireframe, .lineWidth = 6});
  const Image front = drawPlain();
  expectAround(front, {{16, 48}, {48, 48}, {32, 16}, {16, 48}}, 3, 0.4F);
  EXPECT_THAT(drawPlain({.cull = Cull::front}), IsFilledWith(kBlack));
  scene.setScale(triangle, {-1, 1, 1});
  EXPECT_THAT(drawPlain(), HasPixel(32, 50, kWhite));
  scene.setScale(triangle, {-1, 1, -1});
  EXPECT_THAT(drawPlain(), IsFilledWith(kBlack));
  EXPECT_THAT(drawPlain({.cull = Cull::none}), HasPixel(32, 50, kWhite));
}

TEST_F(Strokes, MergedLinesAndPointsDrawAsSingleOnesDo) {
  Random random(2);
  for (int i = 0; i < 90; ++i) {
    add(i % 2 == 0 ? Primitive::lines : Primitive::points, {random.point(1.3F), random.point(1.3F)},
        {.baseColor = {random.between(0, 1), 1, 0}, .pointSize = 9, .lineWidth = 3, .roundPoints = true});
  }
  gpuOf(renderer).tuning.mostPooledVertices = 512;  // Even where buffer textures are too small for larger scenes.
  const Image merged = drawPlain();
  EXPECT_LT(stats.draws, 5U);
  renderer.setOptimizations(kNoOptimizations);
  EXPECT_THAT(drawPlain(), MatchesImage(merged, {0}));
}

TEST_F(Strokes, ALongIndexedLoopFollowsItsEditsWhileOtherMeshesComeAndGo) {
  MeshData ring{.primitive = Primitive::lineLoop};
  for (std::uint32_t i = 0; i < 700; ++i) {
    const float angle = 2 * kPi * static_cast<float>(i) / 700;
    ring.positions.emplace_back(0.5F * std::cos(angle), 0.5F * std::sin(angle), 0);
    ring.indices.push_back(699 - i);
  }
  Mesh mesh(ring);
  scene.add({.mesh = mesh, .material = Material({.shader = Shading::unlit, .lineWidth = 6})});
  const auto expectAroundRing = [&] {
    std::vector<glm::vec2> path;
    for (std::size_t i = 0; i <= 700; ++i)
      path.push_back(32.0F + glm::vec2(32, -32) * glm::vec2(ring.positions[i % 700]));
    expectAround(drawPlain(), path, 3);
  };
  expectAroundRing();
  // These lie beyond the far plane but for one, and make the table of vertices grow.
  std::vector<glm::vec3> crowd(100'000, {0, 0, -50});
  crowd[0] = ring.positions[0];
  const Node other = add(Primitive::points, crowd, {.roundPoints = true});
  expectAroundRing();
  scene.remove(other);
  ring.positions[300] = {0, 0, 0};
  mesh.update("a_position", 300, std::span(ring.positions).subspan(300, 1));
  expectAroundRing();
  EXPECT_LT(stats.uploadedBytes, 1000U);
}

TEST_F(Strokes, FollowMorphTargetsAndAHooksOwnAttributes) {
  const std::vector<float> lifts{0, 0.5F};
  const Mesh mesh({.primitive = Primitive::lines,
                   .positions = {{-0.5F, 0, 0}, {0.5F, 0, 0}},
                   .buffers = {VertexBuffer::of(lifts, {{"a_lift", 1}})},
                   .morphTargets = {{.positions = {{0, -1, 0}, {0, 0, 0}}}}});
  const Shader shader =
      hooks("in float a_lift; void vertex(inout Vertex v) { v.position.y += a_lift; }", {.shading = Shading::unlit});
  scene.setMorphWeights(scene.add({.mesh = mesh, .material = Material({.shader = shader, .lineWidth = 6})}),
                        std::vector{0.5F});
  expectAround(drawPlain(), {{16, 48}, {48, 16}}, 3);
}

TEST_F(Strokes, ASketchHasWidthsAndPoints) {
  Sketch sketch;
  sketch.line({-1, 0.51F, 0}, {1, 0.51F, 0}, kRed);
  sketch.setLineWidth(6.0F);
  sketch.line({-2, 0, 0}, {2, 0, 0}, kGreen);
  sketch.point({0, -0.5F, 0}, kBlue, 10);
  sketch.showIn(scene);
  const Image picture = drawPlain();
  EXPECT_NEAR(countPixels(picture, kRed), 64, 1);
  EXPECT_EQ(countPixels(picture, kGreen), 6 * 64);
  EXPECT_NEAR(countPixels(picture, kBlue), 25 * kPi, 3);
  sketch.showIn(scene);
  EXPECT_THAT(drawPlain(), IsFilledWith(kBlack));
}

TEST_F(Strokes, BadWidthsAreRefusedByName) {
  EXPECT_THAT([] { return Material({.lineWidth = 0}); }, ThrowsError(ErrorCode::invalidArgument, "lineWidth"));
  EXPECT_THAT([&] { draw({.pointSize = NAN}); }, ThrowsError(ErrorCode::invalidArgument, "pointSize"));
  EXPECT_THAT([] { Sketch().setLineWidth(-1.0F); }, ThrowsError(ErrorCode::invalidArgument, "width"));
  scene.material(add(Primitive::lines, {{0, 0, 0}, {1, 0, 0}})).edit().lineWidth = INFINITY;
  EXPECT_THAT([&] { draw(); }, ThrowsError(ErrorCode::invalidArgument, "lineWidth"));
}

}  // namespace
}  // namespace vitrail::test
