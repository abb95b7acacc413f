#pragma once

#include <imgui.h>
#include <vitrail/vitrail.h>

#include <string>

namespace sample {

/// Dear ImGui on a Vitrail window, which must outlive it.
class Gui {
 public:
  explicit Gui(vitrail::Window& window);
  ~Gui();
  Gui(const Gui&) = delete;
  Gui& operator=(const Gui&) = delete;
  Gui(Gui&&) = delete;
  Gui& operator=(Gui&&) = delete;

  /// Starts a frame of widgets. Returns the input without what they have taken.
  [[nodiscard]] vitrail::Input begin(vitrail::Input input);
  /// Draws them over the picture.
  void end();

 private:
  vitrail::Window& window_;
};

/// Shows text as it is, never as a format.
void text(const std::string& words);
/// A number with a fixed count of decimals.
[[nodiscard]] std::string fixed(double number, int decimals = 2);
[[nodiscard]] std::string describe(const vitrail::Stats& stats);
/// For `RendererOptions::log` and `LoadOptions::log`.
void printLog(vitrail::Severity severity, std::string_view message);

}  // namespace sample
