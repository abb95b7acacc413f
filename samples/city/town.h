#pragma once

#include <vitrail/scene/scene.h>

/// A grid of blocks with houses, trees and lamps, built node by node with no hints. Streets run along the axes.
[[nodiscard]] vitrail::Scene buildTown(int blocksAcross);
