#include "common/lesson.h"

#include <charconv>
#include <iostream>

namespace sample {
namespace {

constexpr glm::ivec2 kLessonSize(1200, 675);

void savePicture(const Lesson& lesson, const std::string& file) {
  const vitrail::Headless context({.size = kLessonSize});
  vitrail::Renderer renderer(context, {.log = printLog});
  lesson.draw({renderer, {.windowSize = kLessonSize}, kLessonSize});
  vitrail::saveImage(file, renderer.readPixels());
}

void showWindow(const Lesson& lesson) {
  vitrail::Window window({.title = lesson.title, .size = kLessonSize});
  vitrail::Renderer renderer(window, {.log = printLog});
  Gui gui(window);
  while (const auto raw = window.nextFrame()) {
    const vitrail::Input input = gui.begin(*raw);
    if (input.pressed.has(vitrail::Button::escape)) window.close();
    if (window.pixelSize().y > 0) lesson.draw({renderer, input, window.pixelSize()});
    ImGui::SetNextWindowPos({10, 10}, ImGuiCond_Once);
    if (ImGui::Begin(lesson.title.c_str(), nullptr, ImGuiWindowFlags_AlwaysAutoResize)) lesson.panel();
    ImGui::End();
    gui.end();
  }
}

bool readStep(const Lesson& lesson, std::string_view word) {
  return lesson.step &&
         std::from_chars(word.data(), word.data() + word.size(), *lesson.step).ptr == word.data() + word.size() &&
         *lesson.step >= 1 && *lesson.step <= lesson.stepCount;
}

}  // namespace

int run(int argc, char** argv, const Lesson& lesson) {
  const std::vector<std::string> words(argv + 1, argv + argc);
  std::string output;
  for (std::size_t i = 0; i < words.size(); ++i) {
    const std::size_t equals = words[i].find('=');
    const std::string flag = words[i].substr(0, equals);
    std::string value = equals == std::string::npos ? "" : words[i].substr(equals + 1);
    if (equals == std::string::npos && i + 1 < words.size()) value = words[++i];
    if (!value.empty() && (flag == "-o" || flag == "--output")) {
      output = value;
    } else if (value.empty() || flag != "--step" || !readStep(lesson, value)) {
      std::cerr << "usage: " << argv[0] << " [-o FILE.png]"
                << (lesson.step ? " [--step 1.." + std::to_string(lesson.stepCount) + "]" : "") << '\n';
      return flag == "--help" ? 0 : 2;
    }
  }
  try {
    output.empty() ? showWindow(lesson) : savePicture(lesson, output);
    return 0;
  } catch (const vitrail::Error& error) {
    std::cerr << error.what() << '\n';
    return 1;
  }
}

}  // namespace sample
