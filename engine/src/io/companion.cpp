#include "io/companion.h"

#include <algorithm>
#include <charconv>

namespace vitrail {
namespace {

namespace fs = std::filesystem;

std::vector<std::string> partsOf(std::string_view name) {
  std::vector<std::string> parts;
  for (std::size_t start = 0, end = 0; start < name.size(); start = end + 1) {
    end = std::min(name.find_first_of("/\\", start), name.size());
    if (const std::string_view part = name.substr(start, end - start); !part.empty() && part != ".")
      parts.emplace_back(part);
  }
  return parts;
}

/// The entry of a folder with this name, or else the first whose name differs only in case or code page.
std::optional<fs::path> entryOf(const fs::path& folder, const std::string& name) {
  std::error_code error;
  if (fs::path exact = folder / pathFromUtf8(name); fs::exists(exact, error)) return exact;
  const std::string wanted = lowerCase(name);
  std::optional<fs::path> found;
  for (fs::directory_iterator entry(folder.empty() ? "." : folder, error); !error && entry != fs::directory_iterator();
       entry.increment(error)) {
    const fs::path own = folder / entry->path().filename();
    if (lowerCase(shown(own.filename())) == wanted && (!found || own < *found)) found = own;
  }
  return found;
}

bool isAllowed(const fs::path& file, const fs::path& root) {
  std::error_code error;
  if (!fs::is_regular_file(file, error)) return false;
  if (root.empty()) return true;
  const fs::path realRoot = fs::canonical(root, error);
  if (error) return false;
  const fs::path realFile = fs::canonical(file, error);
  return !error && std::ranges::mismatch(realRoot, realFile).in1 == realRoot.end();
}

std::optional<fs::path> follow(std::optional<fs::path> path, std::span<const std::string> parts, const fs::path& root) {
  for (const std::string& part : parts) path = path ? entryOf(*path, part) : std::nullopt;
  return path && isAllowed(*path, root) ? path : std::nullopt;
}

std::optional<fs::path> findSpelling(const fs::path& folder, std::string_view name, const fs::path& root) {
  constexpr std::size_t kMostParts = 32;
  const std::vector<std::string> parts = partsOf(name);
  if (parts.empty() || parts.size() > kMostParts || name.find('\0') != std::string_view::npos) return std::nullopt;
  // Ever shorter ends of the path: "C:/work/maps/a.png" may have become "maps/a.png" or "a.png".
  for (std::size_t skipped = 0; skipped < parts.size(); ++skipped) {
    if (auto found = follow(folder, std::span(parts).subspan(skipped), root)) return found;
  }
  if (fs::path path = pathFromUtf8(name); name.starts_with('/') && !name.starts_with("//") && isAllowed(path, root))
    return path;
  for (const char* usual : {"textures", "texture", "images", "maps"}) {
    if (auto found = follow(folder, std::array<std::string, 2>{usual, parts.back()}, root)) return found;
  }
  return std::nullopt;
}

}  // namespace

std::string withoutPercentEscapes(std::string_view text) {
  std::string plain;
  for (std::size_t i = 0; i < text.size(); ++i) {
    unsigned char code = 0;
    const bool escaped = text[i] == '%' && i + 2 < text.size() &&
                         std::from_chars(&text[i + 1], &text[i + 1] + 2, code, 16).ptr == &text[i + 1] + 2;
    plain += escaped ? static_cast<char>(code) : text[i];
    if (escaped) i += 2;
  }
  return plain;
}

std::optional<fs::path> findCompanion(const Loading& loading, const fs::path& folder, std::string_view name) {
  name = trimmed(name);
  if (name.size() > 2 && name.front() == name.back() && (name.front() == '"' || name.front() == '\''))
    name = name.substr(1, name.size() - 2);
  if (name.starts_with("file://")) name.remove_prefix(std::string_view("file://").size());
  if (auto found = findSpelling(folder, name, loading.options.root)) return found;
  const std::string unescaped = withoutPercentEscapes(name);
  return unescaped == name ? std::nullopt : findSpelling(folder, repairUtf8(unescaped), loading.options.root);
}

std::string describeMissing(const Loading& loading, std::string_view what, std::string_view name) {
  return "the " + std::string(what) + " '" + printable(name, 400) + "' is missing" +
         (loading.options.root.empty() ? "" : ", or lies outside the root folder");
}

}  // namespace vitrail
