#include "io/gltf/node_tree.h"

#include <algorithm>

namespace vitrail {
namespace {

using OptionalIndices = std::vector<std::optional<std::size_t>>;

OptionalIndices parentsOf(const Json& nodes) {
  OptionalIndices parents(nodes.size());
  for (std::size_t i = 0; i < parents.size(); ++i) {
    for (const Json& child : nodes.at(i)["children"].items()) {
      if (std::exchange(parents[child.index(parents.size())], i))
        child.fail("node " + std::to_string(child.count()) + " has two parents");
    }
  }
  return parents;
}

/// Depth first, in the file's order. What no root leads to must hang from a loop.
std::vector<std::size_t> parentsFirst(const Json& nodes, const OptionalIndices& parents) {
  std::vector<std::size_t> order;
  std::vector<std::size_t> waiting;
  std::vector<bool> reached(parents.size());
  for (std::size_t i = parents.size(); i-- > 0;) {
    if (!parents[i]) waiting.push_back(i);
  }
  while (!waiting.empty()) {
    order.push_back(waiting.back());
    waiting.pop_back();
    reached[order.back()] = true;
    const Json children = nodes.at(order.back())["children"];
    for (std::size_t i = children.size(); i-- > 0;) waiting.push_back(children.at(i).count());
  }
  if (order.size() < parents.size())
    nodes.at(static_cast<std::size_t>(std::ranges::find(reached, false) - reached.begin()))
        .fail("lies in or below a loop of nodes");
  return order;
}

/// The nodes that the chosen scene lists; all, if the file has no scenes.
std::vector<bool> listedNodes(const GltfDocument& document, std::size_t nodeCount) {
  const Json scenes = document.root["scenes"];
  const std::optional<std::size_t> asked = document.loading.options.scene;
  if (asked && *asked >= scenes.size()) scenes.fail("there is no scene " + std::to_string(*asked));
  std::vector<bool> listed(nodeCount, scenes.size() == 0);
  const std::size_t usual =
      document.root["scene"] && scenes.size() > 0 ? document.root["scene"].index(scenes.size()) : 0;
  for (const Json& node : scenes.at(asked.value_or(usual))["nodes"].items()) listed[node.index(nodeCount)] = true;
  return listed;
}

}  // namespace

NodeTree::NodeTree(GltfDocument& document) {
  const Json nodes = document.root["nodes"];
  document.loading.spendNodes(nodes.size());
  const OptionalIndices parents = parentsOf(nodes);
  const std::vector<std::size_t> order = parentsFirst(nodes, parents);
  std::vector<bool> inScene = listedNodes(document, order.size());
  for (const std::size_t node : order) inScene[node] = inScene[node] || (parents[node] && inScene[*parents[node]]);

  std::vector<bool> kept = inScene;
  for (const Json& skin : document.root["skins"].items()) {
    for (const Json& joint : skin["joints"].items()) kept[joint.index(kept.size())] = true;
  }
  for (std::size_t i = order.size(); i-- > 0;) {
    if (kept[order[i]] && parents[order[i]]) kept[*parents[order[i]]] = true;
  }
  places.resize(order.size());
  for (const std::size_t node : order) {
    if (!kept[node]) continue;
    places[node] = entries.size();
    entries.push_back({node, parents[node] ? places[*parents[node]] : std::nullopt, inScene[node]});
  }
}

}  // namespace vitrail
