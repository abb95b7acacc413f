#pragma once

#include <vitrail/core/export.h>
#include <vitrail/core/shared.h>
#include <vitrail/geometry/bounds.h>

#include <array>
#include <cstddef>
#include <cstdint>
#include <glm/ext/vector_uint4_sized.hpp>
#include <glm/vec2.hpp>
#include <glm/vec3.hpp>
#include <glm/vec4.hpp>
#include <ranges>
#include <span>
#include <string>
#include <string_view>
#include <vector>

namespace vitrail {

/// How vertices connect. The last three are turned into triangles when a mesh is made; a polygon may be concave.
enum class Primitive {
  points,
  lines,
  lineStrip,
  lineLoop,
  triangles,
  triangleStrip,
  triangleFan,
  quads,
  quadStrip,
  polygon,
};

/// How often a mesh is expected to change. Any mesh can be updated; this only guides the driver and the engine.
enum class Usage { fixed, dynamic, stream };

/// A shader reads `unorm` integers as [0, 1], and `snorm` integers as [-1, 1].
enum class ComponentType { float32, unorm8, snorm8, unorm16, snorm16 };

struct Attribute {
  std::string name{};  ///< As a shader declares it: a standard one such as `a_color`, or your own.
  int components = 3;  ///< 1 to 4.
  ComponentType type = ComponentType::float32;
  std::size_t offset = 0;  ///< Bytes from the start of a vertex.
};

/// Vertex data in a layout of your own: one attribute, or several interleaved.
struct VertexBuffer {
  std::vector<std::byte> bytes{};
  std::size_t stride = 0;  ///< Bytes from one vertex to the next.
  std::vector<Attribute> attributes{};

  /// From an array with one element a vertex.
  template <std::ranges::contiguous_range Vertices>
  [[nodiscard]] static VertexBuffer of(const Vertices& vertices, std::vector<Attribute> attributes) {
    const auto bytes = std::as_bytes(std::span(vertices));
    return {{bytes.begin(), bytes.end()}, sizeof(std::ranges::range_value_t<Vertices>), std::move(attributes)};
  }
};

/// What to add to each vertex at a weight of 1. Each array is empty or has one element a vertex.
struct MorphTarget {
  std::vector<glm::vec3> positions{};
  std::vector<glm::vec3> normals{};
  std::vector<glm::vec3> tangents{};
  std::vector<glm::vec4> colors{};
  std::vector<glm::vec2> uvs{};
  std::vector<glm::vec2> uvs1{};
};

/// Four more joints for each vertex.
struct JointSet {
  std::vector<glm::u16vec4> joints{};
  std::vector<glm::vec4> weights{};
};

/// Each vertex array is empty or has one element a vertex. Positions are required, here or in `buffers`.
struct MeshData {
  Primitive primitive = Primitive::triangles;
  std::vector<glm::vec3> positions{};    ///< `a_position`
  std::vector<glm::vec3> normals{};      ///< `a_normal`. Without them triangles are shaded flat, and the rest unlit.
  std::vector<glm::vec4> tangents{};     ///< `a_tangent`. The bitangent is `cross(normal, xyz) * w`.
  std::vector<glm::vec2> uvs{};          ///< `a_uv`
  std::vector<glm::vec2> uvs1{};         ///< `a_uv1`
  std::vector<glm::vec4> colors{};       ///< `a_color`, in linear space: see `Color::linear`.
  std::vector<glm::u16vec4> joints{};    ///< `a_joints`: indices into the joints of the node's skin.
  std::vector<glm::vec4> weights{};      ///< `a_weights`
  std::vector<VertexBuffer> buffers{};   ///< Packed or interleaved attributes, and your own.
  std::vector<std::uint32_t> indices{};  ///< Empty takes the vertices in order. Uploaded in 16 bits if they fit.
  std::vector<MorphTarget> morphTargets{};
  Usage usage = Usage::fixed;
  bool doubleSided = false;            ///< Shows back faces in a pass that would cull them, whatever the material.
  std::vector<JointSet> moreJoints{};  ///< Beyond those of `joints`.
  std::vector<glm::vec4> moreUvs{};    ///< For materials' maps: set 2 in x and y, and set 3 in z and w.
};

struct MeshState;

/// Validated geometry. Each renderer uploads it when it first draws it, and frees its copy once the mesh is gone.
/// A change that throws leaves the mesh as it was.
class VITRAIL_API Mesh : public Shared<MeshState> {
 public:
  Mesh() = default;
  /// Throws for an index out of range, a position that is not finite, or arrays that disagree in length.
  explicit Mesh(MeshData data);

  /// Overwrites one attribute from `firstVertex` on; only that range is uploaded again. `values` has one element a
  /// vertex, of the attribute's own type, such as `glm::vec3` for `a_position`.
  template <std::ranges::contiguous_range Values>
  void update(std::string_view attribute, std::size_t firstVertex, const Values& values) {
    updateBytes(attribute, firstVertex, std::as_bytes(std::span(values)), sizeof(std::ranges::range_value_t<Values>));
  }
  /// Overwrites part of `data().indices`.
  void updateIndices(std::size_t firstIndex, std::span<const std::uint32_t> indices);
  /// Changes everything, the number of vertices too, wherever the mesh is used.
  void replace(MeshData data);

  /// The data as drawn: quads and polygons have become triangles, and `positions` is always filled.
  [[nodiscard]] const MeshData& data() const;
  /// Around the vertices in use, in model space, before any skinning or morphing.
  [[nodiscard]] Box bounds() const;
  /// Zero for points and lines.
  [[nodiscard]] std::size_t triangleCount() const;
  /// The vertices of a triangle, counter-clockwise, also in strips and fans.
  [[nodiscard]] std::array<std::uint32_t, 3> triangle(std::size_t index) const;

 private:
  void updateBytes(std::string_view attribute, std::size_t firstVertex, std::span<const std::byte> bytes,
                   std::size_t bytesPerVertex);
};

}  // namespace vitrail
