#include "render/base/gpu.h"
#include "support/drawing.h"

namespace vitrail::test {
namespace {

using Passes = FlatTest;

TEST_F(Passes, UnlitAndClearColorsComeOutExactly) {
  Material material = unlit(kBlack);
  addSquare(material, {1, 0, 0});
  for (std::uint32_t level = 0; level < 256; ++level) {
    const Color color = Color::fromHex(level << 16U | (255 - level));
    material.edit().baseColor = color;
    ASSERT_THAT(draw({.clear = {.color = color}, .exposure = 3}), IsFilledWith(color, 0));
  }
}

TEST_F(Passes, AnUnlitOneStillBacksTheBlockOfLights) {
  addSquare(unlit(kRed));
  drawPlain();
  const RawGl gl(context);
  GLint size = 0;
  gl.GetBufferParameteriv(GL_UNIFORM_BUFFER, GL_BUFFER_SIZE, &size);
  EXPECT_GT(size, 64 * 64);
}

TEST_F(Passes, ViewportAndScissorBoundClearsAndDraws) {
  drawPlain();
  addSquare(unlit(kRed), {1, 0, 0});
  const Image picture =
      draw({.viewport = Rect{0, 0, 32, 32}, .scissor = Rect{8, 16, 100, 100}, .clear = {.color = kBlue}});
  EXPECT_EQ(countPixels(picture, kBlue), 8 * 16);
  EXPECT_EQ(countPixels(picture, kRed), 16 * 16);
  EXPECT_THAT(renderer.readPixels({.area = Rect{16, 16, 16, 16}}), IsFilledWith(kRed));
}

TEST_F(Passes, CullingFollowsWindingAndMaterial) {
  Material material = unlit(kRed);
  const Node node = addSquare(material);
  EXPECT_THAT(drawPlain({.cull = Cull::front}), IsFilledWith(kBlack));
  EXPECT_THAT(drawPlain({.winding = Winding::clockwise}), IsFilledWith(kBlack));
  scene.setRotation(node, glm::angleAxis(kPi, glm::vec3(0, 1, 0)));
  EXPECT_THAT(drawPlain(), IsFilledWith(kBlack));
  EXPECT_THAT(drawPlain({.cull = Cull::none}), IsFilledWith(kRed));
  material.edit().doubleSided = true;
  EXPECT_THAT(drawPlain(), IsFilledWith(kRed));
}

TEST_F(Passes, DepthStateAndOrderDecideWhatShows) {
  addSquare(unlit(kGreen), {0, 0, 0});
  addSquare(unlit(kRed), {0, 0, 2});
  scene.setLayers(addSquare(unlit(kBlue), {0, 0, -2}), 2);
  EXPECT_THAT(drawPlain(), IsFilledWith(kRed));
  EXPECT_NEAR(renderer.readDepth().at(5, 5).r, 0.25F, 1e-5);
  EXPECT_THAT(drawPlain({.shader = Shading::depth}), IsFilledWith({0.75F, 0.75F, 0.75F}));
  EXPECT_THAT(drawPlain({.clear = {.depth = 0.0F}, .depth = {.compare = Compare::greater}}), IsFilledWith(kBlue));
  EXPECT_THAT(drawPlain({.depth = {.test = false}, .sort = SortOrder::backToFront}), IsFilledWith(kRed));
  EXPECT_THAT(drawPlain({.depth = {.write = false}, .sort = SortOrder::frontToBack, .layers = 1}),
              IsFilledWith(kGreen));
  EXPECT_EQ(renderer.readDepth().at(5, 5).r, 1);
  EXPECT_THAT(drawPlain({.depth = {.test = false}, .sort = SortOrder::asAdded}), IsFilledWith(kBlue));
  EXPECT_THAT(draw({.clear = {.color = kBlack, .depth = std::nullopt}, .layers = 2}), IsFilledWith(kBlack));
  EXPECT_THAT(draw({.clear = kNoClear, .polygonOffset = {0, -4}, .layers = 2}), IsFilledWith(kBlue));
}

TEST_F(Passes, BlendedMaterialsGoFromBackToFront) {
  for (const auto& [color, z] : {std::pair(Color{1, 0, 0, 0.5F}, 1.0F), {{0, 1, 0, 0.5F}, -1.0F}}) {
    addSquare(Material({.shader = Shading::unlit, .baseColor = color, .alphaMode = AlphaMode::blend}), {0, 0, z});
  }
  EXPECT_THAT(drawPlain(), IsFilledWith({0.5F, 0.25F, 0}));
  EXPECT_THAT(drawPlain({.blend = Blend{BlendFactor::one, BlendFactor::one}}), IsFilledWith({1, 1, 0}));
  draw({.clear = {.color = Color{0, 0, 0, 0}}});
  EXPECT_THAT(renderer.readPixels({.straightAlpha = true}), IsFilledWith({2.0F / 3, 1.0F / 3, 0, 0.75F}, 2));
}

TEST_F(Passes, AStencilMaskAndClipPlanesCutFragments) {
  addSquare(unlit(kRed), {0, 0, 0}, 0.5F);
  drawPlain({.depth = {.write = false},
             .stencil = Stencil{.reference = 3, .onPass = StencilAction::replace},
             .writeColor = false});
  addSquare(unlit(kRed));
  const Image picture = draw({.clear = kNoClear,
                              .stencil = Stencil{.compare = Compare::equal, .reference = 3},
                              .clipPlanes = {{1, 0, 0, 0}, {0, -1, 0, 0.25F}}});
  EXPECT_EQ(countPixels(picture, kRed), 16 * 24);
  EXPECT_THAT(picture, HasPixel(40, 40, kRed));
}

// So that the second run of these tests cannot fall back to the software tuning unnoticed.
TEST_F(Passes, TheTuningFollowsTheDriversName) {
  if (std::getenv("force_gl_renderer")) {
    EXPECT_FALSE(renderer.driver().software);
  }
  EXPECT_EQ(gpuOf(renderer).tuning.filtersTriangles, renderer.driver().software);
}

TEST_F(Passes, NoStateLeaksIntoTheNext) {
  scene.add({.mesh = torusMesh(0.6F, 0.3F), .rotation = glm::angleAxis(0.7F, glm::vec3(1, 0, 0))});
  addSquare(Material({.baseColor = {1, 0, 0, 0.5F}, .alphaMode = AlphaMode::blend}), {0, 0, 0}, 0.7F);
  const Image alone = draw();
  const RenderTarget elsewhere({.size = {8, 8}});
  const std::vector<Pass> others{{.target = elsewhere},
                                 {.viewport = Rect{1, 2, 3, 4}},
                                 {.scissor = Rect{1, 2, 3, 4}},
                                 {.cull = Cull::front},
                                 {.winding = Winding::clockwise},
                                 {.depth = {false, Compare::never, false, {0.9F, 1}}},
                                 {.stencil = Stencil{Compare::never, 9, {}, StencilAction::invert}},
                                 {.blend = Blend{.operation = BlendOperation::min}},
                                 {.writeColor = false},
                                 {.polygonOffset = {1e4F, 1e6F}},
                                 {.clipPlanes = {{1, 0, 0, 0}}},
                                 {.shader = Shading::wireframe},
                                 {.exposure = 9}};
  for (std::size_t i = 0; i < others.size(); ++i) {
    renderer.render(Scene(), camera, {.clear = {.color = kBlue}});
    EXPECT_NE(draw(others[i]), alone) << i;
    EXPECT_THAT(draw(), MatchesImage(alone, {0})) << i;
  }
}

TEST_F(Passes, ATargetIsAntiAliasedAndCanBeATexture) {
  // The square's edge runs through the middle of column 8.
  const Node node = addSquare(unlit(kWhite), {1 + 0.5F / 8, 0, 0});
  RenderTarget target(
      {.size = {16, 16}, .samples = 4, .texture = {.magnify = Filter::nearest, .mipmaps = Mipmaps::none}});
  const Image drawn = drawPlain({.target = target});
  EXPECT_THAT(drawn, HasPixel(9, 3, kWhite));
  EXPECT_THAT(drawn, HasPixel(8, 3, {0.5F, 0.5F, 0.5F}));
  EXPECT_NEAR(renderer.readDepth({.target = target}).at(12, 3).r, 0.5F, 1e-5);

  scene.remove(node);
  addSquare(Material({.shader = Shading::unlit, .baseColorMap = {target.color()}}));
  EXPECT_THAT(drawPlain(), HasPixel(37, 5, kWhite));
  EXPECT_THAT([&] { drawPlain({.target = target}); }, ThrowsError(ErrorCode::invalidArgument, "cannot sample"));
  target.resize({4, 4});
  EXPECT_THAT(drawPlain(), IsFilledWith(kBlack));
}

TEST_F(Passes, PixelsComeBackThroughABuffer) {
  draw({.clear = {.color = kRed}});
  const PendingPixels first = renderer.requestPixels();
  draw({.clear = {.color = kGreen}});
  const PendingPixels second = renderer.requestPixels({.area = Rect{1, 1, 3, 2}});
  renderer.finish();
  EXPECT_TRUE(renderer.ready(first));
  EXPECT_THAT(renderer.takePixels(first), IsFilledWith(kRed));
  EXPECT_THAT(renderer.takePixels(second), IsFilledWith(kGreen));
  EXPECT_THAT([&] { return renderer.takePixels(first); }, ThrowsError(ErrorCode::staleHandle));
}

TEST_F(Passes, OddScenesDrawWithoutFault) {
  EXPECT_THAT(drawPlain(), IsFilledWith(kBlack));
  scene.add({.mesh = cubeMesh(), .scale = glm::vec3(0), .light = Light{}});
  scene.add({.mesh = Mesh(MeshData{})});
  EXPECT_THAT(drawPlain(), IsFilledWith(kBlack));
  Node tip;
  for (int i = 0; i < 100'000; ++i) tip = scene.add({.parent = tip, .position = {0, 0, i % 2 == 0 ? 1 : -1}});
  scene.add({.parent = tip, .mesh = square(), .material = unlit(kRed)});
  EXPECT_THAT(drawPlain(), IsFilledWith(kRed));
  EXPECT_EQ(renderer.render(scene, camera, {.target = RenderTarget({.size = {0, 0}})}).draws, 0U);
  scene.remove(scene.children().back());
  EXPECT_EQ(scene.nodeCount(), 2U);
  EXPECT_THAT([&] { draw({.target = RenderTarget({.size = {1, 900'000}})}); }, ThrowsError(ErrorCode::limitExceeded));
}

}  // namespace
}  // namespace vitrail::test
