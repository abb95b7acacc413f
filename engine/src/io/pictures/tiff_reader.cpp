#include <algorithm>
#include <array>
#include <cstdio>
#include <memory>
#include <span>

#include "core/text.h"
#include "io/pictures/image_reader.h"

#ifdef VITRAIL_WITH_TIFF
#include <tiffio.h>
#endif

namespace vitrail {
namespace {

#ifdef VITRAIL_WITH_TIFF

/// The first picture of a file in memory.
class TiffFile {
 public:
  explicit TiffFile(std::string_view bytes) : bytes_(bytes) {
    const std::unique_ptr<TIFFOpenOptions, void (*)(TIFFOpenOptions*)> options(TIFFOpenOptionsAlloc(),
                                                                               TIFFOpenOptionsFree);
    if (!options) throw std::bad_alloc();
    // Its own handlers would print.
    const auto keepQuiet = [](TIFF*, void*, const char*, const char*, va_list) { return 1; };
    TIFFOpenOptionsSetErrorHandlerExtR(options.get(), keepQuiet, nullptr);
    TIFFOpenOptionsSetWarningHandlerExtR(options.get(), keepQuiet, nullptr);
    tiff_.reset(TIFFClientOpenExt(
        "", "rm", this, read, [](thandle_t, void*, tmsize_t) { return tmsize_t{0}; }, seek, [](thandle_t) { return 0; },
        [](thandle_t file) -> toff_t { return of(file).bytes_.size(); }, nullptr, nullptr, options.get()));
    if (!tiff_) refusePicture();
    // A tile is decoded whole, however small the picture.
    if (TIFFIsTiled(get()) != 0 &&
        TIFFTileSize64(get()) / 64 > std::max<std::uint64_t>(std::uint64_t{width()} * height(), 1U << 18U))
      refusePicture();
    if (field<std::uint16_t>(TIFFTAG_SAMPLESPERPIXEL) > 16)
      refusePicture("it has more than 16 channels", ErrorCode::unsupported);
  }
  ~TiffFile() = default;
  TiffFile(const TiffFile&) = delete;
  TiffFile& operator=(const TiffFile&) = delete;
  TiffFile(TiffFile&&) = delete;
  TiffFile& operator=(TiffFile&&) = delete;

  [[nodiscard]] TIFF* get() const { return tiff_.get(); }
  template <class Number>
  [[nodiscard]] Number field(std::uint32_t tag) const {
    Number value = 0;
    TIFFGetFieldDefaulted(get(), tag, &value);
    return value;
  }
  [[nodiscard]] std::uint32_t width() const { return field<std::uint32_t>(TIFFTAG_IMAGEWIDTH); }
  [[nodiscard]] std::uint32_t height() const { return field<std::uint32_t>(TIFFTAG_IMAGELENGTH); }

 private:
  static TiffFile& of(thandle_t file) { return *static_cast<TiffFile*>(file); }
  static tmsize_t read(thandle_t file, void* to, tmsize_t count) {
    TiffFile& self = of(file);
    const std::size_t copied =
        self.at_ > self.bytes_.size()
            ? 0
            : self.bytes_.copy(static_cast<char*>(to), static_cast<std::size_t>(count), self.at_);
    self.at_ += copied;
    return static_cast<tmsize_t>(copied);
  }
  static toff_t seek(thandle_t file, toff_t offset, int from) {
    TiffFile& self = of(file);
    if (from != SEEK_SET) offset += from == SEEK_END ? self.bytes_.size() : self.at_;
    return self.at_ = offset;
  }

  std::string_view bytes_;
  toff_t at_ = 0;
  std::unique_ptr<TIFF, void (*)(TIFF*)> tiff_{nullptr, TIFFClose};
};

ImageShape measureTiff(std::string_view bytes) {
  const TiffFile file(bytes);
  return {file.width(), file.height(), file.field<std::uint16_t>(TIFFTAG_SAMPLEFORMAT) == SAMPLEFORMAT_IEEEFP,
          32768.0 * static_cast<double>(bytes.size())};
}

/// From the order in which the file has the pixels. Bit 0 of a turn mirrors the columns, and bit 1 the rows.
template <class Value>
BasicImage<Value> upright(BasicImage<Value> stored, std::uint16_t orientation) {
  if (orientation <= ORIENTATION_TOPLEFT || orientation > ORIENTATION_LEFTBOT) return stored;
  const bool transposes = orientation >= ORIENTATION_LEFTTOP;
  const unsigned turn = std::array{0U, 1U, 3U, 2U}[(orientation - 1U) % 4];
  BasicImage<Value> image{transposes ? stored.height : stored.width, transposes ? stored.width : stored.height,
                          stored.channels};
  image.values.reserve(stored.values.size());
  for (int y = 0; y < image.height; ++y) {
    for (int x = 0; x < image.width; ++x) {
      std::ptrdiff_t column = (turn & 1U) != 0 ? image.width - 1 - x : x;
      std::ptrdiff_t row = (turn & 2U) != 0 ? image.height - 1 - y : y;
      if (transposes) std::swap(column, row);
      const auto pixel = stored.values.begin() + (row * stored.width + column) * stored.channels;
      image.values.insert(image.values.end(), pixel, pixel + stored.channels);
    }
  }
  return image;
}

/// The library would read these, but wrongly.
void refuseMisread(const TiffFile& file, bool statesAlpha) {
  if (file.field<std::uint16_t>(TIFFTAG_SAMPLEFORMAT) == SAMPLEFORMAT_INT)
    refusePicture("a TIFF of signed integers is not read", ErrorCode::unsupported);
  const auto model = file.field<std::uint16_t>(TIFFTAG_PHOTOMETRIC);
  const bool isWideGrey = model <= PHOTOMETRIC_MINISBLACK && file.field<std::uint16_t>(TIFFTAG_BITSPERSAMPLE) > 8;
  if (statesAlpha && (isWideGrey || model == PHOTOMETRIC_SEPARATED))
    refusePicture("a TIFF with alpha is not read in CMYK, or in 16 bits of grey", ErrorCode::unsupported);
}

Image readTiffBytes(std::string_view bytes) {
  const TiffFile file(bytes);
  if (std::array<char, 1024> cause{}; TIFFRGBAImageOK(file.get(), cause.data()) == 0)
    refusePicture("this kind of TIFF is not read: " + printable(cause.data()), ErrorCode::unsupported);
  std::uint16_t extraCount = 0;
  const std::uint16_t* stated = nullptr;
  TIFFGetFieldDefaulted(file.get(), TIFFTAG_EXTRASAMPLES, &extraCount, &stated);
  std::vector<std::uint16_t> extras(stated, stated + extraCount);
  const bool statesAlpha = !extras.empty() && extras[0] != EXTRASAMPLE_UNSPECIFIED;
  refuseMisread(file, statesAlpha);
  const bool isMultiplied = !extras.empty() && extras[0] == EXTRASAMPLE_ASSOCALPHA;
  if (!extras.empty() && extras[0] == EXTRASAMPLE_UNASSALPHA) {
    extras[0] = EXTRASAMPLE_ASSOCALPHA;  // Or the library would multiply the colours by it.
    TIFFSetField(file.get(), TIFFTAG_EXTRASAMPLES, extraCount, extras.data());
  }
  const auto orientation = file.field<std::uint16_t>(TIFFTAG_ORIENTATION);
  TIFFSetField(file.get(), TIFFTAG_ORIENTATION, ORIENTATION_TOPLEFT);  // The library mirrors, but does not turn.
  std::vector<std::uint32_t> pixels(std::size_t{file.width()} * file.height());
  if (TIFFReadRGBAImageOriented(file.get(), file.width(), file.height(), pixels.data(), ORIENTATION_TOPLEFT, 1) == 0)
    refusePicture();

  // A fourth channel of no stated meaning is usually alpha, unless it is padding.
  const auto allHave = [&](std::uint32_t alpha) {
    return std::ranges::all_of(pixels, [&](std::uint32_t pixel) { return TIFFGetA(pixel) == alpha; });
  };
  const bool hasAlpha = !allHave(255) && (statesAlpha || !allHave(0));
  Image image{static_cast<int>(file.width()), static_cast<int>(file.height()), hasAlpha ? 4 : 3};
  image.values.reserve(pixels.size() * static_cast<std::size_t>(image.channels));
  for (const std::uint32_t pixel : pixels) {
    const std::uint32_t alpha = TIFFGetA(pixel);
    for (const std::uint32_t level : {TIFFGetR(pixel), TIFFGetG(pixel), TIFFGetB(pixel)})
      image.values.push_back(static_cast<std::uint8_t>(
          isMultiplied && alpha > 0 ? std::min((255 * level + alpha / 2) / alpha, 255U) : level));
    if (hasAlpha) image.values.push_back(static_cast<std::uint8_t>(alpha));
  }
  return upright(std::move(image), orientation);
}

FloatImage readTiffFloats(std::string_view bytes) {
  const TiffFile file(bytes);
  FloatImage image{static_cast<int>(file.width()), static_cast<int>(file.height()),
                   file.field<std::uint16_t>(TIFFTAG_SAMPLESPERPIXEL)};
  const std::size_t row = std::size_t{file.width()} * static_cast<std::size_t>(image.channels);
  if (image.channels > 4 || TIFFIsTiled(file.get()) != 0 || TIFFScanlineSize64(file.get()) != row * sizeof(float) ||
      file.field<std::uint16_t>(TIFFTAG_BITSPERSAMPLE) != 32)
    refusePicture("a TIFF of floats is read only in strips, with up to four interleaved channels of 32 bits",
                  ErrorCode::unsupported);
  for (std::uint32_t y = 0; y < file.height(); ++y) {
    image.values.resize((y + 1) * row);
    if (TIFFReadScanline(file.get(), &image.values[y * row], y, 0) < 0) refusePicture();
  }
  return upright(std::move(image), file.field<std::uint16_t>(TIFFTAG_ORIENTATION));
}

#else

[[noreturn]] void refuseTiff() { refusePicture(lacksLibrary("libtiff", "TIFF"), ErrorCode::unsupported); }
ImageShape measureTiff(std::string_view) { refuseTiff(); }
Image readTiffBytes(std::string_view) { refuseTiff(); }
FloatImage readTiffFloats(std::string_view) { refuseTiff(); }

#endif

bool isTiff(std::string_view bytes) {
  using namespace std::string_view_literals;
  return std::ranges::count(std::array{"II*\0"sv, "MM\0*"sv, "II+\0"sv, "MM\0+"sv}, bytes.substr(0, 4)) > 0;
}

}  // namespace

ImageReader tiffReader() { return {isTiff, measureTiff, readTiffBytes, readTiffFloats}; }

}  // namespace vitrail
