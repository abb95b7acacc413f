#include <set>

#include "common/gui.h"
#include "viewer/panels.h"

namespace viewer {
namespace {

/// A list of siblings that is being shown.
struct OpenList {
  std::vector<vitrail::Node> nodes;
  std::size_t shown = 0;
};

/// Returns whether its children are to be shown.
bool showNode(State& state, vitrail::Node node, bool leadsToSelected) {
  const vitrail::Scene& scene = state.stage->scene;
  const std::string& name = scene.name(node);
  ImGuiTreeNodeFlags flags = ImGuiTreeNodeFlags_OpenOnArrow | ImGuiTreeNodeFlags_SpanAvailWidth;
  if (node == state.selected) flags |= ImGuiTreeNodeFlags_Selected;
  if (scene.children(node).empty()) flags |= ImGuiTreeNodeFlags_Leaf;
  if (leadsToSelected) ImGui::SetNextItemOpen(true);
  const std::string unnamed = scene.mesh(node) ? "(mesh)" : "(node)";
  const bool open = ImGui::TreeNodeEx(std::to_string(std::hash<vitrail::Node>()(node)).c_str(), flags, "%s",
                                      (name.empty() ? unnamed : safeText(name)).c_str());
  if (ImGui::IsItemClicked() && !ImGui::IsItemToggledOpen()) state.selected = node;
  return open;
}

}  // namespace

void showSceneTree(State& state) {
  vitrail::Scene& scene = state.stage->scene;
  std::set<vitrail::Node> aboveSelected;
  if (state.selected) {
    for (vitrail::Node node = scene.parent(state.selected); node; node = scene.parent(node)) aboveSelected.insert(node);
    bool visible = scene.visible(state.selected);
    if (ImGui::Checkbox("visible", &visible)) scene.setVisible(state.selected, visible);
    if (const vitrail::Mesh mesh = scene.mesh(state.selected)) {
      ImGui::SameLine();
      sample::text(std::to_string(mesh.triangleCount()) + " triangles");
    }
  }
  constexpr std::size_t kMostSiblings = 500;
  constexpr std::size_t kMostLevels = 30;
  std::vector<OpenList> lists(1);
  for (const Stage::Actor& actor : state.stage->actors) lists.front().nodes.push_back(actor.root);
  while (!lists.empty()) {
    OpenList& list = lists.back();
    if (list.shown < std::min(list.nodes.size(), lists.size() < kMostLevels ? kMostSiblings : 0)) {
      const vitrail::Node node = list.nodes[list.shown++];
      if (showNode(state, node, aboveSelected.contains(node))) lists.push_back({scene.children(node)});
      continue;
    }
    if (list.shown < list.nodes.size()) sample::text("and " + std::to_string(list.nodes.size() - list.shown) + " more");
    lists.pop_back();
    if (!lists.empty()) ImGui::TreePop();
  }
}

}  // namespace viewer
