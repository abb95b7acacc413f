#include "scene/tables/style_key.h"

#include "asset/instanced_uniforms.h"
#include "asset/material_features.h"
#include "asset/shader_state.h"

namespace vitrail {
namespace {

class StyleKeyWriter {
 public:
  explicit StyleKeyWriter(std::string& key) : key_(key) {}

  void put(const MaterialOptions& options) {
    putAddress(orDefault(options.shader));
    putBytes(options.alphaMode);
    putBytes(std::array{options.doubleSided, options.lineWidth.has_value(), options.roundPoints, options.additive});
    put(glm::vec4(options.lineWidth.value_or(0), options.alphaCutoff, options.pointSize, 0));
    for (const MaterialFeature& feature : materialFeatures()) {
      const bool isDefault = feature.isDefault(options);
      putBytes(std::array{isDefault, feature.shows(options)});
      if (isDefault) continue;
      for (const MaterialUniform& uniform : feature.uniforms) put(uniform.of(options));
      for (const MaterialMap& map : feature.maps) put(map.of(options));
    }
    for (const auto& uniform : options.uniforms) {
      putList(uniform.first);
      putBytes(uniform.second.index());
      if (texelCountOf(options, uniform) == 0) std::visit([&](const auto& held) { putUniform(held); }, uniform.second);
    }
  }

 private:
  void put(const TextureMap& map) {
    const bool isDefault = map == TextureMap();
    putBytes(isDefault);
    if (isDefault) return;
    const auto& [texture, uvSet, uvTransform] = map;
    putAddress(texture);
    putBytes(uvSet);
    for (int i = 0; i < 9; ++i) put(uvTransform[i / 3][i % 3]);
  }
  void put(const glm::vec4& numbers) {
    for (int i = 0; i < 4; ++i) put(numbers[i]);
  }
  void put(float value) { putBytes(value + 0.0F); }  // The sum turns -0 into 0.

  void putUniform(const Texture& texture) { putAddress(texture); }
  void putUniform(const std::vector<float>& values) { putList(values); }
  template <class Value>
  void putUniform(const Value& value) {
    putBytes(value);
  }

  template <class State>
  void putAddress(const Shared<State>& shared) {
    putBytes(reinterpret_cast<std::uintptr_t>(Internal::pointer(shared).get()));
  }
  template <class List>
  void putList(const List& list) {
    putBytes(list.size());
    for (const auto value : list) putBytes(value);
  }
  template <class Value>
  void putBytes(const Value& value) {
    static_assert(std::is_trivially_copyable_v<Value>);
    key_.append(reinterpret_cast<const char*>(&value), sizeof value);
  }

  std::string& key_;
};

}  // namespace

std::size_t programHashOf(const MaterialOptions& options) {
  std::size_t hash = std::hash<const ShaderState*>()(&stateOf(orDefault(options.shader)));
  for (const MaterialFeature& feature : materialFeatures().subspan(1)) {
    hash = 3 * hash + (feature.shows(options) ? 1 : 0);
    for (const MaterialMap& map : feature.maps) hash = 3 * hash + (map.of(options).texture ? 1 : 0);
  }
  return hash;
}

void writeStyleKey(const MaterialOptions& options, std::string& key) {
  key.clear();
  StyleKeyWriter(key).put(options);
}

}  // namespace vitrail
