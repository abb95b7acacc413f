#include "visibility/radix_sort.h"

#include <bit>
#include <numeric>

namespace vitrail {

void sortByKey(std::vector<DrawItem>& items, std::vector<DrawItem>& scratch) {
  std::uint64_t differing = 0;
  for (const DrawItem& item : items) differing |= item.key ^ items.front().key;
  scratch.resize(items.size());
  // Most bits are the same in all keys, so each round starts at the lowest one left that is not.
  while (differing != 0) {
    constexpr std::uint64_t kDigit = 0xFF;
    const int shift = std::countr_zero(differing);
    differing &= ~(kDigit << shift);
    std::array<std::uint32_t, kDigit + 1> starts{};
    for (const DrawItem& item : items) ++starts[item.key >> shift & kDigit];
    std::exclusive_scan(starts.begin(), starts.end(), starts.begin(), 0U);
    for (const DrawItem& item : items) scratch[starts[item.key >> shift & kDigit]++] = item;
    items.swap(scratch);
  }
}

}  // namespace vitrail
