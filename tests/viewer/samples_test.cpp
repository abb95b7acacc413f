#include <set>

#include "support/drawing.h"
#include "support/files.h"

namespace vitrail::test {
namespace {

Image pictureFrom(const std::string& command) {
  const TempFolder folder;
  const Outcome outcome = runIn(folder, command + " -o out.png");
  EXPECT_EQ(outcome.exitCode, 0) << command;
  EXPECT_EQ(outcome.errors, "") << command;
  return loadImage(folder / "out.png");
}

std::size_t colorsIn(const Image& picture) {
  std::set<std::array<std::uint8_t, 3>> colors;
  for (std::size_t i = 0; i < picture.values.size(); i += 28)
    colors.insert({picture.values[i], picture.values[i + 1], picture.values[i + 2]});
  return colors.size();
}

TEST(Samples, EachDrawsAPicture) {
  for (const char* program : {"vitrail", "sample-primitives", "sample-bicycle", "sample-clipping", "sample-mirror",
                              "sample-city", "sample-embed"}) {
    EXPECT_GT(colorsIn(pictureFrom(program)), 500U) << program;
  }
}

TEST(Samples, OnlyStepsFiveAndSixOfThePipelineAreAlike) {
  Image before;
  for (int step = 1; step <= 9; ++step) {
    const Image picture = pictureFrom("sample-pipeline --step " + std::to_string(step));
    // The front is red. With neither culling nor a depth test, the blue back covers it.
    EXPECT_GT(countPixels(picture, Color::fromHex(step == 2 ? 0x3C6FE8 : 0xE8553C)), 5000) << step;
    EXPECT_EQ(picture == before, step == 6) << step;
    before = picture;
  }
}

TEST(Samples, EachRunsInAWindowUntilItIsStopped) {
  const TempFolder folder;
  const char* minimal = "minimal " VITRAIL_SOURCE_DIR "/assets/chair.obj";
  for (const std::string program : {minimal, "pipeline", "primitives", "bicycle", "clipping", "mirror", "city"}) {
    const Outcome outcome = runIn(folder, "timeout 2 sample-" + program);
    EXPECT_EQ(outcome.exitCode, 124) << program;
    EXPECT_EQ(outcome.errors, "") << program;
  }
}

TEST(Samples, TheReadmeShowsTheMinimalOne) {
  EXPECT_THAT(contentsOf(VITRAIL_SOURCE_DIR "/README.md"),
              HasSubstr(contentsOf(VITRAIL_SOURCE_DIR "/samples/minimal/main.cpp")));
}

}  // namespace
}  // namespace vitrail::test
