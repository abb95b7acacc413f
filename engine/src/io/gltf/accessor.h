#pragma once

#include "io/gltf/document.h"

namespace vitrail {

/// A typed array in a glTF file, checked against the bytes that it lies in.
class Accessor {
 public:
  Accessor(GltfDocument& document, const Json& reference);

  [[nodiscard]] std::size_t count() const { return count_; }
  [[nodiscard]] std::size_t components() const { return components_; }
  /// Refuses the file unless an element has from `least` to `most` components.
  const Accessor& expect(std::size_t least, std::size_t most) const;
  /// What to divide a stored number by: 1 unless it is normalized.
  [[nodiscard]] float unit() const;

  /// The components of `count` elements from `first` on, which must exist.
  [[nodiscard]] std::vector<float> floats(std::size_t first, std::size_t count) const;
  [[nodiscard]] std::vector<float> floats() const { return floats(0, count_); }
  [[nodiscard]] std::vector<std::uint32_t> indices() const;

  [[noreturn]] void fail(const std::string& cause) const { json_.fail(cause); }

 private:
  template <class Number>
  std::vector<Number> read(std::size_t first, std::size_t count) const;
  template <class Number>
  void applySparse(std::vector<Number>& numbers, std::size_t first) const;
  [[nodiscard]] std::string_view bytesOfRun(const Json& holder, std::size_t count, std::size_t stride,
                                            std::size_t elementBytes) const;

  GltfDocument& document_;
  Json json_;
  std::size_t type_;
  std::size_t count_;
  std::size_t components_ = 0;
};

/// Groups floats into vectors. What an element lacks is 1, as for the alpha of a colour.
template <class Vector>
std::vector<Vector> asVectors(const std::vector<float>& numbers, std::size_t components) {
  std::vector<Vector> vectors(numbers.size() / components, Vector(1));
  for (std::size_t i = 0; i < vectors.size(); ++i) {
    for (std::size_t k = 0; k < components; ++k) vectors[i][static_cast<int>(k)] = numbers[i * components + k];
  }
  return vectors;
}

}  // namespace vitrail
