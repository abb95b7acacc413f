#include "visibility/kernels.h"

#include <hwy/targets.h>
#include <vitrail/geometry/frames.h>
#include <vitrail/vitrail.h>

#include <algorithm>

#include "support/numbers.h"
#include "visibility/radix_sort.h"

namespace vitrail::test {
namespace {

/// Runs a check once for each instruction set that the machine has.
template <class Check>
void onEachTarget(const Check& check) {
  for (const auto target : hwy::SupportedAndGeneratedTargets()) {
    SCOPED_TRACE(hwy::TargetName(target));
    hwy::SetSupportedTargetsForTest(target);
    Random random(14);
    check(random);
  }
  hwy::SetSupportedTargetsForTest(0);
}

glm::mat4 randomClipFromWorld(Random& random) {
  const Camera camera = Camera::lookingAt(
      random.point(9), random.point(1), {0, 1, 0},
      {.orthographicHeight = random.oneIn(3) ? std::optional(8.0F) : std::nullopt, .zNear = 0.5F, .zFar = 20});
  return camera.clipFromView(1.5F) * camera.viewFromWorld;
}

TEST(Kernels, CullingIsThatOfClassify) {
  onEachTarget([](Random& random) {
    for (int round = 0; round < 200; ++round) {
      const Frustum frustum = frustumOf(randomClipFromWorld(random));
      BoundsBatch batch;
      std::uint64_t expected = 0;
      for (const std::size_t count = 1 + random.below(64); batch.count < count; ++batch.count) {
        const ObjectBounds bounds{random.point(12), random.between(0, 3), random.scale(0, 2)};
        batch.set(batch.count, 0, bounds);
        const bool outside =
            classify(frustum, Sphere{bounds.center, bounds.radius}).containment == Containment::outside ||
            classify(frustum, bounds.box()).containment == Containment::outside;
        expected |= static_cast<std::uint64_t>(!outside) << batch.count;
      }
      ASSERT_EQ(touchingLanes(batch, frustum), expected);
    }
  });
}

TEST(Kernels, PlacementsAndMvpsAreThePlainProductsWithTheSameBitsOnEachTarget) {
  std::vector<glm::mat4> first;
  onEachTarget([&](Random& random) {
    Scene scene;
    std::vector<DrawItem> items;
    std::vector<glm::mat4> expected{randomClipFromWorld(random)};
    std::vector<Node> nodes{Node()};
    for (Row row = 0; row < 100; ++row) {
      const std::size_t parent = random.below(nodes.size());
      const Transform local{random.point(2), random.rotation(), random.scale(0.7F, 1.3F)};
      nodes.push_back(scene.add(
          {.parent = nodes[parent], .position = local.position, .rotation = local.rotation, .scale = local.scale}));
      expected.push_back(expected[parent] * local.matrix());
      items.push_back({.row = row});
    }
    Internal::implementation(scene).refresh();
    std::vector<Instance> instances(items.size());
    fillInstances(Internal::implementation(scene), expected[0], glm::vec3(0), items, instances.data());
    for (std::size_t i = 0; i < items.size(); ++i) {
      if (first.size() == i) first.push_back(instances[i].clipFromModel);
      ASSERT_TRUE(near(instances[i].clipFromModel, expected[i + 1], 1e-3F));
      ASSERT_EQ(instances[i].clipFromModel, first[i]);
    }
  });
}

TEST(Kernels, AProjectedBoxIsAroundItsCorners) {
  onEachTarget([](Random& random) {
    for (int round = 0; round < 300; ++round) {
      const glm::mat4 matrix = randomClipFromWorld(random);
      const ObjectBounds bounds{random.point(6), 0, random.scale(0, 2)};
      Box plain;
      bool valid = true;
      for (const glm::vec3 corner : cornersOf(bounds.box())) {
        const glm::vec4 clip = matrix * glm::vec4(corner, 1);
        valid = valid && clip.z > -clip.w;
        plain.add(glm::vec3(clip) / clip.w);
      }
      const ScreenBox box = projectBox(matrix, bounds.center, bounds.half);
      ASSERT_EQ(box.valid, valid);
      ASSERT_TRUE(!valid ||
                  (near(glm::vec3(box.min, box.nearest), plain.min, 1e-3F) && near(box.max, plain.max, 1e-3F)));
    }
  });
}

TEST(Kernels, DepthCellsAreThoseOfAPlainLoop) {
  onEachTarget([](Random& random) {
    std::vector<float> cells(100 + kCellPadding, 2);
    std::vector<float> plain = cells;
    for (int round = 0; round < 300; ++round) {
      const std::size_t first = random.below(99);
      const std::size_t end = first + 1 + random.below(99 - first);
      const float depth = random.between(-1.3F, 1);
      const std::array ramps{DepthRamp{depth, depth + 0.1F, random.between(-0.01F, 0.01F)},
                             DepthRamp{depth - 0.2F, depth, 0.005F}};
      for (std::size_t x = first; x < end; ++x) {
        const auto at = [&](float DepthRamp::* side) {
          return std::max(ramps[0].*side + static_cast<float>(x) * ramps[0].step,
                          ramps[1].*side + static_cast<float>(x) * ramps[1].step);
        };
        if (at(&DepthRamp::nearest) > -0.999F) plain[x] = std::min(plain[x], at(&DepthRamp::farthest));
      }
      coverCells(cells.data(), static_cast<int>(first), static_cast<int>(end), ramps);
      ASSERT_THAT(cells, ::testing::Pointwise(::testing::FloatNear(1e-6F), plain));
      ASSERT_EQ(allNearer(&cells[first], {end - first, 1}, 0, depth),
                *std::max_element(&cells[first], &cells[end]) < depth);
    }
  });
}

TEST(RadixSort, IsAStableSort) {
  Random random(15);
  std::vector<DrawItem> scratch;
  for (const std::uint64_t mask :
       {std::uint64_t{0}, std::uint64_t{0x3}, std::uint64_t{0xC0000F00000000F1}, ~std::uint64_t{0}}) {
    std::vector<DrawItem> items;
    items.reserve(2000);
    for (Row row = 0; row < (mask == 0xC0000F00000000F1 ? 300 : 2000); ++row)
      items.push_back({.key = random.below(1U << 31U) * 0x9E3779B97F4A7C15 & mask, .row = row});
    std::vector<DrawItem> plain = items;
    std::ranges::sort(plain, {}, [](const DrawItem& item) { return std::pair(item.key, item.row); });
    sortByKey(items, scratch);
    EXPECT_TRUE(std::ranges::equal(items, plain, {}, &DrawItem::row, &DrawItem::row));
  }
}

}  // namespace
}  // namespace vitrail::test
