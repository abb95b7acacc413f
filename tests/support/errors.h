#pragma once

#include <gmock/gmock.h>
#include <vitrail/core/error.h>

#include <string>

namespace vitrail::test {

/// Matches a callable that throws an `Error` with this code, and with `text` in its message.
inline auto ThrowsError(ErrorCode code, const std::string& text = "") {  // NOLINT(readability-identifier-naming)
  return ::testing::Throws<Error>(::testing::AllOf(::testing::Property(&Error::code, code),
                                                   ::testing::Property(&Error::what, ::testing::HasSubstr(text))));
}

}  // namespace vitrail::test
