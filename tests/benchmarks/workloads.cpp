#include "workloads.h"

#include <cmath>
#include <random>
#include <stdexcept>

namespace bench {
namespace {

Mesh box() {
  Mesh mesh;
  for (int axis = 0; axis < 3; ++axis) {
    for (const float side : {1.0F, -1.0F}) {
      glm::vec3 n(0);
      glm::vec3 u(0);
      glm::vec3 v(0);
      n[axis] = u[(axis + 1) % 3] = side;
      v[(axis + 2) % 3] = 1;
      const auto first = static_cast<std::uint32_t>(mesh.vertices.size());
      for (const glm::vec3 corner : {-u - v, u - v, u + v, v - u}) mesh.vertices.push_back({(n + corner) * 0.5F, n});
      for (const std::uint32_t i : {0U, 1U, 2U, 0U, 2U, 3U}) mesh.indices.push_back(first + i);
    }
  }
  return mesh;
}

/// A closed, rippled ring of unit width with 4 * rings^2 triangles.
Mesh ring(std::uint32_t rings, float ripples) {
  const std::uint32_t segments = 2 * rings;
  const auto point = [&](float u, float v) {
    const float tube = 0.14F + 0.025F * std::sin(ripples * u) * std::cos(3 * v);
    const float radius = 0.33F + tube * std::cos(v);
    return glm::vec3(radius * std::cos(u), radius * std::sin(u), tube * std::sin(v));
  };
  const auto index = [&](std::uint32_t s, std::uint32_t r) { return s % segments * rings + r % rings; };
  Mesh mesh;
  for (std::uint32_t s = 0; s < segments; ++s) {
    for (std::uint32_t r = 0; r < rings; ++r) {
      const float u = glm::two_pi<float>() * static_cast<float>(s) / static_cast<float>(segments);
      const float v = glm::two_pi<float>() * static_cast<float>(r) / static_cast<float>(rings);
      constexpr float kStep = 1e-2F;
      mesh.vertices.push_back({point(u, v), glm::normalize(glm::cross(point(u + kStep, v) - point(u - kStep, v),
                                                                      point(u, v + kStep) - point(u, v - kStep)))});
      mesh.indices.insert(mesh.indices.end(), {index(s, r), index(s + 1, r), index(s + 1, r + 1), index(s, r),
                                               index(s + 1, r + 1), index(s, r + 1)});
    }
  }
  return mesh;
}

std::function<Eye(float)> orbiting(float radius, float height) {
  return [=](float t) { return Eye{{radius * std::sin(t), height, radius * std::cos(t)}, {0, 0, 0}}; };
}

class Maker {
 public:
  explicit Maker(std::uint32_t seed) : bits_(seed) {
    work.colors.resize(16);
    for (glm::vec3& color : work.colors) color = {random(0.3F, 1), random(0.3F, 1), random(0.3F, 1)};
  }

  /// Many small objects that stand still.
  void scatter(int count, float reach) {
    work.meshes = {box()};
    for (int i = 0; i < count; ++i)
      work.nodes.push_back(
          {{}, 0, pick(16), {random(-reach, reach), random(0, 3), random(-reach, reach)}, random(0, 6.28F)});
    work.eye = [](float t) {
      const glm::vec3 at(0, 25, 0);
      return Eye{at, at + glm::vec3(std::cos(t * glm::two_pi<float>()), -0.3F, std::sin(t * glm::two_pi<float>()))};
    };
  }

  /// Three levels, in which every node moves.
  void swarm() {
    work.meshes = {box()};
    for (int i = 0; i < 300; ++i) {
      const std::uint32_t hub = add({{}, 0, pick(16), around({200, 40, 200}), 0, random(0.005F, 0.02F)});
      for (int j = 0; j < 10; ++j) {
        const std::uint32_t arm = add({hub, 0, pick(16), around({15, 5, 15}), 0, random(0.01F, 0.04F)});
        for (int k = 0; k < 9; ++k) add({arm, 0, pick(16), around({4, 4, 4}), 0, random(0.02F, 0.1F), glm::vec3(0.6F)});
      }
    }
    work.eye = orbiting(160, 30);
  }

  /// At street level, where buildings hide nearly everything.
  void city() {
    work.meshes = {box(), ring(12, 4), ring(12, 6)};
    add({{}, 0, 0, {0, -0.5F, 0}, 0, 0, {1000, 1, 1000}});
    for (int i = 0; i < 900; ++i) {
      const glm::vec3 block = glm::vec3(glm::ivec3(i / 30 - 15, 0, i % 30 - 15)) * 30.0F + glm::vec3(15, 0, 15);
      const float height = random(12, 50);
      add({{}, 0, pick(16), block + glm::vec3(0, height / 2, 0), 0, 0, {20, height, 20}});
      for (int k = 0; k < 16; ++k) {
        const float along = random(-11, 11);
        const float out = k % 2 != 0 ? 12.0F : -12.0F;
        const glm::vec3 kerb = k % 4 < 2 ? glm::vec3(along, 0.75F, out) : glm::vec3(out, 0.75F, along);
        add({{}, 1 + pick(2), pick(16), block + kerb, random(0, 6.28F), 0, glm::vec3(1.5F)});
      }
    }
    work.eye = [](float t) {
      const glm::vec3 at(0, 1.8F, 200 - 150 * t);
      return Eye{at, at + glm::vec3(0.7F * std::sin(6 * t), 0.05F, -1)};
    };
  }

  /// Dense meshes that run into the distance.
  void gallery() {
    work.meshes = {ring(70, 5), ring(70, 7), ring(70, 9)};
    for (int i = 0; i < 400; ++i)
      add({{},
           pick(3),
           pick(16),
           glm::ivec3((i / 20 - 10) * 6 + 3, 0, (i % 20 - 10) * 6 + 3),
           random(0, 6.28F),
           0,
           glm::vec3(3)});
    work.eye = orbiting(66, 8);
  }

  /// One mesh fills the picture, so the engine must add nothing.
  void closeup() {
    work.meshes = {ring(70, 7)};
    add({{}, 0, 1, {0, 0, 0}, 0, 0, glm::vec3(10)});
    work.eye = orbiting(9, 2);
  }

  Workload work;

 private:
  float random(float low, float high) {
    return low + (high - low) * static_cast<float>(bits_() >> 8U) / static_cast<float>(1U << 24U);
  }
  std::uint32_t pick(std::uint32_t count) { return static_cast<std::uint32_t>(bits_() % count); }
  glm::vec3 around(glm::vec3 reach) {
    return {random(-reach.x, reach.x), random(-reach.y, reach.y), random(-reach.z, reach.z)};
  }
  std::uint32_t add(const Node& node) {
    work.nodes.push_back(node);
    return static_cast<std::uint32_t>(work.nodes.size() - 1);
  }

  std::mt19937 bits_;
};

}  // namespace

Workload makeWorkload(const std::string& name, std::uint32_t seed, int worldObjects) {
  Maker maker(seed);
  if (name == "field") maker.scatter(100'000, 500);
  if (name == "world") maker.scatter(worldObjects, 20 * std::sqrt(static_cast<float>(worldObjects)));
  if (name == "swarm") maker.swarm();
  if (name == "city") maker.city();
  if (name == "gallery") maker.gallery();
  if (name == "closeup") maker.closeup();
  if (maker.work.nodes.empty())
    throw std::invalid_argument("unknown workload '" + name + "': field, world, swarm, city, gallery or closeup");
  return std::move(maker.work);
}

}  // namespace bench
