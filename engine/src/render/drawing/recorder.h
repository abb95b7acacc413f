#pragma once

#include "core/deferred_calls.h"
#include "render/drawing/scene_drawer.h"
#include "render/drawing/screen_drawer.h"

namespace vitrail {

/// An image that a step has made, with the inputs by which the shaders of later steps read it. Empty if the step had
/// nothing to do.
struct StepImage {
  TargetPool::Lease image{nullptr, {}};
  ShaderInputs inputs{};
};

/// The commands of a frame. A step only records: it uploads, borrows images and starts the driver on programs, any of
/// which may throw, but it draws nothing. `execute` first waits for all programs and checks what feeds them, and only
/// then runs the commands, so an error leaves the user's target as it was.
///
/// Commands run in the order in which they were recorded. So an image may be lent again as soon as its last reader is.
class Recorder {
 public:
  Recorder(Gpu& gpu, Stores& stores, ProgramStore& programs) : gpu_(gpu), stores_(stores), programs_(programs) {}

  /// It holds what its last user left.
  [[nodiscard]] TargetPool::Lease borrow(const ScratchShape& shape) { return stores_.scratch.borrow(shape); }
  void clear(gl::FramebufferRef framebuffer, const gl::ClearValues& values,
             const std::optional<Rect>& area = std::nullopt) {
    if (!gpu_.rehearses) later([=] { framebuffer.clear(values, area); });
  }
  void blit(gl::FramebufferRef from, gl::FramebufferRef to, const Rect& area, gl::Aspect aspect,
            glm::ivec2 shift = {0, 0}) {
    if (!gpu_.rehearses) later([=] { from.blit(to, area, aspect, shift); });
  }
  /// Runs one of the engine's own shaders, whose `file` is a string literal, with the features of the inputs.
  void drawScreen(std::string_view file, const PreparedView* view, const Output& output, const ShaderInputs& inputs,
                  VertexRange vertices = {}) {
    drawScreen(screenProgram(file, {inputs.features()}), view, output, inputs, vertices);
  }
  void drawScreen(ShaderProgram& program, const PreparedView* view, const Output& output, const ShaderInputs& inputs,
                  VertexRange vertices = {}) {
    later([=, this, &program] { screen_.draw(program, view, output, inputs, vertices); });
  }
  void drawSurfaces(const PreparedView& view, Queue queues, const Output& output, const ShaderInputs& inputs = {}) {
    drawSurfaces(recordCalls(view, view.list.batches(), queues, output, inputs), output, inputs);
  }
  void drawSurfaces(const DrawCalls& calls, const Output& output, const ShaderInputs& inputs = {}) {
    if (calls.size() > 0) later([=, this] { scene_.submit(calls, output, inputs); });
  }

  // A step that decides what to draw as it executes records its programs and calls with these, and then draws them
  // through `scene()` and `screen()` in a command of its own.
  [[nodiscard]] ShaderProgram& screenProgram(std::string_view file, const Variant& variant = {}) {
    ShaderProgram& program = programs_.screenProgramFor(file, variant);
    if (program.unfinished) checks_.add([this, &program] { programs_.finish(program); });
    return program;
  }
  [[nodiscard]] DrawCalls recordCalls(const PreparedView& view, std::span<const DrawBatch> batches, Queue queues,
                                      const Output& output, const ShaderInputs& inputs) {
    const DrawCalls calls = scene_.record(view, batches, queues, output, inputs);
    if (calls.size() > 0) checks_.add([this, calls, target = output.target] { scene_.check(calls, target); });
    return calls;
  }
  /// `command` must own nothing, and refer only to what lasts until the pass ends.
  template <class Command>
  void later(const Command& command) {
    commands_.add(command);
  }

  void execute() {
    checks_.run();
    commands_.run();
    scene_.clear();
  }
  /// Drops what an exception has left.
  void discard() {
    checks_.clear();
    commands_.clear();
    scene_.clear();
  }

  [[nodiscard]] const Gpu& gpu() const { return gpu_; }
  [[nodiscard]] UniformBinder& uniforms() { return uniforms_; }
  [[nodiscard]] SceneDrawer& scene() { return scene_; }
  [[nodiscard]] ScreenDrawer& screen() { return screen_; }

 private:
  Gpu& gpu_;
  Stores& stores_;
  ProgramStore& programs_;
  UniformBinder uniforms_{gpu_, stores_.textures};
  SceneDrawer scene_{gpu_, stores_, programs_, uniforms_};
  ScreenDrawer screen_{gpu_, uniforms_};
  DeferredCalls checks_;
  DeferredCalls commands_;
};

}  // namespace vitrail
