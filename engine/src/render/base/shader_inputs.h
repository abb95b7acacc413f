#pragma once

#include <algorithm>
#include <glm/vec3.hpp>
#include <span>
#include <variant>

#include "gl/texture.h"
#include "shader/features.h"

namespace vitrail {

/// What a step hands to the shaders of a draw: values by their names in GLSL, and the features that make a program read
/// them. It owns nothing and allocates nothing.
class ShaderInputs {
 public:
  /// A span feeds an array, or uniforms whose names end in a number. It must last until the draw is executed.
  using Value = std::variant<int, float, glm::ivec2, glm::vec2, glm::vec3, glm::vec4, gl::TextureRef,
                             std::span<const int>, std::span<const glm::vec2>>;
  struct Input {
    std::string_view name;
    Value value;
  };

  ShaderInputs() = default;
  ShaderInputs(std::initializer_list<Input> inputs) {
    for (const auto& [name, value] : inputs) set(name, value);
  }

  /// `name` is a string literal.
  ShaderInputs& set(std::string_view name, const Value& value) {
    const std::size_t index = indexOf(name);
    inputs_.at(index) = {name, value};
    count_ = std::max(count_, index + 1);
    return *this;
  }
  ShaderInputs& with(Feature feature, bool present = true) { return with(Features().add(feature, present)); }
  ShaderInputs& with(Features features) {
    features_.add(features);
    return *this;
  }
  [[nodiscard]] ShaderInputs operator+(const ShaderInputs& more) const {
    ShaderInputs both = *this;
    for (const auto& [name, value] : std::span(more.inputs_).first(more.count_)) both.set(name, value);
    return both.with(more.features_);
  }

  [[nodiscard]] Features features() const { return features_; }
  [[nodiscard]] bool has(Feature feature) const { return features_.has(feature); }
  [[nodiscard]] const Value* find(std::string_view name) const {
    const std::size_t index = indexOf(name);
    return index < count_ ? &inputs_[index].value : nullptr;
  }

 private:
  [[nodiscard]] std::size_t indexOf(std::string_view name) const {
    std::size_t index = 0;
    while (index < count_ && inputs_[index].name != name) ++index;
    return index;
  }

  std::array<Input, 30> inputs_{};
  std::size_t count_ = 0;
  Features features_;
};

}  // namespace vitrail
