#include "scene/picking/stroke_picking.h"

#include <algorithm>
#include <cmath>
#include <limits>
#include <utility>
#include <vector>

#include "geometry/placement.h"
#include "scene/picking/elements.h"
#include "scene/picking/hiding.h"

namespace vitrail {
namespace {

/// Gathers the lines and points within reach of a cursor, and asks for many at a time which of them are hidden.
class StrokeSearch {
 public:
  StrokeSearch(const SceneData& data, const CursorView& view, const Ray& ray, const PickOptions& options)
      : data_(data),
        view_(view),
        ray_(ray),
        options_(options),
        planes_(view.depthPlanes().begin(), view.depthPlanes().end()),
        bestRank_(options.radius, std::numeric_limits<float>::infinity()) {
    const glm::dmat4 rows = glm::transpose(view.screenFromWorld());
    pixelRows_ = {rows[0], rows[1], rows[3]};
    planes_.insert(planes_.end(), options.clipPlanes.begin(), options.clipPlanes.end());
  }

  std::optional<Hit> run() {
    const float widest = std::max(
        {data_.materials.widestStroke(), options_.lineWidth.value_or(0), options_.pointSize.value_or(0), kPlainWidth});
    const auto mayReach = [&](const Box& box) { return isNear(box, bestRank_.first + widest / 2); };
    data_.index.search(mayReach, [&](const BoundsBatch& batch) {
      for (std::uint32_t lane = 0; lane < batch.count; ++lane) {
        const Row row = batch.rows[lane];
        if ((data_.renderables[row].layers & options_.layers) != 0 && !data_.meshAt(row).hasTriangles() &&
            mayReach(batch.at(lane).box()))
          meet(row);
      }
    });
    settle();
    return best_;
  }

 private:
  /// What the driver's own points count for at most.
  static constexpr float kPlainWidth = 256;
  /// This bounds the memory that a pick takes when a whole cloud lies under the cursor.
  static constexpr std::size_t kMostCandidates = 1U << 17U;

  /// The pixels from the cursor to a stroke's edge, and then its distance along the ray. The least wins.
  using Rank = std::pair<double, float>;

  struct Candidate {
    Rank rank;
    glm::dvec2 pixel;
    glm::vec3 point;
    Row row;
    std::size_t element;
  };

  [[nodiscard]] bool isNear(const Box& box, double pixels) const {
    const auto reaches = [&](const glm::dvec4& side) {
      const glm::dvec4 plane = side + pixels * pixelRows_[2];
      const glm::vec3 corner = farthestCorner(box, glm::dvec3(plane));
      return glm::dot(plane, glm::dvec4(corner, 1)) >= 0;
    };
    return reaches(pixelRows_[0]) && reaches(-pixelRows_[0]) && reaches(pixelRows_[1]) && reaches(-pixelRows_[1]);
  }

  void meet(Row row) {
    const MeshState& mesh = data_.meshAt(row);
    const Pose* pose = data_.poseAt(row);
    const MaterialOptions& material = data_.materials.styleOf(data_.renderables[row].material);
    const float width = mesh.data.primitive == Primitive::points
                            ? options_.pointSize.value_or(material.pointSize)
                            : options_.lineWidth.value_or(material.lineWidth.value_or(1));
    const auto inWorld = [&](std::uint32_t vertex) {
      const glm::vec3 position = pose ? posedVertex(mesh, *pose, vertex) : mesh.data.positions[vertex];
      return glm::dvec4(placed(data_.worldFromPosed(row), position), 1);
    };
    for (std::size_t i = 0, count = primitiveCount(mesh); i < count; ++i) {
      const Element element = elementOf(mesh, i);
      const auto nearest = nearestOn(inWorld(element[0]), inWorld(element[1]));
      if (!nearest) continue;
      const auto& [point, offset] = *nearest;
      const Rank rank(std::max(glm::length(offset) - width / 2, 0.0), glm::dot(point - ray_.origin, ray_.direction));
      if (rank < bestRank_) candidates_.push_back({rank, offset, point, row, i});
      if (candidates_.size() == kMostCandidates) settle();
    }
  }

  /// Takes the best candidate that shows, and forgets them all.
  void settle() {
    // Most often the very best one shows, and then the rest need no look.
    if (!candidates_.empty() && !takeBestShown({&*std::ranges::min_element(candidates_, {}, &Candidate::rank), 1}) &&
        candidates_.size() > 1)
      takeBestShown(candidates_);
    candidates_.clear();
  }

  /// Returns whether any shows.
  bool takeBestShown(std::span<const Candidate> candidates) {
    std::vector<CursorView::Sight> sights(candidates.size());
    std::ranges::transform(candidates, sights.begin(),
                           [&](const Candidate& candidate) { return view_.sightTo(candidate.point, candidate.pixel); });
    const std::vector<bool> hidden = hiddenSights(data_, view_, sights, options_);
    const Rank before = bestRank_;
    for (std::size_t i = 0; i < candidates.size(); ++i) {
      const auto& [rank, pixel, point, row, element] = candidates[i];
      if (hidden[i] || rank >= bestRank_) continue;
      bestRank_ = rank;
      best_ = {data_.hierarchy.nodeOf(data_.hierarchy.slotAt(row)), element, point, -ray_.direction, rank.second};
    }
    return bestRank_ < before;
  }

  /// The point of a segment that lies nearest to the cursor on screen, and the pixels from the cursor to it.
  [[nodiscard]] std::optional<std::pair<glm::vec3, glm::dvec2>> nearestOn(glm::dvec4 from, glm::dvec4 to) const {
    const auto clipTo = [&](const glm::dvec4& plane) {
      const double atFrom = glm::dot(plane, from);
      const double atTo = glm::dot(plane, to);
      if (atFrom < 0 && atTo < 0) return false;
      if (atFrom < 0 || atTo < 0) (atFrom < 0 ? from : to) = glm::mix(from, to, atFrom / (atFrom - atTo));
      return true;
    };
    for (const glm::dvec4& plane : planes_) {
      if (!clipTo(plane)) return std::nullopt;
    }
    if (view_.fittedNear() > 0) {
      // Close to the eye, rounding errors would sweep a line across the view. So it ends at the fitted near plane, as
      // in a pass, or nearer if that would leave little or nothing of it.
      const double farthest = std::max(glm::dot(pixelRows_[2], from), glm::dot(pixelRows_[2], to));
      if (farthest <= 0) return std::nullopt;
      clipTo(pixelRows_[2] - glm::dvec4(0, 0, 0, std::min(view_.fittedNear(), farthest / 2)));
    }
    const glm::dvec3 first = from * pixelRows_;
    const glm::dvec3 last = to * pixelRows_;
    const glm::dvec2 start = glm::dvec2(first) / first.z;
    const glm::dvec2 step = glm::dvec2(last) / last.z - start;
    const double share = step == glm::dvec2(0) ? static_cast<double>(last.z < first.z)
                                               : std::clamp(-glm::dot(start, step) / glm::dot(step, step), 0.0, 1.0);
    return std::pair(glm::mix(from, to, share * first.z / std::lerp(last.z, first.z, share)), start + share * step);
  }

  const SceneData& data_;
  const CursorView& view_;
  Ray ray_;
  const PickOptions& options_;
  glm::dmat3x4 pixelRows_{0};  ///< They give a point's pixels from the cursor times its w, and then w.
  std::vector<glm::dvec4> planes_;
  std::vector<Candidate> candidates_;  ///< Each ranks before `best_`.
  Rank bestRank_;                      ///< Of `best_`, or the last that is within the radius.
  std::optional<Hit> best_;
};

}  // namespace

std::optional<Hit> pickStroke(const SceneData& data, const CursorView& view, const Ray& ray,
                              const PickOptions& options) {
  return StrokeSearch(data, view, ray, options).run();
}

}  // namespace vitrail
