#include "io/companion.h"

#include <algorithm>
#include <charconv>

#include "core/optional_library.h"
#include "io/memory_bytes.h"

#ifdef VITRAIL_WITH_UTF8PROC
#include <utf8proc.h>
#endif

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

/// macOS stores an accent apart from its letter, and other systems as one with it.
enum class UnicodeForm { composed, decomposed, caseFolded };

bool isAscii(std::string_view text) {
  return std::ranges::all_of(text, [](char c) { return static_cast<unsigned char>(c) < 0x80; });
}

#ifdef VITRAIL_WITH_UTF8PROC
constexpr bool kKnowsUnicodeForms = true;

std::string inUnicodeForm(std::string_view text, UnicodeForm form) {
  constexpr std::array<int, 3> kOptions{UTF8PROC_COMPOSE, UTF8PROC_DECOMPOSE, UTF8PROC_COMPOSE | UTF8PROC_CASEFOLD};
  utf8proc_uint8_t* mapped = nullptr;
  const auto size = utf8proc_map(reinterpret_cast<const utf8proc_uint8_t*>(text.data()), std::ssize(text), &mapped,
                                 static_cast<utf8proc_option_t>(kOptions.at(static_cast<std::size_t>(form))));
  const std::unique_ptr<void, void (*)(void*)> owner(mapped, std::free);
  return size < 0 ? std::string(text) : std::string(mapped, mapped + size);
}
#else
constexpr bool kKnowsUnicodeForms = false;

std::string inUnicodeForm(std::string_view text, UnicodeForm form) {
  return form == UnicodeForm::caseFolded ? lowerCase(text) : std::string(text);
}
#endif

std::string folded(std::string_view name) {
  return isAscii(name) ? lowerCase(name) : inUnicodeForm(name, UnicodeForm::caseFolded);
}

/// The entry of a folder with this name, or else the first whose name differs only in case, code page or Unicode form.
std::optional<fs::path> entryOf(const fs::path& folder, const std::string& name) {
  std::error_code error;
  if (fs::path exact = folder / pathFromUtf8(name); fs::exists(exact, error)) return exact;
  const std::string wanted = folded(name);
  std::optional<fs::path> found;
  for (fs::directory_iterator entry(folder.empty() ? "." : folder, error); !error && entry != fs::directory_iterator();
       entry.increment(error)) {
    const fs::path own = folder / entry->path().filename();
    if (folded(shown(own.filename())) == wanted && (!found || own < *found)) found = own;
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

std::string withSlashes(const fs::path& path) {
  const std::u8string text = path.generic_u8string();
  return {text.begin(), text.end()};
}

std::optional<fs::path> askFor(Loading& loading, fs::path path, std::span<const std::string> parts) {
  for (const std::string& part : parts) path /= pathFromUtf8(part);
  path = path.lexically_normal();
  const fs::path& root = loading.options.root;
  const fs::path inRoot = root.empty() ? path : path.lexically_relative(root.lexically_normal());
  if (inRoot.empty() || *inRoot.begin() == ".." || *path.begin() == "..") return std::nullopt;
  const auto [answer, isNew] = loading.supplied.try_emplace(path);
  if (isNew) answer->second = loading.options.companions(withSlashes(path));
  if (isNew && answer->second)
    loading.spendBytes(bytesOf({*answer->second, shown(path)}, loading.options.limits).size());
  return answer->second ? std::optional(path) : std::nullopt;
}

std::optional<fs::path> follow(Loading& loading, const fs::path& folder, std::span<const std::string> parts) {
  if (loading.options.companions) return askFor(loading, folder, parts);
  std::optional<fs::path> path = folder;
  for (const std::string& part : parts) path = path ? entryOf(*path, part) : std::nullopt;
  return path && isAllowed(*path, loading.options.root) ? path : std::nullopt;
}

/// Below the model's folder, and then beside it. Not in any sibling, which may be another model's, with the same names.
std::optional<fs::path> findInUsualFolders(Loading& loading, const fs::path& folder,
                                           std::span<const std::string> parts) {
  std::vector<std::string> names{"textures", "texture", "images", "maps", "tex", "img", "materials"};
  if (parts.size() > 1 && parts[parts.size() - 2] != "..") names.push_back(parts[parts.size() - 2]);
  for (const fs::path& base : {folder, folder / ".."}) {
    for (const std::string& name : names) {
      if (auto found = follow(loading, base, std::array{name, parts.back()})) return found;
    }
  }
  return std::nullopt;
}

std::optional<fs::path> findSpelling(Loading& loading, const fs::path& folder, std::string_view name) {
  constexpr std::size_t kMostParts = 32;
  const std::vector<std::string> parts = partsOf(name);
  if (parts.empty() || parts.size() > kMostParts || name.find('\0') != std::string_view::npos) return std::nullopt;
  // Ever shorter ends of the path: "C:/work/maps/a.png" may have become "maps/a.png" or "a.png".
  for (std::size_t skipped = 0; skipped < parts.size(); ++skipped) {
    if (auto found = follow(loading, folder, std::span(parts).subspan(skipped))) return found;
  }
  if (fs::path path = pathFromUtf8(name); !loading.options.companions && name.starts_with('/') &&
                                          !name.starts_with("//") && isAllowed(path, loading.options.root))
    return path;
  return findInUsualFolders(loading, folder, parts);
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

std::optional<fs::path> findCompanion(Loading& loading, const fs::path& folder, std::string_view name) {
  name = trimmed(name);
  if (name.size() > 2 && name.front() == name.back() && (name.front() == '"' || name.front() == '\''))
    name = name.substr(1, name.size() - 2);
  if (name.starts_with("file://")) name.remove_prefix(std::string_view("file://").size());
  const std::string unescaped = repairUtf8(withoutPercentEscapes(name));
  std::set<std::string> tried;
  for (const std::string& spelling : {std::string(name), unescaped, inUnicodeForm(unescaped, UnicodeForm::composed),
                                      inUnicodeForm(unescaped, UnicodeForm::decomposed)}) {
    if (!tried.insert(spelling).second) continue;
    if (auto found = findSpelling(loading, folder, spelling)) return found;
  }
  return std::nullopt;
}

std::string readCompanion(const Loading& loading, const fs::path& file) {
  const Limits& limits = loading.options.limits;
  if (!loading.options.companions) return readFile(file, limits.fileBytes);
  return std::string(bytesOf({loading.supplied.at(file).value()}, limits));
}

std::string describeMissing(const Loading& loading, std::string_view what, std::string_view name) {
  return "the " + std::string(what) + " '" + printable(name, 400) + "' is missing" +
         (loading.options.root.empty() ? "" : ", or lies outside the root folder") +
         (kKnowsUnicodeForms || isAscii(withoutPercentEscapes(name))
              ? ""
              : " (it may be in another Unicode form, but " + lacksLibrary("utf8proc", "UTF8PROC") + ")");
}

}  // namespace vitrail
