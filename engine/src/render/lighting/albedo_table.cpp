#include "render/lighting/albedo_table.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <glm/geometric.hpp>
#include <glm/vec2.hpp>
#include <glm/vec3.hpp>

#include "core/spiral.h"

namespace vitrail {
namespace {

using AlbedoSamples = std::array<SpiralPoint, 128>;
using SheenHalfways = std::array<glm::vec3, std::tuple_size_v<AlbedoSamples>>;

/// Draws the facets that the eye sees: Dupuy and Benyoub, "Sampling Visible GGX Normals with Spherical Caps", 2023.
glm::vec2 ggxAlbedo(glm::vec3 toEye, float alpha, const AlbedoSamples& samples) {
  const auto masking = [=](float cosine) { return std::sqrt(alpha * alpha * (1 / (cosine * cosine) - 1) + 1); };
  const float eyeMasking = masking(toEye.z);
  const glm::vec3 stretch(alpha, alpha, 1);
  const glm::vec3 stretchedEye = glm::normalize(toEye * stretch);
  glm::vec2 sum(0);
  for (const SpiralPoint& point : samples) {
    const float height = 1 - point.area * (1 + stretchedEye.z);
    const float radius = std::sqrt(1 - height * height);
    const glm::vec3 onCap(radius * point.cosine, radius * point.sine, height);
    const glm::vec3 halfway = glm::normalize((onCap + stretchedEye) * stretch);
    const float facing = glm::dot(toEye, halfway);
    const float lightCosine = 2 * facing * halfway.z - toEye.z;
    if (lightCosine <= 0) continue;
    const float unshadowed = (1 + eyeMasking) / (eyeMasking + masking(lightCosine));
    const float away = 1 - facing;
    const float grazing = away * away * away * away * away;
    sum += unshadowed * glm::vec2(1 - grazing, grazing);
  }
  return sum / static_cast<float>(samples.size());
}

/// Spread as the Charlie distribution, times their cosine.
SheenHalfways sheenHalfways(float alpha, const AlbedoSamples& samples) {
  SheenHalfways halfways{};
  std::ranges::transform(samples, halfways.begin(), [=](const SpiralPoint& point) {
    const float sine = std::pow(point.area, alpha / (2 * alpha + 1));
    return glm::vec3(sine * point.cosine, sine * point.sine, std::sqrt(std::max(1 - sine * sine, 1e-8F)));
  });
  return halfways;
}

float sheenAlbedo(glm::vec3 toEye, const SheenHalfways& halfways) {
  float sum = 0;
  for (const glm::vec3& halfway : halfways) {
    const float facing = glm::dot(toEye, halfway);
    const float lightCosine = 2 * facing * halfway.z - toEye.z;
    if (lightCosine > 0) sum += lightCosine * facing / (halfway.z * (lightCosine + toEye.z - lightCosine * toEye.z));
  }
  return std::min(sum / static_cast<float>(halfways.size()), 1.0F);
}

}  // namespace

FloatImage makeAlbedoTable() {
  AlbedoSamples samples{};
  for (std::size_t i = 0; i < samples.size(); ++i) {
    samples[i] = spiralPoint(static_cast<int>(i), static_cast<int>(samples.size()));
  }
  constexpr float kLast = kAlbedoTableSide - 1;
  FloatImage table{.width = kAlbedoTableSide, .height = kAlbedoTableSide};
  for (int row = kAlbedoTableSide - 1; row >= 0; --row) {
    const float roughness = std::max(static_cast<float>(row) / kLast, 0.01F);
    const SheenHalfways halfways = sheenHalfways(roughness * roughness, samples);
    for (int column = 0; column < kAlbedoTableSide; ++column) {
      const float root = std::max(static_cast<float>(column) / kLast, 0.01F);
      const float cosine = root * root;
      const glm::vec3 toEye(std::sqrt(1 - cosine * cosine), 0, cosine);
      const glm::vec2 ggx = ggxAlbedo(toEye, roughness * roughness, samples);
      table.values.insert(table.values.end(), {ggx.x, ggx.y, sheenAlbedo(toEye, halfways), 1});
    }
  }
  return table;
}

}  // namespace vitrail
