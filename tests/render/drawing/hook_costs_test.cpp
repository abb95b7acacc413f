// A hook keeps the optimizations that it cannot upset, and only those.

#include "support/drawing.h"
#include "support/files.h"

namespace vitrail::test {
namespace {

void append(std::string& text, std::initializer_list<std::string_view> parts) {
  for (const std::string_view part : parts) text += part;
}

/// Hooks that do harmless and harmful things, in plain sight and in disguise.
class RandomHook {
 public:
  explicit RandomHook(Random& random) : random_(random) {}

  /// The text includes the file `part`, which it writes into the folder.
  std::string write(TempFolder& folder, const std::string& part) {
    const std::string vertex = statements(kForVertices, "Vertex", "v");
    const std::string surface = statements(kForSurfaces, "Surface", "s");
    folder.write(part, included_);
    return "uniform float amount = 0.5;\n#include \"" + part + "\"\n" + helpers_ +
           (vertex.empty() ? "" : "void vertex(inout Vertex v) {\n" + vertex + "}\n") +
           "void surface(inout Surface s) {\n" + surface + "}\n";
  }

 private:
  static constexpr auto kForVertices = std::to_array<const char*>(
      {"v.color.rgb *= amount;", "v.uv += amount;", "v.color.g = fract(9.0 * v.position.x);",
       "v.position.y += 3.0 * amount;", "v.position *= amount;", "v.color.a = step(0.0, v.position.y);",
       "modf(2.5, v.position.x);", "--v.position[2];", "v.color.b = float(gl_VertexID % 3);"});
  static constexpr auto kForSurfaces = std::to_array<const char*>(
      {"s.baseColor.rgb *= amount;", "s.roughness = amount * s.baseColor.a;", "s.emissive.g += 0.2 * u_time;",
       "s.baseColor.gb = fract(s.position.xy);", "if (fract(2.0 * s.position.y + u_time) < amount) discard;",
       "s.baseColor.a *= step(amount, fract(s.position.x + u_time));", "s.baseColor *= amount;",
       "s.baseColor[3] = amount;", "gl_FragDepth = gl_FragCoord.z + 0.01 * amount;",
       "s.baseColor.r = float(gl_PrimitiveID % 2);"});

  std::string statements(std::span<const char* const> choices, const std::string& type, const std::string& parameter) {
    std::string text;
    for (std::size_t count = random_.below(3); count > 0; --count) {
      const std::string statement = random_.oneOf(choices);
      const std::string name = "step" + std::to_string(names_++);
      std::string& place = random_.oneIn(2) ? helpers_ : included_;
      switch (random_.below(6)) {
        case 0:
          append(place, {"#define ", name, " ", statement, "\n"});
          append(text, {name, "\n"});
          break;
        case 1:
          append(place, {"void ", name, "(inout ", type, " ", parameter, ") { ", statement, " }\n"});
          append(text, {name, "(", parameter, ");\n"});
          break;
        case 2:
          text += "#if " + std::to_string(random_.below(2)) + "\n" + statement + "\n#endif\n";
          break;
        default:
          text += statement + "\n";
      }
    }
    return text;
  }

  Random& random_;
  std::string helpers_;
  std::string included_;
  int names_ = 0;
};

/// Walls with balls behind and between them, on a floor under a sun.
Scene yardOf(const Shader& shader, unsigned seed) {
  Random random(seed);
  Scene yard;
  aimNode(yard, yard.add({.light = Light{}}), {1, -2, -1});
  yard.add({.mesh = planeMesh({30, 30}), .material = Material({.shader = Shading::lambert})});
  const AlphaMode mode = std::array{AlphaMode::opaque, AlphaMode::mask, AlphaMode::blend}.at(seed % 3);
  const auto hooked = [&] {
    return Material({.shader = shader, .alphaMode = mode, .uniforms = {{"amount", random.between(0.2F, 0.9F)}}});
  };
  for (int i = 0; i < 3; ++i)
    yard.add({.mesh = cubeMesh({4, 3, 0.2F}), .material = hooked(), .position = {3 * i - 3, 1.5F, 2 - i}});
  const Mesh ball = sphereMesh(0.3F, 12);
  for (int i = 0; i < 60; ++i)
    yard.add({.mesh = ball,
              .material = i % 2 == 0 ? hooked() : Material(),
              .position = random.point(5) * glm::vec3(1, 0.2F, 0.5F) + glm::vec3(0, 1, -4)});
  return yard;
}

class RandomHooks : public testing::RenderTest, public ::testing::WithParamInterface<unsigned> {
 protected:
  RandomHooks() : RenderTest({{120, 80}, 1}, {.shadowMapSize = 128}) {}
};

TEST_P(RandomHooks, GiveTheImageOfThePlainPath) {
  Random random(GetParam());
  TempFolder folder;
  Renderer plain(context, {.shadowMapSize = 128});
  plain.setOptimizations(kNoOptimizations);
  renderer.setOptimizations({.vertexCacheOrder = false, .detailTolerance = 0});
  camera = Camera::lookingAt({1, 2, 8}, {0, 1, 0}, {0, 1, 0}, {.zNear = 0.5F, .zFar = 50});
  for (unsigned round = 0; round < 9; ++round) {
    const std::string text = RandomHook(random).write(folder, std::to_string(round) + ".glsl");
    const ShaderOptions options{.includePaths = {folder.path()}, .shading = Shading::lambert};
    scene = yardOf(hooks(text, options), round);
    // A hook that pastes tokens is taken to do everything.
    const Scene distrusted = yardOf(hooks("#define JOIN(a, b) a##b\n" + text, options), round);
    for (const float time : {0.0F, 0.3F}) {
      plain.render(distrusted, camera, {.time = time});
      const Image expected = plain.readPixels();
      ASSERT_THAT(draw({.time = time}), MatchesImage(expected, {1, 0})) << text;
    }
  }
}

INSTANTIATE_TEST_SUITE_P(Seeds, RandomHooks, ::testing::Range(0U, 4U));

using HookCosts = testing::RenderTest;

TEST_F(HookCosts, OneThatOnlyTintsSavesAsMuchAsNone) {
  camera = Camera::lookingAt({1, 2, 8}, {0, 1, 0});
  const auto savedUnder = [&](const std::string& statement) {
    const std::string text = "uniform float amount; void surface(inout Surface s) { s.baseColor.rgb *= amount; ";
    scene = yardOf(hooks(text + statement + "}"), 0);
    scene.add(
        {.mesh = sphereMesh(0.5F, 96), .material = scene.material(scene.children().at(2)), .position = {0, 9, -30}});
    draw();
    draw();
    return std::tuple(stats.occluded > 30, stats.simplified > 0, stats.shadowCasters == 0);
  };
  EXPECT_EQ(savedUnder(""), std::tuple(true, true, true));
  EXPECT_FALSE(std::get<0>(savedUnder("if (amount > 2.0) discard;")));
}

using HookUniforms = FlatTest;

TEST_F(HookUniforms, OfEveryTypeDifferWithinOneDraw) {
  const Shader shader = hooks(R"(
      uniform float f; uniform int i; uniform uint u; uniform bool b; uniform vec2 v2; uniform vec3 v3; uniform vec4 paint;
      uniform mat3 m3; uniform mat4 m4; uniform float lift;
      void vertex(inout Vertex v) { v.position.y += lift; }
      void surface(inout Surface s) {
        s.baseColor.rgb = vec3(f + v2.y + v3.z, float(i + int(u)) / 40.0 + m3[2][2] + m4[3][1], b ? paint.b : 0.0);
      })",
                              {.shading = Shading::unlit});
  const Mesh tile = square(0.1F);
  std::vector<Material> materials;
  for (int k = 0; k < 8; ++k) {
    const float x = static_cast<float>(k) / 8;
    glm::mat4 m4(0);
    m4[3][1] = x / 8;
    materials.emplace_back(MaterialOptions{.shader = shader,
                                           .uniforms = {{"f", x / 2},
                                                        {"i", -k},
                                                        {"u", static_cast<unsigned>(3 * k)},
                                                        {"b", k % 2 == 1},
                                                        {"v2", glm::vec2(9, x / 4)},
                                                        {"v3", glm::vec3(9, 9, x / 8)},
                                                        {"paint", Color{0, 0, x}},
                                                        {"m3", glm::mat3(x / 4)},
                                                        {"m4", m4},
                                                        {"lift", x}}});
    scene.add({.mesh = tile, .material = materials.back(), .position = {2 * x - 0.875F, -0.5F, 0}});
  }
  const Image image = drawPlain();
  EXPECT_EQ(stats.draws, 1U);
  for (int k = 0; k < 8; ++k) {
    const float x = static_cast<float>(k) / 8;
    const Color sums = encoded({0.875F * x, 0.775F * x, 0});
    EXPECT_THAT(image, HasPixel(8 * k + 4, 48 - 4 * k, Color{sums.r, sums.g, k % 2 == 1 ? x : 0})) << k;
  }
  materials[0].edit().uniforms["f"] = 1.0F;
  EXPECT_THAT(drawPlain(), HasPixel(4, 48, kRed));
  EXPECT_EQ(stats.draws, 1U);
}

TEST_F(HookUniforms, ThatAMaterialLeavesOutComeFromTheShader) {
  Shader shader =
      hooks("uniform vec3 paint = vec3(0, 0, 1); void surface(inout Surface s) { s.baseColor.rgb = paint; }",
            {.shading = Shading::unlit});
  addSquare(Material({.shader = shader, .uniforms = {{"paint", glm::vec3(1, 0, 0)}}}), {-0.5F, 0, 0}, 0.4F);
  addSquare(Material({.shader = shader}), {0.5F, 0, 0}, 0.4F);
  EXPECT_THAT(drawPlain(), ::testing::AllOf(HasPixel(16, 32, kRed), HasPixel(48, 32, kBlue)));
  shader.set("paint", glm::vec3(0, 1, 0));
  EXPECT_THAT(drawPlain(), ::testing::AllOf(HasPixel(16, 32, kRed), HasPixel(48, 32, kGreen)));
}

}  // namespace
}  // namespace vitrail::test
