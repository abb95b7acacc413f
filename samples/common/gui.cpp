#include "common/gui.h"

#include <imgui_impl_opengl3.h>
#if __has_include(<imgui_impl_sdl2.h>)
#include <imgui_impl_sdl2.h>
#else
#include <imgui_impl_sdl.h>
#endif

#include <iomanip>
#include <iostream>
#include <sstream>

namespace sample {

Gui::Gui(vitrail::Window& window) : window_(window) {
  ImGui::CreateContext();
  ImGui::GetIO().IniFilename = nullptr;
  ImGuiStyle& style = ImGui::GetStyle();
  style.WindowRounding = 6;
  style.FrameRounding = style.GrabRounding = 3;
  style.WindowBorderSize = 0;
  style.Colors[ImGuiCol_WindowBg].w = 0.85F;
  ImGui_ImplSDL2_InitForOpenGL(window.sdlWindow(), nullptr);
  ImGui_ImplOpenGL3_Init("#version 330 core");
  window.setEventListener([](const SDL_Event& event) { ImGui_ImplSDL2_ProcessEvent(&event); });
}

Gui::~Gui() {
  window_.setEventListener({});
  ImGui_ImplOpenGL3_Shutdown();
  ImGui_ImplSDL2_Shutdown();
  ImGui::DestroyContext();
}

// NOLINTNEXTLINE(readability-convert-member-functions-to-static): it needs ImGui's context to be alive.
vitrail::Input Gui::begin(vitrail::Input input) {
  ImGui_ImplOpenGL3_NewFrame();
  ImGui_ImplSDL2_NewFrame();
  ImGui::NewFrame();
  if (ImGui::GetIO().WantTextInput) input.held = input.pressed = {};
  if (!ImGui::GetIO().WantCaptureMouse) return input;
  input.motion = glm::vec2(0);
  input.wheel = 0;
  for (const auto button : {vitrail::Button::mouseLeft, vitrail::Button::mouseMiddle, vitrail::Button::mouseRight}) {
    input.held.set(button, false);
    input.pressed.set(button, false);
    input.clicked.set(button, false);
  }
  return input;
}

void Gui::end() {  // NOLINT(readability-convert-member-functions-to-static): it needs the context.
  ImGui::Render();
  ImGui_ImplOpenGL3_RenderDrawData(ImGui::GetDrawData());
}

void text(const std::string& words) { ImGui::TextUnformatted(words.c_str()); }

std::string fixed(double number, int decimals) {
  std::ostringstream out;
  out << std::fixed << std::setprecision(decimals) << number;
  return out.str();
}

std::string describe(const vitrail::Stats& stats) {
  std::ostringstream out;
  out << std::fixed << std::setprecision(2) << "objects " << stats.objects << ", culled " << stats.culled
      << "\noccluded " << stats.occluded << ", simplified " << stats.simplified << ", pending " << stats.pending
      << "\ndraws " << stats.draws << ", triangles " << stats.triangles << "\nstate changes " << stats.stateChanges
      << ", shadow maps " << stats.shadowMaps << "\nms: update " << stats.updateMs << ", cull " << stats.cullMs
      << ", sort " << stats.sortMs << "\n    occlusion " << stats.occlusionMs << ", submit " << stats.submitMs;
  return out.str();
}

void printLog(vitrail::Severity severity, std::string_view message) {
  if (severity != vitrail::Severity::info)
    std::cerr << (severity == vitrail::Severity::warning ? "warning: " : "") << message << '\n';
}

}  // namespace sample
