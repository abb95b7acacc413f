#include <gtest/gtest-spi.h>

#include "support/drawing.h"
#include "support/files.h"

namespace vitrail::test {
namespace {

class Goldens : public ::testing::Test {
 protected:
  void SetUp() override {
    setenv("VITRAIL_GOLDEN_DIR", (folder / "goldens").c_str(), 1);
    setenv("VITRAIL_FAILURE_DIR", (folder / "failures").c_str(), 1);
    unsetenv("VITRAIL_UPDATE_GOLDENS");
  }
  /// Empty if it matches.
  static std::string complaint(const Image& image, const testing::Tolerance& tolerance = {}) {
    ::testing::StringMatchResultListener listener;
    return testing::MatchesGolden("a.png", tolerance).MatchAndExplain(image, &listener) ? "" : listener.str();
  }

  TempFolder folder;
};

TEST_F(Goldens, AMissingOneFailsUntilItIsUpdated) {
  const Image image{2, 1, 1, {10, 20}};
  EXPECT_THAT(complaint(image), HasSubstr("missing"));
  setenv("VITRAIL_UPDATE_GOLDENS", "1", 1);
  EXPECT_EQ(complaint(image), "");
  EXPECT_EQ(loadImage(folder / "goldens/a.png"), image);
}

TEST_F(Goldens, StayLosslessUnderAnyName) {
  const Image image{2, 1, 4, {255, 0, 0, 7, 0, 90, 255, 200}};
  setenv("VITRAIL_UPDATE_GOLDENS", "1", 1);
  for (const std::string name : {"a.jpg", "a.ppm", "a.webp", "a.bmp"}) {
    ::testing::internal::CaptureStderr();
    EXPECT_THAT(image, testing::MatchesGolden(name));
    EXPECT_EQ(::testing::internal::GetCapturedStderr().find("written as PNG") == std::string::npos, name == "a.bmp");
    EXPECT_EQ(loadImage(folder / "goldens" / name), image) << name;
  }
}

TEST_F(Goldens, AFailureCountsPixelsAndWritesThreePictures) {
  folder.writePixel("goldens/a.png", {100, 100, 100, 255});
  EXPECT_EQ(complaint({1, 1, 1, {102}}), "");
  EXPECT_EQ(complaint({1, 1, 1, {0}}, {.pixelShare = 1}), "");
  EXPECT_THAT(complaint({2, 1, 1, {100, 100}}), HasSubstr("has 1x1"));
  EXPECT_THAT(complaint({1, 1, 1, {103}}), HasSubstr("1 of 1 pixels differ"));
  EXPECT_EQ(loadImage(folder / "failures/a.actual.png").at(0, 0).r, 103);
  EXPECT_EQ(loadImage(folder / "failures/a.expected.png").at(0, 0).r, 100);
  EXPECT_THAT(loadImage(folder / "failures/a.difference.png"), IsFilledWith(kRed));
}

TEST(PixelMatchers, CanFail) {
  const Image image{2, 1, 3, {255, 0, 0, 0, 255, 0}};
  EXPECT_THAT(image, HasPixel(1, 0, kGreen));
  EXPECT_THAT(image,
              ::testing::Not(::testing::AnyOf(HasPixel(0, 0, kGreen), HasPixel(2, 0, kGreen), IsFilledWith(kRed))));
  EXPECT_THAT(Image(), ::testing::Not(IsFilledWith(kRed)));
}

using Fixture = testing::RenderTest;

TEST_F(Fixture, DrawsALargeMeshTheSameInEveryFrame) {
  scene.add({.mesh = torusMesh(0.1F, 0.04F, 400), .material = Material({.shader = Shading::normals})});
  const Image first = draw();
  const std::size_t triangles = stats.triangles;
  for (int frame = 0; frame < 40; ++frame) {
    ASSERT_TRUE(draw() == first) << frame;
    ASSERT_EQ(stats.triangles, triangles);
    ASSERT_EQ(stats.pending, 0U);
  }
}

TEST_F(Fixture, FailsOnAGlError) {
  // The host's framebuffer has no colour to read, which only the driver can tell.
  const RawGl gl(context);
  GLuint framebuffer = 0;
  gl.GenFramebuffers(1, &framebuffer);
  const RenderTarget target({.size = {4, 4}});
  const GLuint texture = renderer.glTexture(target.color());
  gl.BindFramebuffer(GL_FRAMEBUFFER, framebuffer);
  gl.FramebufferTexture2D(GL_FRAMEBUFFER, GL_COLOR_ATTACHMENT0, GL_TEXTURE_2D, texture, 0);
  gl.ReadBuffer(GL_NONE);
  EXPECT_NONFATAL_FAILURE(static_cast<void>(renderer.readPixels({RenderTarget::adopt({framebuffer, {4, 4}})})),
                          "OpenGL");
}

}  // namespace
}  // namespace vitrail::test
