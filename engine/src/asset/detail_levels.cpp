#include "asset/detail_levels.h"

#include <meshoptimizer.h>

#include <algorithm>
#include <glm/geometric.hpp>

#include "asset/triangle_tree.h"
#include "asset/vertex_format.h"

namespace vitrail {
namespace {

/// meshoptimizer weighs positions alone, so it would wipe a pattern off a flat wall. This measures what a level does to
/// the other attributes, by comparing them at points of the original with the nearest points of the level.
class ShadingGauge {
 public:
  ShadingGauge(const MeshState& mesh, std::span<const std::uint32_t> original) : mesh_(mesh), original_(original) {
    for (const StreamAttribute& attribute : mesh.attributes) {
      if (attribute.name != "a_position" && attribute.name != "a_tangent") attributes_.push_back(&attribute);
    }
    // A spot of colour may be as small as one vertex, so painted meshes are looked at everywhere.
    const std::size_t samples = std::clamp<std::size_t>(original.size() / 48, 64, 500);
    step_ = mesh.findAttribute("a_color") ? 1 : (original.size() / 3 / samples) | 1U;
  }

  [[nodiscard]] float errorOf(const std::vector<std::uint32_t>& level) const {
    if (attributes_.empty()) return 0;
    const std::vector<glm::vec3>& positions = mesh_.data.positions;
    const TriangleTree tree(positions, level);
    float worst = 0;
    for (std::size_t i = 0; i < original_.size(); i += 3 * step_) {
      const std::uint32_t* fine = &original_[i];
      const glm::vec3 point = (positions[fine[0]] + positions[fine[1]] + positions[fine[2]]) / 3.0F;
      const auto hit = tree.nearestTo(point);
      if (!hit) continue;
      const std::uint32_t* coarse = &level[std::size_t{hit->triangle} * 3];
      const glm::mat3 corners(positions[coarse[0]], positions[coarse[1]], positions[coarse[2]]);
      const glm::vec3 weights = nearestWeights(point, corners[0], corners[1], corners[2]);
      const float size = std::sqrt(glm::length(glm::cross(corners[1] - corners[0], corners[2] - corners[0])));
      for (const StreamAttribute* attribute : attributes_) {
        const glm::mat3x4 values = valuesAt(*attribute, coarse);
        const float change = glm::distance(valuesAt(*attribute, fine) * glm::vec3(1.0F / 3), values * weights);
        worst = std::max(worst, size * std::min(visibility(*attribute, change, values), 1.0F));
      }
    }
    return worst;
  }

 private:
  [[nodiscard]] glm::mat3x4 valuesAt(const StreamAttribute& attribute, const std::uint32_t* corners) const {
    return {attributeAt(mesh_, attribute, corners[0]), attributeAt(mesh_, attribute, corners[1]),
            attributeAt(mesh_, attribute, corners[2])};
  }

  /// The share of a triangle's size that a change counts as.
  static float visibility(const StreamAttribute& attribute, float change, const glm::mat3x4& values) {
    // At a tenth of a pixel, these let a colour be 4% off over 10 pixels, and a normal 3 degrees off over 20.
    if (attribute.name == "a_normal") return change * 0.1F;
    if (!attribute.name.starts_with("a_uv")) return change * 0.25F;
    const float spread = std::max(glm::distance(values[0], values[1]), glm::distance(values[0], values[2]));
    return change / std::max(spread, 1e-6F);
  }

  const MeshState& mesh_;
  std::span<const std::uint32_t> original_;
  std::vector<const StreamAttribute*> attributes_;
  std::size_t step_ = 1;
};

}  // namespace

bool isWorthPreparing(const MeshState& mesh) {
  const MeshData& data = mesh.data;
  return data.usage == Usage::fixed && mesh.revision() == 1 && !data.indices.empty() && mesh.triangleCount() >= 256 &&
         mesh.triangleCount() <= 1'000'000;
}

std::vector<std::uint32_t> cacheOrder(const MeshState& mesh) {
  std::vector<std::uint32_t> indices = mesh.triangleList();
  meshopt_optimizeVertexCache(indices.data(), indices.data(), indices.size(), mesh.data.positions.size());
  return indices;
}

std::vector<DetailLevel> makeDetailLevels(const MeshState& mesh) {
  const std::vector<std::uint32_t> original = mesh.triangleList();
  const auto* positions = reinterpret_cast<const float*>(mesh.data.positions.data());
  const std::size_t vertices = mesh.data.positions.size();
  const float scale = meshopt_simplifyScale(positions, vertices, sizeof(glm::vec3));
  const ShadingGauge gauge(mesh, original);

  std::vector<DetailLevel> levels;
  levels.reserve(kMostDetailLevels);
  const std::vector<std::uint32_t>* source = &original;
  float sourceError = 0;
  constexpr std::size_t kFewestIndices = 96;
  // Fine steps repay the time that they take only on a large mesh, and a scene may have thousands of small ones.
  const std::size_t quartersKept = mesh.triangleCount() >= 8192 ? 3 : 2;
  for (std::size_t count = original.size(); count > kFewestIndices && levels.size() < kMostDetailLevels;) {
    std::vector<std::uint32_t> indices(source->size());
    float error = 0;
    constexpr float kLargestError = 0.1F;
    indices.resize(meshopt_simplify(indices.data(), source->data(), source->size(), positions, vertices,
                                    sizeof(glm::vec3), count / 4 * quartersKept, kLargestError,
                                    meshopt_SimplifyLockBorder, &error));
    if (indices.empty() || indices.size() > count / 10 * 9) break;
    count = indices.size();
    meshopt_optimizeVertexCache(indices.data(), indices.data(), count, vertices);
    const float shapeError = std::hypot(sourceError, error * scale);  // Both are root mean squares.
    const float worst = std::max({shapeError, gauge.errorOf(indices), levels.empty() ? 0 : levels.back().error});
    indices.shrink_to_fit();
    levels.push_back({std::move(indices), worst});
    // Starting again from the original keeps errors from adding up, but costs too much to do for every level.
    if (count * 3 < source->size()) {
      source = &levels.back().indices;
      sourceError = shapeError;
    }
  }
  return levels;
}

}  // namespace vitrail
