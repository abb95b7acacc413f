// A pass over what an earlier one has drawn, and a target that is see-through.

#include "support/drawing.h"

namespace vitrail::test {
namespace {

class OverAnEarlierPass : public FlatTest {
 protected:
  OverAnEarlierPass() : FlatTest({.shadowMapSize = 128}) {}

  void addWall(Color color, glm::vec3 position, float halfSide = 1) {
    scene.add({.mesh = square(halfSide), .material = unlit(color), .position = position, .layers = 1});
  }
  Image drawInTwo(Pass second) {
    drawPlain({.target = second.target, .layers = 1});
    second.clear = kNoClear;
    second.layers = 2;
    return drawPlain(second);
  }
};

TEST_F(OverAnEarlierPass, TransmissionShowsItAndNothingThatItHides) {
  addWall(kGreen, {0, 0, -1});
  scene.add({.mesh = square(), .material = unlit(kRed), .position = {0, 0, -2}, .layers = 2});
  scene.add({.mesh = square(0.5F),
             .material = Material({.roughness = 0, .specular = {0}, .transmission = {1}}),
             .layers = 2});
  const RenderTarget sampled({.size = {64, 64}, .samples = 4});
  for (const Pass& pass :
       {Pass{}, Pass{.hdr = true}, Pass{.refinement = {2}}, Pass{.target = sampled}, Pass{.exposure = 4}})
    EXPECT_THAT(drawInTwo(pass), HasPixel(32, 32, kGreen, 6));
}

TEST_F(OverAnEarlierPass, TheSkyAndTheGroundStayBehindIt) {
  scene.setEnvironment(Environment::uniform(kBlue));
  addWall(kWhite, {-1, 0, 2});
  scene.add({.mesh = square(), .position = {-2, 0, 1}, .layers = 2});
  aimNode(scene, scene.add({.light = Light{.intensity = 1e4F}, .layers = 2}), {2, 0, -1});
  for (Pass pass : {Pass{}, Pass{.hdr = true}, Pass{.refinement = {2}}}) {
    pass.sky = true;
    EXPECT_THAT(drawInTwo(pass), ::testing::AllOf(HasPixel(16, 32, kWhite), HasPixel(48, 32, kBlue)));
    pass.ground = Ground{{0, 0, 1}, 0.0F};
    EXPECT_THAT(drawInTwo(pass), ::testing::AllOf(HasPixel(16, 32, kWhite), HasPixel(48, 32, kBlack, 12)));
  }
}

TEST_F(OverAnEarlierPass, AnyBlendMeetsItInLinearLightToo) {
  constexpr Color kOrange{1, 0.5F, 0};
  addWall(kOrange, {0, 0, -1});
  scene.add({.mesh = square(0.5F), .material = unlit({0.5F, 1, 1}), .layers = 2});
  const Blend multiply{.source = BlendFactor::targetColor, .target = BlendFactor::zero};
  for (Pass pass : {Pass{}, Pass{.hdr = true}, Pass{.refinement = {2}}}) {
    pass.blend = multiply;
    EXPECT_THAT(drawInTwo(pass), ::testing::AllOf(HasPixel(32, 32, {0.5F, 0.5F, 0}, 2), HasPixel(2, 2, kOrange)));
    pass.blend = Blend{.operation = BlendOperation::max};
    EXPECT_THAT(drawInTwo(pass), HasPixel(32, 32, kWhite));
  }
}

TEST_F(OverAnEarlierPass, ARefinementAfterADepthPassKeepsItsSurfacesAndWhatHidesThem) {
  addWall(kGreen, {-1, 0, 3});
  scene.add({.mesh = sphereMesh(0.9F, 24), .material = unlit(kRed), .layers = 2});
  for (const int samples : {1, 4}) {
    const RenderTarget target({.size = {64, 64}, .samples = samples});
    for (const Compare compare : {Compare::equal, Compare::lessOrEqual}) {
      drawPlain({.target = target});
      drawPlain({.target = target, .clear = {kBlue, std::nullopt}, .writeColor = false, .layers = 0});
      const Image image = drawPlain({.target = target,
                                     .clear = kNoClear,
                                     .depth = {.compare = compare, .write = false},
                                     .layers = 2,
                                     .refinement = {8}});
      EXPECT_NEAR(countPixels(image, kRed), kPi * 28.3F * 28.3F / 2, 40);
      EXPECT_THAT(image, HasPixel(20, 32, kBlue));
    }
  }
}

using SeeThroughTarget = FlatTest;

TEST_F(SeeThroughTarget, BlendsAsWhatWasDrawnIntoItWould) {
  Scene panel;
  panel.add({.mesh = square(),
             .material =
                 Material({.shader = Shading::unlit, .baseColor = {1, 0.5F, 0, 0.5F}, .alphaMode = AlphaMode::blend})});
  const Node card = addSquare({});
  for (const ColorSpace space : {ColorSpace::srgb, ColorSpace::linear}) {
    const RenderTarget target({.size = {16, 16}, .texture = {.colorSpace = space}});
    scene.setMaterial(
        card, Material({.shader = Shading::unlit, .baseColorMap = {target.color()}, .alphaMode = AlphaMode::blend}));
    for (const Color clear : {Color{0, 0, 0, 0}, Color{1, 1, 1, 0}}) {
      for (const bool hdr : {false, true}) {
        renderer.render(panel, camera,
                        {.target = target, .clear = {clear}, .toneMapping = ToneMapping::none, .hdr = hdr});
        EXPECT_THAT(drawPlain({.clear = {kWhite}}), HasPixel(32, 32, {1, 0.75F, 0.5F}, 3));
      }
    }
  }
}

TEST_F(SeeThroughTarget, KeepsTheAlphaThatAnEffectHasWritten) {
  const RenderTarget target({.size = {16, 16}});
  const Shader fill = loadEffect(Glsl{"out vec4 c; void main() { c = vec4(0.5, 0, 0, 0.5); }"});
  renderer.render(Scene(), camera, {.target = target, .clear = {Color{0, 0, 0, 0}}, .effects = {fill}});
  addSquare(Material({.shader = Shading::unlit, .baseColorMap = {target.color()}, .alphaMode = AlphaMode::blend}));
  EXPECT_THAT(drawPlain(), HasPixel(32, 32, {0.25F, 0, 0}, 2));
}

}  // namespace
}  // namespace vitrail::test
