#pragma once

#include <vitrail/asset/model.h>

#include <string>

namespace viewer {

/// One line of JSON for `--info`. Places are in the file's coordinates, in the rest pose.
[[nodiscard]] std::string describeModel(const vitrail::Model& model);

}  // namespace viewer
