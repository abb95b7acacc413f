#pragma once

#include "common/gui.h"
#include "viewer/background_load.h"
#include "viewer/panels.h"

namespace viewer {

/// The viewer's window.
class App {
 public:
  explicit App(Options options);
  /// Throws if the models of the command line cannot be loaded.
  void run();

 private:
  void open(const std::vector<std::filesystem::path>& files);
  void apply(const NamedShader& dropped, bool isEffect);
  void finishLoading();
  /// Does a frame's share of building the programs and uploading the meshes of a loaded model, and then shows it.
  void prepareArrival();
  void showArrival();
  [[nodiscard]] std::optional<Progress> progress() const;
  void advanceTime(float seconds);
  /// Sleeps once there is nothing new to show.
  void restIfStill(bool cameraMoved);
  void handleKeys(const vitrail::Input& input);
  void handleMouse(const vitrail::Input& input);
  /// Whether the picture may differ from the last one for any reason but the camera.
  [[nodiscard]] bool isDisturbed(const vitrail::Input& input);
  /// Returns whether it has moved.
  bool moveCamera(const vitrail::Input& input);
  void draw();
  void drawSide(State::Side& side, const vitrail::Rect& viewport);
  void saveScreenshot();
  [[nodiscard]] vitrail::Rect viewportOf(int side) const;
  [[nodiscard]] float aspect() const;

  State state_;
  vitrail::Window window_;
  vitrail::Renderer renderer_;
  sample::Gui gui_;
  std::unique_ptr<BackgroundLoad> loading_;
  std::unique_ptr<Stage> arriving_;  ///< Loaded, and shown once the renderer has prepared it.
  float preparedShare_ = 0;
  bool loadingCommandLine_ = true;
  bool showsPanels_ = true;
  std::size_t nextEffect_ = 0;
  bool widgetWasActive_ = false;
  bool fileWasSaved_ = false;
  bool coarse_ = false;  ///< Frames were slow as the camera began to move, and have less detail until it stops.
  int stillFrames_ = 0;
  vitrail::Shader droppedEffect_;
  vitrail::Scene overlay_;
  vitrail::Sketch sketch_;
};

}  // namespace viewer
