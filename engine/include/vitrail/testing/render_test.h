#pragma once

#include <gtest/gtest.h>
#include <vitrail/core/export.h>
#include <vitrail/testing/matchers.h>
#include <vitrail/vitrail.h>

#include <string>
#include <vector>

namespace vitrail::testing {

/// A fixture with a headless context, a renderer and an empty scene. A missing context fails the test, as does any
/// OpenGL error or failed reload.
class VITRAIL_API RenderTest : public ::testing::Test {
 protected:
  explicit RenderTest(const HeadlessOptions& picture = {.size = {256, 256}, .samples = 1},
                      RendererOptions options = {});

  /// Draws `scene` through `camera`, at time 0 unless the pass has another, and reads the pass's target back.
  Image draw(Pass pass = {});
  /// Lets the log's errors go to `errors` without failing the test.
  void expectErrors() { errorsExpected_ = true; }

  std::vector<std::string> warnings;
  std::vector<std::string> errors;
  Headless context;
  Renderer renderer;
  Scene scene;
  Camera camera = Camera::lookingAt({0, 0, 3}, {0, 0, 0});
  Stats stats;  ///< Of the last `draw`.

 private:
  RendererOptions listening(RendererOptions options);

  bool errorsExpected_ = false;
};

}  // namespace vitrail::testing
