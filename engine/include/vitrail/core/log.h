#pragma once

#include <functional>
#include <string_view>

namespace vitrail {

enum class Severity { info, warning, error };

/// Receives what the library has to say but need not throw. The library itself never prints.
/// It is called on the thread that called into the library, and must not throw. An empty one drops the messages.
using LogCallback = std::function<void(Severity severity, std::string_view message)>;

}  // namespace vitrail
