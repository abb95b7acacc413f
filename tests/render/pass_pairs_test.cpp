// Each pair of a pass's options, on a random scene of boxes whose image is worked out by casting rays.

#include "support/drawing.h"

namespace vitrail::test {
namespace {

constexpr int kSide = 64;
constexpr Color kBackground{0.2F, 0.4F, 1};

/// How one image is drawn.
struct Recipe {
  Pass pass{.clear = {.color = kBackground}};
  Lens lens{};
  int samples = 1;
  bool afterDepthPass = false;
  bool inTwoPasses = false;
  bool hasLitNeighbour = false;
};

struct PassOption {
  const char* name;
  void (*apply)(Recipe&);
};

const Shader& copyingEffect() {
  static const Shader kEffect = loadEffect(Glsl{"out vec4 c; void main() { c = texture(u_scene_color, v_uv); }"});
  return kEffect;
}

const Shader& idleHook() {
  static const Shader kHook = hooks("void surface(inout Surface s) {}", {.shading = Shading::unlit});
  return kHook;
}

// clang-format off
constexpr auto kPassOptions = std::to_array<PassOption>({
    {"Section", [](Recipe& r) { r.pass.clipPlanes = {{0, 0, -1, 0}, {0, -1, -0.1F, 0.8F}}; r.pass.caps = Caps{}; }},
    {"Hdr", [](Recipe& r) { r.pass.hdr = true; }},
    {"Refinement", [](Recipe& r) { r.pass.refinement.passes = 3; }},
    {"Effect", [](Recipe& r) { r.pass.effects = {copyingEffect()}; }},
    {"Layers", [](Recipe& r) { r.pass.transparencyLayers = 2; }},
    {"Occlusion", [](Recipe& r) { r.pass.ambientOcclusion.emplace(); }},
    {"Blend", [](Recipe& r) { r.pass.blend = Blend{BlendFactor::one, BlendFactor::zero, BlendFactor::one, BlendFactor::zero}; }},
    {"Offset", [](Recipe& r) { r.pass.polygonOffset = {0.5F, 8}; }},
    {"Hook", [](Recipe& r) { r.pass.shader = idleHook(); }},
    {"Viewport", [](Recipe& r) { r.pass.viewport = Rect{9, 5, kSide, kSide}; }},
    {"ReversedDepth", [](Recipe& r) { r.pass.clear.depth = 0; r.pass.depth = {.compare = Compare::greater, .range = {1, 0}}; }},
    {"Parallel", [](Recipe& r) { r.lens.orthographicHeight = 4; }},
    {"Samples", [](Recipe& r) { r.samples = 4; }},
    {"DepthPass", [](Recipe& r) { r.afterDepthPass = true; }},
    {"TwoPasses", [](Recipe& r) { r.inTwoPasses = true; }},
    {"LitNeighbour", [](Recipe& r) { r.hasLitNeighbour = true; }},
});
// clang-format on

class PassPairs : public testing::RenderTest, public ::testing::WithParamInterface<std::size_t> {
 protected:
  PassPairs() : RenderTest({.size = {8, 8}, .samples = 1}, {.shadowMapSize = 64}) {}

  void build(Random& random, const Recipe& recipe) {
    scene = Scene();
    solids_.clear();
    // Tone mapping leaves a dim colour with an empty channel as it is, so these are right in linear light too.
    const auto add = [&](glm::vec3 center, glm::vec3 half, Color color, Layers layers) {
      solids_.push_back({{center - half, center + half}, color});
      const AlphaMode mode = half.z == 0 ? AlphaMode::blend : AlphaMode::opaque;
      scene.add({.mesh = half.z == 0 ? square(half.x) : cubeMesh(2.0F * half),
                 .material = Material({.shader = Shading::unlit, .baseColor = color, .alphaMode = mode}),
                 .position = center,
                 .layers = layers});
    };
    add(glm::vec3(-1, -0.9F, -0.2F) + random.point(0.1F), glm::vec3(0.4F, 0.4F, 0), {0.8F, 0.8F, 0}, 2);
    add(glm::vec3(0.2F, 0.4F, 0) + random.point(0.1F), random.scale(0.3F, 0.4F), {0, 0.8F, 0}, 2);
    add(glm::vec3(0.2F, 0.4F, 0), random.scale(0.65F, 0.8F), {0.8F, 0, 0}, 2);
    add(glm::vec3(-0.9F, 0.2F, -1.5F) + random.point(0.1F), random.scale(0.5F, 0.6F), {0, 0.8F, 0.8F}, 1);
    add(glm::vec3(1, -0.9F, 0.2F) + random.point(0.05F), random.scale(0.35F, 0.4F), {0.8F, 0, 0.8F}, 1);
    if (recipe.hasLitNeighbour) scene.add({.mesh = square(0.001F), .position = {-1.2F, 0.7F, -0.1F}, .layers = 2});
    camera = Camera::lookingAt(glm::vec3(0, 0, 5) + random.point(1), {0, 0, 0}, {0, 1, 0}, recipe.lens);
  }

  Image drawBy(const Recipe& recipe) {
    Pass pass = recipe.pass;
    const Rect area = pass.viewport.value_or(Rect{0, 0, kSide, kSide});
    pass.target = RenderTarget({.size = {area.x + kSide, area.y + kSide}, .samples = recipe.samples});
    if (recipe.afterDepthPass) {
      Pass depth{pass.target, pass.viewport};
      std::tie(depth.clear, depth.depth, depth.polygonOffset) = std::tie(pass.clear, pass.depth, pass.polygonOffset);
      std::tie(depth.clipPlanes, depth.caps, depth.writeColor) = std::tuple(pass.clipPlanes, pass.caps, false);
      draw(depth);
      pass.clear.depth.reset();
      pass.depth.compare = pass.depth.compare == Compare::less ? Compare::lessOrEqual : Compare::greaterOrEqual;
    }
    if (recipe.inTwoPasses) {
      pass.layers = 1;
      draw(pass);
      pass.layers = 2;
      pass.clear = kNoClear;
    }
    draw(pass);
    return renderer.readPixels({pass.target, area});
  }

  /// The colour that a ray through a point of the image meets first. In a tie, the smaller box comes first.
  [[nodiscard]] Color colorAt(glm::vec2 place, const Pass& pass) const {
    const Ray ray = camera.rayThrough(place, glm::vec2(kSide));
    std::pair<float, Color> nearest(INFINITY, kBackground);
    for (const auto& [box, color] : solids_) {
      glm::vec2 inside(-100, 100);
      const auto keep = [&](glm::vec4 plane) {
        const float rise = glm::dot(glm::vec3(plane), ray.direction);
        const float crossing = -glm::dot(plane, glm::vec4(ray.origin, 1)) / rise;
        inside = rise > 0 ? glm::vec2(std::max(inside.x, crossing), inside.y)
                          : glm::vec2(inside.x, std::min(inside.y, crossing));
      };
      for (int axis = 0; axis < 3; ++axis) {
        keep({glm::mat3(1)[axis], -box.min[axis]});
        keep({-glm::mat3(1)[axis], box.max[axis]});
      }
      std::ranges::for_each(pass.clipPlanes, keep);
      if (inside.x <= inside.y && inside.x < nearest.first) nearest = {inside.x, color};
    }
    return nearest.second;
  }

  /// At each pixel that has no edge nearby.
  void expectAsCast(const Image& image, const Pass& pass) const {
    int compared = 0;
    for (int i = 0; i < kSide * kSide; ++i) {
      const glm::ivec2 pixel(i % kSide, i / kSide);
      const Color color = colorAt(glm::vec2(pixel) + 0.5F, pass);
      const auto agrees = [&](glm::vec2 offset) {
        return colorAt(glm::vec2(pixel) + 0.5F + 1.5F * offset, pass) == color;
      };
      if (!std::ranges::all_of(
              std::to_array<glm::vec2>({{1, 1}, {1, -1}, {-1, 1}, {-1, -1}, {0, 1}, {0, -1}, {1, 0}, {-1, 0}}), agrees))
        continue;
      ASSERT_THAT(image, HasPixel(pixel.x, pixel.y, color, 3));
      compared += color == kBackground ? 0 : 1;
    }
    EXPECT_GT(compared, 200);
  }

 private:
  std::vector<std::pair<Box, Color>> solids_;
};

TEST_P(PassPairs, AgreeWithRayCasting) {
  Random random(static_cast<unsigned>(GetParam()));
  for (const PassOption& second : std::span(kPassOptions).subspan(GetParam())) {
    SCOPED_TRACE(second.name);
    Recipe recipe;
    kPassOptions.at(GetParam()).apply(recipe);
    second.apply(recipe);
    build(random, recipe);
    expectAsCast(drawBy(recipe), recipe.pass);
  }
}

INSTANTIATE_TEST_SUITE_P(With, PassPairs, ::testing::Range<std::size_t>(0, kPassOptions.size()),
                         [](const auto& option) { return kPassOptions.at(option.param).name; });

}  // namespace
}  // namespace vitrail::test
