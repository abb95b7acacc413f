#pragma once

#include <gmock/gmock.h>

#include <glm/glm.hpp>
#include <glm/gtc/quaternion.hpp>
#include <glm/gtc/type_ptr.hpp>
#include <numbers>
#include <random>

namespace glm {

template <length_t Size, class Number, qualifier Q>
std::ostream& operator<<(std::ostream& out, const vec<Size, Number, Q>& vector) {
  for (length_t i = 0; i < Size; ++i) out << (i == 0 ? "(" : ", ") << +vector[i];
  return out << ")";
}

}  // namespace glm

namespace vitrail::test {

inline constexpr float kPi = std::numbers::pi_v<float>;

/// The greatest difference between two vectors or matrices; infinite if either has a NaN.
template <class Value>
float gap(const Value& a, const Value& b) {
  float worst = 0;
  for (std::size_t i = 0; i < sizeof(Value) / sizeof(float); ++i) {
    const float apart = std::abs(glm::value_ptr(a)[i] - glm::value_ptr(b)[i]);
    worst = std::isnan(apart) ? std::numeric_limits<float>::infinity() : std::max(worst, apart);
  }
  return worst;
}

template <class Value>
::testing::AssertionResult near(const Value& actual, const std::type_identity_t<Value>& expected,
                                float tolerance = 1e-5F) {
  if (gap(actual, expected) <= tolerance) return ::testing::AssertionSuccess();
  return ::testing::AssertionFailure() << ::testing::PrintToString(actual) << " is " << gap(actual, expected)
                                       << " from " << ::testing::PrintToString(expected);
}

/// The same numbers on every system, which the standard distributions do not promise.
class Random {
 public:
  explicit Random(unsigned seed) : bits_(seed) {}

  float between(float low, float high) { return low + (high - low) * static_cast<float>(bits_() >> 8U) / 16777216.0F; }
  std::size_t below(std::size_t count) { return bits_() % count; }
  bool oneIn(std::size_t count) { return below(count) == 0; }
  glm::vec3 point(float reach) { return {between(-reach, reach), between(-reach, reach), between(-reach, reach)}; }
  glm::vec3 scale(float low, float high) { return {between(low, high), between(low, high), between(low, high)}; }
  glm::quat rotation() { return glm::normalize(glm::quat{between(-1, 1), point(1)}); }
  template <class Items>
  auto& oneOf(Items& items) {
    return items[below(items.size())];
  }

 private:
  std::mt19937 bits_;
};

}  // namespace vitrail::test
