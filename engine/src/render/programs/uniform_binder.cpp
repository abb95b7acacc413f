#include "render/programs/uniform_binder.h"

#include <algorithm>
#include <cstring>

#include "asset/stand_ins.h"
#include "core/text.h"
#include "render/base/target_state.h"
#include "shader/standard_names.h"

namespace vitrail {
namespace {

template <class Value>
constexpr gl::Scalar scalarOf() {
  if constexpr (requires { typename Value::value_type; }) {
    return std::is_same_v<typename Value::value_type, float> ? gl::Scalar::floating : gl::Scalar::integer;
  } else if constexpr (std::is_same_v<Value, unsigned>) {
    return gl::Scalar::unsignedInteger;
  } else {
    return std::is_same_v<Value, float> ? gl::Scalar::floating : gl::Scalar::integer;
  }
}

/// The slot's part of a value that is not a texture, if it has one. `element` is the slot's place in the value.
std::optional<gl::UniformSlot::Words> wordsFor(const gl::UniformSlot& slot, const UniformValue& value,
                                               std::size_t element) {
  const auto take = [&](gl::Scalar scalar, const void* start,
                        std::size_t available) -> std::optional<gl::UniformSlot::Words> {
    if (scalar != slot.scalar || available < (element + 1) * slot.components) return std::nullopt;
    gl::UniformSlot::Words words{};
    std::memcpy(words.data(), static_cast<const std::uint32_t*>(start) + element * slot.components,
                slot.components * sizeof(std::uint32_t));
    return words;
  };
  return std::visit(
      [&]<class Value>(const Value& held) -> std::optional<gl::UniformSlot::Words> {
        if constexpr (std::is_same_v<Value, Texture>) {
          return std::nullopt;
        } else if constexpr (std::is_same_v<Value, std::vector<float>>) {
          return take(gl::Scalar::floating, held.data(), held.size());
        } else if constexpr (std::is_same_v<Value, Color>) {
          const glm::vec4 linear = held.linear();
          return slot.components >= 3 ? take(gl::Scalar::floating, &linear, 4) : std::nullopt;
        } else if constexpr (std::is_same_v<Value, bool>) {
          const int flag = held ? 1 : 0;
          return take(gl::Scalar::integer, &flag, 1);
        } else {
          return sizeof held == slot.components * sizeof(std::uint32_t)
                     ? take(scalarOf<Value>(), &held, slot.components)
                     : std::nullopt;
        }
      },
      value);
}

/// The value for a slot, or null, and the slot's place in it.
std::pair<const UniformValue*, std::size_t> findValue(const gl::UniformSlot& slot, const UniformValues& values) {
  if (const auto found = values.find(slot.name); found != values.end()) return {&found->second, 0};
  const auto found = values.find(slot.arrayName);
  return {found == values.end() ? nullptr : &found->second, slot.element};
}

/// The text does not show what macros declare, nor the types inside a struct. The program does.
const gl::UniformSlot* findActive(const ShaderProgram& program, const std::string& name) {
  const auto found = std::ranges::find_if(
      program.bindings, [&](const auto& own) { return own.slot->name == name || own.slot->arrayName == name; });
  return found == program.bindings.end() ? nullptr : found->slot;
}

bool fits(const gl::UniformSlot& slot, const UniformValue& value) {
  const auto* texture = std::get_if<Texture>(&value);
  if (!texture) return wordsFor(slot, value, 0).has_value();
  if (!*texture) return slot.type == gl::Type::sampler2D || slot.type == gl::Type::samplerCube;
  if (stateOf(*texture).slices > 0) return slot.type == gl::Type::sampler3D;
  return slot.type == (stateOf(*texture).isCube() ? gl::Type::samplerCube : gl::Type::sampler2D);
}

/// That of the viewport, if it has no texture of its own.
glm::vec2 sizeOfSampler(const std::string& name, const UserText& text, const GivenValues& given, const Rect& viewport) {
  const auto sizeIn = [&](std::initializer_list<const UniformValues*> sets) -> std::optional<glm::ivec2> {
    for (const UniformValues* values : sets) {
      const auto* texture = values && values->contains(name) ? std::get_if<Texture>(&values->at(name)) : nullptr;
      if (texture && *texture) return texture->size() / glm::ivec2(1, std::max(stateOf(*texture).slices, 1));
    }
    return std::nullopt;
  };
  if (const auto size = sizeIn({given.ofMaterial, &given.shader->values})) return *size;
  if (const auto buffer = std::ranges::find(given.buffers, name, &NamedTexture::sampler); buffer != given.buffers.end())
    return buffer->size;
  return sizeIn({given.ofEffectPass, &text.values, &text.standIns})
      .value_or(glm::ivec2(viewport.width, viewport.height));
}

/// As for an array of which only a part is in use.
bool hasAnyElement(const UniformValues& values, const std::string& name) {
  const auto element = values.lower_bound(name + "[");
  return values.contains(name) || (element != values.end() && element->first.starts_with(name + "["));
}

/// For a uniform of the user's that was given no value. Adds it to the list, the first time, if nothing else has one.
void noteIfUnset(const ShaderProgram& program, const ShaderProgram::Binding& binding, const GivenValues& given,
                 std::string& list) {
  const UniformMeaning& meaning = *binding.users;
  const bool showsScene = meaning.engineName == "u_scene_color" || meaning.engineName == "u_scene_depth";
  const bool showsNothing =
      meaning.engineName == "vt_nothing" || (meaning.isChannel && showsScene && given.nothingDrawn);
  if (meaning.hasInitializer || !meaning.sizeOf.empty() || (binding.engine && !showsNothing)) return;
  const std::string& name = binding.slot->arrayName;
  if (!program.shader->warnedNames.insert(name).second || hasAnyElement(given.shader->values, name) ||
      (given.material && hasAnyElement(*given.ofMaterial, name)))
    return;
  list +=
      (list.empty() ? "" : ", ") + quote(name) + hintForUnset(name, *program.text, program.use, given.shader->values);
}

std::string describeUnknown(const UserText& text, const std::string& name) {
  const std::string_view nearest = nearestName(text.uniforms, name);
  return text.name + ": there is no uniform " + quote(name) +
         (nearest.empty() ? "" : "; did you mean " + quote(nearest) + "?");
}

}  // namespace

void UniformBinder::bindView(ShaderProgram& program, const PreparedView& view, const Output& output) {
  program.program.use();
  for (const ShaderProgram::Binding& binding : program.bindings) {
    if (const auto* value = binding.source<OfView>(); value && !binding.users)
      setEngineValue(program.program, *binding.slot, (*value)(view, output, binding.slot->element));
  }
}

void UniformBinder::bindValues(ShaderProgram& program, const PreparedView* view, const Output& output,
                               const ShaderInputs& inputs, const GivenValues& given) {
  program.program.use();
  std::string unset;
  for (const ShaderProgram::Binding& binding : program.bindings) {
    gl::UniformSlot& slot = *binding.slot;
    if (binding.users ? binding.source<OfObject>() || setGivenValue(program, slot, given)
                      : binding.source<OfView>() != nullptr)
      continue;
    if (binding.users && !binding.users->sizeOf.empty()) {
      const glm::vec3 size(sizeOfSampler(binding.users->sizeOf, *program.text, given, view->viewport), 1);
      program.program.set(slot, &size);
    } else if (binding.source<OfStep>()) {
      setInput(program.program, slot, inputs.find(binding.engine->name));
    } else if (const auto* ofView = binding.source<OfView>()) {
      setEngineValue(program.program, slot, (*ofView)(*view, output, slot.element));
      gpu_.stats.animated |= binding.engine->followsTime;
    } else if (const auto* ofMaterial = binding.source<OfMaterial>(); ofMaterial && given.material) {
      setEngineValue(program.program, slot, (*ofMaterial)(*given.material, slot.element));
    } else {
      setUnsetValue(program, binding);
    }
    if (binding.users) noteIfUnset(program, binding, given, unset);
  }
  if (!unset.empty()) gpu_.warn(program.text->name + ": it reads uniforms that have no value: " + unset);
}

void UniformBinder::bindObject(ShaderProgram& program, const PreparedView& view, const DrawItem* item,
                               const GivenValues& given) {
  for (const ShaderProgram::Binding& binding : program.bindings) {
    const auto* value = binding.source<OfObject>();
    if (value && !(binding.users && binding.users->isToolsName && setGivenValue(program, *binding.slot, given)))
      setEngineValue(program.program, *binding.slot, (*value)(view, item));
  }
}

bool UniformBinder::setGivenValue(const ShaderProgram& program, gl::UniformSlot& slot, const GivenValues& given) {
  if (given.material && setUsersValue(program.program, slot, *given.ofMaterial)) return true;
  if (setUsersValue(program.program, slot, given.shader->values)) return true;
  if (const auto buffer = std::ranges::find(given.buffers, slot.name, &NamedTexture::sampler);
      buffer != given.buffers.end() && slot.type == gl::Type::sampler2D) {
    program.program.set(slot, buffer->texture);
    return true;
  }
  return (given.ofEffectPass && setUsersValue(program.program, slot, *given.ofEffectPass)) ||
         setUsersValue(program.program, slot, program.text->values);
}

void UniformBinder::setUnsetValue(const ShaderProgram& program, const ShaderProgram::Binding& binding) {
  gl::UniformSlot& slot = *binding.slot;
  if (slot.scalar != gl::Scalar::sampler) {
    program.program.set(slot, slot.initial.data());
  } else if (!setUsersValue(program.program, slot, program.text->standIns)) {
    program.program.set(slot, textures_.copyOf(blankFor(slot, binding.users && binding.users->isChannel)).ref());
  }
}

bool UniformBinder::setUsersValue(const gl::Program& program, gl::UniformSlot& slot, const UniformValues& values) {
  const auto [value, element] = findValue(slot, values);
  if (!value) return false;
  if (const auto* texture = std::get_if<Texture>(value); texture && fits(slot, *value)) {
    program.set(slot, textures_.copyOf(*texture ? *texture : blankFor(slot, false)).ref());
    return true;
  }
  const auto words = wordsFor(slot, *value, element);
  if (words) program.set(slot, words->data());
  return words.has_value();
}

Texture UniformBinder::blankFor(const gl::UniformSlot& slot, bool isChannel) {
  if (slot.type == gl::Type::sampler3D) return standInVolume();
  if (slot.type != gl::Type::samplerCube) return {};
  if (isChannel) return standInCube();
  if (!whiteCube_) {
    const Texture white(Image{1, 1, 1, {255}});
    whiteCube_ = Texture::cube({white, white, white, white, white, white});
  }
  return whiteCube_;
}

void UniformBinder::setEngineValue(const gl::Program& program, gl::UniformSlot& slot, const EngineValue& value) {
  std::visit(
      [&]<class Value>(const Value& held) {
        if constexpr (std::is_same_v<Value, const Texture*>) {
          program.set(slot, textures_.copyOf(*held).ref());
        } else if constexpr (std::is_same_v<Value, Undecoded>) {
          program.set(slot, textures_.undecodedCopyOf(*held.texture).ref());
        } else {
          program.set(slot, &held);
        }
      },
      value);
}

void UniformBinder::setInput(const gl::Program& program, gl::UniformSlot& slot, const ShaderInputs::Value* value) {
  if (slot.scalar == gl::Scalar::sampler) {
    const gl::TextureRef texture = value ? std::get<gl::TextureRef>(*value) : gl::TextureRef();
    program.set(slot, texture ? texture : textures_.copyOf(black_).ref());
    return;
  }
  const auto set = [&]<class Value>(const Value& held) {
    if constexpr (requires { held.size(); }) {
      program.set(slot,
                  slot.element < held.size() ? static_cast<const void*>(&held[slot.element]) : slot.initial.data());
    } else {
      program.set(slot, &held);
    }
  };
  value ? std::visit(set, *value) : program.set(slot, slot.initial.data());
}

void refuseFeedback(const ShaderProgram& program, const GivenValues& given, const RenderTargetState& target) {
  for (const ShaderProgram::Binding& binding : program.bindings) {
    const gl::UniformSlot& slot = *binding.slot;
    if (slot.type != gl::Type::sampler2D) continue;
    const Texture* texture = std::get_if<Texture>(findValue(slot, *given.ofMaterial).first);
    if (!texture) texture = std::get_if<Texture>(findValue(slot, given.shader->values).first);
    if (const auto* ofMaterial = binding.source<OfMaterial>(); ofMaterial && !texture) {
      const EngineValue map = (*ofMaterial)(*given.material, slot.element);
      texture =
          std::holds_alternative<Undecoded>(map) ? std::get<Undecoded>(map).texture : std::get<const Texture*>(map);
    }
    require(!texture || (*texture != target.color && *texture != target.depth),
            "a pass cannot sample the target that it draws into: draw into a second one");
  }
}

void UniformBinder::check(const ShaderProgram& program, const UniformValues& values) {
  if (!program.text) return;
  ShaderPrograms& shader = *program.shader;
  for (const auto& [name, value] : values) {
    const DeclaredUniform* declared = findDeclaration(shader.text->uniforms, name);
    const gl::UniformSlot* active = findActive(program, name);
    std::string misfit = declared ? misfitOf(*declared, value) : "";
    if (misfit.empty() && active && !fits(*active, value)) {
      misfit = shader.text->name + ": error: the uniform " + quote(name) + " was given a value of another type";
    }
    if (const auto* texture = std::get_if<Texture>(&value); texture && active) textures_.copyOf(*texture);
    if (!misfit.empty() && shader.latest.number == 1) throw Error(ErrorCode::invalidArgument, misfit);
    if ((misfit.empty() && (declared || active || isStandardName(name))) || shader.warnedNames.contains(name)) continue;
    shader.warnedNames.insert(name);
    gpu_.warn(misfit.empty() ? describeUnknown(*shader.text, name) : misfit);
  }
}

}  // namespace vitrail
