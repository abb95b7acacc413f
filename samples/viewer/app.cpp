#include "viewer/app.h"

#include <algorithm>
#include <iostream>

namespace viewer {
namespace {

using vitrail::Button;

std::string fileName(const std::filesystem::path& file) { return safeText(file.filename().string()); }

State startingState(Options options) {
  State state;
  state.pass = makePass(options);
  if (state.pass.refinement.passes > 0) {
    state.refiner.passes = state.pass.refinement.passes;
    state.refiner.slowestFrame = std::numeric_limits<float>::infinity();
  }
  state.time = options.time.value_or(0);
  state.paused = options.time.has_value();
  state.stage = std::make_unique<Stage>(std::vector<vitrail::Model>(), options);
  if (!options.shaderFiles.empty()) {
    const std::string name = fileName(options.shaderFiles.front());
    state.sides[0].shader =
        static_cast<std::size_t>(std::ranges::find(state.shaders, name, &NamedShader::name) - state.shaders.begin());
    state.shaders.resize(std::max(state.shaders.size(), state.sides[0].shader + 1));
    state.shaders[state.sides[0].shader] = {name, state.pass.shader};
  }
  for (std::size_t i = 0; i < options.effects.size(); ++i) {
    std::erase_if(state.effects, [&](const NamedShader& effect) { return effect.name == options.effects[i]; });
    state.effects.push_back({fileName(options.effects[i]), state.pass.effects[i]});
  }
  state.environments = {{"studio", {}},
                        {"white", vitrail::Environment::uniform({1, 1, 1})},
                        {"dark", vitrail::Environment::uniform({0.15F, 0.15F, 0.15F})}};
  if (!options.environment.empty()) {
    state.environment = state.environments.size();
    state.environments.push_back({fileName(options.environment), vitrail::loadEnvironment(options.environment)});
  }
  state.options = std::move(options);
  return state;
}

}  // namespace

App::App(Options options)
    : state_(startingState(std::move(options))),
      window_({.size = state_.options.size, .samples = state_.options.samples}),
      renderer_(window_, {.log = sample::printLog}),
      gui_(window_),
      loading_(std::make_unique<BackgroundLoad>(state_.options.models, state_.options)) {}

void App::run() {
  while (const auto raw = window_.nextFrame()) {
    const vitrail::Input input = gui_.begin(*raw);
    if (!input.droppedFiles.empty()) open(input.droppedFiles);
    // An effect that reads the keyboard gets it, unless control is down.
    const bool effectTakesKeys =
        !input.held.has(Button::control) &&
        std::ranges::any_of(state_.pass.effects, [](const vitrail::Shader& effect) { return effect.needs().keyboard; });
    state_.pass.keys = effectTakesKeys ? input.held : vitrail::Buttons();
    if (!effectTakesKeys || input.pressed.has(Button::escape)) handleKeys(input);
    const bool disturbed = isDisturbed(input);
    if (arriving_) prepareArrival();
    if (loading_ && loading_->done()) finishLoading();
    handleMouse(input);
    advanceTime(input.seconds);
    state_.frameMs = std::lerp(state_.frameMs, 1000 * input.seconds, std::min(4 * input.seconds, 1.0F));
    const bool cameraMoved = moveCamera(input);
    state_.pass.refinement =
        state_.refiner.next(state_.navigator.camera(), viewportOf(0), disturbed || coarse_, input.seconds);
    draw();
    if ((input.pressed.has(Button::p) && !effectTakesKeys) || input.pressed.has(Button::f12)) saveScreenshot();
    if (showsPanels_) showPanels(state_);
    showMessages(state_, progress());
    gui_.end();
    restIfStill(cameraMoved || coarse_);
  }
  if (state_.options.stats) std::cerr << sample::describe(state_.stats) << '\n';
}

bool App::moveCamera(const vitrail::Input& input) {
  const vitrail::Camera before = state_.navigator.camera();
  state_.navigator.update(input, *state_.stage, state_.options);
  const bool moved = before.viewFromWorld != state_.navigator.camera().viewFromWorld;
  coarse_ = moved ? coarse_ || state_.frameMs > 100 : coarse_ && input.held.has(Button::mouseLeft);
  return moved;
}

void App::advanceTime(float seconds) {
  const bool steps = std::exchange(state_.steps, false);
  state_.paused |= steps;
  state_.pass.holdEffects = state_.paused && !steps;
  if (steps) state_.time += 1.0F / 60;
  if (!state_.paused) state_.time += seconds;
  if (std::exchange(state_.restarts, false)) {
    state_.time = 0;
    for (const vitrail::Shader& effect : state_.pass.effects) renderer_.resetEffect(effect);
  }
  state_.stage->setTime(state_.time);
}

void App::restIfStill(bool cameraMoved) {
  // A panel takes a frame to notice an event, and another to show what follows from it.
  constexpr int kSettlingFrames = 3;
  const bool busy = cameraMoved || progress() || state_.stats.pending > 0 || state_.refiner.hasWork() || state_.split ||
                    (state_.dependsOnTime() && !state_.paused) || state_.steps || state_.restarts;
  stillFrames_ = busy ? 0 : stillFrames_ + 1;
  if (stillFrames_ < kSettlingFrames) return;
  window_.waitForInput([&] { return fileWasSaved_ = renderer_.filesChanged(); });
  stillFrames_ = 0;
}

vitrail::Rect App::viewportOf(int side) const {
  const glm::ivec2 size = glm::max(window_.pixelSize(), 2);
  if (!state_.split) return {0, 0, size.x, size.y};
  // The panel would hide much of the left model, so the two share what it leaves.
  const int left = showsPanels_ ? size.x / 4 : 0;
  const int width = (size.x - left) / 2;
  return {size.x - (2 - side) * width, 0, std::max(width, 1), size.y};
}

float App::aspect() const { return static_cast<float>(viewportOf(0).width) / static_cast<float>(viewportOf(0).height); }

void App::open(const std::vector<std::filesystem::path>& files) {
  std::vector<std::string> models;
  state_.notice.clear();
  for (const std::filesystem::path& file : files) {
    try {
      if (hasExtension(file, ".hdr") || hasExtension(file, ".exr")) {
        state_.environments.push_back({fileName(file), vitrail::loadEnvironment(file)});
        state_.environment = state_.environments.size() - 1;
      } else if (const auto dropped = loadDropped(file)) {
        apply({fileName(file), dropped->shader}, dropped->isEffect);
      } else {
        models.push_back(file.string());
      }
    } catch (const vitrail::Error& error) {
      state_.notice = error.what();
    }
  }
  if (models.empty()) return;
  // What the command line said about the first models means nothing for these.
  Options& options = state_.options;
  options.eye = options.target = std::nullopt;
  options.zNear = options.zFar = std::nullopt;
  options.camera = options.animation = options.variant = std::nullopt;
  options.models = models;
  loadingCommandLine_ = false;
  arriving_.reset();
  loading_ = std::make_unique<BackgroundLoad>(std::move(models), options);
}

void App::apply(const NamedShader& dropped, bool isEffect) {
  if (!isEffect) {
    state_.shaders.push_back(dropped);
    state_.sides[0].shader = state_.shaders.size() - 1;
  }
  // It takes the place of the effect that was dropped before, which might hide it.
  std::erase(state_.pass.effects, std::exchange(droppedEffect_, isEffect ? dropped.shader : vitrail::Shader()));
  if (!isEffect) return;
  state_.effects.push_back(dropped);
  state_.pass.effects.push_back(dropped.shader);
}

void App::finishLoading() {
  preparedShare_ = 0;
  try {
    arriving_ = std::exchange(loading_, nullptr)->take();
  } catch (const vitrail::Error& error) {
    if (loadingCommandLine_) throw;
    sample::printLog(vitrail::Severity::error, state_.notice = error.what());
  }
}

std::optional<Progress> App::progress() const {
  if (arriving_) return Progress{"preparing shaders and meshes", preparedShare_};
  if (loading_) return Progress{"loading", loading_->progress()};
  return std::nullopt;
}

void App::prepareArrival() {
  // What is on show is drawn meanwhile, so preparing gets at least half of the time.
  const double seconds = std::clamp(state_.stats.submitMs / 1000, 0.05, 0.5);
  arriving_->setEnvironment(state_.environments[state_.environment].environment);
  vitrail::Pass pass = state_.pass;
  pass.refinement = {};
  try {
    const auto [done, left] = renderer_.prepare(arriving_->scene, pass, {.seconds = seconds});
    if (left > 0) {
      preparedShare_ = static_cast<float>(done) / static_cast<float>(done + left);
      return;
    }
  } catch (const vitrail::Error&) {  // NOLINT(bugprone-empty-catch): drawing meets the same error, and shows it.
  }
  showArrival();
}

void App::showArrival() {
  state_.stage = std::move(arriving_);
  const Stage& stage = *state_.stage;
  const Options& options = state_.options;
  state_.selected = {};
  state_.refiner.gaveUp = false;
  state_.time = options.time.value_or(0);
  state_.navigator.start(stage, options, aspect());
  if (!stage.actors.empty()) {
    window_.setTitle(safeText(stage.actors.front().model.name) + " - Vitrail");
  } else if (!options.effects.empty()) {
    window_.setTitle(fileName(options.effects.front()) + " - Vitrail");
  }
}

void App::handleKeys(const vitrail::Input& input) {
  const auto pressed = [&](Button button) { return input.pressed.has(button); };
  const vitrail::Scene& scene = state_.stage->scene;
  if (pressed(Button::escape)) window_.close();
  if (pressed(Button::space)) state_.paused = !state_.paused;
  state_.steps |= pressed(Button::period);
  state_.restarts |= pressed(Button::r);
  if (EffectProbe& probe = state_.probe; pressed(Button::b)) {
    const auto next = probe.shown ? std::ranges::find(probe.buffers, *probe.shown) + 1 : probe.buffers.begin();
    probe.shown = next == probe.buffers.end() ? std::nullopt : std::optional(*next);
  }
  if (pressed(Button::h)) showsPanels_ = !showsPanels_;
  if (pressed(Button::v)) state_.split = !state_.split;
  if (pressed(Button::c)) state_.navigator.setFlying(state_.navigator.flight() == nullptr, scene.bounds());
  if (pressed(Button::f)) state_.navigator.frame(scene.bounds(state_.selected), aspect());
  std::size_t& shader = state_.sides[0].shader;
  if (pressed(Button::rightBracket)) shader = (shader + 1) % state_.shaders.size();
  if (pressed(Button::leftBracket)) shader = (shader + state_.shaders.size() - 1) % state_.shaders.size();
  if (pressed(Button::x)) {
    state_.pass.effects.clear();
    if (nextEffect_ < state_.effects.size()) state_.pass.effects.push_back(state_.effects[nextEffect_].shader);
    nextEffect_ = (nextEffect_ + 1) % (state_.effects.size() + 1);
  }
}

void App::handleMouse(const vitrail::Input& input) {
  // Shadertoy's iMouse: the cursor while the button is down, and where it went down, negated once that is over.
  const glm::vec2 pixel = glm::vec2(input.cursor.x, input.windowSize.y - input.cursor.y) *
                          glm::vec2(window_.pixelSize()) / input.windowSize;
  if (input.motion != glm::vec2(0) || input.cursor != glm::vec2(0))
    state_.pass.hover = pixel - glm::vec2(viewportOf(0).x, 0);
  glm::vec4& mouse = state_.pass.mouse;
  const bool held = input.held.has(Button::mouseLeft);
  mouse = {held ? pixel : glm::vec2(mouse), held ? std::abs(mouse.z) : -std::abs(mouse.z), -std::abs(mouse.w)};
  if (input.pressed.has(Button::mouseLeft)) mouse = {pixel, pixel};
  if (!input.clicked.has(Button::mouseLeft)) return;
  const vitrail::Rect view = viewportOf(pixel.x >= static_cast<float>(viewportOf(1).x) ? 1 : 0);
  const glm::vec2 inView(pixel.x - static_cast<float>(view.x), static_cast<float>(view.height) - pixel.y);
  const auto hit = vitrail::pickAt(state_.stage->scene, state_.navigator.camera(), inView, {view.width, view.height},
                                   vitrail::pickOptionsOf(state_.pass));
  state_.selected = hit ? hit->node : vitrail::Node();
}

bool App::isDisturbed(const vitrail::Input& input) {
  // A widget changes the state after the frame is drawn, and some only as they are let go.
  const bool usesWidget = std::exchange(widgetWasActive_, ImGui::IsAnyItemActive()) || ImGui::IsAnyItemActive();
  const auto isPlaying = [&](const Stage::Actor& actor) { return actor.animation && !state_.paused; };
  // A shader of the user's may follow the time, or be saved at any moment.
  const vitrail::Shader& shader = state_.shaders[state_.sides[0].shader].shader;
  const bool isBuiltIn = !shader || shader == vitrail::Shader(vitrail::Shading::lambert);
  const bool asksForIt = state_.options.pass.refinement.passes > 0 && state_.paused;
  const std::array changingKeys{Button::leftBracket, Button::rightBracket, Button::x};
  const bool jumps = std::exchange(fileWasSaved_, false) || state_.steps || state_.restarts;
  return usesWidget || jumps || progress() || state_.stats.objects == 0 || state_.split || !(isBuiltIn || asksForIt) ||
         !input.droppedFiles.empty() ||
         std::ranges::any_of(changingKeys, [&](Button key) { return input.pressed.has(key); }) ||
         std::ranges::any_of(state_.stage->actors, isPlaying);
}

void App::draw() {
  state_.stage->setEnvironment(state_.environments[state_.environment].environment);
  state_.pass.time = state_.time;
  state_.shaderError.clear();
  vitrail::Optimizations optimizations = state_.optimizations;
  if (float& pixels = optimizations.detailTolerance; coarse_ && pixels > 0) pixels = std::max(pixels, 1.5F);
  renderer_.setOptimizations(optimizations);
  if (state_.selected) sketch_.box(state_.stage->scene.bounds(state_.selected), vitrail::Color::fromHex(0xFFB020));
  sketch_.showIn(overlay_);
  if (state_.split) {
    renderer_.render(overlay_, {}, {.clear = state_.pass.clear, .layers = 0});
    renderer_.finish();  // So that neither side's time includes other work.
    drawSide(state_.sides[1], viewportOf(1));
  }
  drawSide(state_.sides[0], viewportOf(0));
  if (window_.pixelSize().y > 1) state_.probe.update(renderer_, state_.pass);
}

void App::drawSide(State::Side& side, const vitrail::Rect& viewport) {
  vitrail::Pass& pass = state_.pass;
  pass.viewport = viewport;
  pass.shader = state_.shaders[side.shader].shader;
  const vitrail::Scene& scene = state_.stage->scene;
  const vitrail::Camera camera = state_.navigator.camera();
  const auto start = std::chrono::steady_clock::now();
  try {
    if (pass.refinement.passes > 0 && !state_.refiner.looksGood()) {
      vitrail::Pass unseen = pass;
      unseen.effects.clear();
      renderer_.render(scene, camera, unseen);
      pass.refinement = {};
    }
    state_.stats = renderer_.render(scene, camera, pass);
    for (const vitrail::Shader& shader : pass.effects) state_.shaderError += renderer_.shaderError(shader);
    state_.shaderError += renderer_.shaderError(pass.shader);
  } catch (const vitrail::Error& error) {
    // A shader that has never worked has no last good picture, so the plain one stands in while it is mended.
    state_.shaderError = error.what();
    state_.stats = renderer_.render(scene, camera, {.viewport = viewport, .clear = pass.clear});
  }
  if (state_.split) renderer_.finish();
  side.frameMs = std::lerp(
      side.frameMs, std::chrono::duration<double, std::milli>(std::chrono::steady_clock::now() - start).count(), 0.2);
  if (state_.selected)
    renderer_.render(overlay_, camera.fittedTo(scene, aspect()),
                     {.viewport = viewport, .clear = vitrail::kNoClear, .depth = {.test = false}});
}

void App::saveScreenshot() {
  std::string file;
  std::error_code error;
  for (int number = 1; file.empty() || std::filesystem::exists(file, error); ++number)
    file = "vitrail-" + std::to_string(number) + ".png";
  try {
    vitrail::saveImage(file, renderer_.readPixels());
    state_.notice = "Saved " + file;
  } catch (const vitrail::Error& failure) {
    state_.notice = failure.what();
  }
  std::cerr << state_.notice << '\n';
}

}  // namespace viewer
