#include "visibility/occluder.h"

#include <meshoptimizer.h>

#include <algorithm>
#include <glm/geometric.hpp>
#include <numeric>

namespace vitrail {
namespace {

/// The triangles of a mesh, joined wherever their corners are in the same place. Edge e belongs to triangle e / 3.
class JoinedTriangles {
 public:
  using Triangles = std::vector<std::uint32_t>;

  explicit JoinedTriangles(const MeshState& mesh)
      : positions_(mesh.data.positions), tolerance_(2e-6 * mesh.sphere.radius) {
    std::vector<std::uint32_t> list = mesh.triangleList();
    meshopt_generateShadowIndexBuffer(list.data(), list.data(), list.size(), positions_.data(), positions_.size(),
                                      sizeof(glm::vec3), sizeof(glm::vec3));
    for (std::size_t i = 0; i < list.size(); i += 3) {
      const glm::dvec3 a = positions_[list[i]];
      const glm::dvec3 normal =
          glm::cross(glm::dvec3(positions_[list[i + 1]]) - a, glm::dvec3(positions_[list[i + 2]]) - a);
      const double length = glm::length(normal);
      if (length == 0) continue;
      corners_.insert(corners_.end(), {list[i], list[i + 1], list[i + 2]});
      planes_.push_back(glm::dvec4(normal, -glm::dot(normal, a)) / length);
      areas_.push_back(length / 2);
    }
    findNeighbors();
  }

  [[nodiscard]] std::uint32_t count() const { return static_cast<std::uint32_t>(planes_.size()); }

  /// Up to `most` triangles that can be reached from `seed` and are not `taken`, which they then are.
  Triangles gather(std::uint32_t seed, bool onlyFlat, std::vector<bool>& taken,
                   std::size_t most = ~std::size_t{0}) const {
    Triangles found{seed};
    taken[seed] = true;
    for (std::size_t i = 0; i < found.size() * 3 && found.size() < most; ++i) {
      const std::uint32_t next = across_[std::size_t{found[i / 3]} * 3 + i % 3];
      if (next == kNone || taken[next] || (onlyFlat && !liesIn(next, seed))) continue;
      taken[next] = true;
      found.push_back(next);
    }
    return found;
  }

  /// From flat regions: one that is convex, or several that close up to a convex solid.
  [[nodiscard]] std::optional<OccluderPiece> pieceOf(std::span<const Triangles> regions) {
    if (regions.size() > OccluderPiece::kMostFaces) return std::nullopt;
    OccluderPiece piece;
    for (std::uint32_t face = 0; face < regions.size(); ++face) {
      for (const std::uint32_t triangle : regions[face]) faceOf_[triangle] = face;
      piece.faces.push_back(planes_[regions[face].front()]);
    }
    for (std::uint32_t face = 0; face < regions.size(); ++face) addOutline(regions[face], face, piece);
    for (const Triangles& region : regions) {
      for (const std::uint32_t triangle : region) faceOf_[triangle] = kNone;
    }
    const bool usable = piece.edges.size() >= 3 && piece.edges.size() <= OccluderPiece::kMostEdges && isConvex(piece);
    return usable ? std::optional(std::move(piece)) : std::nullopt;
  }

 private:
  static std::size_t nextCorner(std::size_t edge) { return edge % 3 == 2 ? edge - 2 : edge + 1; }

  void findNeighbors() {
    const auto keyOf = [&](std::size_t from, std::size_t to) {
      return std::uint64_t{corners_[from]} << 32U | corners_[to];
    };
    std::vector<std::pair<std::uint64_t, std::uint32_t>> edges(corners_.size());
    for (std::uint32_t edge = 0; edge < edges.size(); ++edge) edges[edge] = {keyOf(edge, nextCorner(edge)), edge / 3};
    std::ranges::sort(edges);
    const auto only = [&](std::uint64_t key) {
      const auto found = std::ranges::equal_range(edges, key, {}, [](const auto& edge) { return edge.first; });
      return found.size() == 1 ? found.front().second : kNone;
    };
    across_.assign(corners_.size(), kNone);
    for (std::size_t edge = 0; edge < edges.size(); ++edge) {
      if (only(keyOf(edge, nextCorner(edge))) != kNone) across_[edge] = only(keyOf(nextCorner(edge), edge));
    }
    faceOf_.assign(planes_.size(), kNone);
  }

  [[nodiscard]] bool liesIn(std::uint32_t triangle, std::uint32_t seed) const {
    const auto onPlane = [&](std::uint32_t vertex) {
      return std::abs(glm::dot(planes_[seed], glm::dvec4(positions_[vertex], 1))) <= tolerance_;
    };
    return glm::dot(glm::dvec3(planes_[triangle]), glm::dvec3(planes_[seed])) > 0.999 &&
           std::ranges::all_of(std::span(corners_).subspan(std::size_t{triangle} * 3, 3), onPlane);
  }

  void addOutline(const Triangles& region, std::uint32_t face, OccluderPiece& piece) const {
    for (const std::size_t triangle : region) {
      piece.area += areas_[triangle];
      for (std::size_t edge = triangle * 3; edge < triangle * 3 + 3; ++edge) {
        const std::uint32_t other = across_[edge] == kNone ? kNone : faceOf_[across_[edge]];
        if (other != face)
          piece.edges.push_back({positions_[corners_[edge]], positions_[corners_[nextCorner(edge)]], face, other});
      }
    }
  }

  [[nodiscard]] bool isConvex(const OccluderPiece& piece) const {
    const auto hasAllBehind = [&](glm::dvec4 plane) {
      return std::ranges::all_of(
          piece.edges, [&](const auto& edge) { return glm::dot(plane, glm::dvec4(edge.from, 1)) <= tolerance_; });
    };
    if (piece.faces.size() > 1) {
      const bool closed = std::ranges::count(piece.edges, kNone, &OccluderPiece::Edge::otherFace) == 0;
      return closed && std::ranges::all_of(piece.faces, hasAllBehind);
    }
    return std::ranges::all_of(piece.edges, [&](const auto& edge) {
      const glm::dvec3 outwards =
          glm::normalize(glm::cross(glm::dvec3(edge.to) - glm::dvec3(edge.from), glm::dvec3(piece.faces[0])));
      return hasAllBehind({outwards, -glm::dot(outwards, glm::dvec3(edge.from))});
    });
  }

  std::span<const glm::vec3> positions_;
  double tolerance_;
  std::vector<std::uint32_t> corners_;
  std::vector<glm::dvec4> planes_;
  std::vector<double> areas_;
  std::vector<std::uint32_t> across_;  ///< By edge: the triangle on its other side, or `kNone`.
  std::vector<std::uint32_t> faceOf_;  ///< By triangle, while a piece is being made.
};

/// A quick look that spares a curved mesh the rest: only if much of its area faces one way can it have a large piece.
bool hasLargeFlat(const MeshState& mesh) {
  std::array<double, 1021> areaByNormal{};
  for (std::size_t i = 0; i < mesh.triangleCount(); ++i) {
    const auto [a, b, c] = mesh.triangle(i);
    const glm::dvec3 origin = mesh.data.positions[a];
    const glm::dvec3 normal =
        glm::cross(glm::dvec3(mesh.data.positions[b]) - origin, glm::dvec3(mesh.data.positions[c]) - origin);
    const double length = glm::length(normal);
    if (length == 0) continue;
    const glm::uvec3 steps(normal * (500 / length) + 500.5);
    areaByNormal[(steps.x + 1009 * (steps.y + 1013 * steps.z)) % areaByNormal.size()] += length;
  }
  return std::ranges::max(areaByNormal) > 0.01 * std::accumulate(areaByNormal.begin(), areaByNormal.end(), 0.0);
}

/// A flat region as one polygon, or else as pairs of triangles and single ones.
void addPolygons(JoinedTriangles& mesh, const JoinedTriangles::Triangles& region, std::vector<bool>& paired,
                 std::vector<OccluderPiece>& pieces) {
  const auto add = [&](const JoinedTriangles::Triangles& triangles) {
    auto piece = mesh.pieceOf({&triangles, 1});
    if (piece) pieces.push_back(std::move(*piece));
    return piece.has_value();
  };
  if (add(region)) return;
  for (const std::uint32_t seed : region) {
    if (paired[seed]) continue;
    if (const auto pair = mesh.gather(seed, true, paired, 2); !add(pair)) {
      for (const std::uint32_t triangle : pair) add({triangle});
    }
  }
}

}  // namespace

std::vector<OccluderPiece> makeOccluder(const MeshState& mesh) {
  constexpr std::size_t kMostTriangles = 8192;
  constexpr std::size_t kMostPieces = 256;
  if (mesh.triangleCount() > kMostTriangles || !hasLargeFlat(mesh)) return {};
  JoinedTriangles joined(mesh);
  std::vector<OccluderPiece> pieces;
  std::vector<bool> inPart(joined.count());
  std::vector<bool> inRegion(joined.count());
  std::vector<bool> paired(joined.count());
  for (std::uint32_t seed = 0; seed < joined.count(); ++seed) {
    if (inPart[seed]) continue;
    std::vector<JoinedTriangles::Triangles> regions;
    for (const std::uint32_t triangle : joined.gather(seed, false, inPart)) {
      if (!inRegion[triangle]) regions.push_back(joined.gather(triangle, true, inRegion));
    }
    if (auto whole = joined.pieceOf(regions)) {
      pieces.push_back(std::move(*whole));
    } else {
      for (const auto& region : regions) addPolygons(joined, region, paired, pieces);
    }
  }
  std::ranges::sort(pieces, std::greater(), &OccluderPiece::area);
  pieces.resize(std::min(pieces.size(), kMostPieces));
  return pieces;
}

}  // namespace vitrail
