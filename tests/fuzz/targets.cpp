#include "targets.h"

#include <vitrail/io/image_file.h>
#include <vitrail/io/load_model.h>
#include <vitrail/scene/animator.h>
#include <vitrail/scene/picking.h>

#include <algorithm>
#include <stdexcept>

#include "asset/texture_state.h"
#include "io/gltf/meshopt_version1.h"
#include "io/pictures/image_reader.h"
#include "io/scanner.h"
#include "shader/variant.h"

namespace vitrail::fuzz {
namespace {

void useModel(const Model& model) {
  Scene scene;
  const Node root = scene.add(model);
  Animator animator(model);
  for (std::size_t i = 0; i < model.animations.size(); ++i) animator.blend(i, 0.5F);
  animator.seek(0.3F);
  animator.apply(scene, root);
  if (!model.variants.empty()) applyVariant(scene, root, model, 0);
  static_cast<void>(pick(scene, {{0.2F, 0.2F, 5}, {0, 0, -1}}));
}

void readAsModel(std::string_view target, std::string_view bytes) {
  // The disk is never read. An OBJ is its own MTL, and any other companion is a TGA of 2x1 pixels with alpha.
  const auto companions = [&](const std::string& path) -> std::optional<std::vector<std::byte>> {
    constexpr std::string_view kPicture("\0\0\2\0\0\0\0\0\0\0\0\0\2\0\1\0\40\10\377\100\100\377\377\2\3\100", 26);
    if (path.find("lost") != std::string::npos) return std::nullopt;
    const auto given = std::as_bytes(std::span(path.ends_with(".mtl") ? bytes : kPicture));
    return std::vector(given.begin(), given.end());
  };
  const LoadOptions options{.limits = {.decodedBytes = 1U << 24U, .vertices = 1U << 18U, .imageSide = 2, .nodes = 4096},
                            .threads = 1,
                            .companions = companions};
  useModel(loadModelFromMemory({std::as_bytes(std::span(bytes)), "models/model." + std::string(target)}, options));
}

/// Two bytes give the stride and the count, and the rest is the stream.
bool readAsMeshopt(std::string_view bytes) {
  if (bytes.size() < 2) return false;
  const std::size_t stride = 4 * (1 + std::size_t{static_cast<std::uint8_t>(bytes[0])} % 64);
  std::vector<char> elements(stride * 3 * static_cast<std::uint8_t>(bytes[1]));
  const bool isWhole = decodeMeshoptVersion1(bytes.substr(2), stride, elements);
  undoMeshoptColorFilter(elements, stride);
  return isWhole;
}

void readAsPicture(std::string_view bytes) {
  // stb's own formats are left to its makers.
  if (!webpReader().recognizes(bytes) && !tiffReader().recognizes(bytes) && !exrReader().recognizes(bytes) &&
      !runLengthBmpReader().recognizes(bytes))
    refusePicture();
  validate(loadImageFromMemory({std::as_bytes(std::span(bytes))}, {.imageSide = 300}));
}

void readAsText(std::string_view bytes) {
  const std::string text = decodeText(std::string(bytes));
  if (repairUtf8(text) != text || text.find('\r') != std::string::npos)
    throw std::logic_error("decoded text is not plain UTF-8");
  for (const char c : printable(bytes)) {
    if (static_cast<unsigned char>(c) < 0x20) throw std::logic_error("a control character got through");
  }
  for (WordStream words{Lines(text)}; !words.next().empty();) static_cast<void>(parseNumber(words.line().peek()));
}

void readAsShader(std::string_view bytes) {
  const Glsl code{std::string(bytes)};
  const bool isEffect = bytes.find("main") != std::string_view::npos;
  const Shader shader = isEffect ? loadEffect(code) : loadShader(code);
  static_cast<void>(shader.uniforms());
  UserShader::Version version;
  static_cast<UserShader&>(*stateOf(shader).source).catchUp(version, false);
  if (isEffect) {
    for (const EffectPlan::Buffer& buffer : version.text->planFor({{64, 48}}).buffers)
      static_cast<void>(buffer.size({64, 48}, {}));
    if (bytes.size() % 2 == 0 && bytes.find("mainImage") == std::string_view::npos && !bytes.starts_with('{'))
      static_cast<void>(loadFragmentShader(code));
  } else {
    static_cast<void>(meshProgram({.features = {~0ULL}}, version.text.get()));
  }
  const SourceText& text =
      isEffect ? version.text->effectPrograms.back().fragment.body : version.text->parts.back().body;
  if (std::ranges::count(text.code, '\n') != std::ssize(text.origins))
    throw std::logic_error("lines and origins disagree");
  static_cast<void>(translateLog(bytes, text, "shader"));
}

}  // namespace

bool run(std::string_view target, std::string_view bytes) {
  try {
    if (target == "meshopt") return readAsMeshopt(bytes);
    if (target == "picture") {
      readAsPicture(bytes);
    } else if (target == "text") {
      readAsText(bytes);
    } else if (target == "shader") {
      readAsShader(bytes);
    } else {
      readAsModel(target, bytes);
    }
    return true;
  } catch (const Error&) {
    return false;
  }
}

}  // namespace vitrail::fuzz
