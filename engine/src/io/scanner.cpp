#include "io/scanner.h"

#include <fast_float/fast_float.h>

#include <algorithm>
#include <charconv>
#include <limits>

namespace vitrail {

std::string decodeWords(std::string bytes) {
  std::string text = decodeText(std::move(bytes));
  constexpr std::string_view kNoBreakSpace = "\xC2\xA0";
  for (std::size_t at = text.find(kNoBreakSpace); at != std::string::npos; at = text.find(kNoBreakSpace, at))
    text[at] = text[at + 1] = ' ';
  return text;
}

std::string_view withoutComment(std::string_view line) {
  std::size_t at = line.find('#');
  while (at != std::string_view::npos && line.substr(0, at).ends_with("1.") &&
         (line.substr(at).starts_with("#IN") || line.substr(at).starts_with("#QN"))) {
    at = line.find('#', at + 1);
  }
  return line.substr(0, at);
}

std::optional<double> parseNumber(std::string_view word) {
  if (word.starts_with('+')) word.remove_prefix(1);
  if (word.ends_with(',')) word.remove_suffix(1);
  if (word.empty()) return std::nullopt;
  const char* end = word.data() + word.size();
  double value = 0;
  const char* stop = fast_float::from_chars(word.data(), end, value).ptr;
  if (stop == end) return value;
  const fast_float::parse_options withComma(fast_float::chars_format::general, ',');
  if (fast_float::from_chars_advanced(word.data(), end, value, withComma).ptr == end) return value;
  if (*stop == '#' && stop != word.data()) return std::numeric_limits<double>::quiet_NaN();
  return std::nullopt;
}

std::optional<std::int64_t> parseInteger(std::string_view word) {
  if (word.starts_with('+')) word.remove_prefix(1);
  std::int64_t value = 0;
  const auto [stop, error] = std::from_chars(word.data(), word.data() + word.size(), value);
  return error == std::errc() && stop == word.data() + word.size() ? std::optional(value) : std::nullopt;
}

std::string_view Lines::take() {
  const std::size_t length = std::min(rest_.find('\n'), rest_.size());
  const std::string_view line = rest_.substr(0, length);
  rest_.remove_prefix(std::min(length + 1, rest_.size()));
  ++number_;
  return trimmed(line);
}

bool Lines::next(std::string_view& line) {
  if (rest_.empty()) return false;
  // A comment may end in a Windows folder.
  const auto continues = [](std::string_view part) {
    return part.ends_with('\\') && part.find('#') == std::string_view::npos;
  };
  line = take();
  if (!continues(line)) return true;
  joined_.clear();
  for (; continues(line); line = take()) joined_.append(line.substr(0, line.size() - 1)).append(" ");
  line = joined_.append(line);
  return true;
}

}  // namespace vitrail
