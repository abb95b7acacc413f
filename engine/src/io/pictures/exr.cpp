#include "io/pictures/exr.h"

#include <utility>

#include "core/text.h"
#include "io/pictures/image_reader.h"

#ifdef VITRAIL_WITH_OPENEXR
#include <ImfChannelList.h>
#include <ImfFrameBuffer.h>
#include <ImfHeader.h>
#include <ImfIO.h>
#include <ImfInputFile.h>
#include <ImfOutputFile.h>
#include <ImfRgbaFile.h>
#include <ImfStdIO.h>
#include <ImfVersion.h>

#include "io/byte_order.h"
#endif

namespace vitrail {
namespace {

bool isExr(std::string_view bytes) { return bytes.starts_with("\x76\x2F\x31\x01"); }

#ifdef VITRAIL_WITH_OPENEXR

class ExrBytes final : public Imf::IStream {
 public:
  explicit ExrBytes(std::string_view bytes) : IStream(""), bytes_(bytes) {}

  bool read(char* to, int count) override {
    if (count < 0 || at_ > bytes_.size() || std::cmp_greater(count, bytes_.size() - at_))
      throw std::runtime_error("it is cut short");
    at_ += bytes_.copy(to, static_cast<std::size_t>(count), at_);
    return at_ < bytes_.size();
  }
  std::uint64_t tellg() override { return at_; }
  void seekg(std::uint64_t at) override { at_ = at; }

 private:
  std::string_view bytes_;
  std::uint64_t at_ = 0;
};

template <class Work>
auto withExr(std::string_view bytes, const Work& work) {
  try {
    ExrBytes stream(bytes);
    return work(stream);
  } catch (const Error&) {
    throw;
  } catch (const std::bad_alloc&) {
    refusePicture("there is not enough memory for the picture", ErrorCode::limitExceeded);
  } catch (const std::exception& error) {
    refusePicture("the picture is broken: " + printable(error.what(), 200));
  }
}

/// The library takes memory by an attribute's size before it reads it. Each has a name, a type and that size.
std::size_t endOfHeader(std::string_view bytes, std::size_t at) {
  while (at < bytes.size() && bytes[at] != '\0') {
    at = std::min(bytes.find('\0', std::min(bytes.find('\0', at), bytes.size()) + 1), bytes.size()) + 5;
    if (at > bytes.size() || readNumber<std::uint32_t>(&bytes[at - 4]) > bytes.size() - at) refusePicture();
    at += readNumber<std::uint32_t>(&bytes[at - 4]);
  }
  return at + 1;
}

ImageShape measureExr(std::string_view bytes) {
  return withExr(bytes, [&](ExrBytes& stream) -> ImageShape {
    if (bytes.size() < 8) refusePicture();
    int version = readNumber<std::int32_t>(&bytes[4]);
    // The library reads the headers of all parts, which end with an empty one.
    std::size_t next = endOfHeader(bytes, 8);
    while (Imf::isMultiPart(version) && next < bytes.size() && bytes[next] != '\0') next = endOfHeader(bytes, next);
    if (Imf::isNonImage(version)) refusePicture("deep EXR pictures are not read", ErrorCode::unsupported);
    stream.seekg(8);
    Imf::Header header;
    header.readFrom(stream, version);
    const Imath::Box2i window = header.dataWindow();
    const ImageShape shape{std::int64_t{window.max.x} - window.min.x + 1, std::int64_t{window.max.y} - window.min.y + 1,
                           true, 32768.0 * static_cast<double>(bytes.size())};
    if (header.hasTileDescription() && (header.tileDescription().xSize > std::max<std::int64_t>(shape.width, 1024) ||
                                        header.tileDescription().ySize > std::max<std::int64_t>(shape.height, 1024)))
      refusePicture();
    return shape;
  });
}

/// The colours with no layer, or else those of the layer that renderers call Combined, or of any.
std::vector<std::string> channelsToRead(const Imf::ChannelList& channels) {
  std::set<std::string> found;
  channels.layers(found);
  std::vector<std::string> layers{""};
  for (const std::string& layer : found)
    layers.insert(layer.ends_with("Combined") ? layers.begin() + 1 : layers.end(), layer + ".");
  for (const std::string& layer : layers) {
    std::vector<std::string> names{layer + "R", layer + "G", layer + "B"};
    if (!channels.findChannel(names[0]) || !channels.findChannel(names[1])) names = {layer + "Y"};
    if (channels.findChannel(layer + "A")) names.push_back(layer + "A");
    if (channels.findChannel(names[0])) return names;
  }
  if (channels.begin() == channels.end()) refusePicture();
  return {channels.begin().name()};
}

FloatImage readLumaAndChroma(ExrBytes& stream, FloatImage image) {
  stream.seekg(0);
  Imf::RgbaInputFile file(stream, 0);
  const Imath::Box2i window = file.dataWindow();
  std::vector<Imf::Rgba> row(static_cast<std::size_t>(image.width));
  file.setFrameBuffer(Imf::ComputeBasePointer(row.data(), Imath::V2i(window.min.x, 0), image.width), 1, 0);
  for (int y = window.min.y; y <= window.max.y; ++y) {
    file.readPixels(y);
    for (const Imf::Rgba& pixel : row) image.values.insert(image.values.end(), {pixel.r, pixel.g, pixel.b, pixel.a});
  }
  return image;
}

template <class Value>
Imf::FrameBuffer frameOf(const BasicImage<Value>& image, const Value* values, const std::vector<std::string>& names,
                         const Imath::Box2i& window) {
  const std::size_t stride = names.size() * sizeof(Value);
  Imf::FrameBuffer frame;
  for (std::size_t i = 0; i < names.size(); ++i)
    frame.insert(names[i], Imf::Slice::Make(std::is_integral_v<Value> ? Imf::UINT : Imf::FLOAT, values + i, window,
                                            stride, stride * static_cast<std::size_t>(image.width)));
  return frame;
}

FloatImage readExr(std::string_view bytes) {
  return withExr(bytes, [](ExrBytes& stream) {
    Imf::InputFile file(stream, 0);
    const Imath::Box2i window = file.header().dataWindow();
    FloatImage image{window.size().x + 1, window.size().y + 1};
    if (file.header().channels().findChannel("RY")) return readLumaAndChroma(stream, image);
    const std::vector<std::string> names = channelsToRead(file.header().channels());
    image.channels = static_cast<int>(names.size());
    const std::size_t row = static_cast<std::size_t>(image.width) * names.size();
    image.values.reserve(row * static_cast<std::size_t>(image.height));
    file.setFrameBuffer(frameOf(image, image.values.data(), names, window));
    // Memory is touched only as far as the file turns out to be whole.
    for (int done = 0; done < image.height; done += 256) {
      const int end = std::min(done + 256, image.height);
      image.values.resize(row * static_cast<std::size_t>(end));
      file.readPixels(window.min.y + done, window.min.y + end - 1);
    }
    return image;
  });
}

#else

std::string noOpenExr() { return lacksLibrary("OpenEXR", "OPENEXR"); }
ImageShape measureExr(std::string_view) { refusePicture(noOpenExr(), ErrorCode::unsupported); }
FloatImage readExr(std::string_view) { refusePicture(noOpenExr(), ErrorCode::unsupported); }

#endif

}  // namespace

ImageReader exrReader() { return {isExr, measureExr, nullptr, readExr}; }

template <class Value>
std::string encodeExr([[maybe_unused]] const BasicImage<Value>& image, const std::string& name) {
#ifdef VITRAIL_WITH_OPENEXR
  using Names = std::vector<std::string>;
  Names names = image.channels < 3 ? Names{"Y"} : Names{"R", "G", "B"};
  if (image.channels % 2 == 0) names.emplace_back("A");
  try {
    Imf::Header header(image.width, image.height);
    for (const std::string& channel : names)
      header.channels().insert(channel, Imf::Channel(std::is_integral_v<Value> ? Imf::UINT : Imf::FLOAT));
    Imf::StdOSStream stream;
    {
      Imf::OutputFile file(stream, header, 0);  // It writes its table of rows as it closes.
      file.setFrameBuffer(frameOf(image, image.values.data(), names, header.dataWindow()));
      file.writePixels(image.height);
    }
    return stream.str();
  } catch (const std::exception& error) {
    throw Error(ErrorCode::fileAccess, name + ": " + error.what());
  }
#else
  throw Error(ErrorCode::unsupported, name + ": " + noOpenExr());
#endif
}

template std::string encodeExr(const FloatImage&, const std::string&);
template std::string encodeExr(const IdImage&, const std::string&);

}  // namespace vitrail
