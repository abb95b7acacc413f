#include "core/workers.h"

#include <thread>
#include <vector>

#include "support/errors.h"

namespace vitrail::test {

TEST(Workers, RunsEveryJobOnceInLoopAfterLoop) {
  Workers workers(4);
  std::vector<int> runs(100);
  for (int loop = 0; loop < 500; ++loop) workers.forEach(runs.size(), [&](std::size_t i) { ++runs[i]; });
  EXPECT_THAT(runs, ::testing::Each(500));
}

TEST(Workers, OneThreadMeansTheCallerAlone) {
  Workers workers(1);
  std::vector<std::thread::id> threads(50);
  workers.forEach(threads.size(), [&](std::size_t i) { threads[i] = std::this_thread::get_id(); });
  EXPECT_THAT(threads, ::testing::Each(std::this_thread::get_id()));
}

TEST(Workers, ThrowsWhatAPlainLoopWouldAndStaysUsable) {
  Workers workers(4);
  const auto failFrom17 = [](std::size_t i) {
    if (i >= 17) throw Error(ErrorCode::badFile, "job " + std::to_string(i) + ".");
  };
  for (int loop = 0; loop < 50; ++loop) {
    EXPECT_THAT([&] { workers.forEach(100, failFrom17); }, ThrowsError(ErrorCode::badFile, "job 17."));
  }
}

}  // namespace vitrail::test
