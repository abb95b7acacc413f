#include "render/effects/effect_passes.h"

#include <algorithm>

#include "render/resources/pass_state.h"

namespace vitrail {

void EffectPasses::draw(const Shader& effect, EffectHistory& history, PreparedView view, const ShaderInputs& inputs,
                        const Scratch& image, ShaderProgram& copy, bool holds) {
  view.time.step = history.timeStep;
  view.time.effectFrame = history.frame - 1;
  if (!holds) history.buffers.beginFrame();
  if (!holds && history.text->needs.keyboard) history.keyboard.update(view.pass.keys);
  for (const EffectPlan::Pass& pass : history.plan.passes) {
    EffectBuffers::Buffer* buffer = pass.output.empty() ? nullptr : &history.buffers.all().at(pass.output);
    if (buffer && holds && buffer->persistent && !gpu_.rehearses) {
      gpu_.stats.animated = true;
      continue;
    }
    ShaderProgram& program = programOf(effect, pass.program);
    const bool readsItself = connect(pass, program, history);
    const Scratch* target = buffer ? &buffer->front.value() : &image;
    if (readsItself) {
      if (!buffer->back) buffer->back.emplace(gpu_.device, target->shape);
      if (gpu_.rehearses) target = &*buffer->back;
      if (!gpu_.rehearses) std::swap(buffer->front, buffer->back);
    }
    view.resolution = target->shape.size;
    screen_.draw(program, &view, outputOf(*target), inputs, {0, history.text->effectPrograms[pass.program].vertices},
                 {.shader = &stateOf(effect),
                  .buffers = named_,
                  .ofEffectPass = &pass.values,
                  .nothingDrawn = !history.place.hasPicture});
    if (buffer) buffer->isNew = true;
  }
  if (const Scratch* last = history.buffers.find(history.plan.passes.back().output))
    screen_.draw(copy, nullptr, outputOf(image), {{"vt_image", last->color.ref()}});
}

bool EffectPasses::connect(const EffectPlan::Pass& pass, const ShaderProgram& program, EffectHistory& history) {
  named_.clear();
  bool readsItself = false;
  for (const ShaderProgram::Binding& binding : program.bindings) {
    const std::string& sampler = binding.slot->name;
    if (binding.slot->type != gl::Type::sampler2D) continue;
    if (const Texture& keys = history.keyboard.texture(); std::ranges::count(pass.keyboards, sampler) > 0) {
      named_.push_back({sampler, textures_.copyOf(keys).ref(), {256, 3}});
      continue;
    }
    const auto input = std::ranges::find(pass.inputs, sampler, &EffectInput::sampler);
    const auto found = history.buffers.all().find(input == pass.inputs.end() ? sampler : input->buffer);
    if (found == history.buffers.all().end()) continue;
    const Scratch& source = found->second.front.value();
    named_.push_back({sampler, source.color.ref(), source.shape.size});
    readsItself |= found->first == pass.output;
    gpu_.stats.animated |= found->second.persistent && !found->second.isNew;
    if (input == pass.inputs.end()) continue;
    named_.back().texture.sampler = samplerFor(*input).name();
    if (input->mipmaps != Mipmaps::none) source.color.generateMipmaps();
  }
  // A pass may ask for the size of a buffer that it does not sample.
  for (const EffectInput& input : pass.inputs)
    named_.push_back({input.sampler, {}, history.buffers.find(input.buffer)->shape.size});
  for (const auto& [name, buffer] : history.buffers.all())
    named_.push_back({name, {}, buffer.front.value().shape.size});
  return readsItself;
}

const gl::Sampler& EffectPasses::samplerFor(const EffectInput& input) {
  gl::Sampler& sampler = samplers_[{input.filter, input.wrap, input.mipmaps}];
  if (!sampler)
    sampler = gl::Sampler(gpu_.device,
                          {ColorSpace::linear, input.wrap, input.wrap, input.filter, input.filter, input.mipmaps});
  return sampler;
}

}  // namespace vitrail
