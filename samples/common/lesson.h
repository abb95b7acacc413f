#pragma once

#include <functional>
#include <span>

#include "common/gui.h"

namespace sample {

/// What a sample needs to draw one frame.
struct Frame {
  vitrail::Renderer& renderer;
  const vitrail::Input& input;
  glm::ivec2 size;  ///< In pixels.

  /// One of `count` viewports side by side.
  [[nodiscard]] vitrail::Rect column(int index, int count) const {
    return {size.x * index / count, 0, size.x * (index + 1) / count - size.x * index / count, size.y};
  }
};

struct Lesson {
  std::string title;
  std::function<void(const Frame&)> draw;
  std::function<void()> panel;  ///< Dear ImGui widgets.
  int* step = nullptr;          ///< If given, `--step N` sets it.
  int stepCount = 0;
};

/// Runs a sample in a window, or with `-o FILE.png` draws one frame without. Returns the exit code.
int run(int argc, char** argv, const Lesson& lesson);

}  // namespace sample
