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

TEST(Text, MessagesHaveNoControlCharacters) {
  EXPECT_EQ(printable("a\x1B[2J\n\xC2\x9B"), "a\\x1b[2J\\x0a\\x9b");
  EXPECT_EQ(printable("abcdef", 3), "abc...");
}

}  // namespace
}  // namespace vitrail::test
