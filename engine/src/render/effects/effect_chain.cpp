#include "render/effects/effect_chain.h"

#include <algorithm>

#include "render/resources/pass_state.h"

namespace vitrail {

void EffectChain::record(const PreparedView& view, const Destination& destination, const Destination& image,
                         gl::Format format) {
  links_.clear();
  // A shader for meshes may bring an effect of its own.
  const Shader& own = view.pass.shader;
  if (own && stateOf(own).kind == ShaderKind::raw && programs_.programsOf(own).text->planFor)
    addLink(own, view, destination);
  for (const Shader& effect : view.pass.effects) addLink(effect, view, destination);
  if (links_.empty()) return;

  ShaderInputs inputs;
  TargetPool::Lease color(nullptr, {});
  TargetPool::Lease depth(nullptr, {});
  if (links_.front().readsColor) {
    color = resolver_.capture(image, view.viewport, format);
    inputs.set("u_scene_color", color->color.ref());
  } else if (links_.size() > 1) {
    color = recorder_.borrow({view.size, format});
  }
  if (std::ranges::any_of(links_, &Link::readsDepth) && destination.hasDepth()) {
    depth = resolver_.capture(destination, view.viewport, gl::Format::depth32f);
    inputs.set("u_scene_depth", depth->depth.ref());
  }
  const TargetPool::Lease result = recorder_.borrow({view.size, format});
  const Output output{image.framebuffer,
                      {.viewport = view.viewport, .scissor = view.pass.scissor, .writeColor = view.pass.writeColor}};
  recorder_.later([this, &view, images = std::array{result.get(), color.get()}, inputs,
                   &copy = recorder_.screenProgram("screen/copy.frag"),
                   output] { run(view, images, inputs, copy, output); });
}

void EffectChain::addLink(const Shader& effect, const PreparedView& view, const Destination& destination) {
  const std::shared_ptr<const UserText>& text = programs_.programsOf(effect).text;
  const UniformValues& values = stateOf(effect).values;
  // What a link reads is known only once it is linked, so the chain waits for its programs here.
  for (std::size_t i = 0; i < text->effectPrograms.size(); ++i) passes_.programOf(effect, i);
  for (std::size_t i = 0; i < text->effectPrograms.size(); ++i) {
    programs_.finish(passes_.programOf(effect, i));
    recorder_.uniforms().check(passes_.programOf(effect, i), values);
  }
  EffectHistory& history = histories_.of(effect, destination, view.viewport, links_.size());
  const EffectPlace place{view.size,
                          !links_.empty() || view.scene.index.size() > 0 || view.pass.sky || !view.pass.clear.color};
  if (history.text != text || history.place != place) {
    history.plan = text->planFor(place);
    std::tie(history.text, history.place) = std::tie(text, place);
  }
  history.buffers.fit(gpu_, history.plan, view.size, values, text->name);

  Link& link = links_.emplace_back(Link{&effect, &history});
  for (const EffectPlan::Pass& pass : history.plan.passes) {
    for (const ShaderProgram::Binding& binding : passes_.programOf(effect, pass.program).bindings) {
      const std::string& name = binding.slot->name;
      if (!binding.engine || values.contains(name) || pass.values.contains(name) ||
          std::ranges::count(pass.inputs, name, &EffectInput::sampler) > 0)
        continue;
      const std::string_view meaning = binding.engine->name;
      link.readsColor |= meaning == "u_scene_color";
      link.readsDepth |= meaning == "u_scene_depth";
      link.feedsBack |= meaning == "u_previous";
      link.opaque |= binding.users && binding.users->opaque;
    }
  }
  for (std::optional<Scratch>* kept : {&history.previous, &history.next}) {
    // Eight bits would stall a slow fade, so what feeds back into itself gets half floats.
    if (link.feedsBack && !*kept) kept->emplace(gpu_.device, ScratchShape{view.size, gl::Format::rgba16f});
  }
}

void EffectChain::run(const PreparedView& view, const std::array<const Scratch*, 2>& images, ShaderInputs inputs,
                      ShaderProgram& copy, const Output& output) {
  const gl::DebugGroup group(gpu_.device, "Effects");
  gl::TextureRef latest;
  for (std::size_t i = 0; const Link& link : links_) {
    EffectHistory& history = *link.history;
    const bool holds = gpu_.rehearses || (view.pass.holdEffects && history.frame > 0);
    if (!holds) history.advanceTo(view.time.seconds);
    const Scratch& result = link.feedsBack ? history.next.value() : *images[i % 2];
    if (!link.feedsBack) result.framebuffer().clear(gl::kBlank);  // An effect may discard fragments.
    inputs.set("u_previous", link.feedsBack ? history.previous.value().color.ref() : gl::TextureRef());
    gpu_.stats.animated |= link.feedsBack;
    passes_.draw(*link.effect, history, view, inputs, result, copy, holds);
    inputs.set("u_scene_color", latest = result.color.ref());
    ++i;
  }
  recorder_.screen().draw(copy, nullptr, output,
                          {{"vt_image", latest}, {"vt_makesOpaque", links_.back().opaque ? 1 : 0}});
}

}  // namespace vitrail
