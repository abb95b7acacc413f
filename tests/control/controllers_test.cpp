#include <vitrail/control/fly_controller.h>
#include <vitrail/control/orbit_controller.h>
#include <vitrail/geometry/frames.h>

#include "support/numbers.h"

namespace vitrail::test {
namespace {

Input dragBy(glm::vec2 motion, Button button = Button::mouseLeft) {
  return {.windowSize = {800, 600}, .motion = motion, .held = {button}};
}
glm::vec3 axisOf(const Camera& camera, int axis) { return glm::transpose(camera.viewFromWorld)[axis]; }

float driftAfter(int turns, unsigned renormalizeEvery) {
  Random random(10);
  FlyController fly({}, {.renormalizeEvery = renormalizeEvery});
  Input input = dragBy({0, 0});
  for (int i = 0; i < turns; ++i) {
    input.motion = {random.between(-40, 40), random.between(-40, 40)};
    fly.update(input);
  }
  const glm::mat3 axes(fly.camera().viewFromWorld);
  return gap(axes * glm::transpose(axes), glm::mat3(1));
}

TEST(Fly, TurnsAboutItsOwnAxesWithoutMovingTheEye) {
  const Camera start = Camera::lookingAt({100, 20, -30}, {0, 0, 0}, {1, 1, 0});
  FlyController fly(start, {.radiansPerUnit = kPi / 200});
  fly.update(dragBy({100, 0}));
  EXPECT_TRUE(near(axisOf(fly.camera(), 1), axisOf(start, 1)));
  EXPECT_TRUE(near(-axisOf(fly.camera(), 2), axisOf(start, 0)));
  fly.update(dragBy({0, 100}));
  EXPECT_TRUE(near(axisOf(fly.camera(), 2), axisOf(start, 1)));
  EXPECT_TRUE(near(fly.camera().eye(), start.eye(), 1e-3F));
}

TEST(Fly, StaysOrthonormalThroughTenMillionTurns) {
  EXPECT_LT(driftAfter(10'000'000, FlyOptions().renormalizeEvery), 1e-5F);
}
TEST(Fly, DriftsWithoutRenormalization) { EXPECT_GT(driftAfter(1'000'000, 0), 1e-5F); }

TEST(Fly, GoesTheSameWayAtAnyFrameRate) {
  const auto flown = [](int frames) {
    FlyController fly({}, {.steering = Steering::offset, .steerButton = std::nullopt});
    for (int i = 0; i < frames; ++i)
      fly.update({.seconds = 1 / static_cast<float>(frames),
                  .windowSize = {2, 2},
                  .cursor = {2, 1},
                  .held = {Button::mouseRight}});
    return fly.camera().eye();
  };
  // A circle of radius 3 / 1.5, to the right.
  const glm::vec3 onCircle(2 - 2 * std::cos(1.5F), 0, -2 * std::sin(1.5F));
  EXPECT_TRUE(near(flown(20), onCircle, 0.01F));
  EXPECT_TRUE(near(flown(500), onCircle, 0.01F));
  FlyController fly;
  fly.update({.seconds = 2, .held = {Button::a}});
  EXPECT_TRUE(near(fly.camera().eye(), {-6, 0, 0}));
}

TEST(Fly, CanKeepTheHorizonLevel) {
  Random random(11);
  FlyController fly({}, {.keepLevel = true});
  for (int i = 0; i < 2000; ++i) {
    fly.update(dragBy(random.point(300)));
    ASSERT_NEAR(axisOf(fly.camera(), 0).y, 0, 1e-4);
    ASSERT_GT(axisOf(fly.camera(), 1).y, 0);
  }
}

TEST(Orbit, StopsAtThePoles) {
  OrbitController orbit({.direction = {0, 0, 1}, .distance = 2});
  orbit.update(dragBy({0, 5000}));
  EXPECT_TRUE(near(orbit.camera().eye(), {0, 2, 0}));
  EXPECT_TRUE(near(axisOf(orbit.camera(), 0), {1, 0, 0}));
  orbit.update(dragBy({300, -300}));
  EXPECT_TRUE(near(orbit.camera().eye(), {-2, 0, 0}));
}

TEST(Orbit, WhatIsUnderTheCursorStaysThere) {
  for (const Lens& lens : {Lens{}, Lens{.orthographicHeight = 2}}) {
    OrbitController orbit({.direction = {0, 0, 1}, .lens = lens});
    const auto under = [&](glm::vec2 cursor) {
      const Ray ray = orbit.camera().rayThrough(cursor, {800, 600});
      return glm::vec2(ray.at(-ray.origin.z / ray.direction.z));
    };
    const glm::vec2 point = under({100, 200});
    orbit.update({.windowSize = {800, 600}, .cursor = {100, 200}, .wheel = 3});
    EXPECT_TRUE(near(under({100, 200}), point));
    EXPECT_LT(orbit.camera().eye().z, 2);
    orbit.update(dragBy({50, -20}, Button::mouseRight));
    EXPECT_TRUE(near(under({150, 180}), point));
  }
}

TEST(Orbit, FramesABoxOfAnySize) {
  for (const float size : {1e-3F, 1.0F, 1e5F}) {
    const Box box{glm::vec3(size), glm::vec3(2 * size)};
    const Camera camera = OrbitController::framing(box, 0.5F).camera();
    float reach = 0;
    for (unsigned i = 0; i < 8; ++i) {
      const glm::vec3 ndc = transformPoint(camera.clipFromView(0.5F, box) * camera.viewFromWorld,
                                           box.min + size * glm::vec3(i & 1U, i >> 1U & 1U, i >> 2U));
      EXPECT_LT(gap(ndc, glm::vec3(0)), 1);
      reach = std::max(reach, std::abs(ndc.x));
    }
    EXPECT_GT(reach, 0.6F);
  }
}

}  // namespace
}  // namespace vitrail::test
