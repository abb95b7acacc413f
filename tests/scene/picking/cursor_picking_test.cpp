#include <vitrail/geometry/frames.h>
#include <vitrail/geometry/projection.h>
#include <vitrail/vitrail.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <optional>
#include <string>
#include <vector>

#include "support/numbers.h"

namespace vitrail::test {
namespace {

constexpr glm::vec2 kPickedView{100, 100};

/// A lens that looks along -Z, with its near plane at 2 and its far plane at 8 or at infinity.
struct DepthCase {
  std::string name;
  Lens lens;
  bool endless = false;
  bool keepsGreaterDepth = false;
};

std::vector<DepthCase> depthCases() {
  const auto custom = [](const glm::mat4& matrix) { return Lens{.clipFromView = matrix}; };
  const glm::mat4 flip = Transform{.scale = {1, 1, -1}}.matrix();
  const glm::mat4 finite = perspectiveProjection(1, 1, 2, 8);
  const glm::mat4 infinite = perspectiveProjection(1, 1, 2, INFINITY);
  const glm::mat4 parallel = orthographicProjection({-2, 2, -2, 2, 2, 8});
  glm::mat4 oneToZero = infinite;  // As written for a depth range of 0 to 1.
  oneToZero[2].z = 0;
  oneToZero[3].z = 2;
  return {{"Perspective", {.zNear = 2, .zFar = 8}},
          {"Infinite", {.zNear = 2, .zFar = INFINITY}, true},
          {"Orthographic", {.orthographicHeight = 4, .zNear = 2, .zFar = 8}},
          {"Pinhole", {.zNear = 2, .zFar = 8, .intrinsics = Intrinsics{90, 110, 49.5F, 49.5F, {100, 100}}}},
          {"Custom", custom(finite)},
          {"Reversed", custom(flip * finite)},
          {"ReversedInfinite", custom(flip * infinite), true},
          {"ReversedOneToZero", custom(oneToZero), true},
          {"Parallel", custom(parallel)},
          {"ReversedParallel", custom(flip * parallel), false, true}};
}

// NOLINTNEXTLINE(readability-identifier-naming): GoogleTest looks for this name.
void PrintTo(const DepthCase& depthCase, std::ostream* out) { *out << depthCase.name; }

class PickingDepth : public ::testing::TestWithParam<DepthCase> {
 protected:
  Node addWall(float distance) {
    return scene.add(
        {.mesh = Mesh({.positions = {{-1, -1, 0}, {1, -1, 0}, {0, 1, 0}}}), .position = {0, 0, -distance}});
  }
  Node addStroke(Primitive primitive, float distance) {
    return scene.add(
        {.mesh = Mesh({.primitive = primitive, .positions = {{0, 0, 0}, {1, 0, 0}}}), .position = {0, 0, -distance}});
  }
  Hit found(PickOptions options = {}) {
    options.keepsGreaterDepth = GetParam().keepsGreaterDepth;
    return pickAt(scene, {.lens = GetParam().lens}, kPickedView / 2.0F, kPickedView, options).value_or(Hit());
  }
  Hit foundWithCutAt(float distance) { return found({.clipPlanes = {{0, 0, -1, -distance}}, .caps = true}); }

  Scene scene;
};

TEST_P(PickingDepth, FindsTheNearestTriangleBetweenThePlanes) {
  addWall(-3);
  addWall(1.9F);
  EXPECT_FALSE(found().node);
  const Node beyond = addWall(8.1F);
  EXPECT_EQ(found().node, GetParam().endless ? beyond : Node());
  const Node back = addWall(7.9F);
  EXPECT_EQ(found().node, back);
  const Node front = addWall(2.5F);
  EXPECT_EQ(found().node, front);
  EXPECT_NEAR(found().distance, 0.5F, 1e-5F);
}

TEST_P(PickingDepth, FindsStrokesBetweenThePlanesAndOnlyWhatShowsHidesThem) {
  for (const Primitive primitive : {Primitive::points, Primitive::lines}) {
    scene = Scene();
    addStroke(primitive, 1.9F);
    EXPECT_FALSE(found().node);
    const Node beyond = addStroke(primitive, 8.1F);
    EXPECT_EQ(found().node, GetParam().endless ? beyond : Node());
    addStroke(primitive, 5.5F);
    const Node stroke = addStroke(primitive, 5);
    addWall(1.9F);
    addWall(6);
    EXPECT_EQ(found().node, stroke);
    EXPECT_NEAR(found().distance, 3, 1e-5F);
    const Node wall = addWall(2.1F);
    EXPECT_EQ(found().node, wall);
  }
}

TEST_P(PickingDepth, CapsCountOnlyBetweenThePlanes) {
  const Node solid = scene.add({.mesh = cubeMesh({2, 2, 9}), .position = {0, 0, -5.5F}});
  EXPECT_EQ(foundWithCutAt(3).node, solid) << "its back may lie beyond the far plane";
  EXPECT_NEAR(foundWithCutAt(3).distance, 1, 1e-5F);
  EXPECT_EQ(foundWithCutAt(9).node, GetParam().endless ? solid : Node());
  const Node dot = addStroke(Primitive::points, 5);
  EXPECT_EQ(foundWithCutAt(3).node, solid);
  EXPECT_EQ(foundWithCutAt(5).node, dot) << "it lies on the cap";
  EXPECT_EQ(foundWithCutAt(1.5F).node, dot);
}

INSTANTIATE_TEST_SUITE_P(Lenses, PickingDepth, ::testing::ValuesIn(depthCases()), ::testing::PrintToStringParamName());

TEST(CursorPicking, MeasuresFromTheEyeIfTheNearPlaneIsFitted) {
  Scene scene;
  scene.add({.mesh = cubeMesh(), .position = {0, 0, -5.5F}});
  EXPECT_NEAR(pickAt(scene, {.lens = {.zFar = 6}}, {50, 50}, kPickedView).value().distance, 5, 1e-5F);
  EXPECT_FALSE(pickAt(scene, {.lens = {.zFar = 4}}, {50, 50}, kPickedView));
}

TEST(CursorPicking, AFittedNearPlaneRejectsNothing) {
  Scene scene;
  const Node solid = scene.add({.mesh = cubeMesh(glm::vec3(1e4F))});
  const auto found = [&](const PickOptions& options) {
    return pickAt(scene, {}, {50, 50}, kPickedView, options).value_or(Hit()).node;
  };
  const auto addAt = [&](Primitive primitive, float distance) {
    return scene.add(
        {.mesh = Mesh({.primitive = primitive, .positions = {{0, 0, 0}, {1, 0, 0}}}), .position = {0, 0, -distance}});
  };
  addAt(Primitive::points, 5);
  const PickOptions cut{.clipPlanes = {{0, 0, -1, -1e-3F}}, .caps = true};
  EXPECT_EQ(found(cut), solid) << "the cap hides the point";
  EXPECT_NEAR(pickAt(scene, {}, {50, 50}, kPickedView, cut).value().distance, 1e-3F, 1e-6F);
  const Node line = addAt(Primitive::lines, 4e-4F);
  EXPECT_EQ(found({}), line);
  const Node dot = addAt(Primitive::points, 3e-4F);
  EXPECT_EQ(found({}), dot);
  const Node wall =
      scene.add({.mesh = Mesh({.positions = {{-1, -1, 0}, {1, -1, 0}, {0, 1, 0}}}), .position = {0, 0, -2e-4F}});
  EXPECT_EQ(found({}), wall);
  EXPECT_GT(Camera().fittedTo(scene, 1).lens.zNear, 1e-3F) << "all of them lie before the fitted plane";
}

TEST(CursorPicking, ALineFromTheEyeIsFoundOnlyWhereItShows) {
  Scene scene;
  // It misses the eye by a rounding error, and so its first millionth sweeps across the view.
  const Node line =
      scene.add({.mesh = Mesh({.primitive = Primitive::lines, .positions = {{1e-7F, 0, 0}, {0, 0, -10}}})});
  EXPECT_EQ(pickAt(scene, {}, {50, 50}, kPickedView).value().node, line);
  EXPECT_FALSE(pickAt(scene, {}, {80, 50}, kPickedView));
}

TEST(CursorPicking, AnOrthographicViewReachesBehindItsEyeAsFarAsItsNearPlane) {
  for (const Mesh& mesh : {cubeMesh(), Mesh({.primitive = Primitive::points, .positions = {{0, 0, 0}}})}) {
    Scene scene;
    scene.add({.mesh = mesh, .position = {0, 0, 3}});
    const auto isFound = [&](std::optional<float> zNear, std::optional<float> zFar) {
      const Camera camera{.lens = {.orthographicHeight = 4, .zNear = zNear, .zFar = zFar}};
      return pickAt(scene, camera, {50, 50}, kPickedView).has_value();
    };
    EXPECT_TRUE(isFound({}, {}));
    EXPECT_TRUE(isFound({}, 1));
    EXPECT_TRUE(isFound(-4, {}));
    EXPECT_FALSE(isFound(-2, {}));
    EXPECT_FALSE(isFound(0, 10));
    EXPECT_FALSE(isFound({}, -4));
  }
}

TEST(CursorPicking, ARayLeavesTheNearPlaneOfAReversedPerspective) {
  const Camera usual = Camera::lookingAt({1, 2, 3}, {0, 0, 0}, {0, 1, 0}, {.fovY = 1, .zNear = 2});
  const Ray expected = usual.rayThrough({20, 70}, kPickedView);
  for (const DepthCase& each : depthCases()) {
    if (!each.name.starts_with("Reversed") || each.name.starts_with("ReversedParallel")) continue;
    const Ray ray = Camera{usual.viewFromWorld, each.lens}.rayThrough({20, 70}, kPickedView);
    EXPECT_TRUE(near(ray.origin, expected.origin)) << each.name;
    EXPECT_TRUE(near(ray.direction, expected.direction)) << each.name;
  }
}

/// One mesh of several copies of `shell`. Its morph target doubles each position.
Mesh shellsOf(const Mesh& shell, std::span<const Transform> places) {
  MeshData data;
  for (const Transform& place : places) {
    const auto first = static_cast<std::uint32_t>(data.positions.size());
    for (const glm::vec3 at : shell.data().positions) data.positions.push_back(transformPoint(place.matrix(), at));
    for (const std::uint32_t index : shell.data().indices) data.indices.push_back(first + index);
  }
  data.morphTargets = {{.positions = data.positions}};
  return Mesh(data);
}

TEST(CursorPicking, CountsShellsThatTouchAndThoseMetAtAVertex) {
  // Along the axis, the cubes share faces and are met on their diagonals, and the spheres are met at their poles.
  const glm::quat turn = glm::angleAxis(kPi / 2, glm::vec3(1, 0, 0));
  const std::array<Transform, 3> row{{{{0, 0, -4}, turn}, {{0, 0, -5}, turn}, {{0, 0, -6}, turn}}};
  for (const Mesh& shell : {cubeMesh(), sphereMesh(0.5F, 16)}) {
    Scene scene;
    scene.add({.mesh = shellsOf(shell, row)});
    for (const float cut : {3.0F, 3.8F, 4.7F, 6.2F}) {
      const auto hit = pickAt(scene, {}, {50, 50}, kPickedView, {.clipPlanes = {{0, 0, -1, -cut}}, .caps = true});
      EXPECT_NEAR(hit.value().distance, std::max(cut, 3.5F), 1e-4F);
    }
  }
}

TEST(CursorPicking, FindsTheOnePointThatShowsInAHugeCloud) {
  Random random(8);
  for (const std::size_t shown : {5U, 139'000U}) {
    MeshData cloud{.primitive = Primitive::points};
    for (int i = 0; i < 140'000; ++i) cloud.positions.push_back(random.point(0.05F) + glm::vec3(0, 0, -6));
    cloud.positions[shown] = {0.07F, 0, -3};
    Scene scene;
    const Node dots = scene.add({.mesh = Mesh(cloud)});
    scene.add({.mesh = cubeMesh(), .position = {0, 0, -4}});
    const Hit hit = pickAt(scene, {}, {50, 50}, kPickedView).value();
    EXPECT_EQ(hit.node, dots);
    EXPECT_EQ(hit.triangle, shown);
  }
}

/// Solids of every kind around the origin, and a look at each of their triangles for each ray.
class PlainSolids {
 public:
  PlainSolids(Scene& scene, Random& random) {
    std::array<Transform, 6> places;
    for (int i = 0; i < 8; ++i) {
      for (Transform& place : places) place = {random.point(0.8F), random.rotation(), random.scale(0.2F, 0.9F)};
      // One cube is too small for a tree, and six are not.
      const Mesh mesh = shellsOf(cubeMesh(), std::span(places).first(random.oneIn(2) ? 1 : 6));
      glm::vec3 scale = random.scale(0.6F, 1.4F);
      const bool flat = i == 0;
      scale.x *= flat ? 0.0F : random.oneOf(kSigns);
      const Node node =
          scene.add({.mesh = mesh, .position = random.point(2), .rotation = random.rotation(), .scale = scale});
      const float weight = random.oneIn(3) ? 0.5F : 0;
      if (weight > 0) scene.setMorphWeights(node, std::array{weight});
      std::vector<glm::vec3>& corners = solids_.emplace_back();
      for (const std::uint32_t index : mesh.data().indices)
        corners.push_back(transformPoint(scene.worldFromNode(node), mesh.data().positions[index] * (1 + weight)));
    }
  }

  /// Whether a triangle that the plane keeps, or a cap in that plane, lies before `distance`.
  [[nodiscard]] bool hide(const Ray& ray, float distance, glm::vec4 plane, bool caps) const {
    const float height = glm::dot(plane, glm::vec4(ray.origin, 1));
    const float entry = height < 0 ? -height / glm::dot(glm::vec3(plane), ray.direction) : 0;
    for (const std::vector<glm::vec3>& at : solids_) {
      int winding = 0;
      for (std::size_t i = 0; i < at.size(); i += 3) {
        const std::optional<float> met = intersect(ray, at[i], at[i + 1], at[i + 2]);
        if (!met || *met < entry) continue;
        if (*met < distance) return true;
        winding += glm::dot(glm::cross(at[i + 1] - at[i], at[i + 2] - at[i]), ray.direction) > 0 ? 1 : -1;
      }
      if (caps && entry > 0 && entry < distance && winding != 0) return true;
    }
    return false;
  }

 private:
  static constexpr std::array kSigns{-1.0F, 1.0F};
  std::vector<std::vector<glm::vec3>> solids_;
};

/// A view of the origin, whose lens gives its planes in some rounds and leaves them open in others.
Camera randomCamera(Random& random, int round, glm::vec3 back) {
  Lens lens{.fovY = 2, .zNear = 0.5F, .zFar = 7};
  if (round % 3 == 0) lens.orthographicHeight = 6;
  if (round % 6 == 2) lens = {.fovY = 2};
  return Camera::lookingAt(back * random.between(2, 5), {0, 0, 0}, {0, 1, 0}, lens);
}

// With this many pixels, the subpixel step by which picking avoids edges decides nothing.
constexpr glm::vec2 kFineView{100'000, 100'000};

TEST(CursorPicking, FindsTheSurfaceOrCapThatALookAtEachTriangleDoes) {
  Random random(10);
  int caps = 0;
  int beyondFarPlane = 0;
  for (int round = 0; round < 24; ++round) {
    Scene scene;
    const PlainSolids solids(scene, random);
    const glm::vec3 back = glm::normalize(random.point(1));
    Camera camera = randomCamera(random, round, back);
    const float zFar = camera.lens.zFar.emplace(glm::length(camera.eye()) + 1);
    const glm::vec4 plane(random.point(0.3F) - back, 0.3F);
    for (int i = 0; i < 100; ++i) {
      const glm::vec2 cursor = kFineView * (0.5F + glm::vec2(random.point(0.2F)));
      const Ray ray = camera.rayThrough(cursor, kFineView);
      const float toFarPlane = (zFar + glm::dot(ray.origin - camera.eye(), back)) / -glm::dot(ray.direction, back);
      const auto hit = pickAt(scene, camera, cursor, kFineView, {.clipPlanes = {plane}, .caps = true});
      ASSERT_EQ(hit.has_value(), solids.hide(ray, toFarPlane, plane, true)) << round << " " << i;
      beyondFarPlane += !hit && solids.hide(ray, 100, plane, true) ? 1 : 0;
      if (!hit) continue;
      ASSERT_FALSE(solids.hide(ray, hit->distance - 1e-4F, plane, true)) << round << " " << i;
      ASSERT_TRUE(solids.hide(ray, hit->distance + 1e-4F, plane, true)) << round << " " << i;
      caps += solids.hide(ray, hit->distance + 1e-4F, plane, false) ? 0 : 1;
    }
  }
  EXPECT_GT(caps, 30);
  EXPECT_GT(beyondFarPlane, 30);
}

TEST(CursorPicking, HidesPointsAsALookAtEachTriangleDoes) {
  const glm::vec2 size = kFineView;
  Random random(9);
  int shown = 0;
  int hidden = 0;
  int hiddenByCaps = 0;
  for (int round = 0; round < 48; ++round) {
    Scene scene;
    const PlainSolids solids(scene, random);
    const glm::vec3 back = glm::normalize(random.point(1));
    const Camera camera = randomCamera(random, round, back);
    const glm::vec4 plane(random.point(0.3F) - back, round % 4 == 0 ? 50 : 0.3F);
    const PickOptions options{.radius = size.x, .clipPlanes = {plane}, .caps = round % 6 != 1};

    MeshData cloud{.primitive = Primitive::points};
    std::vector<std::pair<float, std::size_t>> expected;
    while (cloud.positions.size() < 100) {
      const glm::vec2 pixel = size * (0.5F + glm::vec2(random.point(0.3F)));
      const Ray ray = camera.rayThrough(pixel, size);
      const float distance = random.between(0.1F, 6);
      if (glm::dot(plane, glm::vec4(ray.at(distance), 1)) < 0) continue;
      const bool hides = solids.hide(ray, 0.999F * distance, plane, options.caps);
      if (!hides) expected.emplace_back(glm::distance(pixel, size / 2.0F), cloud.positions.size());
      ++(hides ? hidden : shown);
      hiddenByCaps += hides && !solids.hide(ray, 0.999F * distance, plane, false) ? 1 : 0;
      cloud.positions.push_back(ray.at(distance));
    }
    std::ranges::sort(expected);

    // Each point that is found goes behind the camera, so that all which show come up in turn.
    Mesh mesh(cloud);
    const Node dots = scene.add({.mesh = mesh});
    for (const auto& [gap, index] : expected) {
      const Hit hit = pickAt(scene, camera, size / 2.0F, size, options).value_or(Hit());
      ASSERT_EQ(hit.node, dots) << round;
      ASSERT_EQ(hit.triangle, index) << round;
      mesh.update("a_position", index, std::array{back * 9.0F});
    }
    ASSERT_NE(pickAt(scene, camera, size / 2.0F, size, options).value_or(Hit()).node, dots) << round;
  }
  EXPECT_GT(shown, 500);
  EXPECT_GT(hidden, 300);
  EXPECT_GT(hiddenByCaps, 10);
}

}  // namespace
}  // namespace vitrail::test
