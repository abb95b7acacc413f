#include <vitrail/io/load_font.h>

#include "asset/font_face.h"
#include "core/file.h"
#include "io/memory_bytes.h"
#include "io/system_font.h"

namespace vitrail {
namespace {

Font fontFrom(std::string bytes, std::string name) {
  auto state = std::make_shared<FontState>();
  state->bytes = std::make_shared<const std::string>(std::move(bytes));
  state->name = std::move(name);
  const FontFace opens(*state);
  return Internal::wrap<Font>(std::move(state));
}

}  // namespace

Font loadFont(const std::filesystem::path& file, const Limits& limits) {
  return fontFrom(readFile(file, limits.fileBytes), shown(file));
}

Font loadFontFromMemory(const MemoryFile& file, const Limits& limits) {
  return fontFrom(std::string(bytesOf(file, limits)), printable(file.name, 400));
}

Font loadSystemFont() {
  FontFace::requireLibrary();  // Or the user would be sent to install a font in vain.
  // Where Debian, Fedora, Arch and Alpine put it, and then what macOS and Windows have instead.
  for (const char* file :
       {"/usr/share/fonts/truetype/dejavu/DejaVuSans.ttf", "/usr/share/fonts/dejavu-sans-fonts/DejaVuSans.ttf",
        "/usr/share/fonts/TTF/DejaVuSans.ttf", "/usr/share/fonts/dejavu/DejaVuSans.ttf",
        "/System/Library/Fonts/Supplemental/Arial.ttf", "C:/Windows/Fonts/arial.ttf"}) {
    if (std::error_code error; std::filesystem::is_regular_file(file, error)) return loadFont(file);
  }
  throw Error(ErrorCode::fileAccess,
              "DejaVuSans.ttf is not installed: install fonts-dejavu-core, or give each label a font from loadFont");
}

}  // namespace vitrail
