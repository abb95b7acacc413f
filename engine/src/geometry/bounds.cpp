#include <vitrail/geometry/bounds.h>

namespace vitrail {

Box transformed(const Box& box, const glm::mat4& affine) {
  if (box.empty()) return {};
  Box result{.min = affine[3], .max = affine[3]};
  for (int axis = 0; axis < 3; ++axis) {
    const glm::vec3 low = affine[axis] * box.min[axis];
    const glm::vec3 high = affine[axis] * box.max[axis];
    result.min += glm::min(low, high);
    result.max += glm::max(low, high);
  }
  return result;
}

}  // namespace vitrail
