// Scenes as exports, terrains and scans are, against the plain path.

#include "render/base/gpu.h"
#include "support/detail_meshes.h"
#include "support/drawing.h"

namespace vitrail::test {
namespace {

struct DeviceKind {
  const char* name;
  Tuning tuning;
  bool extensions;
  int samples;
};

std::ostream& operator<<(std::ostream& out, const DeviceKind& kind) { return out << kind.name; }

class RealScenes : public testing::RenderTest, public ::testing::WithParamInterface<DeviceKind> {
 protected:
  RealScenes()
      : RenderTest({{240, 160}, GetParam().samples}, {.useExtensions = GetParam().extensions, .shadowMapSize = 128}) {
    gpuOf(renderer).tuning = withinLimits(GetParam().tuning, gpuOf(renderer).capabilities());
    gpuOf(renderer).tuning.nanosecondsPerTriangle = 1e9;  // So that all is prepared at first sight.
  }

  /// Colours and depths are those of the plain path. Leaves the fast path's `stats`.
  ::testing::AssertionResult drawsAsPlain(const Optimizations& optimizations, const Pass& pass) {
    renderer.setOptimizations(kNoOptimizations);
    const Image expected = draw(pass);
    const auto expectedDepth = renderer.readDepth();
    plain = stats;
    renderer.setOptimizations(optimizations);
    const Image picture = draw(pass);
    if (!(renderer.readDepth() == expectedDepth)) return ::testing::AssertionFailure() << "the depths differ";
    if (picture == expected) return ::testing::AssertionSuccess();
    if (!optimizations.vertexCacheOrder) return ::testing::AssertionFailure() << "the colours differ";

    // Surfaces tie in depth where it matters whether the first or the last wins, and there a new order may show.
    Pass lastWins = pass;
    lastWins.depth.compare = Compare::lessOrEqual;
    renderer.setOptimizations(kNoOptimizations);
    renderer.render(scene, camera, lastWins);
    const Image other = renderer.readPixels();
    for (int i = 0; i < picture.width * picture.height; ++i) {
      const glm::ivec2 at(i % picture.width, i / picture.width);
      if (picture.at(at.x, at.y) != expected.at(at.x, at.y) && other.at(at.x, at.y) == expected.at(at.x, at.y))
        return ::testing::AssertionFailure() << "the colours differ at " << at;
    }
    return ::testing::AssertionSuccess();
  }

  Mesh anyPart() {
    const float size = random.between(0.2F, 1);
    const int segments = 3 + static_cast<int>(random.below(9));
    switch (random.below(6)) {
      case 0:
        return cubeMesh(random.scale(0.2F, 1.5F));
      case 1:
        return Mesh(flatShaded(coneMesh(size, 1, segments).data()));
      case 2:
        return Mesh(twoColored(sphereMesh(size, segments).data()));
      case 3:
        return axesMesh(size);
      default:
        return cylinderMesh(size / 2, 2 * size, segments);
    }
  }

  Node addPart(const Mesh& mesh, float reach) {
    const Material material({.shader = random.oneIn(3) ? Shading::pbr : Shading::lambert,
                             .baseColor = Color::fromLinear(random.scale(0.1F, 1))});
    return scene.add({.mesh = mesh,
                      .material = material,
                      .position = random.point(reach),
                      .rotation = random.rotation(),
                      .scale = random.scale(0.5F, 1.5F) * (random.oneIn(8) ? -1.0F : 1.0F)});
  }

  void editPart(std::vector<Node>& parts) {
    Node& node = random.oneOf(parts);
    Mesh mesh = scene.mesh(node);
    const std::size_t edit = random.below(7);
    if (edit == 0) scene.setPosition(node, random.point(9));
    if (edit == 1) scene.setVisible(node, random.oneIn(2));
    if (edit == 2) scene.setLayers(node, random.oneIn(2) ? 1 : 2);
    if (edit == 3) scene.setMesh(node, random.oneIn(2) ? anyPart() : scene.mesh(random.oneOf(parts)));
    if (edit == 4) mesh.update("a_position", 0, std::array{random.point(1)});
    if (edit >= 5) scene.remove(std::exchange(node, addPart(anyPart(), 9)));
  }

  Random random{static_cast<unsigned>(GetParam().samples) + (GetParam().tuning.filtersTriangles ? 10U : 20U)};
  Stats plain;
};

TEST_P(RealScenes, PartsThatAllDifferShareCallsThroughEdits) {
  std::vector<Node> parts;
  parts.reserve(400);
  for (int i = 0; i < 400; ++i) parts.push_back(addPart(i % 5 == 4 ? scene.mesh(random.oneOf(parts)) : anyPart(), 9));
  for (int round = 0; round < 16; ++round) {
    camera = Camera::lookingAt(random.point(16), random.point(3));
    // Unsorted, they are drawn in runs.
    if (round == 8) gpuOf(renderer).tuning.mostSortedWhenMerged = 0;
    const Pass pass{.layers = round % 4 == 3 ? 1 : kAllLayers, .shadows = round % 4 == 2};
    ASSERT_TRUE(drawsAsPlain({.vertexCacheOrder = round >= 8, .detailTolerance = 0}, pass)) << "round " << round;
    // The pool needs large buffer textures.
    if (round == 0 && gpuOf(renderer).capabilities().largestBufferTexture >= 1 << 26) {
      EXPECT_LT(stats.draws, plain.draws / 4);
    }
    for (int i = 0; i < 25; ++i) editPart(parts);
  }
}

TEST_P(RealScenes, TerrainInOnePieceIsCulledAndHidesWhatIsBehindIt) {
  MeshData hills = hillyPlane(184);
  if (GetParam().extensions) hills = flatShaded(hills);
  Mesh terrain(hills);
  const Node ground = scene.add({.mesh = terrain, .scale = {30, 60, 30}});
  for (int i = 0; i < 600; ++i) scene.setPosition(addPart(anyPart(), 0), random.point(28) * glm::vec3(1, 0.1F, 1));
  std::size_t occluded = 0;
  for (int round = 0; round < 7; ++round) {
    const glm::vec3 eye = random.point(20) * glm::vec3(1, 0, 1);
    const float height = 6 * std::sin(eye.x / 10) * std::cos(eye.z / 15) + 1.5F;
    camera = Camera::lookingAt(eye + glm::vec3(0, height, 0), random.point(4));
    if (round == 4) scene.setScale(ground, {-30, 50, 32});
    if (round == 6) terrain.update("a_position", 5000, std::array{glm::vec3(0, 1, 0)});
    ASSERT_TRUE(drawsAsPlain({.detailTolerance = 0}, {.shadows = round == 3})) << "round " << round;
    if (round < 3) {
      EXPECT_LT(stats.triangles, plain.triangles * 3 / 4);
    }
    occluded += stats.occluded;
  }
  EXPECT_GT(occluded, 200U);
}

TEST_P(RealScenes, ABuildingInOnePieceHidesItsOtherRooms) {
  MeshData walls;
  for (int i = 0; i < 25; ++i) {
    const glm::vec3 corner(glm::ivec3(i % 5 * 8 - 20, -3, i / 5 * 8 - 20));
    addGriddedBox(walls, corner + random.scale(0, 0.1F), {6.5F, 6, 0.3F}, 4);
    addGriddedBox(walls, corner + glm::vec3(-0.5F, 0, 0.5F) + random.scale(0, 0.1F), {0.3F, 6, 6}, 4);
  }
  scene.add({.mesh = Mesh(flatShaded(walls))});
  for (int i = 0; i < 500; ++i) scene.setPosition(addPart(anyPart(), 0), random.point(19) * glm::vec3(1, 0.1F, 1));
  for (int round = 0; round < 6; ++round) {
    const glm::vec3 eye = glm::vec3(-16, 0, -16) + random.point(1);
    camera = Camera::lookingAt(eye, random.point(10) * glm::vec3(1, 0, 1));
    ASSERT_TRUE(drawsAsPlain({.detailTolerance = 0}, {.shadows = false})) << "round " << round;
    EXPECT_LT(stats.triangles, plain.triangles / 3);
  }
}

// Through a crack, the eye would see the background, since the far side faces away.
TEST_P(RealScenes, ClustersOfMixedDetailLeaveNoCracks) {
  const MeshData ring = smoothRing(132);
  scene.add(
      {.mesh = Mesh(GetParam().extensions ? ring : flatShaded(ring)), .material = Material({.baseColor = kWhite})});
  const Pass pass{.clear = {.color = kRed}, .shadows = false};
  for (int round = 0; round < 6; ++round) {
    const float angle = random.between(0, 2 * kPi);
    const glm::vec3 out(std::cos(angle), std::sin(angle), 0);
    camera = Camera::lookingAt(0.33F * out + glm::vec3(0, 0, random.between(0.18F, 0.3F)), -0.1F * out, out);
    renderer.setOptimizations(kNoOptimizations);
    const Image whole = draw(pass);
    renderer.setOptimizations({.detailTolerance = 1});
    const Image cut = draw(pass);
    EXPECT_EQ(stats.simplified, 1U);
    const auto showsBackground = [](glm::u8vec4 pixel) { return pixel.r > pixel.g + 30; };
    int inside = 0;
    for (int i = 0; i < (whole.width - 6) * (whole.height - 6); ++i) {
      const glm::ivec2 at(3 + i % (whole.width - 6), 3 + i / (whole.width - 6));
      bool nearOutline = false;
      for (int k = 0; k < 9; ++k) nearOutline |= showsBackground(whole.at(at.x + k % 3 * 3 - 3, at.y + k / 3 * 3 - 3));
      inside += static_cast<int>(!nearOutline);
      ASSERT_TRUE(nearOutline || !showsBackground(cut.at(at.x, at.y))) << "round " << round << " at " << at;
    }
    EXPECT_GT(inside, 5000);
  }
}

INSTANTIATE_TEST_SUITE_P(Devices, RealScenes,
                         ::testing::Values(DeviceKind{"Software", kSoftwareTuning, true, 1},
                                           DeviceKind{"SoftwareAntiAliased", kSoftwareTuning, false, 4},
                                           DeviceKind{"Gpu", kGpuTuning, false, 1}),
                         ::testing::PrintToStringParamName());

using RepeatablePreparation = testing::RenderTest;

TEST_F(RepeatablePreparation, WaitsOnlyOnceThatPaysAndThenOnEveryRunAlike) {
  const MeshData ring = smoothRing(132);
  camera = Camera::lookingAt({0, 0, 9}, {0, 0, 0});
  const auto trianglesOfEachFrame = [&](unsigned threads) {
    Renderer own(context, {.threads = threads});
    gpuOf(own).tuning = kSoftwareTuning;
    std::vector<std::size_t> triangles;
    do {
      stats = own.render(scene, camera, {.shadows = false});
      triangles.push_back(stats.triangles);
    } while (stats.pending > 0 && triangles.size() < 200);
    return std::pair(triangles, own.readPixels());
  };
  scene.add({.mesh = Mesh(ring)});
  const auto first = trianglesOfEachFrame(3);
  EXPECT_EQ(first.first.front(), ring.indices.size() / 3) << "a single picture pays for nothing";
  EXPECT_LT(first.first.back(), first.first.front() / 4);
  EXPECT_TRUE(trianglesOfEachFrame(1) == first) << "though the mesh has its clusters by now";
}

}  // namespace
}  // namespace vitrail::test
