// For a Vitrail with no optional library: it draws, and what needs one names its option.

#include <vitrail/vitrail.h>

#include <iostream>

namespace {

vitrail::MemoryFile fileOf(std::string_view bytes, const char* name) { return {std::as_bytes(std::span(bytes)), name}; }

bool names(const std::string& option, const std::function<void(const vitrail::LoadOptions&)>& work) {
  std::string said;
  try {
    work({.log = [&](vitrail::Severity, std::string_view message) { said += message; }});
  } catch (const vitrail::Error& error) {
    said += error.what();
  }
  std::cout << option << ": " << said << '\n';
  return said.find("VITRAIL_WITH_" + option) != std::string::npos;
}

bool imageNames(const std::string& option, std::string_view bytes) {
  return names(option, [&](const auto&) { static_cast<void>(vitrail::loadImageFromMemory(fileOf(bytes, "image"))); });
}

bool modelNames(const std::string& option, std::string_view text, const char* name) {
  return names(option, [&](vitrail::LoadOptions options) {
    options.companions = [](const auto&) { return std::nullopt; };
    static_cast<void>(vitrail::loadModelFromMemory(fileOf(text, name), options));
  });
}

constexpr std::string_view kCompressed = R"({"asset": {"version": "2.0"},
  "extensionsUsed": ["KHR_draco_mesh_compression"], "extensionsRequired": ["KHR_draco_mesh_compression"],
  "buffers": [{"byteLength": 3, "uri": "data:;base64,AAAA"}], "bufferViews": [{"buffer": 0, "byteLength": 3}],
  "accessors": [{"componentType": 5126, "count": 3, "type": "VEC3", "min": [0, 0, 0], "max": [1, 1, 0]}],
  "meshes": [{"primitives": [{"attributes": {"POSITION": 0},
    "extensions": {"KHR_draco_mesh_compression": {"bufferView": 0, "attributes": {"POSITION": 0}}}}]}],
  "nodes": [{"mesh": 0}], "scenes": [{"nodes": [0]}]})";

}  // namespace

int main() {
  using namespace std::string_view_literals;
  const vitrail::Headless context({.size = {32, 32}});
  vitrail::Renderer renderer(context);
  vitrail::Scene scene;
  const vitrail::Node cube =
      scene.add({.mesh = vitrail::cubeMesh(),
                 .material = vitrail::Material({.shader = vitrail::Shading::unlit, .baseColor = {0, 1, 0}})});
  const vitrail::Camera camera = vitrail::Camera::lookingAt({0, 0, 3}, {0, 0, 0});
  renderer.render(scene, camera);
  scene.setLabel(cube, vitrail::Label{.text = "cube"});
  const bool holds =
      names("FREETYPE", [&](const auto&) { renderer.render(scene, camera); }) &&
      renderer.readPixels().at(16, 16) == glm::u8vec4(0, 255, 0, 255) &&
      imageNames("OPENEXR", "\x76\x2F\x31\x01....") && imageNames("TIFF", "II*\0...."sv) &&
      imageNames("WEBP", "RIFF....WEBPVP8L") && modelNames("DRACO", kCompressed, "a.gltf") &&
      modelNames("UTF8PROC", "mtllib caf\xC3\xA9.mtl\nv 0 0 0\nv 1 0 0\nv 0 1 0\nusemtl a\nf 1 2 3\n", "a.obj");
  return holds ? 0 : 1;
}
