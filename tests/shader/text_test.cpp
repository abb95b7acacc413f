#include <algorithm>

#include "shader/variant.h"
#include "support/drawing.h"
#include "support/files.h"

namespace vitrail::test {
namespace {

const std::string kEmptyHook = "void surface(inout Surface s) {}\n";

TEST(ShaderLog, EachDriversWordingLeadsToTheUsersLine) {
  TempFolder folder;
  folder.write("parts/a.glsl", "// one\nfloat bad;\n");
  std::vector<FileWatch> watches;
  const SourceText text =
      expand(readShaderFile(folder.write("main.glsl", "#version 330\n#include \"parts/a.glsl\"\n"), {}, watches), {},
             watches)
          .text;
  const std::string line = std::to_string(std::ranges::count(text.code.substr(0, text.code.find("bad")), '\n') + 1);
  for (const std::string& log :
       {"0:" + line + "(7): error: oops", "0(" + line + ") : error C1008: oops", "ERROR: 0:" + line + ": oops"}) {
    EXPECT_THAT(translateLog(log, text, "main"),
                ::testing::ContainsRegex("parts/a.glsl:2: error.*oops\n    float bad;"));
  }
  EXPECT_EQ(translateLog("something else", text, "main"), "main: something else");
}

TEST(ShaderIncludes, MissingAndCircularOnesNameTheChain) {
  TempFolder folder;
  folder.write("a.glsl", "\n#include \"b.glsl\"\n");
  const auto main = folder.write("main.glsl", "#include \"a.glsl\"\n" + kEmptyHook);
  const auto load = [&] { return loadShader(main); };
  EXPECT_THAT(load, ThrowsError(ErrorCode::shader, "a.glsl:2: error: cannot find the include 'b.glsl'"));
  EXPECT_THAT(load, ThrowsError(ErrorCode::shader, "included from " + main.string() + ":1"));
  folder.write("b.glsl", "#include \"a.glsl\"\n");
  EXPECT_THAT(load, ThrowsError(ErrorCode::shader, "b.glsl:1: error: circular include of 'a.glsl'"));
  EXPECT_THAT(load, ThrowsError(ErrorCode::shader, "a.glsl:2\n  included from"));
}

TEST(ShaderIncludes, DepthAndGrowthAreLimited) {
  TempFolder folder;
  for (int i = 0; i < 25; ++i) {
    const std::string include = "#include \"" + std::to_string(i + 1) + "\"\n";
    folder.write(std::to_string(i), include + include);
  }
  folder.write("25", kEmptyHook);
  EXPECT_THAT([&] { return loadShader(folder / "0", {.limits = {.includeDepth = 8}}); },
              ThrowsError(ErrorCode::limitExceeded, "deeper"));
  EXPECT_THAT([&] { return loadShader(folder / "0", {.limits = {.shaderBytes = 50'000}}); },
              ThrowsError(ErrorCode::limitExceeded, "grows"));
}

TEST(ShaderUniforms, AreListedWithDefaultsAndRanges) {
  Shader shader = hooks(
      "uniform float u_time;\nuniform float speed = -1.5; // range -2..2.5\nuniform vec3 tint = vec3(0.5), axis = "
      "vec3(0, 1, 0);\n"
      "uniform bool on = true;\nuniform int steps = 3; // 1 to 9\n" +
      kEmptyHook);
  const std::vector<Uniform> uniforms = shader.uniforms();
  ASSERT_EQ(uniforms.size(), 5U);
  EXPECT_EQ(uniforms[0].value, UniformValue(-1.5F));
  EXPECT_EQ(uniforms[0].range, glm::vec2(-2, 2.5F));
  EXPECT_EQ(uniforms[1].value, UniformValue(glm::vec3(0.5F)));
  EXPECT_TRUE(uniforms[1].isColor);
  EXPECT_FALSE(uniforms[2].isColor);
  EXPECT_EQ(uniforms[3].value, UniformValue(true));
  EXPECT_EQ(uniforms[4].range, glm::vec2(1, 9));
  shader.set("steps", 7);
  EXPECT_EQ(shader.uniforms()[4].value, UniformValue(7));
  EXPECT_THAT([&] { shader.set("speed", glm::vec2(1)); },
              ThrowsError(ErrorCode::invalidArgument, "<string>:2: error: the uniform 'speed' has the type float"));
}

/// Writes programs into a folder, for the reference compiler to check and link.
class Validator {
 public:
  void add(const ProgramText& program) {
    const std::string stem = std::to_string(count_++);
    for (const auto& [stage, text] : program.stages)
      folder_.write(stem + std::array{".vert", ".frag", ".geom"}.at(static_cast<std::size_t>(stage)), text.code);
  }
  void expectValid() const {
    const Outcome outcome =
        runIn(folder_, "for v in *.vert; do glslangValidator -l ${v%.vert}.* >log || { cat log; exit 1; }; done");
    EXPECT_EQ(outcome.exitCode, 0) << outcome.out << outcome.errors;
  }

 private:
  TempFolder folder_;
  int count_ = 0;
};

Variant variantWith(std::uint64_t features, Shading shading, Random& random) {
  Variant variant{{features}, shading, static_cast<std::uint32_t>(random.below(1U << materialFeatures().size()))};
  const auto anyKind = [&] { return kindOf(static_cast<LightType>(random.below(3)), random.oneIn(2)); };
  for (std::size_t i = random.below(5); i-- > 0;) variant.fixedLights[i] = anyKind();
  if (random.oneIn(2)) variant.plainLamps = anyKind();
  if (variant.plainLamps != 0 && random.oneIn(2)) variant.shadowedLamps = anyKind() | kShadowedLight;
  if (variant.has(Feature::strokes)) {
    for (const Feature ofMeshesAlone : {Feature::cap, Feature::pooled}) variant.features.remove(ofMeshesAlone);
  }
  variant.features.add(Feature::shadows, variant.has(Feature::skySamples))
      .add(Feature::clipPlanes, variant.has(Feature::cap));
  for (std::size_t i = 0, samplers = 0; i < materialMaps().size() && samplers < 12; ++i) {
    if (random.oneIn(2)) continue;
    variant.maps[i] = {static_cast<std::int8_t>(i), static_cast<std::uint8_t>(random.below(4)), random.oneIn(2)};
    ++samplers;
  }
  return variant;
}

constexpr auto kFeatures = static_cast<unsigned>(Feature::count);

std::uint64_t randomFeatures(Random& random) {
  Features features;
  for (unsigned i = 0; i < kFeatures; ++i) features.add(static_cast<Feature>(i), random.oneIn(2));
  return features.bits;
}

TEST(ShaderValidity, BuiltInVariantsAreGlsl330) {
  Random random(12);
  Validator validator;
  // There are too many to take all: each feature alone and left out, then random mixtures under each shading.
  for (unsigned i = 0; i < kFeatures; ++i) {
    for (const std::uint64_t features : {1ULL << i, ~(1ULL << i)})
      validator.add(meshProgram(variantWith(features, Shading::pbr, random), nullptr));
  }
  for (int i = 0; i < 48; ++i)
    validator.add(meshProgram(variantWith(randomFeatures(random), static_cast<Shading>(i % 6), random), nullptr));
  for (const auto& entry : std::filesystem::directory_iterator(VITRAIL_SOURCE_DIR "/shaders/screen")) {
    if (entry.path().extension() != ".frag") continue;
    for (const std::uint64_t features : {0ULL, ~0ULL, ~(1ULL << static_cast<unsigned>(Feature::distances))})
      validator.add(
          screenProgram("screen/" + entry.path().filename().string(), variantWith(features, Shading::pbr, random)));
  }
  validator.expectValid();
}

TEST(ShaderValidity, ExamplesAreGlsl330) {
  Random random(13);
  Validator validator;
  for (const auto& entry : std::filesystem::directory_iterator(VITRAIL_SOURCE_DIR "/shaders/examples")) {
    const bool isEffect = entry.path().extension() == ".frag";
    const Shader shader = isEffect ? loadEffect(entry.path()) : loadShader(entry.path());
    UserShader::Version version;
    static_cast<UserShader&>(*stateOf(shader).source).catchUp(version, false);
    for (const std::uint64_t features : {0ULL, ~0ULL})
      validator.add(isEffect ? effectProgram(*version.text, {})
                             : meshProgram(variantWith(features, Shading::pbr, random), version.text.get()));
  }
  validator.expectValid();
}

}  // namespace
}  // namespace vitrail::test
