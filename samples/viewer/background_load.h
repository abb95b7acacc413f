#pragma once

#include <atomic>
#include <future>

#include "viewer/stage.h"

namespace viewer {

/// Reads models on another thread. Destroying it cancels the work.
class BackgroundLoad {
 public:
  BackgroundLoad(std::vector<std::string> files, const Options& options)
      : result_(std::async(std::launch::async, [this, files = std::move(files), options] {
          const auto report = [this](float share) {
            progress_ = share;
            return !cancelled_;
          };
          auto stage = std::make_unique<Stage>(loadModels(files, options, {.progress = report}), options);
          static_cast<void>(stage->scene.bounds());  // Builds the scene's index here, and not in a frame.
          return stage;
        })) {}
  ~BackgroundLoad() { cancelled_ = true; }
  BackgroundLoad(const BackgroundLoad&) = delete;
  BackgroundLoad& operator=(const BackgroundLoad&) = delete;
  BackgroundLoad(BackgroundLoad&&) = delete;
  BackgroundLoad& operator=(BackgroundLoad&&) = delete;

  [[nodiscard]] float progress() const { return progress_; }
  [[nodiscard]] bool done() const { return result_.wait_for(std::chrono::seconds(0)) == std::future_status::ready; }
  /// Throws what loading threw.
  [[nodiscard]] std::unique_ptr<Stage> take() { return result_.get(); }

 private:
  std::atomic<float> progress_ = 0;
  std::atomic<bool> cancelled_ = false;
  std::future<std::unique_ptr<Stage>> result_;  ///< Last, so that it waits for the thread while the others still exist.
};

}  // namespace viewer
