#include "viewer/panels.h"

#include <algorithm>

#include "common/gui.h"

namespace viewer {
namespace {

/// `nameOf(i)` names choice i. Returns whether the user chose.
template <class NameOf>
bool chooser(const char* label, std::size_t& chosen, std::size_t count, const NameOf& nameOf) {
  if (!ImGui::BeginCombo(label, std::string(nameOf(chosen)).c_str(), ImGuiComboFlags_HeightLarge)) return false;
  bool changed = false;
  for (std::size_t i = 0; i < count; ++i) {
    ImGui::PushID(static_cast<int>(i));
    if (ImGui::Selectable(std::string(nameOf(i)).c_str(), i == chosen)) {
      chosen = i;
      changed = true;
    }
    ImGui::PopID();
  }
  ImGui::EndCombo();
  return changed;
}

template <class Enum>
void enumChooser(const char* label, Enum& value, const std::vector<const char*>& names) {
  auto index = static_cast<std::size_t>(value);
  chooser(label, index, names.size(), [&](std::size_t i) { return names[i]; });
  value = static_cast<Enum>(index);
}

/// The same with a first choice that stands for none. Names come from a file.
template <class Items, class NameOf>
bool optionalChooser(const char* label, std::optional<std::size_t>& chosen, const char* none, const Items& items,
                     const NameOf& nameOf) {
  std::size_t index = chosen ? *chosen + 1 : 0;
  const auto name = [&](std::size_t i) {
    return i == 0 ? none : std::to_string(i - 1) + " " + safeText(std::invoke(nameOf, items[i - 1]));
  };
  if (items.empty() || !chooser(label, index, items.size() + 1, name)) return false;
  chosen = index == 0 ? std::nullopt : std::optional(index - 1);
  return true;
}

template <class Value>
void optionBox(const char* label, std::optional<Value>& option, const Value& whenOn) {
  if (bool on = option.has_value(); ImGui::Checkbox(label, &on)) option = on ? std::optional(whenOn) : std::nullopt;
}

void showShaders(State& state) {
  for (std::size_t i = 0; i < (state.split ? 2U : 1U); ++i) {
    State::Side& side = state.sides[i];
    ImGui::PushID(static_cast<int>(i));
    chooser(i == 0 ? "shader" : "right", side.shader, state.shaders.size(),
            [&](std::size_t k) { return state.shaders[k].name; });
    if (state.split) sample::text(sample::fixed(side.frameMs, 1) + " ms a frame");
    showUniforms(state.shaders[side.shader].shader);
    ImGui::PopID();
  }
  ImGui::Checkbox("compare two shaders", &state.split);
  enumChooser("cull", state.pass.cull, {"back", "front", "none"});
  ImGui::Checkbox("depth test", &state.pass.depth.test);
  ImGui::SameLine();
  ImGui::Checkbox("depth write", &state.pass.depth.write);
}

void showEffects(State& state) {
  int id = 0;
  for (const auto& [name, shader] : state.effects) {
    ImGui::PushID(id++);
    bool on = std::ranges::count(state.pass.effects, shader) > 0;
    if (ImGui::Checkbox(name.c_str(), &on) && std::erase(state.pass.effects, shader) == 0)
      state.pass.effects.push_back(shader);
    if (on) showUniforms(shader);
    ImGui::PopID();
  }
  EffectProbe& probe = state.probe;
  std::optional<std::size_t> chosen;
  if (probe.shown) chosen = std::ranges::find(probe.buffers, *probe.shown) - probe.buffers.begin();
  if (optionalChooser("show", chosen, "the picture", probe.buffers, &EffectProbe::Buffer::name))
    probe.shown = chosen ? std::optional(probe.buffers[*chosen]) : std::nullopt;
  if (probe.shown) ImGui::SliderFloat("gain", &probe.gain, 0.001F, 1000, "%.3f", ImGuiSliderFlags_Logarithmic);
  ImGui::Checkbox("value under the cursor", &probe.readsValue);
  if (const auto& value = probe.value) {
    sample::text(sample::fixed(value->r, 4) + " " + sample::fixed(value->g, 4) + " " + sample::fixed(value->b, 4) +
                 " " + sample::fixed(value->a, 4));
  }
}

void showLight(State& state) {
  chooser("environment", state.environment, state.environments.size(),
          [&](std::size_t i) { return state.environments[i].name; });
  ImGui::Checkbox("as background", &state.pass.sky);
  ImGui::SameLine();
  ImGui::Checkbox("shadows", &state.pass.shadows);
  vitrail::Pass& pass = state.pass;
  ImGui::Checkbox("point shadows", &pass.pointShadows);
  ImGui::SameLine();
  ImGui::Checkbox("HDR", &pass.hdr);
  optionBox("occlusion", pass.ambientOcclusion,
            state.options.pass.ambientOcclusion.value_or(vitrail::AmbientOcclusion()));
  ImGui::SameLine();
  optionBox("ground", pass.ground, {.up = state.options.up});
  if (bool layers = pass.transparencyLayers > 0; ImGui::Checkbox("transparency by layers", &layers))
    pass.transparencyLayers = layers ? kTransparencyLayers : 0;
  ImGui::Checkbox("refine when still", &state.refiner.enabled);
  ImGui::SameLine();
  sample::text(std::to_string(state.refiner.done()) + "/" + std::to_string(state.refiner.passes));
  enumChooser("tone mapping", state.pass.toneMapping, {"neutral", "aces", "none"});
  ImGui::SliderFloat("exposure", &state.pass.exposure, 0.01F, 16, "%.2f",
                     ImGuiSliderFlags_Logarithmic | ImGuiSliderFlags_AlwaysClamp);
}

void showTime(State& state) {
  Stage& stage = *state.stage;
  float duration = 0;
  for (Stage::Actor& actor : stage.actors) {
    ImGui::PushID(&actor);
    if (auto chosen = actor.animation;
        optionalChooser("animation", chosen, "rest pose", actor.model.animations, &vitrail::Animation::name)) {
      stage.play(actor, chosen, true);
      state.time = 0;
    }
    if (optionalChooser("variant", actor.variant, "default", actor.model.variants, std::identity())) {
      vitrail::applyVariant(stage.scene, actor.root, actor.model, actor.variant);
    }
    if (actor.animation) duration = std::max(duration, actor.model.animations[*actor.animation].duration);
    ImGui::PopID();
  }
  if (!state.dependsOnTime()) return;
  if (duration == 0) duration = 60;
  float within = std::fmod(state.time, duration);
  if (ImGui::SliderFloat("##time", &within, 0, duration * 0.9999F, "%.2f s", ImGuiSliderFlags_AlwaysClamp))
    state.time = within;
  ImGui::Checkbox("pause", &state.paused);
  ImGui::SameLine();
  state.steps |= ImGui::Button("step");
  ImGui::SameLine();
  state.restarts |= ImGui::Button("restart");
}

void showCamera(State& state) {
  bool flying = state.navigator.flight() != nullptr;
  if (ImGui::Checkbox("fly", &flying)) state.navigator.setFlying(flying, state.stage->scene.bounds());
  if (vitrail::FlyOptions* flight = state.navigator.flight()) {
    ImGui::SameLine();
    ImGui::Checkbox("keep level", &flight->keepLevel);
    enumChooser("steering", flight->steering, {"by motion", "by offset"});
  }
  for (const Stage::Actor& actor : state.stage->actors) {
    ImGui::PushID(&actor);
    if (std::optional<std::size_t> chosen;
        optionalChooser("file's", chosen, "choose", actor.model.cameras, &vitrail::ModelCamera::name) && chosen) {
      state.navigator.ride(state.stage->scene.placedNodes(actor.root)[actor.model.cameras[*chosen].node].node);
    }
    ImGui::PopID();
  }
}

void showStatistics(State& state) {
  sample::text(sample::fixed(state.frameMs, 1) + " ms a frame");
  sample::text(sample::describe(state.stats));
  ImGui::Checkbox("occlusion culling", &state.optimizations.occlusionCulling);
  ImGui::SliderFloat("detail error", &state.optimizations.detailTolerance, 0, 4, "%.2f px",
                     ImGuiSliderFlags_AlwaysClamp);
}

void showKeys(State& /*state*/) {
  sample::text(
      "drag turns, right drag pans\nwheel zooms, click selects\nF frame     C fly (WASD, Q, E)\n[ ] shader  X effect  "
      "V compare\n"
      "Space pause . step    R restart\nB buffer    P screenshot\nH panel     Esc quit\nDrop a model, an .hdr or a "
      "shader");
}

}  // namespace

void showPanels(State& state) {
  constexpr float kWidth = 290;
  ImGui::SetNextWindowPos({10, 10}, ImGuiCond_Once);
  ImGui::SetNextWindowSizeConstraints({kWidth, 0}, {kWidth, std::max(ImGui::GetIO().DisplaySize.y - 20, 40.0F)});
  ImGui::SetNextWindowCollapsed(ImGui::GetIO().DisplaySize.x < 3 * kWidth, ImGuiCond_Once);
  if (ImGui::Begin("Vitrail", nullptr, ImGuiWindowFlags_AlwaysAutoResize)) {
    ImGui::PushItemWidth(165);
    const auto section = [&](const char* title, void (*show)(State&), bool open) {
      if (ImGui::CollapsingHeader(title, open ? ImGuiTreeNodeFlags_DefaultOpen : 0)) show(state);
    };
    section("Shader", showShaders, true);
    section("Effects", showEffects, !state.options.effects.empty());
    section("Light", showLight, false);
    const auto offersChoice = [](const Stage::Actor& actor) {
      return !actor.model.animations.empty() || !actor.model.variants.empty();
    };
    if (state.dependsOnTime() || std::ranges::any_of(state.stage->actors, offersChoice))
      section("Time and variants", showTime, true);
    section("Camera", showCamera, false);
    section("Scene", showSceneTree, false);
    section("Statistics", showStatistics, true);
    section("Keys", showKeys, false);
    ImGui::PopItemWidth();
  }
  ImGui::End();
}

void showMessages(State& state, std::optional<Progress> progress) {
  if (!progress && state.shaderError.empty() && state.notice.empty()) return;
  const ImVec2 display = ImGui::GetIO().DisplaySize;
  ImGui::SetNextWindowPos({display.x / 2, display.y - 10}, ImGuiCond_Always, {0.5F, 1});
  ImGui::SetNextWindowSizeConstraints({0, 0}, {display.x - 20, display.y / 2});
  ImGui::Begin("messages", nullptr,
               ImGuiWindowFlags_NoTitleBar | ImGuiWindowFlags_AlwaysAutoResize | ImGuiWindowFlags_NoMove |
                   ImGuiWindowFlags_NoFocusOnAppearing);
  ImGui::PushTextWrapPos(display.x - 60);
  if (progress) ImGui::ProgressBar(progress->share, {240, 0}, progress->task);
  ImGui::PushStyleColor(ImGuiCol_Text, IM_COL32(255, 130, 120, 255));
  if (!state.shaderError.empty()) sample::text(state.shaderError);
  ImGui::PopStyleColor();
  if (!state.notice.empty()) {
    sample::text(state.notice);
    ImGui::SameLine();
    if (ImGui::SmallButton("OK")) state.notice.clear();
  }
  ImGui::PopTextWrapPos();
  ImGui::End();
}

}  // namespace viewer
