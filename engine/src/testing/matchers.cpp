#include <vitrail/core/error.h>
#include <vitrail/io/image_file.h>
#include <vitrail/testing/matchers.h>

#include <cstdlib>
#include <functional>
#include <glm/common.hpp>
#include <iostream>
#include <sstream>

namespace vitrail {

void PrintTo(const Image& image, std::ostream* out) {  // NOLINT(readability-identifier-naming)
  *out << "a picture of " << image.width << "x" << image.height;
}

}  // namespace vitrail

namespace vitrail::testing {
namespace {

std::string shown(const std::filesystem::path& file) {
  const std::u8string text = file.u8string();
  return {text.begin(), text.end()};
}

/// Returns whether the picture matches, and says what it found.
using PictureCheck = std::function<bool(const Image&, std::ostream&)>;

class PictureMatcher final : public ::testing::MatcherInterface<const Image&> {
 public:
  PictureMatcher(std::string description, PictureCheck check)
      : description_(std::move(description)), check_(std::move(check)) {}

  bool MatchAndExplain(const Image& image, ::testing::MatchResultListener* listener) const override {
    std::ostringstream explanation;
    bool matches = false;
    try {
      matches = check_(image, explanation);
    } catch (const Error& error) {
      explanation << " " << error.what();
    }
    *listener << explanation.str();
    return matches;
  }
  void DescribeTo(std::ostream* out) const override { *out << description_; }

 private:
  std::string description_;
  PictureCheck check_;
};

::testing::Matcher<const Image&> pictureMatcher(std::string description, PictureCheck check) {
  return ::testing::Matcher<const Image&>(new PictureMatcher(std::move(description), std::move(check)));
}

glm::ivec4 levelsOf(Color color) {
  return glm::round(glm::clamp(glm::vec4(color.r, color.g, color.b, color.a), 0.0F, 1.0F) * 255.0F);
}

std::string written(glm::ivec4 pixel) {
  return "(" + std::to_string(pixel.r) + ", " + std::to_string(pixel.g) + ", " + std::to_string(pixel.b) + ", " +
         std::to_string(pixel.a) + ")";
}

int levelsApart(glm::ivec4 a, glm::ivec4 b) {
  const glm::ivec4 apart = glm::abs(a - b);
  return std::max({apart.r, apart.g, apart.b, apart.a});
}

/// Fills `difference`, if given, with a dim copy of the picture in which the pixels that differ are red.
template <class ExpectedAt>
bool comparePixels(const Image& actual, const ExpectedAt& expectedAt, const Tolerance& tolerance, std::ostream& out,
                   Image* difference = nullptr) {
  if (difference) *difference = {actual.width, actual.height, 3};
  std::size_t differing = 0;
  int worst = -1;
  glm::ivec2 worstAt(0);
  for (int y = 0; y < actual.height; ++y) {
    for (int x = 0; x < actual.width; ++x) {
      const int apart = levelsApart(actual.at(x, y), expectedAt(x, y));
      const bool differs = apart > tolerance.levels;
      differing += static_cast<std::size_t>(differs);
      if (apart > std::exchange(worst, std::max(worst, apart))) worstAt = {x, y};
      const auto dim = static_cast<std::uint8_t>(differs ? 0 : actual.at(x, y).g / 3);
      if (difference)
        difference->values.insert(difference->values.end(), {differs ? std::uint8_t{255} : dim, dim, dim});
    }
  }
  const std::size_t pixels = static_cast<std::size_t>(actual.width) * static_cast<std::size_t>(actual.height);
  out << "where " << differing << " of " << pixels << " pixels differ by more than " << tolerance.levels
      << "; the worst, at (" << worstAt.x << ", " << worstAt.y << "), is " << written(actual.at(worstAt.x, worstAt.y))
      << " for " << written(expectedAt(worstAt.x, worstAt.y));
  return static_cast<double>(differing) <= tolerance.pixelShare * static_cast<double>(pixels);
}

bool comparePictures(const Image& actual, const Image& expected, const Tolerance& tolerance, std::ostream& out,
                     Image* difference = nullptr) {
  if (actual.width != expected.width || actual.height != expected.height) {
    out << "where the expected one has " << expected.width << "x" << expected.height;
    return false;
  }
  return comparePixels(actual, [&](int x, int y) { return expected.at(x, y); }, tolerance, out, difference);
}

std::string fromEnvironment(const char* name, const char* fallback) {
  const char* value = std::getenv(name);
  return value && *value != '\0' ? value : fallback;
}

bool namesALosslessFormat(const std::filesystem::path& file) {
  try {
    return keepsAlpha(imageFormatFor(file));
  } catch (const Error&) {
    return false;
  }
}

/// A golden that lost anything would not match the picture it was made from. Pictures are read by content.
void saveLosslessly(const std::filesystem::path& file, const Image& image) {
  std::error_code reportedBySaving;
  std::filesystem::create_directories(file.parent_path(), reportedBySaving);
  if (namesALosslessFormat(file)) {
    saveImage(file, image);
    return;
  }
  const std::filesystem::path png = std::filesystem::path(file) += ".unfinished.png";
  saveImage(png, image);
  std::error_code failure;
  std::filesystem::rename(png, file, failure);
  std::filesystem::remove(png, reportedBySaving);
  if (failure) throw Error(ErrorCode::fileAccess, shown(file) + ": " + failure.message());
  std::cerr << shown(file) << ": written as PNG, since a golden must be lossless; name it .png\n";
}

bool checkGolden(const Image& actual, const std::filesystem::path& name, const Tolerance& tolerance,
                 std::ostream& out) {
  const std::filesystem::path file = fromEnvironment("VITRAIL_GOLDEN_DIR", ".") / name;
  Image expected;
  Image difference;
  try {
    expected = loadImage(file);
    if (comparePictures(actual, expected, tolerance, out, &difference)) return true;
  } catch (const Error& error) {
    out << "where the golden is missing or broken: " << error.what();
  }
  if (fromEnvironment("VITRAIL_UPDATE_GOLDENS", "0") != "0") {
    saveLosslessly(file, actual);
    return true;
  }
  const std::filesystem::path stem =
      std::filesystem::absolute(fromEnvironment("VITRAIL_FAILURE_DIR", "golden-failures")) / name.stem();
  for (const auto& [suffix, image] : {std::pair<const char*, const Image*>(".actual.png", &actual),
                                      {".expected.png", &expected},
                                      {".difference.png", &difference}}) {
    if (!image->values.empty()) saveLosslessly(std::filesystem::path(stem) += suffix, *image);
  }
  out << ". See " << shown(stem) << ".*.png, and set VITRAIL_UPDATE_GOLDENS=1 to accept the picture";
  return false;
}

}  // namespace

// NOLINTBEGIN(readability-identifier-naming)
::testing::Matcher<const Image&> HasPixel(int x, int y, Color color, int levels) {
  return pictureMatcher(
      "has " + written(levelsOf(color)) + " at (" + std::to_string(x) + ", " + std::to_string(y) + ")",
      [=](const Image& image, std::ostream& out) {
        out << "which has " << written(image.at(x, y)) << " there";
        return levelsApart(image.at(x, y), levelsOf(color)) <= levels;
      });
}

::testing::Matcher<const Image&> IsFilledWith(Color color, int levels) {
  return pictureMatcher("is filled with " + written(levelsOf(color)), [=](const Image& image, std::ostream& out) {
    return comparePixels(image, [&](int, int) { return levelsOf(color); }, {levels}, out);
  });
}

::testing::Matcher<const Image&> MatchesImage(Image expected, const Tolerance& tolerance) {
  return pictureMatcher("matches the expected picture",
                        [expected = std::move(expected), tolerance](const Image& image, std::ostream& out) {
                          return comparePictures(image, expected, tolerance, out);
                        });
}

::testing::Matcher<const Image&> MatchesGolden(const std::filesystem::path& file, const Tolerance& tolerance) {
  return pictureMatcher("matches the golden " + shown(file), [=](const Image& image, std::ostream& out) {
    return checkGolden(image, file, tolerance, out);
  });
}
// NOLINTEND(readability-identifier-naming)

}  // namespace vitrail::testing
