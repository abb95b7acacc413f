#include "support/gl_spy.h"

namespace vitrail::test {
namespace {

using Queries = Spy<&GladGLContext::GetDoublev>;
using SwitchQueries = Spy<&GladGLContext::IsEnabled>;
using Disables = Spy<&GladGLContext::Disable>;
using Groups = Spy<&GladGLContext::PushDebugGroup>;

class Manners : public FlatTest {
 protected:
  Manners() { addSquare(unlit(kRed)); }

  /// The calls are those of a second pass.
  Image drawAsGuest(bool restoresState) {
    Renderer guest(spiedOn({gl.host.findFunction, restoresState}, {{"glGetDoublev", Queries::onto},
                                                                   {"glIsEnabled", SwitchQueries::onto},
                                                                   {"glDisable", Disables::onto},
                                                                   {"glPushDebugGroup", Groups::onto}}));
    const Pass pass{.target = RenderTarget({.size = {8, 8}})};
    guest.render(scene, camera, pass);
    Queries::calls.clear();
    SwitchQueries::calls.clear();
    Disables::calls.clear();
    Groups::calls.clear();
    gl.Enable(GL_RASTERIZER_DISCARD);
    guest.render(scene, camera, pass);
    asked = Queries::calls;
    return guest.readPixels({pass.target});
  }

  RawGl gl{context};
  decltype(Queries::calls) asked;
};

TEST_F(Manners, APassTouchesOnlyWhatItChanges) {
  EXPECT_THAT(drawAsGuest(true), IsFilledWith(kRed));
  EXPECT_TRUE(gl.IsEnabled(GL_RASTERIZER_DISCARD));
  const auto timesAsked = [&](GLenum name) {
    return std::ranges::count(asked, name, [](const auto& call) { return std::get<0>(call); });
  };
  EXPECT_EQ(timesAsked(GL_VIEWPORT), 1);
  for (const GLenum name :
       std::to_array<GLenum>({GL_STENCIL_FUNC, GL_BLEND_SRC_RGB, GL_PACK_ALIGNMENT, GL_RENDERBUFFER_BINDING}))
    EXPECT_EQ(timesAsked(name), 0);
  EXPECT_EQ(std::ranges::count(Disables::calls, std::tuple<GLenum>(GL_COLOR_LOGIC_OP)), 0);
}

TEST_F(Manners, AHostCanDoWithoutItsState) {
  EXPECT_THAT(drawAsGuest(false), IsFilledWith(kRed));
  EXPECT_TRUE(Queries::calls.empty() && SwitchQueries::calls.empty());
}

TEST_F(Manners, PassesAndObjectsHaveLabels) {
  drawAsGuest(true);
  ASSERT_EQ(Groups::calls.size(), gl.KHR_debug != 0 ? 1U : 0U);
  if (gl.KHR_debug == 0) return;
  EXPECT_STREQ(std::get<3>(Groups::calls[0]), "Vitrail pass");
  draw({.effects = {loadEffect(Glsl{"void main() { gl_FragColor = vec4(1); }", "white"})}});
  std::set<std::string> labels;
  for (GLuint name = 1; name < 200; ++name) {
    for (const auto& [kind, exists] : {std::pair<GLenum, GLboolean>(GL_PROGRAM, gl.IsProgram(name)),
                                       {GL_BUFFER, gl.IsBuffer(name)},
                                       {GL_FRAMEBUFFER, gl.IsFramebuffer(name)}}) {
      std::array<char, 64> label{};
      if (exists != 0) gl.GetObjectLabel(kind, name, label.size(), nullptr, label.data());
      if (exists != 0) labels.insert(label.data());
    }
  }
  EXPECT_THAT(labels, ::testing::ElementsAre("Vitrail <engine>", "Vitrail buffer", "Vitrail target", "Vitrail white"));
}

TEST_F(Manners, CopiesOfAThingGiveOneWarning) {
  for (int frame = 0; frame < 3; ++frame)
    draw({.effects = {loadEffect(Glsl{"uniform vec4 lost; void main() { gl_FragColor = lost; }"})}});
  EXPECT_THAT(warnings, ::testing::ElementsAre(HasSubstr("'lost'")));
}

TEST(Devices, EachCanBeChosenAndTellsItsDriver) {
  const std::vector<HeadlessDevice> devices = Headless::devices();
  ASSERT_FALSE(devices.empty());
  EXPECT_TRUE(std::ranges::is_sorted(devices, {}, &HeadlessDevice::software));
  const Headless context({.size = {4, 4}, .device = devices.size() - 1});
  const RawGl gl(context);
  EXPECT_EQ(context.driverName(), reinterpret_cast<const char*>(gl.GetString(GL_RENDERER)));
  EXPECT_EQ(Renderer(context).driver().name, context.driverName());
  EXPECT_THAT([&] { return Headless({.device = devices.size()}); },
              ThrowsError(ErrorCode::context, "there is no device"));
}

}  // namespace
}  // namespace vitrail::test
