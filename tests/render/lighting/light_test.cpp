#include "support/drawing.h"

namespace vitrail::test {
namespace {

class Lights : public FlatTest {
 protected:
  Lights() { scene.setEnvironment(Environment::uniform(kBlack)); }

  static Material matt() { return Material({.roughness = 1, .specular = {.strength = 0}}); }
  static Color grey(float linear) { return encoded(glm::vec3(linear)); }
  Node addSun(glm::vec3 direction) {
    const Node sun = scene.add({.light = Light{}});
    aimNode(scene, sun, direction);
    return sun;
  }
};

TEST_F(Lights, AMattSurfaceFollowsTheCosine) {
  addSquare(matt());
  addSun({0, -4, -3});
  for (const bool shadows : {false, true}) {
    EXPECT_THAT(drawPlain({.shadows = shadows}), IsFilledWith(grey(0.6F)));
    EXPECT_THAT(drawPlain({.shader = Shading::lambert, .shadows = shadows, .exposure = 0.5F}),
                IsFilledWith(grey(0.3F)));
  }
}

TEST_F(Lights, PointsFallOffAndSpotsHaveACone) {
  addSquare(matt());
  const Node lamp =
      scene.add({.position = {1.0F / 64, 1.0F / 64, 2}, .light = Light{.type = LightType::point, .range = 4}});
  const auto expected = [](float x) { return 2 / std::pow(4 + x * x, 1.5F) * (1 - std::pow((4 + x * x) / 16, 2.0F)); };
  EXPECT_THAT(drawPlain(), ::testing::AllOf(HasPixel(32, 31, grey(expected(0))), HasPixel(0, 31, grey(expected(1)))));
  scene.setLight(lamp, Light{.type = LightType::spot, .range = 4, .innerCone = 0.25F, .outerCone = 0.3F});
  EXPECT_THAT(drawPlain(), ::testing::AllOf(HasPixel(16, 31, grey(expected(0.5F))), HasPixel(8, 31, kBlack)));
}

TEST_F(Lights, SixtyFourAddUp) {
  addSquare(matt());
  for (int i = 0; i < 64; ++i) scene.add({.light = Light{.intensity = kPi / 128}});
  EXPECT_THAT(drawPlain(), IsFilledWith(grey(0.5F)));
  EXPECT_THAT(warnings, ::testing::IsEmpty());
}

TEST_F(Lights, AHighlightHasTheHeightThatTheSpecificationGives) {
  addSquare(Material({.baseColor = kBlack, .roughness = 0.5F}));
  addSun({0, 0, -1});
  // Head on, D = 1 / (pi alpha^2), V = 1 / 4 and F = 0.04.
  EXPECT_THAT(drawPlain(), IsFilledWith(grey(0.04F / (4 * 0.25F * 0.25F))));
}

TEST_F(Lights, AWhiteFurnaceNeitherGainsNorLosesEnergy) {
  Material material(MaterialOptions{});
  scene.add({.mesh = sphereMesh(0.9F), .material = material});
  const Environment panorama(FloatImage{8, 4, 1, std::vector(32, 0.5F)});
  for (const Environment& environment : {Environment::uniform(grey(0.5F)), panorama}) {
    scene.setEnvironment(environment);
    for (const MaterialOptions& layers : {MaterialOptions{},
                                          {.clearcoat = {.strength = 1}},
                                          {.sheen = {.color = kWhite, .roughness = 0.6F}},
                                          {.transmission = {.strength = 1}},
                                          {.anisotropy = {.strength = 0.8F}}}) {
      for (const glm::vec2 surface : {glm::vec2(0, 0.1F), {0, 1}, {1, 0.1F}, {1, 0.5F}, {1, 1}, {0.5F, 0.7F}}) {
        MaterialOptions& options = material.edit() = layers;
        options.metallic = surface.x;
        options.roughness = surface.y;
        ASSERT_THAT(drawPlain({.sky = true}), IsFilledWith(grey(0.5F), 2)) << surface;
      }
    }
  }
}

TEST_F(Lights, RoughMetalReflectsAllThatLampsFromEverySideBring) {
  // Here the lobe is summed over lights, and so checks the table that the furnace above takes on trust.
  addSquare(Material({.metallic = 1, .roughness = 0.9F}));
  for (int i = 0; i < 64; ++i) {
    const float z = (static_cast<float>(i) + 0.5F) / 64;
    const glm::vec2 around = std::sqrt(1 - z * z) *
                             glm::vec2(std::cos(2.4F * static_cast<float>(i)), std::sin(2.4F * static_cast<float>(i)));
    scene.setLight(addSun(-glm::vec3(around, z)), Light{.intensity = 0.5F * 2 * kPi / 64, .castsShadows = false});
  }
  EXPECT_THAT(drawPlain(), IsFilledWith(grey(0.5F), 3));
}

TEST_F(Lights, AMirrorAndTheSkyShowThePanoramaTheRightWayRound) {
  FloatImage panorama{64, 32, 3};
  for (int i = 0; i < 64 * 32; ++i)
    panorama.values.insert(panorama.values.end(),
                           {i % 64 >= 32 ? 1.0F : 0, i / 64 < 16 ? 1.0F : 0, 0});  // Red at +Z, green above.
  scene.setEnvironment(Environment(panorama));
  scene.add({.mesh = sphereMesh(0.8F), .material = Material({.metallic = 1, .roughness = 0})});
  camera.lens = {};
  const Image picture = drawPlain({.sky = true});
  EXPECT_THAT(picture, ::testing::AllOf(HasPixel(32, 28, {1, 1, 0}, 3), HasPixel(32, 36, kRed, 3),
                                        HasPixel(2, 2, kGreen), HasPixel(2, 62, kBlack)));
}

TEST_F(Lights, SheenTakesNoLightFromBelowItsSurface) {
  FloatImage panorama{64, 32, 1, std::vector(2048, 0.0F)};
  std::fill(panorama.values.begin() + 1216, panorama.values.end(), 20.0F);  // From 17 degrees below the horizon.
  scene.setEnvironment(Environment(panorama));
  scene.add({.mesh = planeMesh({99, 99}),
             .material = Material(
                 {.baseColor = kBlack, .specular = {.strength = 0}, .sheen = {.color = kWhite, .roughness = 0.6F}})});
  camera = Camera::lookingAt({0, 1, 4}, {0, 0, 0});
  EXPECT_THAT(drawPlain(), HasPixel(32, 32, kBlack, 8));
}

TEST_F(Lights, ToneMappingFollowsItsCurves) {
  Material glow({.baseColor = kBlack, .emissive = kWhite, .emissiveStrength = 0.5F});
  addSquare(glow);
  EXPECT_THAT(draw(), IsFilledWith(grey(0.46F)));
  EXPECT_THAT(draw({.exposure = 4}), IsFilledWith(grey(1 - 0.24F * 0.24F / (1.96F + 0.24F - 0.76F))));
  const float x = 0.5F / 0.6F;
  EXPECT_THAT(
      draw({.toneMapping = ToneMapping::aces}),
      IsFilledWith(grey((x * x + 0.0245786F * x - 0.000090537F) / (0.983729F * x * x + 0.432951F * x + 0.238081F))));
}

TEST_F(Lights, ANormalMapTurnsTheSameWayWithOrWithoutTangents) {
  const Node node = addSquare(Material({.normalMap = {pixelTexture({204, 51, 195, 255}, ColorSpace::linear)}}));
  EXPECT_THAT(drawPlain({.shader = Shading::normals}), IsFilledWith(Color::fromHex(0xCC33C3)));
  MeshData data = square().data();
  data.tangents.assign(4, {1, 0, 0, 1});
  scene.setMesh(node, Mesh(data));
  EXPECT_THAT(drawPlain({.shader = Shading::normals}), IsFilledWith(Color::fromHex(0xCC33C3)));
}

TEST_F(Lights, GlassShowsWhatIsBehindItLessWhatItAbsorbs) {
  addSquare(unlit(kWhite), {0, 0, -2});
  addSquare(Material(
      {.roughness = 0,
       .transmission = {
           .strength = 1, .thickness = 1, .attenuationColor = encoded({1, 0.5F, 0}), .attenuationDistance = 0.5F}}));
  EXPECT_THAT(drawPlain(), IsFilledWith(encoded(0.96F * glm::vec3(1, 0.25F, 0))));
}

TEST_F(Lights, AMaterialWithEveryMapStaysWithinSixteenUnits) {
  const auto map = [] { return TextureMap{pixelTexture({200, 200, 200, 200})}; };
  addSquare(Material({.baseColorMap = map(),
                      .metallicRoughnessMap = map(),
                      .normalMap = map(),
                      .occlusionMap = map(),
                      .emissive = kWhite,
                      .emissiveMap = map(),
                      .specular = {1, map(), kWhite, map()},
                      .clearcoat = {1, map(), 1, map(), map()},
                      .sheen = {kWhite, map(), 1, map()},
                      .transmission = {1, map(), 1, map()},
                      .iridescence = {1, map(), 1.3F, 100, 400, map()},
                      .anisotropy = {1, 0, map()}}));
  addSun({0, 0, -1});
  scene.setEnvironment({});
  EXPECT_EQ(countPixels(drawPlain(), kBlack), 0);
  EXPECT_THAT(warnings, ::testing::ElementsAre(HasSubstr("more textures")));
  const RawGl gl(context);
  GLint program = 0;
  gl.GetIntegerv(GL_CURRENT_PROGRAM, &program);
  int maps = 0;
  for (int i = 0; i < 32; ++i)
    maps += gl.GetUniformLocation(static_cast<GLuint>(program), ("vt_map" + std::to_string(i)).c_str()) >= 0 ? 1 : 0;
  EXPECT_EQ(maps, 12);
}

/// A floor under a light from the left. A caster out of view would darken x and y from -0.5 to 0.5.
class Shadows : public Lights {
 protected:
  Shadows() { addSquare(matt()); }

  /// Whether the left and the right half of that square are dark.
  std::pair<bool, bool> shadowed(const Pass& pass = {}) {
    const Image picture = drawPlain(pass);
    EXPECT_GT(picture.at(32, 1).r, 30);
    return {picture.at(24, 32).r == 0, picture.at(40, 32).r == 0};
  }

  Node light = addSun({1, 0, -1});
  Node caster = addSquare({}, {-2, 0, 2}, 0.5F);
};

TEST_F(Shadows, FallFromDirectionalAndSpotLights) {
  EXPECT_EQ(shadowed(), std::pair(true, true));
  EXPECT_THAT(drawPlain(), HasPixel(8, 32, grey(std::sqrt(0.5F))));
  EXPECT_EQ(shadowed({.shadows = false}), std::pair(false, false));
  EXPECT_EQ(stats.shadowMaps, 0U);
  scene.setLight(light, Light{.type = LightType::spot, .intensity = 300});
  scene.setPosition(light, {-8, 0, 8});
  EXPECT_EQ(shadowed(), std::pair(true, true));
}

TEST_F(Shadows, RespectMasksHooksAndSkins) {
  const Texture halfClear(Image{2, 1, 2, {255, 0, 255, 255}}, {.magnify = Filter::nearest, .minify = Filter::nearest});
  scene.setMaterial(caster, Material({.baseColorMap = {halfClear}, .alphaMode = AlphaMode::mask}));
  EXPECT_EQ(shadowed(), std::pair(false, true));
  scene.setMaterial(caster, Material({.shader = hooks("void vertex(inout Vertex v) { v.position.x -= 0.5; }")}));
  EXPECT_EQ(shadowed(), std::pair(true, false));

  MeshData data = square(0.5F).data();
  data.joints.assign(4, glm::u16vec4(0));
  data.weights.assign(4, {1, 0, 0, 0});
  scene.setMesh(caster, Mesh(data));
  scene.setSkin(caster, {{scene.add({.position = {-1, 0, 2}})}, {glm::mat4(1)}});
  EXPECT_EQ(shadowed(), std::pair(false, true));
}

TEST_F(Shadows, DoNotCrawlWhileTheCameraMoves) {
  scene.setRotation(caster, glm::angleAxis(0.3F, glm::vec3(0, 0, 1)));
  scene.add({.mesh = square(100), .material = matt(), .position = {0, 0, -0.01F}});
  drawPlain();
  const Image before = renderer.readPixels({.area = Rect{11, 8, 48, 48}});
  camera = Camera::lookingAt({3.0F / 32, 0, 5}, {3.0F / 32, 0, 0}, {0, 1, 0}, camera.lens);
  drawPlain();
  EXPECT_THAT(renderer.readPixels({.area = Rect{8, 8, 48, 48}}), MatchesImage(before));
  EXPECT_GT(countPixels(before, kBlack), 700);
}

using Poses = FlatTest;

TEST_F(Poses, HundredsOfJointsAndMorphTargetsMatchVerticesPosedByHand) {
  Random random(19);
  Skin skin;
  std::vector<glm::mat4> matrices;
  for (int i = 0; i < 300; ++i) {
    const Transform joint{random.point(0.3F),
                          glm::angleAxis(random.between(-0.5F, 0.5F), glm::normalize(random.point(1)))};
    skin.joints.push_back(scene.add({.position = joint.position, .rotation = joint.rotation}));
    skin.jointFromModel.push_back(Transform{random.point(0.1F)}.matrix());
    matrices.push_back(joint.matrix() * skin.jointFromModel.back());
  }
  const std::vector weights{0.5F, 0.0F, -0.25F};
  MeshData data = sphereMesh(0.6F, 12).data();
  MeshData byHand = data;
  data.morphTargets.resize(3);
  for (std::size_t i = 0; i < data.positions.size(); ++i) {
    for (std::size_t target = 0; target < 3; ++target) {
      byHand.positions[i] += weights[target] * data.morphTargets[target].positions.emplace_back(random.point(0.2F));
      byHand.normals[i] += weights[target] * data.morphTargets[target].normals.emplace_back(random.point(0.5F));
    }
    const glm::u16vec4 joints = data.joints.emplace_back(random.below(300), 299, 0, 0);
    data.weights.emplace_back(0.75F, 0.25F, 0, 0);
    const glm::mat4 blended = 0.75F * matrices[joints.x] + 0.25F * matrices[joints.y];
    byHand.positions[i] = blended * glm::vec4(byHand.positions[i], 1);
    byHand.normals[i] = glm::normalize(glm::transpose(glm::inverse(glm::mat3(blended))) * byHand.normals[i]);
  }
  const Node node = scene.add({.mesh = Mesh(byHand)});
  const Image expected = drawPlain({.shader = Shading::normals});
  scene.setMesh(node, Mesh(data));
  scene.setPosition(node, {50, 0, 0});
  scene.setSkin(node, skin);
  scene.setMorphWeights(node, weights);
  EXPECT_THAT(drawPlain({.shader = Shading::normals}), MatchesImage(expected, {2, 0.002}));
  scene.setMaterial(
      node, Material({.shader = hooks("void vertex(inout Vertex v) { v.uv *= 2.0; }", {.shading = Shading::normals})}));
  EXPECT_THAT(drawPlain(), MatchesImage(expected, {2, 0.002}));
  Box all = scene.bounds();
  all.add(Mesh(byHand).bounds());
  EXPECT_EQ(all, scene.bounds());
}

TEST_F(Poses, CopiesWithTheirOwnPosesShareADraw) {
  MeshData data = square(0.25F).data();
  data.morphTargets = {{std::vector(4, glm::vec3(1, 0, 0))}};
  const Mesh mesh(data);
  const Material red = unlit(kRed);
  for (const float weight : {-0.5F, 0.5F})
    scene.setMorphWeights(scene.add({.mesh = mesh, .material = red}), std::array{weight});
  EXPECT_THAT(drawPlain(), ::testing::AllOf(HasPixel(16, 32, kRed), HasPixel(32, 32, kBlack), HasPixel(48, 32, kRed)));
  EXPECT_EQ(stats.draws, 1U);
}

}  // namespace
}  // namespace vitrail::test
