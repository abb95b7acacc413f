#pragma once

#include <vitrail/vitrail.h>

#include "asset/texture_state.h"
#include "core/internal.h"
#include "support/errors.h"
#include "support/files.h"
#include "support/numbers.h"

namespace vitrail::test {

using ::testing::ElementsAre;
using ::testing::HasSubstr;

/// Loads files that a test makes, and keeps the warnings.
class ModelTest : public ::testing::Test {
 protected:
  Model load(const std::string& name, std::string_view bytes) {
    warnings.clear();
    options.log = [this](Severity, std::string_view message) { warnings.emplace_back(message); };
    return loadModel(folder.write(name, bytes), options);
  }
  void expectRefused(const std::string& name, std::string_view bytes, const std::string& cause,
                     ErrorCode code = ErrorCode::badFile) {
    EXPECT_THAT([&] { return load(name, bytes); },
                ::testing::AllOf(ThrowsError(code, name + ": "), ThrowsError(code, cause)));
  }

  static const ModelPart& firstPart(const Model& model) { return model.nodes.at(0).parts.at(0); }
  static const MeshData& firstMesh(const Model& model) { return firstPart(model).mesh.data(); }
  static glm::u8vec4 texelOf(const TextureMap& map) {
    return std::get<std::shared_ptr<const Image>>(stateOf(map.texture).pixels)->at(0, 0);
  }
  /// Of the meshes, without their nodes' transforms.
  static float areaOf(const Model& model) {
    float area = 0;
    for (const ModelNode& node : model.nodes) {
      for (const ModelPart& part : node.parts) {
        const std::vector<glm::vec3>& at = part.mesh.data().positions;
        for (std::size_t i = 0; i < part.mesh.triangleCount(); ++i) {
          const auto [a, b, c] = part.mesh.triangle(i);
          area += glm::length(glm::cross(at[b] - at[a], at[c] - at[a])) / 2;
        }
      }
    }
    return area;
  }

  TempFolder folder;
  LoadOptions options;
  std::vector<std::string> warnings;
};

}  // namespace vitrail::test
