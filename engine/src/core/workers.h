#pragma once

#include <algorithm>
#include <atomic>
#include <condition_variable>
#include <cstddef>
#include <cstdint>
#include <exception>
#include <mutex>
#include <thread>
#include <vector>

namespace vitrail {

/// Runs the jobs of a loop on the calling thread and a few others, which start when they are first needed.
class Workers {
 public:
  /// `threads` counts the caller, so 1 starts none. 0 means one for each core.
  explicit Workers(unsigned threads = 0);
  ~Workers();
  Workers(const Workers&) = delete;
  Workers& operator=(const Workers&) = delete;
  Workers(Workers&&) = delete;
  Workers& operator=(Workers&&) = delete;

  [[nodiscard]] unsigned threadCount() const { return threadCount_; }

  /// Calls `job(i)` for each i below `count`, and returns when all are done. It allocates nothing. If jobs throw, the
  /// exception of the lowest i comes out, as in a plain loop. Jobs must not use the same `Workers`.
  template <class Job>
  void forEach(std::size_t count, const Job& job) {
    if (count <= 1 || threadCount_ == 1) {
      for (std::size_t i = 0; i < count; ++i) job(i);
      return;
    }
    run({count, &job, [](const void* erased, std::size_t i) { (*static_cast<const Job*>(erased))(i); }});
  }

 private:
  struct Loop {
    std::size_t count = 0;
    const void* job = nullptr;
    void (*call)(const void*, std::size_t) = nullptr;
  };

  void run(const Loop& loop);
  void serve();
  void takeJobs(const Loop& loop);

  unsigned threadCount_;
  std::vector<std::thread> threads_;
  std::mutex mutex_;
  std::condition_variable started_;
  std::condition_variable finished_;
  Loop loop_;
  std::atomic<std::uint64_t> loopNumber_ = 0;
  std::atomic<unsigned> busyThreads_ = 0;
  bool stopping_ = false;
  std::atomic<std::size_t> nextJob_ = 0;
  std::exception_ptr failure_;
  std::size_t failedJob_ = 0;
};

inline constexpr std::size_t kNumbersInRange = 2048;

/// Calls `job(first, end)` for ranges that cover the numbers below `count`. Each starts at a multiple of `length`,
/// whose default suits some tens of nanoseconds of work for each number. Threads take part only when there is enough to
/// pay for waking them. `workers` may be null.
template <class Job>
void forEachRange(Workers* workers, std::size_t count, const Job& job, std::size_t length = kNumbersInRange) {
  if (!workers || count < 4 * length) {
    job(0, count);
    return;
  }
  workers->forEach((count + length - 1) / length,
                   [&](std::size_t i) { job(i * length, std::min(count, (i + 1) * length)); });
}

}  // namespace vitrail
