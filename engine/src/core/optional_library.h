#pragma once

#include <string>

namespace vitrail {

/// The cause to give when something needs a library that the build has left out. `option` is the end of its
/// VITRAIL_WITH_ name.
[[nodiscard]] inline std::string lacksLibrary(const std::string& library, const std::string& option) {
  return "this build of Vitrail has no " + library + "; configure it with -DVITRAIL_WITH_" + option + "=ON";
}

}  // namespace vitrail
