#pragma once

#include <vitrail/asset/color.h>
#include <vitrail/asset/draw_state.h>
#include <vitrail/asset/label.h>
#include <vitrail/asset/shader.h>
#include <vitrail/control/input.h>
#include <vitrail/geometry/rect.h>
#include <vitrail/render/render_target.h>
#include <vitrail/scene/picking.h>
#include <vitrail/scene/scene.h>
#include <vitrail/visibility/options.h>

#include <cstdint>
#include <functional>
#include <glm/vec3.hpp>
#include <glm/vec4.hpp>
#include <optional>
#include <vector>

namespace vitrail {

/// What to fill the viewport with first, as far as the scissor allows. What is left out is kept.
struct Clear {
  std::optional<Color> color = Color{0.17F, 0.18F, 0.21F};
  std::optional<float> depth = 1.0F;
  std::optional<std::uint8_t> stencil = std::uint8_t{0};
};

/// For a pass that draws over an earlier one.
inline constexpr Clear kNoClear{.color = std::nullopt, .depth = std::nullopt, .stencil = std::nullopt};

/// How light beyond white is brought to the screen. Unlit materials and clear colours are left as they are.
enum class ToneMapping { neutral, aces, none };

/// Darkens the environment's light in creases and corners, from what is on screen.
struct AmbientOcclusion {
  /// How far, in the scene's units, a surface shades another. If not given, a fifth of the view's height there.
  std::optional<float> radius{};
};

/// Draws the mean of many passes. It converges to exact anti-aliasing, soft shadows, and shadows from the environment.
struct Refinement {
  int passes = 0;  ///< 0 draws the plain picture.
  /// To spread the work over frames: the `passes` of the last call for this target and viewport, if nothing has changed
  /// since. Only the rest are then drawn.
  int done = 0;
};

/// An endless floor that shows only the shadow and occlusion that fall on it. It hides nothing.
struct Ground {
  glm::vec3 up{0, 1, 0};
  std::optional<float> height{};  ///< Along `up`. If not given, it lies under the scene's bounds.
};

/// A line around the silhouette of some nodes, in front of everything.
struct Outline {
  std::vector<Node> nodes{};  ///< With all below them.
  Color color{1, 0.69F, 0.125F};
  float width = 2;  ///< In pixels, up to 64.
};

/// Fills what clip planes cut open in closed meshes. It takes the stencil buffer, and leaves it zero.
struct Caps {
  std::optional<Color> color{};  ///< If not given, each object's base colour.
};

inline constexpr int kMostTransparencyLayers = 16;

/// Everything that one drawing of a scene depends on. A pass inherits nothing from the one before.
struct Pass {
  RenderTarget target{};           ///< The window or the headless picture if empty.
  std::optional<Rect> viewport{};  ///< The whole target if not given.
  std::optional<Rect> scissor{};
  Clear clear{};
  bool sky = false;  ///< Shows the scene's environment behind everything.
  Cull cull = Cull::back;
  Winding winding = Winding::counterClockwise;
  Depth depth{};
  std::optional<Stencil> stencil{};
  std::optional<Blend> blend{};  ///< Blends every material this way. Otherwise their alpha modes decide.
  bool writeColor = true;
  PolygonOffset polygonOffset{};
  /// Up to 8, in world space. What is kept has `dot(plane, vec4(point, 1)) >= 0`.
  std::vector<glm::vec4> clipPlanes{};
  SortOrder sort = SortOrder::automatic;
  Layers layers = kAllLayers;
  Shader shader{};  ///< Replaces the shader of every material.
  bool shadows = true;
  ToneMapping toneMapping = ToneMapping::neutral;
  float exposure = 1;  ///< Multiplies the light before tone mapping.
  /// How colours are written. If not given: as the target's texture says, and sRGB where there is none.
  std::optional<ColorSpace> colorSpace{};
  std::vector<Shader> effects{};  ///< Full-screen shaders, applied in order to what the pass drew.
  std::optional<float> time{};    ///< `u_time`, in seconds. If not given, the age of the renderer.
  glm::vec4 mouse{0};             ///< `iMouse`, in pixels from the bottom left of the viewport.

  /// Hears of each node that is drawn, in order, for debugging. It must not change the scene or use the renderer.
  std::function<void(Node)> onDraw{};

  bool pointShadows = false;  ///< Lets point lights cast shadows too.
  std::optional<AmbientOcclusion> ambientOcclusion{};
  Refinement refinement{};
  /// Blends the nearest so many blended surfaces of each pixel in their true order. 0 sorts whole objects.
  int transparencyLayers = 0;
  /// Blends, resolves and runs effects in linear light, and tone maps last, unlit materials too.
  bool hdr = false;
  std::optional<Ground> ground{};

  std::optional<float> lineWidth{};  ///< In pixels. It replaces that of every material.
  std::optional<float> pointSize{};  ///< The same for points, which it also makes round.
  std::optional<Caps> caps{};
  Outline outline{};
  std::vector<Label> labels{};  ///< Placed from the top left of the viewport, over those of the nodes.

  std::optional<glm::vec2> hover{};  ///< Where the cursor is, measured as `mouse` is. For `u_mouse` and its kin.
  Buttons keys{};                    ///< Those that are down, for an effect's keyboard.
  bool holdEffects = false;          ///< Effects with memory show their last frame again, and do not go on.
};

/// For `pickAt` to find what the pass shows.
[[nodiscard]] inline PickOptions pickOptionsOf(const Pass& pass) {
  const Compare compare = pass.depth.compare;
  const bool isUpright = pass.depth.range.atNear <= pass.depth.range.atFar;
  return {.layers = pass.layers,
          .clipPlanes = pass.clipPlanes,
          .caps = pass.caps.has_value(),
          .lineWidth = pass.lineWidth,
          .pointSize = pass.pointSize,
          .keepsGreaterDepth = isUpright ? compare == Compare::greater || compare == Compare::greaterOrEqual
                                         : compare == Compare::less || compare == Compare::lessOrEqual};
}

}  // namespace vitrail
