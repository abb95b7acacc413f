#pragma once

#include <gmock/gmock.h>
#include <vitrail/asset/color.h>
#include <vitrail/asset/image.h>
#include <vitrail/core/export.h>
#include <vitrail/geometry/rect.h>

#include <filesystem>
#include <ostream>

namespace vitrail {

/// Lets GoogleTest print a picture as its size, and not as a list of bytes.
VITRAIL_API void PrintTo(const Image& image, std::ostream* out);  // NOLINT(readability-identifier-naming)

}  // namespace vitrail

// Matchers for `EXPECT_THAT(picture, ...)`. Pictures are compared as RGBA, with y counted from the top.
// NOLINTBEGIN(readability-identifier-naming): named as GoogleTest names its own.
namespace vitrail::testing {

struct Tolerance {
  int levels = 2;         ///< A pixel differs if any channel is off by more than this, out of 255.
  double pixelShare = 0;  ///< The share of the pixels that may differ.
};

[[nodiscard]] VITRAIL_API ::testing::Matcher<const Image&> HasPixel(int x, int y, Color color, int levels = 1);
/// Every pixel has the colour.
[[nodiscard]] VITRAIL_API ::testing::Matcher<const Image&> IsFilledWith(Color color, int levels = 1);
[[nodiscard]] VITRAIL_API ::testing::Matcher<const Image&> MatchesImage(Image expected,
                                                                        const Tolerance& tolerance = {});

/// Compares with a PNG. A relative path starts at the folder in VITRAIL_GOLDEN_DIR, or else at the working directory.
/// A missing file fails. With VITRAIL_UPDATE_GOLDENS=1, a picture that does not match replaces the file, and passes.
/// A failure writes NAME.actual.png, NAME.expected.png and NAME.difference.png into VITRAIL_FAILURE_DIR, or else into
/// golden-failures. A golden is always lossless: under a name such as NAME.jpg it is written as PNG, with a note.
[[nodiscard]] VITRAIL_API ::testing::Matcher<const Image&> MatchesGolden(const std::filesystem::path& file,
                                                                         const Tolerance& tolerance = {});

}  // namespace vitrail::testing
// NOLINTEND(readability-identifier-naming)
