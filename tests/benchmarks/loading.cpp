// bench-loading write FILE TRIANGLES   makes a hilly OBJ, binary STL or binary PLY, by the file's extension
// bench-loading vitrail|assimp FILE    loads it, and prints the time and the peak memory

#include <assimp/postprocess.h>
#include <assimp/scene.h>
#include <vitrail/io/load_model.h>

#include <assimp/Importer.hpp>

#include "harness.h"

namespace {

struct Hills {
  explicit Hills(double triangles) {
    const auto side = static_cast<std::uint32_t>(std::ceil(std::sqrt(triangles / 2))) + 1;
    for (std::uint32_t i = 0; i < side * side; ++i) {
      const glm::vec2 place = glm::vec2(glm::uvec2(i % side, i / side)) / 97.0F;
      points.emplace_back(place, 0.3F * std::sin(place.x) * std::cos(place.y));
      if (i % side + 1 < side && i / side + 1 < side)
        faces.insert(faces.end(), {{i, i + 1, i + side + 1}, {i, i + side + 1, i + side}});
    }
  }

  std::vector<glm::vec3> points;
  std::vector<glm::uvec3> faces;
};

void writeHills(const std::string& file, const Hills& hills) {
  std::ofstream out(file, std::ios::binary);
  const auto put = [&](const auto&... values) {
    (out.write(reinterpret_cast<const char*>(&values), sizeof values), ...);
  };
  if (file.ends_with(".obj")) {
    for (const glm::vec3 point : hills.points) out << "v " << point.x << ' ' << point.y << ' ' << point.z << '\n';
    for (const glm::uvec3 face : hills.faces)
      out << "f " << face.x + 1 << ' ' << face.y + 1 << ' ' << face.z + 1 << '\n';
  } else if (file.ends_with(".stl")) {
    put(std::array<char, 80>{}, static_cast<std::uint32_t>(hills.faces.size()));
    for (const glm::uvec3 face : hills.faces)
      put(glm::vec3(0, 0, 1), hills.points[face.x], hills.points[face.y], hills.points[face.z], std::uint16_t{0});
  } else {
    out << "ply\nformat binary_little_endian 1.0\nelement vertex " << hills.points.size()
        << "\nproperty float x\nproperty float y\nproperty float z\nelement face " << hills.faces.size()
        << "\nproperty list uchar uint vertex_indices\nend_header\n";
    for (const glm::vec3 point : hills.points) put(point);
    for (const glm::uvec3 face : hills.faces) put(std::uint8_t{3}, face);
  }
}

void report(bench::Clock::time_point start, std::size_t triangles) {
  std::cout << R"({"ms": )" << bench::millisecondsSince(start) << R"(, "peak_mb": )" << bench::peakMegabytes()
            << R"(, "triangles": )" << triangles << "}\n";
}

}  // namespace

int main(int argc, char** argv) try {
  const std::vector<std::string> words(argv + 1, argv + argc);
  const bench::Clock::time_point start = bench::Clock::now();
  if (words.at(0) == "write") {
    writeHills(words.at(1), Hills(std::stod(words.at(2))));
  } else if (words[0] == "vitrail") {
    const vitrail::Model model = vitrail::loadModel(words.at(1));
    report(start, model.nodes.at(0).parts.at(0).mesh.triangleCount());
  } else {
    Assimp::Importer importer;
    const aiScene* scene = importer.ReadFile(words.at(1), aiProcess_Triangulate | aiProcess_JoinIdenticalVertices);
    if (!scene) throw std::runtime_error(importer.GetErrorString());
    report(start, scene->mMeshes[0]->mNumFaces);
  }
} catch (const std::exception& error) {
  std::cerr << error.what() << '\n';
  return 1;
}
