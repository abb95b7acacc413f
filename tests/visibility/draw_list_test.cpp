#include "visibility/draw_list.h"

#include "core/workers.h"
#include "support/drawing.h"

namespace vitrail::test {
namespace {

/// A wall across the view, with a ball behind it.
class Occlusion : public ::testing::Test {
 protected:
  Occlusion() {
    scene_.add({.mesh = sphereMesh(), .position = {0, 0, -10}});
    view_.tuning.nanosecondsPerTriangle = 1e6;  // So that hiding the ball repays any occluder.
  }

  std::size_t occluded() {
    Stats stats;
    Workers workers(1);
    MeshPreparer preparer(workers, Preparation::repeatable);
    Internal::implementation(scene_).refresh();
    DrawList list;
    DrawListBuilder().build(Internal::implementation(scene_), view_, workers, preparer, stats, list);
    return stats.occluded;
  }
  Scene& scene() { return scene_; }
  View& view() { return view_; }
  Node wall() { return wall_; }

 private:
  Scene scene_;
  Node wall_ = scene_.add({.mesh = square(3), .position = {0, 0, -5}});
  View view_{.viewpoint = {glm::mat4(1), Camera{.lens = {.zNear = 1, .zFar = 50}}.clipFromView(1)}, .size = {800, 800}};
};

TEST_F(Occlusion, AWallHidesWhatIsBehindItsDiagonalToo) {
  EXPECT_EQ(occluded(), 1U);
  scene().setMesh(wall(), cubeMesh({4, 4, 4}));
  scene().setRotation(wall(), glm::angleAxis(kPi / 4, glm::vec3(0, 1, 0)));
  scene().setScale(wall(), {-1, 1, 1});
  EXPECT_EQ(occluded(), 1U);
}

TEST_F(Occlusion, NothingIsHiddenBehindWhatCanBeSeenThrough) {
  for (const MaterialOptions& options : {MaterialOptions{.alphaMode = AlphaMode::blend},
                                         {.alphaMode = AlphaMode::mask},
                                         {.transmission = {.strength = 1}},
                                         {.shader = Shading::wireframe},
                                         {.shader = hooks("void surface(inout Surface s) { discard; }")}}) {
    scene().setMaterial(wall(), Material(options));
    EXPECT_EQ(occluded(), 0U);
  }
}

TEST_F(Occlusion, AGapThinnerThanAPixelStaysOpenIfASampleSeesThroughIt) {
  // The gap goes from 0.39 pixels left of the border between two columns to as far on its right.
  scene().setPosition(wall(), {-3.002F, 0, -5});
  const Node other = scene().add({.mesh = square(3), .position = {3.002F, 0, -5}});
  view().samples = {4, {{{0.375F, 0.125F}, {0.875F, 0.375F}, {0.125F, 0.625F}, {0.625F, 0.875F}}}};
  EXPECT_EQ(occluded(), 0U);
  view().samples = {};
  EXPECT_EQ(occluded(), 1U);
  // Now it is a twentieth of a pixel wide, around the centres of a column.
  scene().setPosition(wall(), {-3 + 0.00246F, 0, -5});
  scene().setPosition(other, {3 + 0.00272F, 0, -5});
  EXPECT_EQ(occluded(), 0U);
}

TEST_F(Occlusion, PiecesCloseAViewTogether) {
  scene().remove(wall());
  const Mesh brick = square(0.0625F);
  for (int x = -20; x < 20; ++x) {
    for (int y = -16; y < 16; ++y)
      scene().add({.mesh = brick, .position = glm::vec3(x + (y % 2 == 0 ? 0.5 : 0), y, -40) / 8.0F});
  }
  EXPECT_EQ(occluded(), 1U);
}

TEST_F(Occlusion, OnAGpuTheGroundLeavesTimeForAWall) {
  view().tuning = kGpuTuning;
  scene().add({.mesh = cubeMesh({60, 0.1F, 60}), .position = {0, -1, 0}});
  EXPECT_EQ(occluded(), 1U);
}

TEST_F(Occlusion, CurvedAndRoughSurfacesHide) {
  scene().setMesh(wall(), sphereMesh(1.5F, 40));
  EXPECT_EQ(occluded(), 1U);
  MeshData hill = planeMesh({4, 4}, 40).data();
  Random random(1);
  for (glm::vec3& place : hill.positions)
    place.y = 2 * std::exp(-glm::dot(place, place) / 3) - 1 + random.between(0, 0.02F);
  scene().setMesh(wall(), Mesh(hill));
  EXPECT_EQ(occluded(), 1U);
}

TEST_F(Occlusion, AWallThatIsClippedOrCulledHidesNothing) {
  scene().setPosition(wall(), {0, 0, -0.9F});
  EXPECT_EQ(occluded(), 0U);
  scene().setTransform(wall(), {{0, 0, -5}, glm::angleAxis(kPi, glm::vec3(0, 1, 0))});
  EXPECT_EQ(occluded(), 0U);
  view().faces = Faces::both;
  EXPECT_EQ(occluded(), 1U);
  view().orderIndependent = false;
  EXPECT_EQ(occluded(), 0U);
}

}  // namespace
}  // namespace vitrail::test
