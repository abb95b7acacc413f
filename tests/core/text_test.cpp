#include "core/text.h"

#include <gtest/gtest.h>

#include "support/files.h"

namespace vitrail::test {
namespace {

TEST(Text, EveryEncodingAndLineEndGivesTheSameText) {
  for (const std::string& bytes : {std::string("v 1\nv 2\n"), std::string("\xEF\xBB\xBFv 1\r\nv 2\r\n"),
                                   std::string("v 1\rv 2\r\x1A"), asUtf16("v 1\r\nv 2\n"), asUtf16("v 1\nv 2\n", true),
                                   asUtf16("v 1\nv 2\n").substr(2), asUtf16("v 1\nv 2\n", true).substr(2)}) {
    EXPECT_EQ(decodeText(bytes), "v 1\nv 2\n");
  }
  EXPECT_EQ(decodeText(bytesOf<std::uint32_t>({0xFEFF, 'a', 0x1F600})), "a\xF0\x9F\x98\x80");
  EXPECT_EQ(decodeText(bytesOf<std::uint16_t>({0xFEFF, 0xD83D, 0xDE00, 0xD800})), "\xF0\x9F\x98\x80\xEF\xBF\xBD");
}

TEST(Text, WhatIsNotUtf8IsWindows1252) {
  EXPECT_EQ(decodeText("caf\xE9 \x80 \x9F"), "café € Ÿ");
  EXPECT_EQ(decodeText("café"), "café");
}

TEST(Text, OnlyTheShortestUtf8OfAScalarValueIsACodePoint) {
  const auto firstOf = [](std::string_view text) { return takeCodePoint(text); };
  for (const auto& [code, bytes] :
       std::initializer_list<std::pair<char32_t, std::string>>{{0x7F, "\x7F"},
                                                               {0x80, "\xC2\x80"},
                                                               {0x7FF, "\xDF\xBF"},
                                                               {0x800, "\xE0\xA0\x80"},
                                                               {0xD7FF, "\xED\x9F\xBF"},
                                                               {0xFFFF, "\xEF\xBF\xBF"},
                                                               {0x10000, "\xF0\x90\x80\x80"},
                                                               {0x10FFFF, "\xF4\x8F\xBF\xBF"}}) {
    EXPECT_EQ(firstOf(bytes), code);
    EXPECT_EQ(decodeText(bytesOf<std::uint32_t>({0xFEFF, code})), bytes);
  }
  for (const char* bytes : {"\x80", "\xC1\xBF", "\xE0\x9F\xBF", "\xF0\x8F\xBF\xBF", "\xED\xA0\x80", "\xF4\x90\x80\x80",
                            "\xE2\x82", "\xE2\x82x", "\xF8\x88\x80\x80\x80"})
    EXPECT_EQ(firstOf(bytes), U'\uFFFD');
}

TEST(Text, MessagesHaveNoControlCharacters) {
  EXPECT_EQ(printable("a\x1B[2J\n\xC2\x9B"), "a\\x1b[2J\\x0a\\x9b");
  EXPECT_EQ(printable("abcdef", 3), "abc...");
}

}  // namespace
}  // namespace vitrail::test
