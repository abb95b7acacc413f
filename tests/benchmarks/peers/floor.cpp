// A limit, and not an engine: what the driver alone needs when all else is worked out beforehand, untimed.
// Each frame is one draw of the front faces of the objects that own a pixel, already placed, lit and simplified.

#include <meshoptimizer.h>

#include <algorithm>
#include <map>
#include <set>

#include "plain_gl.h"

namespace bench {
namespace {

class Floor : PlainGl {
 public:
  using PlainGl::PlainGl;

  void prepare(int frame, const Eye& eye) {
    place(frame, false);
    Mesh merged;  // Its normals carry the lit colours.
    for (const std::size_t node : seenNodes(eye)) append(merged, node, eye);
    upload(merged);
    count_ = static_cast<GLsizei>(merged.indices.size());
    useProgram("normal");
    draw(frame, eye, nullptr);  // The driver compiles on first use.
  }

  void draw(int /*frame*/, const Eye& eye, Pixels* pixels) {
    clear(kBackground);
    setMvp(clipFromWorld(eye));
    glDrawElements(GL_TRIANGLES, count_, GL_UNSIGNED_INT, nullptr);
    present(pixels);
  }

 private:
  /// Nearest first.
  std::vector<std::size_t> seenNodes(const Eye& eye) {
    useProgram("color");
    clear(glm::vec3(1));
    drawEach(eye, [](std::size_t i) { return glm::vec3(i & 255U, i >> 8U & 255U, i >> 16U) / 255.0F; });
    std::vector<std::uint32_t> pixels(std::size_t{kWidth} * kHeight);
    glReadPixels(0, 0, kWidth, kHeight, GL_RGBA, GL_UNSIGNED_BYTE, pixels.data());
    std::set<std::size_t> seen;
    for (const std::uint32_t pixel : pixels) {
      if ((pixel & 0xFFFFFFU) < world.size()) seen.insert(pixel & 0xFFFFFFU);
    }
    std::vector<std::size_t> nodes(seen.begin(), seen.end());
    std::ranges::sort(nodes, {}, [&](std::size_t i) { return glm::distance(glm::vec3(world[i][3]), eye.position); });
    return nodes;
  }

  void append(Mesh& merged, std::size_t index, const Eye& eye) const {
    const Node& node = workload.nodes[index];
    const Mesh& mesh = workload.meshes[node.mesh];
    std::vector<std::uint32_t> indices = mesh.indices;
    const float nearest = glm::distance(glm::vec3(world[index][3]), eye.position) / node.scale.x - 0.5F;
    const float tenthOfPixel = 0.2F * nearest * std::tan(glm::radians(kFovYDegrees / 2)) / kHeight;
    if (indices.size() > 36 && nearest > 0) {
      indices.resize(meshopt_simplify(indices.data(), mesh.indices.data(), indices.size(), &mesh.vertices[0].position.x,
                                      mesh.vertices.size(), sizeof(Vertex), 0, tenthOfPixel, 0, nullptr));
    }
    const glm::mat4 modelFromWorld = glm::inverse(world[index]);
    const glm::vec3 eyeInModel = modelFromWorld * glm::vec4(eye.position, 1);
    std::map<std::uint32_t, std::uint32_t> copies;
    for (std::size_t first = 0; first < indices.size(); first += 3) {
      const auto corner = [&](std::size_t k) { return mesh.vertices[indices[first + k]].position; };
      if (glm::dot(glm::cross(corner(1) - corner(0), corner(2) - corner(0)), eyeInModel - corner(0)) < 0) continue;
      for (const std::uint32_t vertex : std::span(indices).subspan(first, 3)) {
        const auto [copy, isNew] = copies.emplace(vertex, static_cast<std::uint32_t>(merged.vertices.size()));
        const auto& [position, normal] = mesh.vertices[vertex];
        const float light =
            0.2F + 0.8F * std::max(glm::dot(glm::normalize(normal * glm::mat3(modelFromWorld)), kToLight), 0.0F);
        if (isNew)
          merged.vertices.push_back({world[index] * glm::vec4(position, 1), workload.colors[node.color] * light});
        merged.indices.push_back(copy->second);
      }
    }
  }

  GLsizei count_ = 0;
};

}  // namespace
}  // namespace bench

int main(int argc, char** argv) { return bench::run<bench::Floor>({argv, static_cast<std::size_t>(argc)}); }
