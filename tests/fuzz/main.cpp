#include <cstdint>
#include <cstdlib>

#include "targets.h"

// NOLINTNEXTLINE(readability-identifier-naming): libFuzzer's name.
extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  static const char* const kTarget = std::getenv("FUZZ_TARGET");
  vitrail::fuzz::run(kTarget ? kTarget : "obj", {reinterpret_cast<const char*>(data), size});
  return 0;
}
