#pragma once

#include "render/base/gpu.h"
#include "render/base/shader_inputs.h"
#include "render/lighting/shadow_record.h"
#include "visibility/lights/light_grid.h"

namespace vitrail {

/// The uniform block of shaders/light/lights.glsl, and the tables of the binned lights. It fills both for any number
/// of lights, so that programs which have them compiled in can draw beside more general ones.
class LightBlock {
 public:
  explicit LightBlock(Gpu& gpu) : gpu_(gpu) {}

  /// Returns the tables. The block holds one view at a time, so draw that before the next is uploaded.
  [[nodiscard]] ShaderInputs upload(const PreparedView& view, const ShadowPlan& shadows);
  /// Before any mesh is drawn, lit or not, since programs declare the block and OpenGL wants it backed.
  void bind();

 private:
  static constexpr std::size_t kFirstSkyRecord = 2 * LightList::kMostFixed;
  static constexpr std::size_t kFirstLampRecord = kFirstSkyRecord + kSkySamples;

  using LightTexels = std::array<glm::vec4, 4>;
  struct Contents {
    std::array<glm::vec4, 9> harmonics;
    glm::vec4 environment;
    glm::ivec4 counts;
    std::array<LightTexels, kFirstSkyRecord> lights;
    glm::mat4 cellFromRelative;
    glm::vec4 gridSize;
    std::array<glm::vec4, kSkySamples> skyDirections;
    std::array<glm::vec4, kSkySamples> skyLight;
    std::array<ShadowRecord, kFirstLampRecord + kShadowPageBudget> shadows;
  };

  template <class Texel>
  struct Table {
    /// Unless it holds them already.
    void write(gl::Device& device, std::span<const Texel> wanted);

    gl::Texture texture;
    std::vector<Texel> texels;
  };

  void fillEnvironment(const PreparedView& view, const ShadowPlan& shadows);
  void fillLights(const PreparedView& view, const ShadowPlan& shadows);
  void uploadTables(const PreparedView& view);

  Gpu& gpu_;
  Contents contents_{};
  gl::Buffer buffer_;
  std::vector<glm::vec4> lampTexels_;
  std::vector<LightGrid::Entry> binned_;
  LightGrid grid_;
  Table<glm::vec4> lamps_;
  Table<float> cells_;
};

}  // namespace vitrail
