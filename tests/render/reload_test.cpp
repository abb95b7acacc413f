#include <fstream>
#include <thread>

#include "shader/user_shader.h"
#include "support/drawing.h"
#include "support/files.h"

namespace vitrail::test {
namespace {

using namespace std::chrono_literals;

std::string shading(const std::string& color) {
  return "uniform float level = 0.0;\nvec4 shade(Surface s) {\n  return vec4(level * vec3(" + color + "), 1);\n}\n";
}

class Reload : public FlatTest {
 protected:
  Reload() {
    shader.set("level", 1.0F);
    addSquare(Material({.shader = shader}));
    scene.add({.light = Light{}});
    drawPlain();
  }

  /// Runs frames until something holds, or gives up.
  template <class Condition>
  bool soon(const Condition& holds) {
    for (int frame = 0; frame < 2000; ++frame) {
      if (holds(drawPlain())) return true;
      std::this_thread::sleep_for(5ms);
    }
    return false;
  }
  bool soonShows(Color color) {
    return soon([&](const Image& picture) { return countPixels(picture, color) == 64 * 64; });
  }
  bool soonReports(const std::string& text) {
    return soon([&](const Image&) { return renderer.shaderError(shader).find(text) != std::string::npos; });
  }

  TempFolder folder;
  std::filesystem::path file = folder.write("look.glsl", shading("1, 0, 0"));
  Shader shader = loadShader(file);
};

TEST_F(Reload, FollowsEachEditorsWayOfSaving) {
  folder.write("look.glsl", shading("0, 1, 0"));
  EXPECT_TRUE(soonShows(kGreen));
  for (const auto& [text, color] : {std::pair("0, 0, 1", kBlue), {"1, 1, 1", kWhite}}) {
    std::filesystem::rename(folder.write("look.glsl~", shading(text)), file);
    EXPECT_TRUE(soonShows(color));
  }
  {
    std::ofstream truncated(file);
    std::this_thread::sleep_for(60ms);
    EXPECT_THAT(drawPlain(), IsFilledWith(kWhite));
    truncated << shading("1, 0, 0");
  }
  EXPECT_TRUE(soonShows(kRed));
  std::filesystem::remove(file);
  std::this_thread::sleep_for(60ms);
  EXPECT_THAT(drawPlain(), IsFilledWith(kRed));
  folder.write("look.glsl", shading("0, 1, 0"));
  EXPECT_TRUE(soonShows(kGreen));
}

TEST_F(Reload, NoticesASecondSaveWithTheSameTimeAndSize) {
  const auto stamp = std::filesystem::last_write_time(folder.write("look.glsl", shading("0, 1, 0")));
  std::this_thread::sleep_for(60ms);
  UserShader::Version version;
  static_cast<UserShader&>(*stateOf(shader).source).catchUp(version, true);
  ASSERT_EQ(version.number, 2U);
  std::filesystem::last_write_time(folder.write("look.glsl", shading("0, 0, 1")), stamp);
  EXPECT_TRUE(soonShows(kBlue));
}

TEST_F(Reload, ASaveShowsInTheFirstFrameAfter200Milliseconds) {
  folder.write("look.glsl", shading("0, 1, 0"));
  drawPlain();
  std::this_thread::sleep_for(200ms);
  EXPECT_THAT(drawPlain(), IsFilledWith(kGreen));
}

TEST_F(Reload, ABrokenSaveKeepsTheOldPictureUntilItIsMended) {
  expectErrors();
  folder.write("look.glsl", shading("oops"));
  ASSERT_TRUE(soonReports("look.glsl:3: error"));
  EXPECT_THAT(drawPlain(), IsFilledWith(kRed));
  EXPECT_THAT(drawPlain({.shadows = false}), IsFilledWith(kRed));
  EXPECT_THAT(errors, ::testing::ElementsAre(HasSubstr("look.glsl:3")));

  folder.write("look.glsl", "#include \"color.glsl\"\n" + shading("COLOR"));
  ASSERT_TRUE(soonReports("look.glsl:1: error: cannot find"));
  folder.write("color.glsl", "#define COLOR 0, 1, 0");
  EXPECT_TRUE(soonShows(kGreen));
  EXPECT_EQ(renderer.shaderError(shader), "");
  folder.write("color.glsl", "#define COLOR 0, 0, 1");
  EXPECT_TRUE(soonShows(kBlue));
}

TEST_F(Reload, ATextureFollowsItsFile) {
  shader.set("picture", loadTexture(folder.writePixel("p.png", {0, 255, 0, 255})));
  folder.write("look.glsl", "uniform sampler2D picture;\n" + shading("texture(picture, s.uv)"));
  EXPECT_TRUE(soonShows(kGreen));
  folder.writePixel("p.png", {0, 0, 255, 255});
  EXPECT_TRUE(soonShows(kBlue));
}

using ReloadSoak = FlatTest;

TEST_F(ReloadSoak, AThousandReloadsLeakNoObject) {
  // Saves are noticed a few dozen times a second, so many shaders share the work.
  TempFolder folder;
  const auto text = [](int round) {
    return "out vec4 c; void main() { c = vec4(" + std::to_string(round % 2) + ", 0, 0, 1); }";
  };
  const auto file = folder.write("e.frag", text(0));
  std::vector<Shader> effects(50);
  for (Shader& effect : effects) effect = loadEffect(file);
  drawPlain({.effects = effects});
  const int before = RawGl(context).liveObjects();
  for (int round = 1; round <= 20; ++round) {
    folder.write("e.frag", text(round));
    std::this_thread::sleep_for(60ms);
    ASSERT_THAT(drawPlain({.effects = effects}), IsFilledWith(round % 2 == 1 ? kRed : kBlack));
  }
  EXPECT_EQ(RawGl(context).liveObjects(), before);
}

}  // namespace
}  // namespace vitrail::test
