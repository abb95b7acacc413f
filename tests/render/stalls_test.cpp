// What a running application changes must not make the driver compile, or wait for an upload.

#include "render/base/gpu.h"
#include "support/gl_spy.h"
#include "support/random_scene.h"

namespace vitrail::test {
namespace {

using Links = Spy<&GladGLContext::LinkProgram>;

class Stalls : public testing::RenderTest {
 protected:
  Stalls() : RenderTest({{96, 64}, 1}, {.shadowMapSize = 128}) {
    scene.add({.mesh = planeMesh({8, 8})});
    aimNode(scene, scene.add({.light = Light{}}), {1, -2, -1});
    camera = Camera::lookingAt({0, 2, 4}, {0, 0, 0});
  }

  /// Hidden things of many kinds, and hidden lights.
  std::vector<Node> addArrivals() {
    const Texture map = pixelTexture({200, 100, 50, 255});
    const Shader tint = hooks("uniform float a; void surface(inout Surface s) { s.baseColor.g *= a; }");
    std::vector<Node> nodes;
    for (const MaterialOptions& options : std::initializer_list<MaterialOptions>{
             {.baseColorMap = {map}},
             {.baseColor = {1, 1, 1, 0.5F}, .alphaMode = AlphaMode::blend},
             {.baseColorMap = {map}, .alphaMode = AlphaMode::mask, .doubleSided = true},
             {.shader = tint, .uniforms = {{"a", 0.5F}}},
             {.clearcoat = {.strength = 1}},
             {.transmission = {.strength = 1}}})
      nodes.push_back(scene.add({.mesh = sphereMesh(0.3F, 8),
                                 .material = Material(options),
                                 .position = {0.7F * static_cast<float>(nodes.size()) - 2, 0.3F, 0}}));
    for (int i = 0; i < 6; ++i)
      nodes.push_back(scene.add({.position = {i - 3, 1, 1},
                                 .light = Light{.type = i == 2 ? LightType::spot : LightType::point, .range = 3}}));
    for (const Node node : nodes) scene.setVisible(node, false);
    return nodes;
  }

  /// Returns how many programs the pass has linked, and checks its image against that of a renderer without a past.
  std::size_t linksToDraw(Pass pass = {}) {
    pass.target = target;
    Links::calls.clear();
    stats = guest.render(scene, camera, pass);
    const std::size_t links = Links::calls.size();
    const Image image = guest.readPixels({target});
    EXPECT_THAT(image, MatchesImage(draw(pass), {1, 0}));
    return links;
  }

  RawGl gl{context};
  RenderTarget target{{.size = {96, 64}}};
  Renderer guest{spiedOn(gl.host, {{"glLinkProgram", Links::onto}}), {.shadowMapSize = 128}};
};

TEST_F(Stalls, AfterPrepareNothingThatAppearsOrChangesLinksOrUploadsMeshes) {
  const std::vector<Node> arrivals = addArrivals();
  const PrepareProgress progress = guest.prepare(scene, {.target = target});
  EXPECT_EQ(std::pair(progress.done, progress.left), std::pair(std::size_t{7}, std::size_t{0}));
  for (const Node node : arrivals) {
    scene.setVisible(node, true);
    camera = Camera::lookingAt(glm::angleAxis(0.4F, glm::vec3(0, 1, 0)) * camera.eye(), {0, 0, 0});
    EXPECT_EQ(linksToDraw(), 0U);
    EXPECT_EQ(guest.render(scene, camera, {.target = target}).uploadedBytes, 0U);
  }
  scene.material(arrivals[0]).edit().emissive = kRed;
  scene.setEnvironmentRotation(glm::angleAxis(1.0F, glm::vec3(0, 1, 0)));
  EXPECT_EQ(linksToDraw({.exposure = 1.5F}), 0U);
}

TEST_F(Stalls, PrepareWithABudgetDoesAPartAtATimeAndChangesNoPixel) {
  EXPECT_GT(linksToDraw(), 0U);
  const Image before = guest.readPixels({target});
  const FloatImage depthBefore = guest.readDepth({target});
  const std::vector<Node> arrivals = addArrivals();
  const Pass pass{.target = target, .clear = {.color = kRed}};
  int calls = 0;
  for (PrepareProgress last{0, 7}; last.left > 0; ++calls) {
    const PrepareProgress progress = guest.prepare(scene, pass, {.seconds = 0});
    ASSERT_EQ(progress.done + progress.left, 7U);
    ASSERT_LE(progress.left, last.left);
    last = progress;
  }
  EXPECT_GT(calls, 3);
  EXPECT_EQ(guest.readPixels({target}), before);
  EXPECT_TRUE(guest.readDepth({target}) == depthBefore);
  for (const Node node : arrivals) scene.setVisible(node, true);
  EXPECT_EQ(linksToDraw(), 0U);
}

TEST_F(Stalls, PrepareReportsABrokenShaderOfAHiddenNode) {
  const Material broken({.shader = hooks("void surface(inout Surface s) { s.roughness = oops; }")});
  const Node node = scene.add({.mesh = cubeMesh(), .material = broken, .visible = false});
  EXPECT_THAT([&] { guest.prepare(scene, {.target = target}); }, ::testing::ThrowsMessage<Error>(HasSubstr("oops")));
  scene.remove(node);
  EXPECT_EQ(guest.prepare(scene, {.target = target}).left, 0U);
  EXPECT_EQ(linksToDraw(), 0U);
}

TEST_F(Stalls, OnAGpuLightsExposureAndCoreMapsNeedNoOtherProgram) {
  gpuOf(guest).tuning = withinLimits(kGpuTuning, gpuOf(guest).capabilities());
  const Node ball =
      scene.add({.mesh = sphereMesh(0.5F, 8), .material = Material(MaterialOptions{}), .position = {0, 0.5F, 0}});
  EXPECT_GT(linksToDraw(), 0U);
  EXPECT_EQ(linksToDraw({.exposure = 2}), 0U);
  for (const LightType type : {LightType::point, LightType::spot, LightType::directional}) {
    for (int i = 0; i < 5; ++i) {
      scene.add({.position = {i - 2, 2, 1}, .light = Light{.type = type, .intensity = 0.1F, .range = 4}});
      EXPECT_EQ(linksToDraw(), 0U);
    }
  }
  scene.setEnvironmentRotation(glm::angleAxis(1.0F, glm::vec3(0, 1, 0)));
  const TextureMap map{pixelTexture({200, 100, 50, 255})};
  for (const MaterialOptions& options : std::initializer_list<MaterialOptions>{
           {.emissive = kBlue}, {.baseColorMap = map}, {.metallicRoughnessMap = map, .occlusionMap = map}}) {
    scene.setMaterial(ball, Material(options));
    EXPECT_EQ(linksToDraw(), 0U);
  }
}

class PreparedAtRandom : public testing::RenderTest, public ::testing::WithParamInterface<unsigned> {
 protected:
  PreparedAtRandom() : RenderTest({{120, 80}, GetParam() % 2 == 0 ? 1 : 4}, {.shadowMapSize = 128}) {}
};

TEST_P(PreparedAtRandom, GeneralProgramsDrawWhatSpecialOnesDo) {
  RandomScene world(300 + GetParam());
  world.addEveryFeature();
  world.add(60);
  Renderer prepared(context, {.shadowMapSize = 128});
  for (Renderer* each : {&prepared, &renderer})
    each->setOptimizations({.vertexCacheOrder = false, .detailTolerance = 0});
  const Pass pass = world.anyPass();
  prepared.prepare(world.scene, pass);
  for (int round = 0; round < 8; ++round) {
    for (int i = 0; i < 10; ++i) world.edit();
    const Camera view = world.anyCamera();
    renderer.render(world.scene, view, pass);
    const Image expected = renderer.readPixels();
    prepared.render(world.scene, view, pass);
    ASSERT_THAT(prepared.readPixels(), MatchesImage(expected, {1, 0.001})) << round;
  }
}

INSTANTIATE_TEST_SUITE_P(Seeds, PreparedAtRandom, ::testing::Range(0U, 2U));

}  // namespace
}  // namespace vitrail::test
