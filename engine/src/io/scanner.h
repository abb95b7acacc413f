#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

#include "core/text.h"

// The one way in which model formats read words and numbers.
namespace vitrail {

/// `decodeText`, with plain spaces for the no-break ones that text from web pages has.
[[nodiscard]] std::string decodeWords(std::string bytes);

/// The line without a comment. That starts at any '#' but the one in Microsoft's "1.#QNAN".
[[nodiscard]] std::string_view withoutComment(std::string_view line);

/// A whole word as a number, in any locale. It takes a plus sign, a decimal comma, and a comma at the end.
/// It may be infinite or NaN.
[[nodiscard]] std::optional<double> parseNumber(std::string_view word);
[[nodiscard]] std::optional<std::int64_t> parseInteger(std::string_view word);

/// Joins lines that end in a backslash.
class Lines {
 public:
  explicit Lines(std::string_view text) : rest_(text) {}

  /// `line` lasts until the next call.
  bool next(std::string_view& line);
  /// Of the last line read, as "line 3".
  [[nodiscard]] std::string place() const { return "line " + std::to_string(number_); }
  [[nodiscard]] std::size_t number() const { return number_; }
  [[nodiscard]] std::string_view rest() const { return rest_; }

 private:
  std::string_view take();

  std::string_view rest_;
  std::size_t number_ = 0;
  std::string joined_;
};

class Words {
 public:
  explicit Words(std::string_view text) : rest_(text) {}

  /// Empty at the end.
  std::string_view next() {
    std::size_t start = 0;
    while (start < rest_.size() && isBlank(rest_[start])) ++start;
    std::size_t end = start;
    while (end < rest_.size() && !isBlank(rest_[end])) ++end;
    const std::string_view word(rest_.data() + start, end - start);
    rest_.remove_prefix(end);
    return word;
  }
  [[nodiscard]] std::string_view peek() const { return Words(*this).next(); }
  [[nodiscard]] std::string_view rest() const { return trimmed(rest_); }

 private:
  std::string_view rest_;
};

/// The words of a text whose line ends mean nothing, without its comments.
class WordStream {
 public:
  explicit WordStream(Lines lines) : lines_(std::move(lines)) {}

  /// Empty at the end.
  std::string_view next() {
    std::string_view word = words_.next();
    for (std::string_view line; word.empty() && lines_.next(line); word = words_.next())
      words_ = Words(withoutComment(line));
    return word;
  }
  /// What is left of the current line.
  [[nodiscard]] Words& line() { return words_; }
  [[nodiscard]] const Lines& lines() const { return lines_; }

 private:
  Lines lines_;
  Words words_{""};
};

}  // namespace vitrail
