// What refinement and HDR must leave as it is, and how a refinement goes on over several calls.

#include "support/drawing.h"

namespace vitrail::test {
namespace {

using InLinearLight = FlatTest;

TEST_F(InLinearLight, AnEffectThatCopiesKeepsAnyClearColour) {
  const Shader copy = loadEffect(Glsl{"out vec4 c; void main() { c = texture(u_scene_color, v_uv); }"});
  Random random(5);
  for (const ToneMapping tones : {ToneMapping::neutral, ToneMapping::aces, ToneMapping::none}) {
    for (int i = 0; i < 16; ++i) {
      const glm::vec3 rgb = i < 8 ? glm::vec3(i & 1, i >> 1 & 1, i >> 2) : random.scale(0, 1);
      const Color color{rgb.r, rgb.g, rgb.b};
      const Pass pass{.clear = {color},
                      .toneMapping = tones,
                      .exposure = 2,
                      .effects = {copy},
                      .refinement = {i % 2},
                      .hdr = i % 3 == 0 || i % 2 == 0};
      EXPECT_THAT(draw(pass), IsFilledWith(color, 2));
    }
  }
}

TEST_F(InLinearLight, ARefinementGivesEachKindOfSurfaceItsPlainColour) {
  const Shader raw = loadRawShader({Glsl{"in vec4 a_position; void main() { gl_Position = u_mvp * a_position; }"},
                                    Glsl{"out vec4 c; void main() { c = vec4(0.2, 0.9, 0.4, 1); }"}});
  scene.setEnvironment(Environment::uniform(kWhite));
  addSquare(unlit(kWhite), {-0.5F, 0.5F, 0}, 0.5F);
  addSquare(Material({.shader = Shading::normals}), {0.5F, 0.5F, 0}, 0.5F);
  addSquare(Material({.shader = raw}), {-0.5F, -0.5F, 0}, 0.5F);
  const Node lit = addSquare(Material({.shader = Shading::lambert, .baseColor = kBlack, .emissive = kWhite}),
                             {0.5F, -0.5F, 0}, 0.5F);
  for (const bool showsLit : {false, true}) {
    scene.setVisible(lit, showsLit);
    const Image image = draw({.clear = kToBlack, .refinement = {4}});
    EXPECT_THAT(image, ::testing::AllOf(HasPixel(16, 16, kWhite), HasPixel(48, 16, {0.5F, 0.5F, 1}),
                                        HasPixel(16, 48, {0.2F, 0.9F, 0.4F})));
    // The neutral tone mapper takes white, less 0.04 of reflection, to 1 - 0.24² / 0.44.
    EXPECT_THAT(image, HasPixel(48, 48, showsLit ? encoded(glm::vec3(1 - 0.24F * 0.24F / 0.44F)) : kBlack));
  }
}

TEST_F(InLinearLight, ARefinementGoesOnInAnyNumberOfViewportsAndLayers) {
  scene.add({.mesh = sphereMesh(0.8F, 8), .material = unlit(kRed), .layers = 1});
  scene.add({.mesh = sphereMesh(0.4F, 8), .material = unlit(kGreen), .position = {0, 0, 2}, .layers = 2});
  const auto drawAll = [&](Refinement refinement) {
    std::size_t draws = 0;
    for (int i = 0; i < 32; ++i) {
      const Pass pass{.viewport = Rect{i / 2 % 4 * 16, i / 8 * 16, 16, 16},
                      .clear = i % 2 == 0 ? kToBlack : kNoClear,
                      .layers = 1U << (i % 2),
                      .refinement = refinement};
      draws += renderer.render(scene, camera, pass).draws;
    }
    return draws;
  };
  drawAll({5});
  const Image atOnce = renderer.readPixels();
  const std::size_t first = drawAll({1});
  for (int passes = 2; passes <= 5; ++passes) EXPECT_EQ(drawAll({passes, passes - 1}), first);
  EXPECT_THAT(renderer.readPixels(), MatchesImage(atOnce, {0}));
}

TEST_F(InLinearLight, NoLightIsNegative) {
  FloatImage room{64, 32, 3, std::vector<float>(std::size_t{64} * 32 * 3)};
  for (std::size_t i = 0; i < room.values.size(); ++i) room.values[i] = i / 3 % 16 < 2 && i / 192 % 16 < 4 ? 900 : 0;
  scene.setEnvironment(Environment(room));
  const Node ball = scene.add({.mesh = sphereMesh(0.9F)});
  const RenderTarget target(
      {.size = {64, 64}, .format = TargetFormat::rgba16f, .texture = {.colorSpace = ColorSpace::linear}});
  for (const MaterialOptions& material : {MaterialOptions{.metallic = 1, .roughness = 0},
                                          {.shader = Shading::lambert},
                                          {.clearcoat = {1}, .sheen = {kWhite}}}) {
    scene.setMaterial(ball, Material(material));
    drawPlain({.target = target, .sky = true});
    const FloatImage light = renderer.readFloatPixels({target});
    EXPECT_GE(std::ranges::min(light.values), 0);
    EXPECT_GT(std::ranges::max(light.values), 1);
  }
}

}  // namespace
}  // namespace vitrail::test
