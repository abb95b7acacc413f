#include <vitrail/geometry/clipping.h>

#include "support/errors.h"
#include "support/numbers.h"

namespace vitrail::test {
namespace {

/// Liang and Barsky's method in clip space: the stretch of the segment's parameter that is inside.
std::pair<double, double> liangBarsky(glm::dvec4 from, glm::dvec4 to) {
  double enters = 0;
  double leaves = 1;
  for (int plane = 0; plane < 6; ++plane) {
    const double sign = plane % 2 == 0 ? 1 : -1;
    const double start = from.w + sign * from[plane / 2];
    const double end = to.w + sign * to[plane / 2];
    if (start < 0 && end < 0) return {1, 0};
    if (start < 0) enters = std::max(enters, start / (start - end));
    if (end < 0) leaves = std::min(leaves, start / (start - end));
  }
  return {enters, leaves};
}

template <class Point>
void expectAsLiangBarsky(const std::optional<Segment<Point>>& kept, glm::vec4 from, glm::vec4 to) {
  const auto [enters, leaves] = liangBarsky(from, to);
  if (std::abs(enters - leaves) < 1e-5) return;  // A touch may go either way.
  ASSERT_EQ(kept.has_value(), enters < leaves);
  if (!kept) return;
  EXPECT_TRUE(near(kept->from, Point(glm::mix(from, to, static_cast<float>(enters))), 1e-4F));
  EXPECT_TRUE(near(kept->to, Point(glm::mix(from, to, static_cast<float>(leaves))), 1e-4F));
}

TEST(Clipping, GivesTheWorkedExample) {
  const auto kept = clipSegment({-1, 0}, {3, 1}, Box2{});
  ASSERT_TRUE(kept);
  EXPECT_TRUE(near(kept->from, {0, 0.25F}));
  EXPECT_TRUE(near(kept->to, {1, 0.5F}));
  EXPECT_EQ(outcode(glm::vec2(-1, 2), Box2{}), 1U | 8U);
  EXPECT_EQ(outcode(glm::vec3(2, -1, -1), Box{glm::vec3(0), glm::vec3(1)}), 2U | 4U | 16U);
  EXPECT_EQ(outcode(glm::vec4(0, 0, 3, 2)), 32U);
}

TEST(Clipping, AgreesWithLiangBarsky) {
  Random random(6);
  for (int i = 0; i < 5000; ++i) {
    // Whole numbers make grazed corners and segments along the sides common.
    const auto point = [&] { return i % 2 == 0 ? random.point(2.5F) : glm::round(random.point(2.5F)); };
    const glm::vec3 a = point();
    const glm::vec3 b = point();
    expectAsLiangBarsky(clipSegment(glm::vec2(a), glm::vec2(b), {{-1, -1}, {1, 1}}), {a.x, a.y, 0, 1},
                        {b.x, b.y, 0, 1});
    expectAsLiangBarsky(clipSegment(a, b, {glm::vec3(-1), glm::vec3(1)}), {a, 1}, {b, 1});
    const glm::vec4 behind(a, random.between(-2, 3));
    const glm::vec4 ahead(b, random.between(0, 4));
    expectAsLiangBarsky(clipSegment(behind, ahead), behind, ahead);
  }
}

TEST(Clipping, APolygonKeepsTheAreaInside) {
  const auto area = [](const auto& corners) {
    float twice = 0;
    for (std::size_t i = 0; i < corners.size(); ++i)
      twice += corners[i].x * corners[(i + 1) % corners.size()].y - corners[i].y * corners[(i + 1) % corners.size()].x;
    return twice / 2;
  };
  EXPECT_FLOAT_EQ(area(clipPolygon(std::vector<glm::vec2>{{0, 0}, {1.5F, 0}, {0, 1.5F}}, Box2{})), 0.875F);
  EXPECT_FLOAT_EQ(area(clipPolygon(std::vector<glm::vec3>{{0, 0, 0}, {1, 0, 2}, {1, 1, 2}, {0, 1, 0}},
                                   {glm::vec3(0), glm::vec3(1)})),
                  0.5F);
  EXPECT_FLOAT_EQ(area(clipPolygon(std::vector<glm::vec4>{{-9, -9, 0, 1}, {9, -9, 0, 1}, {0, 9, 0, 1}})), 4);
  EXPECT_THAT([] { return clipSegment({NAN, 0}, {1, 1}, Box2{}); }, ThrowsError(ErrorCode::invalidArgument));
}

}  // namespace
}  // namespace vitrail::test
