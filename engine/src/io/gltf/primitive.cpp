#include "io/gltf/primitive.h"

#include <algorithm>
#include <numeric>

#include "asset/normals.h"
#include "io/gltf/accessor.h"
#include "io/gltf/compression.h"

namespace vitrail {
namespace {

class PrimitiveReader {
 public:
  PrimitiveReader(GltfDocument& document, const Json& primitive)
      : document_(document),
        json_(primitive),
        attributes_(primitive["attributes"]),
        total_(Accessor(document, attributes_["POSITION"]).count()) {}

  MeshData read() {
    using enum Primitive;
    constexpr std::array kModes{points, lines, lineLoop, lineStrip, triangles, triangleStrip, triangleFan};
    mesh_.primitive = json_["mode"] ? kModes[json_["mode"].index(kModes.size())] : triangles;
    readIndices();
    mesh_.positions = attribute<glm::vec3>("POSITION");
    mesh_.normals = attribute<glm::vec3>("NORMAL");
    if (!mesh_.normals.empty()) mesh_.tangents = attribute<glm::vec4>("TANGENT");
    mesh_.uvs = attribute<glm::vec2>("TEXCOORD_0");
    mesh_.uvs1 = attribute<glm::vec2>("TEXCOORD_1");
    for (auto* uvs : {&mesh_.uvs, &mesh_.uvs1}) {
      for (glm::vec2& uv : *uvs) uv.y = 1 - uv.y;
    }
    mesh_.colors = attribute<glm::vec4>("COLOR_0", 3);
    readInfluences();
    readOwnAttributes();
    for (const Json& target : json_["targets"].items()) {
      document_.loading.spendBytes(count_ * sizeof(glm::vec4));  // Even an empty one takes room on the GPU.
      mesh_.morphTargets.push_back(
          {offsets(target["POSITION"]), offsets(target["NORMAL"]), offsets(target["TANGENT"])});
    }
    // Normals must follow a morph, so for that the shader works them out.
    if (mesh_.primitive == triangles && mesh_.normals.empty() && mesh_.morphTargets.empty() && mesh_.buffers.empty())
      addNormals(mesh_, 0);
    return std::move(mesh_);
  }

 private:
  void readIndices() {
    std::vector<std::uint32_t>& indices = mesh_.indices;
    if (const Json compressed = json_.extension("KHR_draco_mesh_compression")) {
      draco_ = decodeDraco(document_.loading, compressed, document_.viewBytes(compressed["bufferView"]));
      indices = std::move(draco_.indices);
      total_ = draco_.vertexCount;
      mesh_.primitive = Primitive::triangles;
    } else if (json_["indices"]) {
      indices = Accessor(document_, json_["indices"]).indices();
    }
    count_ = total_;
    if (!indices.empty()) {
      // Primitives often share one long array of vertices, of which each needs only its own stretch.
      const auto [least, most] = std::ranges::minmax(indices);
      if (most >= total_)
        json_["indices"].fail("index " + std::to_string(most) + " is out of range for " + std::to_string(total_) +
                              " vertices");
      first_ = least;
      count_ = most - least + std::size_t{1};
      for (std::uint32_t& index : indices) index -= least;
    }
    document_.loading.spendVertices(count_);
  }

  /// The mesh's stretch of an attribute, with the number of its components.
  std::pair<std::vector<float>, std::size_t> numbers(const Json& reference, const std::string& name, std::size_t least,
                                                     std::size_t most) {
    const Accessor accessor(document_, reference);
    const std::size_t components = accessor.expect(least, most).components();
    const auto compressed = draco_.attributes.find(name);
    if (compressed == draco_.attributes.end()) {
      if (accessor.count() != total_)
        reference.fail("has " + std::to_string(accessor.count()) + " values for " + std::to_string(total_) +
                       " positions");
      return {accessor.floats(first_, count_), components};
    }
    if (compressed->second.components != components)
      reference.fail("its type differs from that of the compressed data");
    const auto stretch = std::span(compressed->second.numbers).subspan(first_ * components, count_ * components);
    std::vector<float> values(stretch.size());
    std::ranges::transform(stretch, values.begin(), [unit = accessor.unit()](float number) { return number / unit; });
    return {std::move(values), components};
  }

  template <class Vector>
  std::vector<Vector> attribute(const std::string& name, std::size_t least = sizeof(Vector) / sizeof(float)) {
    if (!attributes_[name]) return {};
    const auto [values, components] = numbers(attributes_[name], name, least, sizeof(Vector) / sizeof(float));
    return asVectors<Vector>(values, components);
  }

  std::vector<glm::vec3> offsets(const Json& reference) {
    return reference ? asVectors<glm::vec3>(numbers(reference, "", 3, 3).first, 3) : std::vector<glm::vec3>();
  }

  /// Keeps the four strongest joints of each vertex.
  void readInfluences() {
    for (int set = 0; attributes_["JOINTS_" + std::to_string(set)] && attributes_["WEIGHTS_" + std::to_string(set)];
         ++set) {
      const auto joints = attribute<glm::vec4>("JOINTS_" + std::to_string(set));
      const auto weights = attribute<glm::vec4>("WEIGHTS_" + std::to_string(set));
      mesh_.joints.resize(count_, glm::u16vec4(0));
      mesh_.weights.resize(count_, glm::vec4(0));
      for (std::size_t i = 0; i < count_ * 4; ++i) {
        const float joint = joints[i / 4][static_cast<int>(i % 4)];
        const float weight = weights[i / 4][static_cast<int>(i % 4)];
        if (std::isnan(joint) || joint < 0 || joint > 65535) attributes_.fail("a joint's index is out of range");
        glm::vec4& kept = mesh_.weights[i / 4];
        int weakest = 0;
        for (int k = 1; k < 4; ++k) weakest = kept[k] < kept[weakest] ? k : weakest;
        if (weight <= kept[weakest]) continue;
        kept[weakest] = weight;
        mesh_.joints[i / 4][weakest] = static_cast<std::uint16_t>(joint);
      }
    }
  }

  /// `_HEAT` becomes `a_heat`.
  void readOwnAttributes() {
    std::set<std::string> taken{"a_position", "a_normal", "a_tangent", "a_uv",
                                "a_uv1",      "a_color",  "a_joints",  "a_weights"};
    for (const std::string& name : attributes_.keys()) {
      const std::string own = "a" + lowerCase(name);
      if (!name.starts_with('_') ||
          document_.follow("accessors", attributes_[name])["type"].text().starts_with("MAT") ||
          !taken.insert(own).second)
        continue;
      const auto [values, components] = numbers(attributes_[name], name, 1, 4);
      mesh_.buffers.push_back(VertexBuffer::of(values, {{own, static_cast<int>(components)}}));
      mesh_.buffers.back().stride *= components;
    }
  }

  GltfDocument& document_;
  const Json& json_;
  Json attributes_;
  DracoMesh draco_;
  std::size_t total_;
  std::size_t first_ = 0;
  std::size_t count_ = 0;
  MeshData mesh_;
};

}  // namespace

std::optional<MeshData> readPrimitive(GltfDocument& document, const Json& primitive) {
  if (primitive["attributes"]["POSITION"]) return PrimitiveReader(document, primitive).read();
  document.loading.warn(primitive.path() + " has no positions, and is left out");
  return std::nullopt;
}

}  // namespace vitrail
