// Transparency by layers, and HDR.

#include "render/base/gpu.h"
#include "support/drawing.h"

namespace vitrail::test {
namespace {

Material veilOf(Color color) {
  return Material({.shader = Shading::unlit,
                   .baseColor = {color.r, color.g, color.b, 0.5F},
                   .alphaMode = AlphaMode::blend,
                   .doubleSided = true});
}

class Blending : public FlatTest, public ::testing::WithParamInterface<int> {
 protected:
  Image drawInto(Pass pass) {
    pass.target = target;
    return drawPlain(std::move(pass));
  }
  Node addSlanted(const Material& material, float angle) {
    return scene.add(
        {.mesh = planeMesh({4, 4}, 5),
         .material = material,
         .rotation = glm::angleAxis(angle, glm::vec3(0, 1, 0)) * glm::angleAxis(kPi / 2, glm::vec3(1, 0, 0))});
  }

  RenderTarget target{{.size = {64, 64}, .samples = GetParam()}};
};

TEST_P(Blending, LayersOrderCrossingSheetsAtEveryPixel) {
  addSlanted(veilOf(kRed), 0.6F);
  addSlanted(veilOf(kGreen), -0.6F);
  addSquare(unlit(kBlue), {0, 1.5F, 3});
  const Image picture = drawInto({.transparencyLayers = 4});
  EXPECT_EQ(countPixels(picture, {0.5F, 0.25F, 0}), 32 * 48);
  EXPECT_EQ(countPixels(picture, {0.25F, 0.5F, 0}), 32 * 48);
  EXPECT_THAT(picture, HasPixel(5, 40, {0.5F, 0.25F, 0}));

  const Image corner = drawInto(
      {.viewport = Rect{32, 0, 32, 32}, .clipPlanes = {{0, 1, 0, 0.5F}}, .transparencyLayers = 4, .hdr = true});
  EXPECT_THAT(corner,
              ::testing::AllOf(HasPixel(36, 48, encoded({0.5F, 0.25F, 0})), HasPixel(60, 48, encoded({0.25F, 0.5F, 0})),
                               HasPixel(60, 60, kBlack), HasPixel(5, 40, {0.5F, 0.25F, 0})));
}

TEST_P(Blending, LayersSortWithinAMeshAndLoseNothingBeyondTheLast) {
  // The nearest square comes first in the mesh, which is the wrong order. The last two lie in one plane.
  MeshData stack;
  for (const auto& [z, color] : {std::pair(2, kRed), {1, kGreen}, {0, kBlue}, {0, kBlue}}) {
    for (const glm::vec2 corner : {glm::vec2(-1, -1), {3, -1}, {-1, 3}}) {
      stack.positions.emplace_back(corner, z);
      stack.colors.push_back(color.linear());
    }
  }
  scene.add({.mesh = Mesh(stack), .material = veilOf(kWhite)});
  EXPECT_THAT(drawInto({.transparencyLayers = 8}), IsFilledWith({0.5F, 0.25F, 0.1875F}, 2));
  EXPECT_THAT(drawInto({.transparencyLayers = 2}), IsFilledWith({0.5F, 0.0625F, 0.375F}, 2));
}

TEST_P(Blending, LayersDrawTheSameOnEitherKindOfDevice) {
  Random random(7);
  for (int i = 0; i < 6; ++i) {
    const glm::vec3 color = random.scale(0, 1);
    scene.add({.mesh = torusMesh(0.35F, 0.15F, 12),
               .material = veilOf({color.r, color.g, color.b}),
               .position = random.point(0.6F),
               .rotation = random.rotation()});
  }
  const Pass pass{.viewport = Rect{5, 3, 55, 50}, .scissor = Rect{9, 0, 50, 45}, .transparencyLayers = 16};
  gpuOf(renderer).tuning = kGpuTuning;
  const Image expected = drawInto(pass);
  const std::size_t draws = stats.draws;
  gpuOf(renderer).tuning.readsBackCheaply = true;
  target = RenderTarget({.size = {64, 64}, .samples = GetParam()});
  EXPECT_EQ(drawInto(pass), expected);
  EXPECT_LT(stats.draws, draws);
}

TEST_P(Blending, HdrBlendsResolvesAndFiltersLightAndToneMapsLast) {
  scene.setEnvironment(Environment::uniform(kBlack));
  addSquare(Material({.shader = Shading::lambert, .emissive = kWhite, .emissiveStrength = 1.6F}),
            {1 + 1.0F / 64, 0, 0});
  addSquare(veilOf(kBlack), {0, 1, 1});
  const Image picture = drawInto({.hdr = true});
  EXPECT_THAT(picture, ::testing::AllOf(HasPixel(40, 9, encoded(glm::vec3(0.8F))), HasPixel(40, 50, kWhite)));
  if (GetParam() == 4) {
    EXPECT_THAT(drawInto({.exposure = 0.5F, .hdr = true}), HasPixel(32, 50, encoded(glm::vec3(0.4F))));
  }
  const Shader quarter =
      loadEffect(Glsl{"out vec4 color; void main() { color = vec4(texture(u_scene_color, v_uv).rgb / 4.0, 1); }"});
  // The neutral curve takes 0.04 off light below its knee.
  EXPECT_THAT(draw({.target = target, .effects = {quarter}, .hdr = true}), HasPixel(40, 50, encoded(glm::vec3(0.36F))));
}

TEST_P(Blending, HdrKeepsTheBackgroundAndSharesDepthAndStencilWithOtherPasses) {
  const Shader same = loadEffect(Glsl{"out vec4 color; void main() { color = texture(u_scene_color, v_uv); }"});
  for (const ToneMapping tones : {ToneMapping::neutral, ToneMapping::aces}) {
    for (const Color color : {*Clear().color, kWhite, Color{0.6F, 0.75F, 0.9F}}) {
      EXPECT_THAT(draw({.target = target, .clear = {.color = color}, .toneMapping = tones, .hdr = true}),
                  IsFilledWith(color));
      EXPECT_THAT(
          draw({.target = target, .clear = {.color = color}, .toneMapping = tones, .effects = {same}, .hdr = true}),
          IsFilledWith(color));
    }
  }
  scene.setLayers(addSquare(unlit(kRed), {-1, 0, 1}), 1);
  scene.setLayers(addSquare(unlit(kGreen), {0, 1, 0}), 2);
  scene.setLayers(addSquare(unlit(kBlue), {0, 0, -1}), 4);
  for (const int passes : {0, 2}) {
    drawInto({.layers = 1});
    drawInto({.clear = kNoClear,
              .stencil = Stencil{.reference = 1, .onPass = StencilAction::replace},
              .layers = 2,
              .refinement = {passes},
              .hdr = true});
    EXPECT_THAT(drawInto({.clear = kNoClear, .layers = 4}),
                ::testing::AllOf(HasPixel(9, 9, kRed), HasPixel(50, 9, kGreen), HasPixel(50, 50, kBlue)));
    EXPECT_THAT(
        drawInto({.clear = kNoClear, .depth = {.test = false}, .stencil = Stencil{Compare::equal, 1}, .layers = 4}),
        ::testing::AllOf(HasPixel(9, 9, kRed), HasPixel(50, 9, kBlue)));
  }
}

INSTANTIATE_TEST_SUITE_P(Samples, Blending, ::testing::Values(1, 4));

}  // namespace
}  // namespace vitrail::test
