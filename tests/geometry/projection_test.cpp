#include <vitrail/geometry/frames.h>
#include <vitrail/geometry/frustum.h>
#include <vitrail/geometry/projection.h>
#include <vitrail/geometry/spaces.h>
#include <vitrail/geometry/transform.h>

#include "support/errors.h"
#include "support/numbers.h"

namespace vitrail::test {
namespace {

constexpr float kEndless = std::numeric_limits<float>::infinity();

TEST(Projection, TakesTheCornersOfItsVolumeToThoseOfTheCube) {
  const ViewVolume volume{-1, 3, -2, 0.5F, 2, 10};
  EXPECT_TRUE(near(transformPoint(perspectiveProjection(volume), {-1, -2, -2}), {-1, -1, -1}));
  EXPECT_TRUE(near(transformPoint(perspectiveProjection(volume), {15, 2.5F, -10}), {1, 1, 1}));
  EXPECT_TRUE(near(transformPoint(orthographicProjection(volume), {-1, -2, -2}), {-1, -1, -1}));
  EXPECT_TRUE(near(transformPoint(orthographicProjection(volume), {3, 0.5F, -10}), {1, 1, 1}));
  EXPECT_TRUE(near(transformPoint(perspectiveProjection(kPi / 2, 2, 1, 5), {10, 5, -5}), {1, 1, 1}));
  EXPECT_TRUE(near(transformPoint(perspectiveProjection(kPi / 2, 1, 1, kEndless), {0, 0, -1e7F}), {0, 0, 1}));
  EXPECT_TRUE(near(transformPoint(gammaProjection(3), {1, 1, 1}), glm::vec3(0.25F)));
}

TEST(Projection, AnEmptyVolumeOrViewportIsAnError) {
  const auto refused = ThrowsError(ErrorCode::invalidArgument);
  EXPECT_THAT([] { return perspectiveProjection(1, 1, 2, 2); }, refused);
  EXPECT_THAT([] { return orthographicProjection({.left = 1, .right = 1}); }, refused);
  EXPECT_THAT([] { return lookAtView({1, 1, 1}, {1, 1, 1}); }, refused);
  EXPECT_THAT([] { return Pipeline{.viewport = {}}.convert({0, 0, 0, 1}, Space::window, Space::ndc); }, refused);
}

TEST(Projection, LookAtWorksAlongUp) {
  for (const glm::vec3 eye : {glm::vec3(0, 4, 0), {0, -4, 0}, {0, 0, 4}}) {
    EXPECT_TRUE(near(transformPoint(lookAtView(eye, glm::vec3(0)), {0, 0, 0}), {0, 0, -4}));
    EXPECT_TRUE(near(lookAtView(eye, glm::vec3(0)) * lookAtPose(eye, glm::vec3(0)), glm::mat4(1)));
  }
}

TEST(Spaces, FollowTheViewportAndTheDepthRange) {
  const Pipeline pipeline{.viewport = {10, 20, 200, 100}, .depthRange = {0.25F, 0.75F}};
  EXPECT_TRUE(near(pipeline.convert({0, 0, 0, 1}, Space::ndc, Space::window), {110, 70, 0.5F, 1}));
  EXPECT_EQ(viewportWithAspect({0, 0, 200, 100}, 1), (Rect{50, 0, 100, 100}));
  EXPECT_EQ(viewportWithAspect({0, 0, 200, 100}, 4), (Rect{0, 25, 200, 50}));
}

TEST(Spaces, PointsComeBackFromEverySpaceAndLieOnTheirRay) {
  Random random(4);
  for (int i = 0; i < 300; ++i) {
    const Pipeline pipeline{Transform{random.point(1), random.rotation(), random.scale(0.5F, 2)}.matrix(),
                            lookAtView(glm::normalize(random.point(1)) * 9.0F, glm::vec3(0)),
                            perspectiveProjection(1, 2, 2, 20),
                            {5, 7, 400, 200},
                            {0.1F, 0.9F}};
    const glm::vec4 point(random.point(1), 1);
    for (const Space space : {Space::world, Space::view, Space::clip, Space::ndc, Space::window}) {
      ASSERT_TRUE(
          near(pipeline.convert(pipeline.convert(point, Space::model, space), space, Space::model), point, 1e-3F));
    }
    const Ray ray = pipeline.rayThrough(pipeline.convert(point, Space::model, Space::window));
    ASSERT_LT(glm::length(glm::cross(glm::vec3(pipeline.worldFromModel * point) - ray.origin, ray.direction)), 1e-3F);
  }
}

TEST(Frustum, ClassifiesAndMeasures) {
  const Frustum frustum = frustumOf(orthographicProjection({-1, 1, -1, 1, 1, 5}));
  EXPECT_EQ(classify(frustum, Sphere{{0, 0, -3}, 0.5F}).containment, Containment::inside);
  EXPECT_EQ(classify(frustum, Sphere{{1, 0, -3}, 0.5F}).containment, Containment::crossing);
  EXPECT_EQ(classify(frustum, Box{{2, 0, -3}, {3, 1, -2}}).containment, Containment::outside);
  EXPECT_THAT(classify(frustum, Sphere{{0.5F, 0, -2}, 0}).distances,
              ::testing::Pointwise(::testing::FloatNear(1e-5F), {1.5F, 0.5F, 1.0F, 1.0F, 1.0F, 3.0F}));
}

TEST(Frustum, NeverDropsASphereThatTouchesIt) {
  Random random(5);
  for (const glm::mat4& projection :
       {perspectiveProjection(1, 2, 1, 30), perspectiveProjection({0.5F, 2, -1, 0.2F, 1, kEndless}),
        orthographicProjection({-3, 1, 0, 2, -5, 5})}) {
    for (int i = 0; i < 2000; ++i) {
      const glm::mat4 clipFromWorld = projection * Transform{random.point(5), random.rotation()}.matrix();
      const glm::vec3 inside = transformPoint(inverted(clipFromWorld), random.point(0.99F));
      const glm::vec3 offset = random.point(8);
      ASSERT_NE(classify(frustumOf(clipFromWorld), Sphere{inside + offset, glm::length(offset)}).containment,
                Containment::outside);
    }
  }
}

TEST(Ray, MeetsTrianglesAndBoxes) {
  EXPECT_EQ(intersect(Ray{{0.2F, 0.2F, 3}}, {0, 0, 1}, {1, 0, 1}, {0, 1, 1}), 2);
  EXPECT_EQ(intersect(Ray{{0.8F, 0.8F, 3}}, {0, 0, 1}, {1, 0, 1}, {0, 1, 1}), std::nullopt);
  EXPECT_EQ(intersect(Ray{{0, 0, 3}}, Box{glm::vec3(-1), glm::vec3(1)}), 2);
  EXPECT_EQ(intersect(Ray{{0, 0, -3}}, Box{glm::vec3(-1), glm::vec3(1)}), std::nullopt);
}

}  // namespace
}  // namespace vitrail::test
