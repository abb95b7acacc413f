#include <memory>

#include "io/pictures/image_reader.h"

#ifdef VITRAIL_WITH_WEBP
#include <webp/decode.h>
#endif

namespace vitrail {
namespace {

bool isWebp(std::string_view bytes) {
  return bytes.starts_with("RIFF") && bytes.size() > 12 && bytes.substr(8, 4) == "WEBP";
}

#ifdef VITRAIL_WITH_WEBP

const std::uint8_t* asWebpBytes(std::string_view bytes) { return reinterpret_cast<const std::uint8_t*>(bytes.data()); }

WebPBitstreamFeatures featuresOf(std::string_view bytes) {
  WebPBitstreamFeatures features{};
  if (WebPGetFeatures(asWebpBytes(bytes), bytes.size(), &features) != VP8_STATUS_OK) refusePicture();
  if (features.has_animation != 0) refusePicture("animated WebP pictures are not read", ErrorCode::unsupported);
  return features;
}

Image readWebp(std::string_view bytes) {
  Image image{.channels = featuresOf(bytes).has_alpha != 0 ? 4 : 3};
  const std::unique_ptr<std::uint8_t, void (*)(void*)> values(
      (image.channels == 4 ? WebPDecodeRGBA : WebPDecodeRGB)(asWebpBytes(bytes), bytes.size(), &image.width,
                                                             &image.height),
      WebPFree);
  if (!values) refusePicture();
  image.values.assign(values.get(), values.get() + std::ptrdiff_t{image.width} * image.height * image.channels);
  return image;
}

ImageShape measureWebp(std::string_view bytes) { return {featuresOf(bytes).width, featuresOf(bytes).height}; }

#else

ImageShape measureWebp(std::string_view) { refusePicture(lacksLibrary("libwebp", "WEBP"), ErrorCode::unsupported); }
Image readWebp(std::string_view) { refusePicture(lacksLibrary("libwebp", "WEBP"), ErrorCode::unsupported); }

#endif

}  // namespace

ImageReader webpReader() { return {isWebp, measureWebp, readWebp}; }

}  // namespace vitrail
