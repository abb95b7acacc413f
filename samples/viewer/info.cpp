#include "viewer/info.h"

#include <charconv>

#include "viewer/text.h"

namespace viewer {
namespace {

std::string jsonNumber(double number) {
  std::array<char, 32> digits{};
  return std::isfinite(number)
             ? std::string(digits.data(), std::to_chars(digits.data(), digits.data() + digits.size(), number).ptr)
             : "null";
}

std::string jsonVector(glm::dvec3 v) {
  return "[" + jsonNumber(v.x) + ", " + jsonNumber(v.y) + ", " + jsonNumber(v.z) + "]";
}

template <class Items, class Write>
std::string jsonList(const Items& items, const Write& write) {
  std::string json;
  for (const auto& item : items) json += (json.empty() ? "" : ", ") + write(item);
  return "[" + json + "]";
}

struct Totals {
  std::size_t vertices = 0;
  std::size_t triangles = 0;
  std::size_t lines = 0;
  std::size_t points = 0;
  double area = 0;
  glm::dvec3 min{std::numeric_limits<double>::infinity()};
  glm::dvec3 max{-std::numeric_limits<double>::infinity()};

  void add(const vitrail::Mesh& mesh, const std::vector<glm::dvec3>& placed) {
    const vitrail::MeshData& data = mesh.data();
    const std::size_t count = data.indices.empty() ? placed.size() : data.indices.size();
    vertices += placed.size();
    triangles += mesh.triangleCount();
    if (data.primitive == vitrail::Primitive::points) points += count;
    if (data.primitive == vitrail::Primitive::lines) lines += count / 2;
    if ((data.primitive == vitrail::Primitive::lineStrip || data.primitive == vitrail::Primitive::lineLoop) &&
        count > 1)
      lines += data.primitive == vitrail::Primitive::lineLoop ? count : count - 1;
    for (std::size_t i = 0; i < count; ++i) {
      const glm::dvec3& point = placed[data.indices.empty() ? i : data.indices[i]];
      min = glm::min(min, point);
      max = glm::max(max, point);
    }
    for (std::size_t i = 0; i < mesh.triangleCount(); ++i) {
      const auto [a, b, c] = mesh.triangle(i);
      area += glm::length(glm::cross(placed[b] - placed[a], placed[c] - placed[a])) / 2;
    }
  }
};

std::vector<glm::dvec3> placeVertices(const vitrail::Model& model, std::size_t index, const vitrail::MeshData& data,
                                      const std::vector<glm::dmat4>& worldFromNode) {
  const vitrail::ModelNode& node = model.nodes[index];
  std::vector<glm::dvec3> placed(data.positions.begin(), data.positions.end());
  for (std::size_t target = 0; target < std::min(node.morphWeights.size(), data.morphTargets.size()); ++target) {
    const std::vector<glm::vec3>& offsets = data.morphTargets[target].positions;
    for (std::size_t i = 0; i < offsets.size(); ++i) placed[i] += offsets[i] * node.morphWeights[target];
  }
  for (std::size_t i = 0; i < placed.size(); ++i) {
    glm::dvec4 sum(0);
    const auto addJoints = [&](const auto& set) {
      for (int k = 0; node.skin && !set.joints.empty() && k < 4; ++k) {
        const vitrail::ModelSkin& skin = model.skins[*node.skin];
        const std::size_t joint = set.joints[i][k];
        sum += worldFromNode[skin.joints[joint]] * (glm::dmat4(skin.jointFromModel[joint]) * glm::dvec4(placed[i], 1)) *
               double{set.weights[i][k]};
      }
    };
    addJoints(data);
    for (const vitrail::JointSet& set : data.moreJoints) addJoints(set);
    placed[i] = model.origin + glm::dvec3(sum.w > 0 ? sum / sum.w : worldFromNode[index] * glm::dvec4(placed[i], 1));
  }
  return placed;
}

}  // namespace

std::string describeModel(const vitrail::Model& model) {
  Totals totals;
  std::vector<glm::dmat4> worldFromNode;
  for (const vitrail::ModelNode& node : model.nodes) {
    const glm::dmat4 local = node.matrix.value_or(node.transform.matrix());
    worldFromNode.push_back(node.parent ? worldFromNode[*node.parent] * local : local);
  }
  for (std::size_t i = 0; i < model.nodes.size(); ++i) {
    for (const vitrail::ModelPart& part : model.nodes[i].parts)
      totals.add(part.mesh, placeVertices(model, i, part.mesh.data(), worldFromNode));
  }
  if (totals.vertices == 0) totals.min = totals.max = glm::dvec3(0);
  const auto animation = [](const vitrail::Animation& own) {
    return R"({"name": )" + jsonText(own.name) + R"(, "duration": )" + jsonNumber(own.duration) + "}";
  };
  return R"({"triangles": )" + std::to_string(totals.triangles) + R"(, "lines": )" + std::to_string(totals.lines) +
         R"(, "points": )" + std::to_string(totals.points) + R"(, "area": )" + jsonNumber(totals.area) +
         R"(, "bounds": {"min": )" + jsonVector(totals.min) + R"(, "max": )" + jsonVector(totals.max) +
         R"(}, "name": )" + jsonText(model.name) + R"(, "vertices": )" + std::to_string(totals.vertices) +
         R"(, "nodes": )" + std::to_string(model.nodes.size()) + R"(, "cameras": )" +
         jsonList(model.cameras, [](const vitrail::ModelCamera& own) { return jsonText(own.name); }) +
         R"(, "animations": )" + jsonList(model.animations, animation) + R"(, "variants": )" +
         jsonList(model.variants, jsonText) + "}";
}

}  // namespace viewer
