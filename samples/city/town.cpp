#include "town.h"

#include <vitrail/vitrail.h>

#include <random>

namespace {

using namespace vitrail;

constexpr float kBlockPitch = 44;

Material matt(std::uint32_t rgb, const Texture& texture = {}) {
  return Material({.shader = Shading::lambert,
                   .baseColor = Color::fromHex(rgb),
                   .baseColorMap = {.texture = texture, .uvTransform = glm::mat3(5)}});
}

Texture windowTexture() {
  Image image{32, 32, 1};
  for (int i = 0; i < 32 * 32; ++i)
    image.values.push_back(std::abs(i % 32 - 16) < 7 && std::abs(i / 32 - 15) < 9 ? 95 : 255);
  return Texture(image);
}

struct Builder {
  Scene scene;
  std::mt19937 bits{7};
  Mesh cube = cubeMesh();
  Mesh ball = sphereMesh(0.5F, 40);
  Mesh post = cylinderMesh(0.5F, 1, 10);
  Texture windows = windowTexture();
  std::array<Material, 5> walls{matt(0xE8D8C0, windows), matt(0xD09878, windows), matt(0xB8C4CC, windows),
                                matt(0xE0C080, windows), matt(0xF0ECE4, windows)};
  Material paving = matt(0xA8A8A4);
  Material roof = matt(0x786C68);
  Material leaves = matt(0x589848);
  Material iron = matt(0x484038);

  float random(float low, float high) { return low + (high - low) * static_cast<float>(bits() % 1000) / 1000; }
  void stand(const Mesh& mesh, const Material& material, glm::vec3 foot, glm::vec3 size) {
    scene.add({.mesh = mesh, .material = material, .position = foot + glm::vec3(0, size.y / 2, 0), .scale = size});
  }

  void addBlock(glm::vec3 center) {
    stand(cube, paving, center, {36, 0.15F, 36});
    for (const glm::vec3 corner : {glm::vec3(1, 0, 1), {-1, 0, 1}, {1, 0, -1}, {-1, 0, -1}}) {
      const float height = random(12, 26);
      stand(cube, walls[bits() % walls.size()], center + corner * 7.0F, {14, height, 14});
      stand(cube, roof, center + corner * 7.0F + glm::vec3(0, height, 0), {14.6F, 0.5F, 14.6F});
      stand(post, iron, center + corner * 17.0F, {0.15F, 4.5F, 0.15F});
      stand(ball, paving, center + corner * 17.0F + glm::vec3(0, 4.5F, 0), glm::vec3(0.5F));
      for (const glm::vec3 offset : {glm::vec3(16.5F, 0, 6), {6, 0, 16.5F}}) {
        stand(post, iron, center + corner * offset, {0.3F, 2.6F, 0.3F});
        stand(ball, leaves, center + corner * offset + glm::vec3(0, 2.2F, 0), glm::vec3(random(2.4F, 3.8F)));
      }
    }
  }
};

}  // namespace

Scene buildTown(int blocksAcross) {
  Builder town;
  const float size = kBlockPitch * static_cast<float>(blocksAcross);
  town.stand(town.cube, matt(0x50545A), {0, -1, 0}, {size, 1, size});
  for (int x = 0; x < blocksAcross; ++x) {
    for (int z = 0; z < blocksAcross; ++z)
      town.addBlock((glm::vec3(x, 0, z) + glm::vec3(0.5F, 0, 0.5F)) * kBlockPitch - glm::vec3(size, 0, size) / 2.0F);
  }
  aimNode(town.scene, town.scene.add({.light = Light{.color = Color::fromHex(0xFFF0D8), .intensity = 2}}),
          {-0.5F, -1, -0.7F});
  town.scene.setEnvironment(Environment::uniform(Color::fromHex(0xA0ACC0)));
  return std::move(town.scene);
}
