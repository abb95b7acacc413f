#pragma once

#include <bit>

#include "visibility/draw_item.h"

namespace vitrail {

/// Bits that sort as the number does.
inline std::uint32_t orderedBits(float value) {
  const auto bits = std::bit_cast<std::uint32_t>(value);
  return bits ^ (bits >> 31U == 0 ? 0x80000000U : 0xFFFFFFFFU);
}

/// Some bits of a sort key. Numbers too large for their field only interleave batches, which compare the numbers
/// themselves.
struct KeyField {
  unsigned shift;
  unsigned bits;

  [[nodiscard]] constexpr std::uint64_t of(std::uint64_t value) const {
    return (value & ((std::uint64_t{1} << bits) - 1)) << shift;
  }
};

// The key of an item that is not blended, from its top bit down.
inline constexpr KeyField kQueueField{62, 2};
inline constexpr KeyField kStyleField{44, 18};
// Where styles share programs, these two take the place of that field.
inline constexpr KeyField kFamilyField{57, 5};
inline constexpr KeyField kStyleInFamilyField{44, 13};
inline constexpr KeyField kUnshadowedField{43, 1};
inline constexpr KeyField kMeshField{23, 20};
inline constexpr KeyField kMirroredField{22, 1};
inline constexpr KeyField kSkinnedField{21, 1};
inline constexpr KeyField kOrderField{16, 5};
inline constexpr KeyField kDepthField{0, 16};
static_assert(kFirstDetailLevel + kMostDetailLevels <= 1U << kOrderField.bits);

}  // namespace vitrail
