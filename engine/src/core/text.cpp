#include "core/text.h"

#include <algorithm>
#include <array>
#include <bit>
#include <cstdint>
#include <cstring>
#include <numeric>
#include <optional>
#include <utility>
#include <vector>

namespace vitrail {
namespace {

constexpr char32_t kReplacementCharacter = 0xFFFD;
/// The least code point that takes 1, 2, 3 and 4 bytes in UTF-8.
constexpr std::array<char32_t, 4> kLeastOfLength{0, 0x80, 0x800, 0x10000};

bool isScalarValue(char32_t code) { return code < 0xD800 || (code >= 0xE000 && code < 0x110000); }

void appendUtf8(std::string& text, char32_t code) {
  if (!isScalarValue(code)) code = kReplacementCharacter;
  auto following = static_cast<unsigned>(std::ranges::upper_bound(kLeastOfLength, code) - kLeastOfLength.begin()) - 1;
  text += static_cast<char>(following == 0 ? code : (0xFF80U >> following | code >> (6 * following)) & 0xFFU);
  while (following-- > 0) text += static_cast<char>(0x80U | (code >> (6 * following) & 0x3FU));
}

struct Sequence {
  char32_t code = kReplacementCharacter;
  std::size_t length = 0;  ///< Zero unless it is well-formed UTF-8.
};

Sequence firstSequenceOf(std::string_view text) {
  const auto first = static_cast<unsigned char>(text.front());
  const auto length = static_cast<unsigned>(std::countl_one(first));
  if (length == 0) return {first, 1};
  if (length == 1 || length > 4 || length > text.size()) return {};
  char32_t code = first & 0x7FU >> length;
  for (const char next : text.substr(1, length - 1)) {
    if ((static_cast<unsigned char>(next) & 0xC0U) != 0x80U) return {};
    code = code << 6U | (static_cast<unsigned char>(next) & 0x3FU);
  }
  return isScalarValue(code) && code >= kLeastOfLength.at(length - 1) ? Sequence{code, length} : Sequence();
}

struct WideEncoding {
  std::size_t unitBytes;
  bool bigEndian;
};

char32_t unitAt(std::string_view bytes, std::size_t at, WideEncoding encoding) {
  char32_t unit = 0;
  for (std::size_t i = 0; i < encoding.unitBytes; ++i) {
    unit = unit << 8U | static_cast<unsigned char>(bytes[at + (encoding.bigEndian ? i : encoding.unitBytes - 1 - i)]);
  }
  return unit;
}

/// By its byte-order mark, or else by a start that is mostly ASCII.
std::optional<WideEncoding> wideEncodingOf(std::string_view bytes) {
  for (const WideEncoding encoding : {WideEncoding{4, false}, {4, true}, {2, false}, {2, true}}) {
    const std::size_t units = std::min<std::size_t>(bytes.size() / encoding.unitBytes, 64);
    if (units > 0 && unitAt(bytes, 0, encoding) == 0xFEFF) return encoding;
    std::size_t ascii = 0;
    for (std::size_t i = 0; i < units; ++i)
      ascii += static_cast<std::size_t>(unitAt(bytes, i * encoding.unitBytes, encoding) - 1 < 0x7F);
    if (units > 1 && ascii * 2 > units) return encoding;
  }
  return std::nullopt;
}

std::string narrowed(std::string_view bytes, WideEncoding encoding) {
  std::string text;
  text.reserve(bytes.size() / encoding.unitBytes);
  for (std::size_t at = 0; at + encoding.unitBytes <= bytes.size(); at += encoding.unitBytes) {
    char32_t code = unitAt(bytes, at, encoding);
    if (encoding.unitBytes == 2 && code >> 10U == 0x36 && at + 4 <= bytes.size()) {
      if (const char32_t low = unitAt(bytes, at + 2, encoding); low >> 10U == 0x37) {
        code = 0x10000 + ((code & 0x3FFU) << 10U | (low & 0x3FFU));
        at += 2;
      }
    }
    appendUtf8(text, code);
  }
  return text;
}

bool isAscii(std::string_view text) {
  std::uint64_t bits = 0;
  std::size_t at = 0;
  for (std::uint64_t word = 0; at + sizeof word <= text.size(); at += sizeof word) {
    std::memcpy(&word, &text[at], sizeof word);
    bits |= word;
  }
  for (const char c : text.substr(at)) bits |= static_cast<unsigned char>(c);
  return (bits & 0x8080808080808080U) == 0;
}

void unifyLineEnds(std::string& text) {
  std::size_t written = text.find('\r');
  if (written == std::string::npos) return;
  for (std::size_t read = written; read < text.size();) {
    const std::size_t start = read + (text[read + 1] == '\n' ? 2 : 1);
    text[written++] = '\n';
    read = std::min(text.find('\r', start), text.size());
    std::memmove(&text[written], &text[start], read - start);
    written += read - start;
  }
  text.resize(written);
}

}  // namespace

std::string repairUtf8(std::string_view bytes) {
  // Windows-1252 differs from Latin-1 in these 32 codes from 0x80 on.
  constexpr std::u16string_view kWindows = u"€\uFFFD‚ƒ„…†‡ˆ‰Š‹Œ\uFFFDŽ\uFFFD\uFFFD‘’“”•–—˜™š›œ\uFFFDžŸ";
  std::string text;
  text.reserve(bytes.size());
  while (!bytes.empty()) {
    const std::size_t length = firstSequenceOf(bytes).length;
    const auto byte = static_cast<unsigned char>(bytes[0]);
    if (length == 0) appendUtf8(text, byte < 0xA0 ? kWindows[byte - 0x80U] : byte);
    text.append(bytes.substr(0, length));
    bytes.remove_prefix(std::max<std::size_t>(length, 1));
  }
  return text;
}

char32_t takeCodePoint(std::string_view& text) {
  const auto [code, length] = firstSequenceOf(text);
  text.remove_prefix(std::max<std::size_t>(length, 1));
  return code;
}

std::string decodeText(std::string bytes) {
  if (const auto encoding = wideEncodingOf(bytes)) bytes = narrowed(bytes, *encoding);
  if (bytes.starts_with("\xEF\xBB\xBF")) bytes.erase(0, 3);
  if (!isAscii(bytes)) bytes = repairUtf8(bytes);
  // DOS ended files with Ctrl-Z, and some writers pad them with zeros.
  while (!bytes.empty() && (bytes.back() == '\x1A' || bytes.back() == '\0')) bytes.pop_back();
  unifyLineEnds(bytes);
  return bytes;
}

std::string printable(std::string_view text, std::size_t mostBytes) {
  const std::string valid = repairUtf8(text.substr(0, mostBytes));
  std::string result;
  for (std::size_t i = 0; i < valid.size(); ++i) {
    auto byte = static_cast<unsigned char>(valid[i]);
    const bool highControl = byte == 0xC2 && static_cast<unsigned char>(valid[i + 1]) < 0xA0;
    if (highControl) byte = static_cast<unsigned char>(valid[++i]);
    if (highControl || byte < 0x20 || byte == 0x7F) {
      constexpr std::string_view kHex = "0123456789abcdef";
      result += {'\\', 'x', kHex[byte >> 4U], kHex[byte & 15U]};
    } else {
      result += valid[i];
    }
  }
  return text.size() > mostBytes ? result + "..." : result;
}

std::string lowerCase(std::string_view text) {
  std::string lower(text);
  for (char& c : lower) c = lowerCase(c);
  return lower;
}

std::size_t editDistance(std::string_view a, std::string_view b) {
  std::vector<std::size_t> row(b.size() + 1);
  std::iota(row.begin(), row.end(), std::size_t{0});
  for (const char c : a) {
    std::size_t diagonal = row[0]++;
    for (std::size_t i = 0; i < b.size(); ++i) {
      const std::size_t changed = diagonal + static_cast<std::size_t>(lowerCase(c) != lowerCase(b[i]));
      diagonal = std::exchange(row[i + 1], std::min({row[i] + 1, row[i + 1] + 1, changed}));
    }
  }
  return row.back();
}

std::string_view trimmed(std::string_view text) {
  while (!text.empty() && isBlank(text.front())) text.remove_prefix(1);
  while (!text.empty() && isBlank(text.back())) text.remove_suffix(1);
  return text;
}

}  // namespace vitrail
