#pragma once

#include "io/loading.h"

namespace vitrail {

/// The statements of an OBJ file, with every index checked and counted from 0.
struct ObjContents {
  static constexpr std::uint32_t kAbsent = ~0U;

  struct Corner {
    std::uint32_t position = 0;
    std::uint32_t uv = kAbsent;
    /// In a part without normals: a number that the faces to be smoothed together share.
    std::uint32_t normal = kAbsent;
    bool operator==(const Corner&) const = default;
  };

  /// What one draw can take.
  struct Part {
    std::size_t group = 0;
    std::string material;
    Primitive primitive = Primitive::triangles;
    bool hasNormals = false;
    std::vector<Corner> corners{};
    std::vector<std::uint32_t> faceSizes{};
  };

  std::vector<glm::dvec3> positions;
  std::vector<Color> colors;  ///< Empty, or one a position, with -1 for one that has none.
  std::vector<glm::vec2> uvs;
  std::vector<glm::vec3> normals;
  std::vector<std::string> groups{""};
  std::vector<Part> parts;
  std::vector<std::string> libraries;
  bool statesSmoothing = false;
};

[[nodiscard]] ObjContents parseObj(Loading& loading, std::string_view text);

}  // namespace vitrail
