#include "render/drawing/uniform_binder.h"

#include <algorithm>
#include <cstring>

#include "core/text.h"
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

/// The text does not show what macros declare, nor the types inside a struct. The program does.
const gl::UniformSlot* findActive(const ReadyProgram& program, const std::string& name) {
  const auto found = std::ranges::find_if(
      program.bindings, [&](const auto& own) { return own.slot->name == name || own.slot->arrayName == name; });
  return found == program.bindings.end() ? nullptr : found->slot;
}

bool fits(const gl::UniformSlot& slot, const UniformValue& value) {
  return std::holds_alternative<Texture>(value) ? slot.type == GL_SAMPLER_2D : wordsFor(slot, value, 0).has_value();
}

std::string describeUnknown(const UserText& text, const std::string& name) {
  const std::string_view nearest = nearestName(text.uniforms, name);
  return text.name + ": there is no uniform " + quote(name) +
         (nearest.empty() ? "" : "; did you mean " + quote(nearest) + "?");
}

}  // namespace

void UniformBinder::bind(ReadyProgram& program, const DrawInputs& inputs) {
  gpu_.state.useProgram(program.program.name());
  for (const auto& [slot, engine] : program.bindings) {
    if (engine && engine->perObject) continue;
    if (inputs.material && setUsersValue(*slot, inputs.material->uniforms, inputs.view)) continue;
    if (inputs.shader && setUsersValue(*slot, inputs.shader->values, inputs.view)) continue;
    if (engine) {
      setEngineValue(*slot, engine->value(inputs, slot->element), inputs.view);
    } else if (slot->scalar == gl::Scalar::sampler) {
      setTexture(*slot, {}, inputs.view);
    } else {
      gl::setUniform(gpu_.gl, gpu_.state, *slot, slot->initial.data());
    }
  }
}

void UniformBinder::bindObject(ReadyProgram& program, const DrawInputs& inputs) {
  for (const auto& [slot, engine] : program.bindings) {
    if (engine && engine->perObject) setEngineValue(*slot, engine->value(inputs, slot->element), inputs.view);
  }
}

bool UniformBinder::setUsersValue(gl::UniformSlot& slot, const UniformValues& values, const ViewInputs& view) {
  auto found = values.find(slot.name);
  const std::size_t element = found == values.end() ? slot.element : 0;
  if (found == values.end()) found = values.find(slot.arrayName);
  if (found == values.end()) return false;
  if (const auto* texture = std::get_if<Texture>(&found->second); texture && slot.type == GL_SAMPLER_2D) {
    setTexture(slot, *texture, view);
    return true;
  }
  const auto words = wordsFor(slot, found->second, element);
  if (words) gl::setUniform(gpu_.gl, gpu_.state, slot, words->data());
  return words.has_value();
}

void UniformBinder::setEngineValue(gl::UniformSlot& slot, const EngineValue& value, const ViewInputs& view) {
  std::visit(
      [&]<class Value>(const Value& held) {
        if constexpr (std::is_same_v<Value, const Texture*>) {
          setTexture(slot, *held, view);
        } else if constexpr (std::is_same_v<Value, OwnTexture>) {
          gpu_.state.bindTexture(
              slot.unit, held.target,
              held.name == 0 && held.target == GL_TEXTURE_2D ? stores_.textures.nameOf(black_) : held.name);
        } else {
          gl::setUniform(gpu_.gl, gpu_.state, slot, &held);
        }
      },
      value);
}

void UniformBinder::setTexture(const gl::UniformSlot& slot, const Texture& texture, const ViewInputs& view) {
  require(!texture || !view.target || (texture != view.target->color && texture != view.target->depth),
          "a pass cannot sample the target that it draws into: draw into a second one");
  gpu_.state.bindTexture(slot.unit, GL_TEXTURE_2D, stores_.textures.nameOf(texture));
}

void UniformBinder::check(ShaderPrograms& shader, const ReadyProgram& program, const UniformValues& values) {
  if (!shader.text) return;
  for (const auto& [name, value] : values) {
    const DeclaredUniform* declared = findDeclaration(shader.text->uniforms, name);
    const gl::UniformSlot* active = findActive(program, name);
    std::string misfit = declared ? misfitOf(*declared, value) : "";
    if (misfit.empty() && active && !fits(*active, value)) {
      misfit = shader.text->name + ": error: the uniform " + quote(name) + " was given a value of another type";
    }
    if (!misfit.empty() && shader.latest.number == 1) throw Error(ErrorCode::invalidArgument, misfit);
    if ((misfit.empty() && (declared || active || isStandardName(name))) || shader.warnedNames.contains(name)) continue;
    shader.warnedNames.insert(name);
    gpu_.warn(misfit.empty() ? describeUnknown(*shader.text, name) : misfit);
  }
}

}  // namespace vitrail
