#include "render/effects.h"

#include <algorithm>

#include "render/drawing/pass_state.h"

namespace vitrail {
namespace {

/// Whether the program samples the engine's texture that goes by either name.
bool readsInput(const ReadyProgram& program, const Shader& effect, std::string_view name, std::string_view channel) {
  return std::ranges::any_of(program.bindings, [&](const ReadyProgram::Binding& binding) {
    const std::string& own = binding.slot->name;
    return (own == name || own == channel) && !stateOf(effect).values.contains(own);
  });
}

}  // namespace

void Effects::apply(std::span<const Shader> effects, const Destination& destination, const ViewSetup& setup) {
  const auto programOf = [&](const Shader& effect) -> ReadyProgram& {
    return stores_.programs.programFor(stores_.programs.programsOf(effect), ShaderKind::effect, {});
  };
  const Rect viewport = setup.state.viewport;
  const glm::ivec2 size(viewport.width, viewport.height);
  if (std::max(size.x, size.y) > gpu_.gl.largestTexture)
    throw Error(ErrorCode::limitExceeded, "the viewport is too large for effects");
  const bool floats = destination.isOwnTarget() && destination.target->options.format == TargetFormat::rgba16f;
  const GLenum format = floats ? GL_RGBA16F : GL_RGBA8;
  ViewInputs inputs = setup.inputs;
  inputs.target = nullptr;
  if (readsInput(programOf(effects.front()), effects.front(), "u_scene_color", "iChannel0"))
    inputs.sceneColor = capture(colors_[0], destination, viewport, format);
  if (std::ranges::any_of(effects, [&](const Shader& effect) {
        return readsInput(programOf(effect), effect, "u_scene_depth", "iChannel1");
      })) {
    inputs.sceneDepth = capture(depth_, destination, viewport, GL_DEPTH_COMPONENT32F);
  }

  for (std::size_t i = 0; i < effects.size(); ++i) {
    ReadyProgram& program = programOf(effects[i]);
    History& history = historyOf(effects[i], destination, viewport, i);
    // Eight bits would stall a slow fade, so what feeds back into itself gets half floats.
    const bool feedsBack = readsInput(program, effects[i], "u_previous", "iChannel2");
    std::swap(history.previous, history.next);
    Sheet& output = feedsBack ? history.next : colors_[(i + 1) % 2];
    if (feedsBack) shape(history.previous, size, GL_RGBA16F);
    shape(output, size, feedsBack ? GL_RGBA16F : format);
    inputs.previous = history.previous.texture.name();
    inputs.timeStep = history.frame == 0 ? 0 : inputs.time - history.time;
    inputs.frame = history.frame++;
    history.time = inputs.time;
    gpu_.state.bindFramebuffer(output.framebuffer.name());
    drawer_.drawScreen(program, inputs, {.viewport = {0, 0, size.x, size.y}}, &effects[i]);
    inputs.sceneColor = output.texture.name();
  }
  ReadyProgram& copy = stores_.programs.screenProgramFor("screen/copy.frag");
  gpu_.state.bindFramebuffer(destination.framebuffer);
  drawer_.drawScreen(copy, inputs,
                     {.viewport = viewport, .scissor = setup.state.scissor, .writeColor = setup.state.writeColor});
}

void Effects::shape(Sheet& sheet, glm::ivec2 size, GLenum format) {
  if (sheet.shape == std::pair(size, format)) return;
  const gl::Device& gl = gpu_.gl;
  sheet = {gl::Texture(gl), gl::Framebuffer(gl), {size, format}};
  gpu_.state.forgetBindings();
  gpu_.state.editTexture(GL_TEXTURE_2D, sheet.texture.name());
  const Filter filter = format == GL_DEPTH_COMPONENT32F ? Filter::nearest : Filter::linear;
  setSampling(gl, {ColorSpace::linear, Wrap::clamp, Wrap::clamp, filter, filter, Mipmaps::none});
  allocatePixels(gl, format, size);
  if (format == GL_DEPTH_COMPONENT32F) return;
  gpu_.state.bindFramebuffer(sheet.framebuffer.name());
  gl.FramebufferTexture2D(GL_FRAMEBUFFER, GL_COLOR_ATTACHMENT0, GL_TEXTURE_2D, sheet.texture.name(), 0);
  clearBuffers(gpu_, {Color{0, 0, 0, 0}, std::nullopt, std::nullopt}, ColorSpace::srgb);
}

GLuint Effects::capture(Sheet& sheet, const Destination& destination, const Rect& viewport, GLenum format) {
  const bool depth = format == GL_DEPTH_COMPONENT32F;
  shape(sheet, {viewport.width, viewport.height}, format);
  gpu_.state.bindFramebuffer(destination.framebuffer);
  if (depth && !hasDepth(gpu_.gl, destination.framebuffer == 0)) return 0;
  const Rect area = overlapOf(viewport, {0, 0, destination.size.x, destination.size.y});
  stores_.targets.bindForReading(destination, area, depth);
  gpu_.state.editTexture(GL_TEXTURE_2D, sheet.texture.name());
  gpu_.gl.CopyTexSubImage2D(GL_TEXTURE_2D, 0, area.x - viewport.x, area.y - viewport.y, area.x, area.y, area.width,
                            area.height);
  return sheet.texture.name();
}

Effects::History& Effects::historyOf(const Shader& effect, const Destination& destination, const Rect& viewport,
                                     std::size_t position) {
  std::vector<History>& histories = histories_[Internal::pointer(effect)];
  for (History& history : histories) {
    if (history.framebuffer == destination.framebuffer && history.viewport == viewport && history.position == position)
      return history;
  }
  // A window that is being resized leaves one behind at each size.
  constexpr std::size_t kMostPlaces = 8;
  if (histories.size() == kMostPlaces) {
    histories.erase(histories.begin());
    gpu_.state.forgetBindings();
  }
  return histories.emplace_back(History{destination.framebuffer, viewport, position});
}

}  // namespace vitrail
