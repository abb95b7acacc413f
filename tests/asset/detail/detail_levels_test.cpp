#include "asset/detail/detail_levels.h"

#include <meshoptimizer.h>

#include <algorithm>
#include <numeric>
#include <tuple>

#include "asset/detail/indexed_simplifier.h"
#include "asset/detail/shading_gauge.h"
#include "support/detail_meshes.h"

namespace vitrail::test {
namespace {

TEST(NearestTriangles, HoldWhatTheTreeFinds) {
  const MeshData mesh = smoothRing(12);
  const TriangleTree tree(mesh.positions, mesh.indices);
  NearestTriangles triangles(mesh.positions, mesh.indices);
  Random random(1);
  for (int i = 0; i < 100; ++i) {
    const glm::vec3 point = i % 2 == 0 ? random.point(0.6F) : random.oneOf(mesh.positions);
    const TriangleTree::Hit hit = *tree.nearestTo(point);
    ASSERT_EQ(std::ranges::count(triangles.nearestTo(point), hit.triangle, &NearestTriangles::Near::triangle), 1);
    ASSERT_NEAR(triangles.distanceTo(point, 0), hit.distance, 1e-6F);
    ASSERT_EQ(triangles.anyWithin(point, 0.1F, [](const auto&) { return true; }), hit.distance <= 0.1F);
  }
}

TEST(ShadingGauge, SettlesTiesAsTheTreeDoes) {
  // The middles of a grid's triangles lie on the edges of coarser ones.
  MeshData data = planeMesh({2, 2}, 12).data();
  data.uvs.clear();
  Random random(2);
  for (std::size_t i = 0; i < data.positions.size(); ++i) data.colors.emplace_back(random.between(0, 1), 0, 0, 1);
  const Mesh mesh(data);
  int notTheLeast = 0;
  int notTheGreatest = 0;
  for (const DetailLevel& level : makeDetailLevels(stateOf(mesh))) {
    const TriangleTree tree(data.positions, level.indices);
    NearestTriangles triangles(data.positions, level.indices);
    for (std::size_t i = 0; i < data.indices.size(); i += 3) {
      const auto fine = std::span(data.indices).subspan(i, 3);
      const glm::vec3 middle = (data.positions[fine[0]] + data.positions[fine[1]] + data.positions[fine[2]]) / 3.0F;
      const ShadingGauge gauge(stateOf(mesh), fine);
      // A level of one triangle has no tie to settle.
      const auto errorAgainst = [&](std::size_t triangle) {
        return gauge.strictErrorOf(std::span(level.indices).subspan(triangle * 3, 3), 0);
      };
      const float expected = errorAgainst(tree.nearestTo(middle)->triangle);
      ASSERT_EQ(gauge.strictErrorOf(level.indices, 0), expected);
      for (const NearestTriangles::Near& tied : triangles.nearestTo(middle)) {
        notTheLeast += errorAgainst(tied.triangle) < 0.99F * expected ? 1 : 0;
        notTheGreatest += errorAgainst(tied.triangle) > 1.01F * expected ? 1 : 0;
      }
    }
  }
  // Otherwise, always taking the least or the greatest error would pass too.
  EXPECT_GT(notTheLeast, 10);
  EXPECT_GT(notTheGreatest, 10);
}

/// A grid with bumps and, if asked, spots of colour. If `cells` is a power of two, nothing is rounded.
MeshData bumpyGrid(int cells, bool painted) {
  MeshData data = planeMesh({2, 2}, cells).data();
  Random random(3);
  for (glm::vec3& at : data.positions) {
    at.y = at.x * (at.x * at.x - at.z) / 4 + static_cast<float>(random.below(32)) / 16384;
    if (painted) data.colors.emplace_back(static_cast<float>(random.below(64)) / 256, 0, 0, 1);
  }
  return data;
}

/// The count of triangles, the FNV-1a hash of the indices, and the error.
using LevelSummary = std::tuple<std::size_t, std::uint32_t, float>;

std::vector<LevelSummary> summariesOf(const MeshData& data) {
  std::vector<LevelSummary> summaries;
  for (const auto& [indices, error] : makeDetailLevels(stateOf(Mesh(data)))) {
    std::uint32_t hash = 2166136261U;
    for (const std::uint32_t index : indices) hash = (hash ^ index) * 16777619U;
    summaries.emplace_back(indices.size() / 3, hash, error);
  }
  return summaries;
}

/// Meshes whose errors come from their shape, normals, UVs and colours. The first is large enough for fine steps.
std::vector<MeshData> pinnedMeshes() {
  MeshData bare = bumpyGrid(64, false);
  bare.normals.clear();
  bare.uvs.clear();
  MeshData shaded = bumpyGrid(16, false);
  shaded.uvs.clear();
  for (std::size_t i = 0; i < shaded.normals.size(); i += 2) shaded.normals[i] = {0.6F, 0.8F, 0};
  MeshData mapped = bumpyGrid(16, false);
  for (glm::vec2& uv : mapped.uvs) uv *= uv;
  return {bare, shaded, mapped, bumpyGrid(16, true)};
}

TEST(DetailLevels, OfIndexedMeshesStayAsReleased) {
  // Users' golden images depend on these. They are what Vitrail 0.2 gives with this version of meshoptimizer.
  if (MESHOPTIMIZER_VERSION != 180) GTEST_SKIP() << "other versions of meshoptimizer collapse other edges";
  const std::vector<std::vector<LevelSummary>> released{
      {{6144, 0x568C7812, 0.000422810728F},
       {4608, 0x5E9725CC, 0.000627967354F},
       {3456, 0xF09F065C, 0.000809374847F},
       {2592, 0xB34F4D64, 0.00103428669F},
       {1944, 0xA20FDA4E, 0.00154250325F},
       {1458, 0x28C139A0, 0.00179183413F},
       {1092, 0xB7755119, 0.00219837879F},
       {818, 0x324D674E, 0.00269169617F},
       {612, 0x0B996455, 0.00327375275F},
       {458, 0xB1A76F47, 0.00423282431F},
       {342, 0x837BCBC6, 0.00690574478F},
       {256, 0xF15BC011, 0.068968229F}},
      {{256, 0x1E4DEB42, 0.0100358278F}, {128, 0x05D51BE7, 0.0151618645F}, {64, 0xCE4797CD, 0.0735291019F}},
      {{256, 0x1E4DEB42, 0.0164956842F}, {128, 0x05D51BE7, 0.0598960556F}, {64, 0xCE4797CD, 0.275178164F}},
      {{256, 0xE694F8B2, 0.0108226985F}, {128, 0xD9C7A3D2, 0.0137406019F}, {64, 0x985A1087, 0.0521276966F}}};
  const std::vector<MeshData> meshes = pinnedMeshes();
  for (std::size_t i = 0; i < meshes.size(); ++i) EXPECT_EQ(summariesOf(meshes[i]), released.at(i)) << "mesh " << i;
}

TEST(IndexedSimplifier, GivesWhatMeshoptimizerGivesForAllVertices) {
  // Leaving out the unused vertices must not change a bit, though some span the box and some make a seam.
  for (MeshData data : {smoothRing(16), sphereMesh(1, 32).data(), hillyPlane(20)}) {
    data.indices.resize(data.indices.size() / 9 * 6);
    const Mesh mesh(data);
    const auto* positions = reinterpret_cast<const float*>(data.positions.data());
    const std::size_t vertices = data.positions.size();
    IndexedSimplifier simplifier(stateOf(mesh));
    for (Indices source = data.indices; source.size() > 400;) {
      Indices expected(source.size());
      float error = 0;
      expected.resize(meshopt_simplify(expected.data(), source.data(), source.size(), positions, vertices,
                                       sizeof(glm::vec3), source.size() / 2, 0.1F, meshopt_SimplifyLockBorder, &error));
      meshopt_optimizeVertexCache(expected.data(), expected.data(), expected.size(), vertices);
      simplifier.startFrom(source);
      const Simplified actual = simplifier.simplify(source.size() / 2);
      ASSERT_EQ(actual.indices, expected);
      ASSERT_EQ(actual.error, error * meshopt_simplifyScale(positions, vertices, sizeof(glm::vec3)));
      if (expected.size() == source.size()) break;
      source = expected;
    }
  }
}

TEST(DetailLevels, OfSplitMeshesKeepTheirBorderAndHonestErrors) {
  MeshData indexedFlat = flatShaded(smoothRing(12));
  indexedFlat.indices.resize(indexedFlat.positions.size());
  std::iota(indexedFlat.indices.begin(), indexedFlat.indices.end(), 0U);
  for (const MeshData& data : {unindexed(smoothRing(12)), flatShaded(hillyPlane(20)), indexedFlat}) {
    const Mesh mesh(data);
    const Indices original = stateOf(mesh).triangleList();
    const std::vector<DetailLevel> levels = makeDetailLevels(stateOf(mesh));
    ASSERT_GE(levels.size(), 3U);
    EXPECT_TRUE(std::ranges::is_sorted(levels, {}, &DetailLevel::error));
    for (const auto& [indices, error] : levels) {
      EXPECT_EQ(borderOf(data, indices), borderOf(data, original));
      EXPECT_LE(farthestMiddle(data, original, indices, 7), 3 * error);
    }
  }
}

TEST(DetailLevels, KeepSharpEdgesSharp) {
  MeshData box;
  addGriddedBox(box, glm::vec3(-1), {2, 3, 1}, 8);
  const MeshData data = flatShaded(box);
  const std::vector<DetailLevel> levels = makeDetailLevels(stateOf(Mesh(data)));
  ASSERT_GE(levels.size(), 4U);
  for (const auto& [indices, error] : levels) {
    EXPECT_LT(error, 2e-3F);
    for (std::size_t i = 0; i < indices.size(); ++i) {
      const glm::vec3 face = faceNormalAt(data, &indices[i - i % 3]);
      if (std::isnan(face.x)) continue;  // Three points of one edge have no face.
      ASSERT_TRUE(near(data.normals[indices[i]], face));
    }
  }
}

TEST(DetailLevels, KeepSeamsOfColor) {
  const MeshData data = twoColored(smoothRing(12));
  const std::vector<DetailLevel> levels = makeDetailLevels(stateOf(Mesh(data)));
  ASSERT_GE(levels.size(), 3U);
  for (const auto& [indices, error] : levels) {
    for (std::size_t i = 0; i < indices.size(); ++i)
      ASSERT_EQ(data.colors[indices[i]], data.colors[indices[i - i % 3]]);
  }
}

TEST(DetailLevels, CountFacetsWhereThereAreNoNormals) {
  // Ridges too low to count as shape, but steep enough to see.
  MeshData ridged = planeMesh({2, 2}, 20).data();
  for (std::size_t i = 0; i < ridged.positions.size(); ++i)
    ridged.positions[i].y = 0.01F * static_cast<float>(i % 21 % 2);
  const Mesh mesh(unindexed(ridged));
  const Indices original = stateOf(mesh).triangleList();
  const auto vertexAt = [&](std::size_t i) {
    return static_cast<std::uint32_t>(std::ranges::find(ridged.indices, i) - ridged.indices.begin());
  };
  const Indices flat{vertexAt(0), vertexAt(20), vertexAt(440), vertexAt(0), vertexAt(440), vertexAt(420)};
  EXPECT_NEAR(ShadingGauge(stateOf(mesh), original).errorOf(flat, 0, 0), 2 * 0.1F * 0.1F, 1e-3F);
}

TEST(DetailLevels, CanBeCancelledAtAnyPoint) {
  const Mesh mesh(flatShaded(smoothRing(8)));
  int polls = 0;
  ASSERT_TRUE(makeDetailLevels(stateOf(mesh), {.cancelled = [&] { return ++polls < 0; }}));
  ASSERT_GT(polls, 4);
  for (int limit = 0; limit < polls; ++limit) {
    int asked = 0;
    EXPECT_FALSE(makeDetailLevels(stateOf(mesh), {.cancelled = [&] { return ++asked > limit; }}));
  }
}

}  // namespace
}  // namespace vitrail::test
