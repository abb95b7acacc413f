#include "support/drawing.h"

namespace vitrail::test {
namespace {

using Outlines = FlatTest;

TEST_F(Outlines, FollowTheSilhouetteOfTheChosenSubtreeThroughWhatHidesIt) {
  const Node group = scene.add({});
  scene.add({.parent = group, .mesh = square(0.25F), .material = unlit(kGreen), .position = {-0.25F, 0, 0}});
  const Shader raw = loadRawShader({Glsl{"in vec4 a_position; void main() { gl_Position = u_mvp * a_position; }"},
                                    Glsl{"out vec4 c; void main() { c = vec4(0, 1, 0, 1); }"}});
  scene.add({.parent = group, .mesh = square(0.25F), .material = Material({.shader = raw}), .position = {0.25F, 0, 0}});
  addSquare(unlit(kBlue), {0, 1, 1});
  Pass pass{.outline = {{group, {}}, kRed, 3}};
  for (const int samples : {1, 4}) {
    pass.target = RenderTarget({.size = {64, 64}, .samples = samples});
    pass.hdr = samples > 1;
    const Image picture = drawPlain(pass);
    for (int i = 0; i < 8; ++i) {
      EXPECT_THAT(picture, HasPixel(10 + i, 35, i < 3 ? kBlack : i < 6 ? kRed : kGreen));
      EXPECT_THAT(picture, HasPixel(40, 18 + i, i < 3 || i >= 6 ? kBlue : kRed));
    }
    EXPECT_THAT(picture, ::testing::AllOf(HasPixel(32, 35, kGreen), HasPixel(13, 42, kBlack)));
  }
}

TEST_F(Outlines, BadOnesLeaveThePicture) {
  const Node gone = addSquare(unlit(kGreen));
  drawPlain();
  scene.remove(gone);
  EXPECT_THAT([&] { draw({.outline = {{gone}}}); }, ThrowsError(ErrorCode::staleHandle, "outline"));
  EXPECT_THAT([&] { draw({.outline = {.width = 65}}); }, ThrowsError(ErrorCode::invalidArgument, "width"));
  EXPECT_THAT(renderer.readPixels(), IsFilledWith(kGreen));
}

class Sections : public FlatTest {
 protected:
  Pass section{.clipPlanes = {{0, 0, -1, 0}}, .caps = Caps{}};
};

TEST_F(Sections, ACutRingShowsTwoDiscsAtThePlanesDepth) {
  const Node ring = scene.add({.mesh = torusMesh(0.6F, 0.3F, 96), .material = unlit(kGreen)});
  section.caps = Caps{kRed};
  for (const bool hdr : {false, true}) {
    section.hdr = hdr;
    const Image picture = drawPlain(section);
    EXPECT_NEAR(countPixels(picture, kRed), 2 * kPi * 9.6F * 9.6F, 12);
    EXPECT_THAT(picture, ::testing::AllOf(HasPixel(13, 32, kRed), HasPixel(51, 32, kRed), HasPixel(32, 32, kGreen)));
    EXPECT_NEAR(renderer.readDepth().at(13, 32).r, 0.5F, 1e-5F);
  }
  const PixelData data = renderer.renderData(scene, camera, section);
  EXPECT_EQ(data.nodeAt(13, 32), ring);
  EXPECT_NEAR(data.depth.at(13, 32).r, 5, 1e-5F);
  EXPECT_TRUE(near(glm::vec3(data.normals.at(13, 32)), {0, 0, 1}));
  section.outline = {{ring}, kBlue};
  EXPECT_THAT(drawPlain(section), ::testing::AllOf(HasPixel(2, 32, kBlue), HasPixel(5, 32, kRed)));
}

TEST_F(Sections, EachSolidHasItsOwnColourAndOpenMeshesStayOpen) {
  scene.add(
      {.mesh = cubeMesh(glm::vec3(0.25F)), .material = unlit(kRed), .position = {-0.5F, 0, 0}, .scale = {-1, 1, 1}});
  scene.add({.mesh = cubeMesh(glm::vec3(0.75F)), .material = unlit(kGreen), .position = {-0.5F, 0, 0}});
  MeshData cup = cubeMesh(glm::vec3(0.5F)).data();
  cup.indices.resize(cup.indices.size() - 6);
  scene.add({.mesh = Mesh(cup), .material = unlit(kBlue), .position = {0.5F, 0, 0}});
  const Image picture = drawPlain(section);
  EXPECT_EQ(countPixels(picture, kRed), 8 * 8);
  EXPECT_EQ(countPixels(picture, kGreen), 24 * 24 - 8 * 8);
  EXPECT_EQ(countPixels(picture, kBlue), 0);
}

TEST_F(Sections, ACapIsLitAsAFaceThereWouldBe) {
  camera = Camera::lookingAt({1, 2, 3}, {0, 0, 0});
  aimNode(scene, scene.add({.light = Light{}}), {0.3F, -1, -1});
  const Node box = scene.add({.mesh = cubeMesh({1, 0.7F, 0.6F}), .position = {0, -0.15F, -0.2F}});
  section.target = RenderTarget({.size = {64, 64}, .samples = 4});
  const Image whole = drawPlain({.target = section.target, .shadows = false});
  scene.setMesh(box, cubeMesh());
  scene.setPosition(box, {0, 0, 0});
  section.shadows = false;
  section.clipPlanes = {{0, 0, -2, 0.2F}, {0, -1, 0, 0.2F}};
  EXPECT_THAT(drawPlain(section), MatchesImage(whole, {2, 0.005}));
}

TEST_F(Sections, DenseMergedAndPosedSolidsAgreeWithPicking) {
  Random random(4);
  for (int i = 0; i < 70; ++i)
    scene.add({.mesh = cubeMesh(random.scale(0.1F, 0.4F)),
               .position = random.point(1) * glm::vec3(1, 1, 0.2F),
               .rotation = random.rotation()});
  MeshData ball = sphereMesh(0.2F, 24).data();
  ball.morphTargets = {{.positions = ball.positions}};
  scene.setMorphWeights(scene.add({.mesh = Mesh(ball), .position = {0.5F, 0.5F, 0}}), std::array{1.0F});
  scene.add({.mesh = sphereMesh(0.5F, 128), .position = {-0.4F, -0.3F, 0.1F}});
  camera = Camera::lookingAt({0.5F, 0.7F, 2.5F}, {0, 0, 0});
  const PixelData data = renderer.renderData(scene, camera, section);
  int onCaps = 0;
  int misfits = 0;
  for (int i = 0; i < 64 * 64; i += 3) {
    const glm::ivec2 pixel(i % 64, i / 64);
    const auto hit =
        pickAt(scene, camera, glm::vec2(pixel) + 0.5F, {64, 64}, {.clipPlanes = section.clipPlanes, .caps = true});
    onCaps += hit && std::abs(hit->point.z) < 1e-4F ? 1 : 0;
    misfits += data.nodeAt(pixel.x, pixel.y) != hit.value_or(Hit()).node ? 1 : 0;
  }
  EXPECT_GT(onCaps, 400);
  EXPECT_LE(misfits, 4);
}

TEST_F(Sections, AFaceInAPlaneIsKeptFromEverySideAndFarFromTheOrigin) {
  const Node cube = scene.add({.mesh = cubeMesh(), .material = unlit(kRed)});
  Random random(3);
  for (int i = 0; i < 24; ++i) {
    const glm::vec3 center = glm::round(random.point(i < 12 ? 3 : 3000));
    scene.setPosition(cube, center);
    camera = Camera::lookingAt(center + glm::vec3(0, 0, 3) + random.point(1.5F), center);
    section.clipPlanes = {{0, 0, -1, center.z + 0.5F}};
    section.caps = i % 2 == 0 ? std::optional(Caps{kGreen}) : std::nullopt;
    const Image whole = drawPlain();
    EXPECT_THAT(drawPlain(section), MatchesImage(whole, {0, 0.001})) << i;
  }
}

TEST_F(Sections, ACapStaysBehindWhatLiesOnItOrBeforeIt) {
  const Shader raw = loadRawShader({Glsl{"in vec4 a_position; void main() { gl_Position = u_mvp * a_position; }"},
                                    Glsl{"out vec4 c; void main() { c = vec4(0, 0, 1, 1); }"}});
  scene.add({.mesh = cubeMesh(glm::vec3(1.8F)), .material = unlit(kRed)});
  addSquare(Material({.shader = raw}), {0, 0.5F, 1}, 0.2F);  // No plane cuts a raw shader's meshes.
  addSquare(Material({.shader = Shading::unlit, .baseColor = {0, 0, 0, 0.5F}, .alphaMode = AlphaMode::blend}),
            {0, -0.5F, 0}, 0.2F);
  const Node line =
      scene.add({.mesh = Mesh({.primitive = Primitive::lines, .positions = {{-1, 0.01F, 0}, {1, 0.01F, 0}}})});
  for (const std::optional<float> width : {std::optional<float>(), std::optional(4.0F)}) {
    scene.setMaterial(line, Material({.shader = Shading::unlit, .baseColor = kGreen, .lineWidth = width}));
    EXPECT_THAT(drawPlain(section), ::testing::AllOf(HasPixel(32, 16, kBlue), HasPixel(32, 31, kGreen),
                                                     HasPixel(32, 48, {0.5F, 0, 0}), HasPixel(10, 10, kRed)));
  }
}

TEST_F(Sections, TheSmallestOfNestedCapsShowsWhetherItIsBlendedOrNot) {
  const Material tinted({.shader = Shading::unlit, .baseColor = {0, 1, 0, 0.5F}, .alphaMode = AlphaMode::blend});
  const Node outer = scene.add({.mesh = cubeMesh(glm::vec3(1.8F)), .material = unlit(kRed)});
  const Node inner = scene.add({.mesh = cubeMesh(), .material = tinted});
  EXPECT_THAT(drawPlain(section), ::testing::AllOf(HasPixel(32, 32, {0.5F, 0.5F, 0}), HasPixel(8, 32, kRed)));
  scene.setMaterial(outer, tinted);
  scene.setMaterial(inner, unlit(kRed));
  EXPECT_THAT(drawPlain(section), ::testing::AllOf(HasPixel(32, 32, kRed), HasPixel(8, 32, {0, 0.5F, 0})));
}

TEST_F(Sections, ASliceCastsAShadowAndHasAnOutline) {
  scene.setEnvironment(Environment::uniform(kBlack));
  const Node slice = scene.add({.mesh = cubeMesh({0.5F, 0.5F, 9}), .material = unlit(kRed), .position = {-0.5F, 0, 0}});
  aimNode(scene, scene.add({.light = Light{}}), {1, 0, -2});
  section.clipPlanes = {{0, 0, -1, 0.05F}, {0, 0, 1, 0.05F}};
  section.clear.color = kWhite;
  section.ground = Ground{{0, 0, 1}, -2.0F};
  section.outline = {{slice}, kBlue};
  EXPECT_THAT(drawPlain(section),
              ::testing::AllOf(HasPixel(16, 32, kRed), HasPixel(7, 32, kBlue), HasPixel(48, 32, kBlack, 8)));
  section.caps.reset();
  EXPECT_THAT(drawPlain(section), HasPixel(48, 32, kWhite, 8));
}

TEST_F(Sections, CannotShareTheStencil) {
  section.stencil = Stencil{};
  EXPECT_THAT([&] { draw(section); }, ThrowsError(ErrorCode::invalidArgument, "caps"));
}

}  // namespace
}  // namespace vitrail::test
