#include <vitrail/geometry/affine.h>
#include <vitrail/geometry/frames.h>
#include <vitrail/geometry/matrix_stack.h>
#include <vitrail/geometry/transform.h>

#include "support/errors.h"
#include "support/numbers.h"

namespace vitrail::test {
namespace {

TEST(Frames, AnObliqueBasisHasBothKindsOfCoordinates) {
  const ObliqueBasis<2> basis(glm::mat2({2, 0}, {1, 1}));
  EXPECT_TRUE(near(basis.fromContravariant({1, 2}), {4, 2}));
  EXPECT_TRUE(near(basis.contravariant({4, 2}), {1, 2}));
  EXPECT_TRUE(near(basis.covariant({4, 2}), {8, 6}));
  EXPECT_TRUE(near(basis.fromCovariant({8, 6}), {4, 2}));
  EXPECT_TRUE(near(basis.metric() * glm::vec2(1, 2), {8, 6}));
  EXPECT_FLOAT_EQ(basis.dot({1, 2}, {1, 2}), 20);
  const ObliqueBasis<3> solid(glm::mat3({2, 0, 0}, {1, 1, 0}, {0, 1, 3}));
  EXPECT_FLOAT_EQ(solid.dot({1, 2, 1}, {1, 2, 1}), 16 + 9 + 9);
}

TEST(Frames, TranslationMovesPointsButNotDirections) {
  const glm::mat4 move = translation(glm::vec3(1, 2, 3));
  EXPECT_TRUE(near(move * asPoint(glm::vec3(1)), {2, 3, 4, 1}));
  EXPECT_TRUE(near(move * asDirection(glm::vec3(1)), {1, 1, 1, 0}));
  EXPECT_TRUE(near(transformDirection(translation(glm::vec2(5)), {1, 0}), {1, 0}));
}

TEST(Frames, InversesAndChangesOfFrameUndoEachOther) {
  Random random(2);
  for (int i = 0; i < 500; ++i) {
    const glm::mat4 rigid = Transform{random.point(5), random.rotation()}.matrix();
    const glm::mat4 general = rigid * scalingAbout(random.point(2), random.scale(0.5F, 2)) *
                              reflectionInPlane(random.point(1), random.point(1));
    const glm::vec3 point = random.point(3);
    ASSERT_TRUE(near(rigidInverse(rigid) * rigid, glm::mat4(1), 1e-4F));
    ASSERT_TRUE(near(inverted(general) * general, glm::mat4(1), 1e-4F));
    ASSERT_TRUE(
        near(transformPoint(general * changeOfFrame(rigid, general), point), transformPoint(rigid, point), 1e-3F));
    const glm::mat3 flat = rotationAbout(glm::vec2(point), point.z);
    ASSERT_TRUE(near(rigidInverse(flat), rotationAbout(glm::vec2(point), -point.z), 1e-4F));
    ASSERT_TRUE(near(inverted(flat), rigidInverse(flat), 1e-4F));
    const glm::mat4 scaled = Transform{point, random.rotation(), random.scale(-2, -0.5F)}.matrix();
    ASSERT_TRUE(near(decompose(scaled).matrix(), scaled, 1e-4F));
  }
}

TEST(Frames, BasesAreOrthonormalForEveryDirection) {
  Random random(3);
  std::vector<glm::vec3> directions{{0, 0, 1}, {0, 0, -1}, {1e-7F, 0, -1}, {1e-30F, 0, 0}, {0, 1e30F, 0}};
  for (int i = 0; i < 500; ++i) directions.push_back(random.point(10));
  for (const glm::vec3 z : directions) {
    const glm::vec3 unit = glm::normalize(glm::dvec3(z));
    const glm::mat3 basis = basisAround(z);
    ASSERT_TRUE(near(glm::transpose(basis) * basis, glm::mat3(1)));
    ASSERT_TRUE(near(glm::cross(basis[0], basis[1]), unit));
    ASSERT_NEAR(glm::dot(perpendicular(z), unit), 0, 1e-5);
    ASSERT_NEAR(glm::length(perpendicular(z)), 1, 1e-5);
    ASSERT_TRUE(near(transformDirection(rotationOntoZ(z), unit), {0, 0, 1}));
  }
  EXPECT_TRUE(near(gramSchmidt(glm::mat3({2, 0, 0}, {3, 4, 0}, {7, 7, -7})), glm::mat3(1)));
}

TEST(Transforms, GiveTheWorkedExamples) {
  EXPECT_TRUE(near(transformPoint(rotationAbout(glm::vec2(1, 1), kPi / 2), {3, 1}), {1, 3}));
  EXPECT_TRUE(near(transformPoint(scalingAbout(glm::vec2(1, 0), {2, 3}), {3, 1}), {5, 3}));
  EXPECT_TRUE(near(transformPoint(reflectionInLine({0, 1}, {1, 1}), {2, 0}), {-1, 3}));
  EXPECT_TRUE(near(transformPoint(reflectionInLine({2, 0}, {0, 1}), {5, 7}), {-1, 7}));
  EXPECT_TRUE(near(transformPoint(reflectionInPlane({0, 1, 0}, {0, 2, 0}), {3, 4, 5}), {3, -2, 5}));
  EXPECT_TRUE(near(transformPoint(rotationAbout(glm::vec3(0), {1, 1, 1}, 2 * kPi / 3), {1, 0, 0}), {0, 1, 0}));
  EXPECT_TRUE(near(transformPoint(rotationAbout({1, 1, 9}, {0, 0, 1}, kPi / 2), {3, 1, 0}), {1, 3, 0}));
}

TEST(Transforms, DegenerateInputIsAnError) {
  const auto refused = ThrowsError(ErrorCode::invalidArgument);
  EXPECT_THAT([] { return rotationAbout(glm::vec3(0), glm::vec3(0), 1); }, refused);
  EXPECT_THAT([] { return reflectionInLine({0, 0}, {0, 0}); }, refused);
  EXPECT_THAT([] { return inverted(scalingAbout(glm::vec3(0), {1, 0, 1})); }, refused);
  EXPECT_THAT([] { return ObliqueBasis<2>(glm::mat2({1, 1}, {2, 2})); }, refused);
  EXPECT_THAT([] { return gramSchmidt(glm::mat3({1, 0, 0}, {2, 0, 0}, {0, 0, 1})); }, refused);
  EXPECT_THAT([] { return perpendicular(glm::vec3(0)); }, refused);
}

TEST(MatrixStack, AScopeBringsBackWhatWasThere) {
  MatrixStack stack;
  stack.load(translation(glm::vec3(1, 0, 0)));
  {
    const MatrixStack::Scope scope(stack);
    stack.multiply(scalingAbout(glm::vec3(0), glm::vec3(2)));
    stack.push();
    EXPECT_TRUE(near(transformPoint(stack.top(), {1, 1, 1}), {3, 2, 2}));
  }
  EXPECT_TRUE(near(transformPoint(stack.top(), {1, 1, 1}), {2, 1, 1}));
  EXPECT_THAT([&] { stack.pop(); }, ThrowsError(ErrorCode::invalidArgument));
}

}  // namespace
}  // namespace vitrail::test
