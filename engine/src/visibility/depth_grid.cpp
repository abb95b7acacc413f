#include "visibility/depth_grid.h"

#include <bitset>

#include "geometry/checks.h"
#include "visibility/kernels.h"

namespace vitrail {

void DepthGrid::clear(const Viewpoint& viewpoint, glm::ivec2 pixels) {
  constexpr int kMostCellsAcross = 256;
  const int cellPixels = (std::max(pixels.x, pixels.y) + kMostCellsAcross - 1) / kMostCellsAcross;
  size_ = (pixels + cellPixels - 1) / cellPixels;
  stride_ = size_.x + kCellPadding;
  cells_.assign(static_cast<std::size_t>(stride_) * static_cast<std::size_t>(size_.y),
                std::numeric_limits<float>::infinity());
  margin_ = 0.125 / cellPixels;  // OpenGL promises vertices to a sixteenth of a pixel.

  const glm::dvec2 half = glm::dvec2(pixels) / (2.0 * cellPixels);
  const glm::dmat4 cellsFromClip({half.x, 0, 0, 0}, {0, half.y, 0, 0}, {0, 0, 1, 0}, {half.x, half.y, 0, 1});
  cellsFromWorld_ = cellsFromClip * viewpoint.clipFromWorld;
  cellsFromRelative_ = cellsFromClip * glm::dmat4(viewpoint.clipFromRelative);
  eye_ = viewpoint.eye;
  const glm::mat4& clip = viewpoint.clipFromRelative;
  cellsPerUnit_ = static_cast<float>(half.y) * glm::length(glm::vec3(clip[0].y, clip[1].y, clip[2].y));
}

bool DepthGrid::place(const Affine& worldFromModel) {
  cellsFromModel_ = cellsFromWorld_ * glm::dmat4(glm::mat4(worldFromModel));
  modelFromCells_ = glm::inverse(cellsFromModel_);
  mirrored_ = glm::determinant(cellsFromModel_) > 0;  // A projection alone turns right-handed space left-handed.
  return isFinite(modelFromCells_);
}

void DepthGrid::draw(const OccluderPiece& piece, bool backsCover) {
  depths_.clear();
  outline_.clear();
  double side = mirrored_ ? -1 : 1;
  std::bitset<OccluderPiece::kMostFaces> facesEye;
  for (std::size_t face = 0; face < piece.faces.size(); ++face) {
    glm::dvec4 plane = piece.faces[face] * modelFromCells_;
    if (plane.z > 0 && backsCover && piece.faces.size() == 1) {
      plane = -plane;
      side = -side;
    }
    // The eye lies at a depth of minus infinity. A face too steep for floats is as good as edge-on.
    if (-plane.z * 1e12 <= std::abs(plane.x) + std::abs(plane.y)) continue;
    facesEye.set(face);
    depths_.push_back(Linear(plane.x, plane.y, plane.w) / -plane.z);
  }
  // Edges in homogeneous coordinates need no clipping: Olano and Greer, "Triangle Scan Conversion using 2D Homogeneous
  // Coordinates", 1997.
  const auto project = [&](glm::vec3 point) {
    const glm::dvec4 clip = cellsFromModel_ * glm::dvec4(point, 1);
    return glm::dvec3(clip.x, clip.y, clip.w);
  };
  for (const auto& [from, to, face, otherFace] : piece.edges) {
    if (facesEye[face] && (otherFace == kNone || !facesEye[otherFace]))
      outline_.push_back(glm::cross(project(from), project(to)) * side);
  }
  if (outline_.size() >= 3) fill();
}

void DepthGrid::fill() {
  // From the value at a cell's centre to the extreme over the cell and its margin.
  const auto spread = [&](const Linear& f) { return (std::abs(f.x) + std::abs(f.y)) * (0.5 + margin_); };
  const auto atFirstCenter = [](const Linear& f) { return f.z + (f.x + f.y) / 2; };
  std::size_t leftCount = 0;
  double bottom = 0;
  double top = size_.y - 1;
  // Each edge becomes the column at which it crosses a row, as y * row + z. Those that bound the left come first.
  for (Linear& edge : outline_) {
    const double least = atFirstCenter(edge) - spread(edge);
    const double atBestColumn = least + std::max(edge.x * size_.x, 0.0);
    if (edge.y > 0) bottom = std::max(bottom, -atBestColumn / edge.y);
    if (edge.y < 0) top = std::min(top, -atBestColumn / edge.y);
    if (edge.y == 0 && atBestColumn <= 0) return;
    const bool boundsLeft = edge.x > 0;
    edge = edge.x == 0 ? Linear(0, 0, size_.x) : Linear(0, edge.y, least) / -edge.x;
    if (boundsLeft) std::swap(edge, outline_[leftCount++]);
  }
  if (bottom > top) return;

  std::array<DepthRamp, OccluderPiece::kMostFaces> ramps;  // NOLINT(*-member-init): filled as it is used.
  for (auto row = static_cast<int>(std::ceil(bottom)); row <= top; ++row) {
    double left = 0;
    double right = size_.x - 1;
    for (std::size_t i = 0; i < leftCount; ++i) left = std::max(left, outline_[i].y * row + outline_[i].z);
    for (std::size_t i = leftCount; i < outline_.size(); ++i)
      right = std::min(right, outline_[i].y * row + outline_[i].z);
    if (left > right) continue;
    for (std::size_t i = 0; i < depths_.size(); ++i) {
      const double center = atFirstCenter(depths_[i]) + depths_[i].y * row;
      ramps[i] = {static_cast<float>(center - spread(depths_[i])), static_cast<float>(center + spread(depths_[i])),
                  static_cast<float>(depths_[i].x)};
    }
    const int first = static_cast<int>(left) + static_cast<int>(left > 0);
    coverCells(cells_.data() + std::ptrdiff_t{row} * stride_, first, static_cast<int>(right) + 1,
               std::span(ramps).first(depths_.size()));
  }
}

bool DepthGrid::hides(const ObjectBounds& bounds) const {
  const glm::vec3 rounding = (glm::abs(bounds.center) + bounds.half) * 4e-7F;
  const ScreenBox box = projectBox(cellsFromRelative_, bounds.center - eye_, bounds.half + rounding);
  if (!box.valid) return false;
  const auto margin = static_cast<float>(margin_);
  const glm::vec2 last(size_ - 1);
  const glm::ivec2 low(glm::clamp(box.min - margin, glm::vec2(0), last));
  const glm::ivec2 high(glm::clamp(box.max + margin, glm::vec2(0), last));
  constexpr float kDepthStep = 4e-5F;  // More than one step of a 16-bit depth buffer, so that no tie can arise.
  return allNearer(cells_.data() + std::ptrdiff_t{low.y} * stride_ + low.x, high - low + 1, stride_,
                   box.nearest - kDepthStep);
}

}  // namespace vitrail
