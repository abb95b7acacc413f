#pragma once

#define EGL_NO_X11
#include <glad/egl.h>

// The system's EGL and GLX, loaded at run time so that a program starts without them. They are never unloaded.
namespace vitrail {

struct Egl {
  PFNEGLBINDAPIPROC bindApi;
  PFNEGLCHOOSECONFIGPROC chooseConfig;
  PFNEGLCREATECONTEXTPROC createContext;
  PFNEGLCREATEPBUFFERSURFACEPROC createPbufferSurface;
  PFNEGLDESTROYCONTEXTPROC destroyContext;
  PFNEGLDESTROYSURFACEPROC destroySurface;
  PFNEGLGETCURRENTCONTEXTPROC getCurrentContext;
  PFNEGLGETCURRENTDISPLAYPROC getCurrentDisplay;
  PFNEGLGETCURRENTSURFACEPROC getCurrentSurface;
  PFNEGLGETERRORPROC getError;
  PFNEGLGETPLATFORMDISPLAYPROC getPlatformDisplay;
  PFNEGLGETPROCADDRESSPROC getProcAddress;
  PFNEGLINITIALIZEPROC initialize;
  PFNEGLMAKECURRENTPROC makeCurrent;
  PFNEGLQUERYAPIPROC queryApi;
  PFNEGLQUERYSTRINGPROC queryString;
  PFNEGLTERMINATEPROC terminate;
};

/// Spelled without the headers of X11, whose macros take common words.
struct Glx {
  using Drawable = unsigned long;

  void* (*getCurrentContext)();
  void* (*getCurrentDisplay)();
  Drawable (*getCurrentDrawable)();
  Drawable (*getCurrentReadDrawable)();
  int (*makeContextCurrent)(void* display, Drawable draw, Drawable read, void* context);
};

/// Null without EGL 1.5.
[[nodiscard]] const Egl* systemEgl();
/// Null without GLX 1.3.
[[nodiscard]] const Glx* systemGlx();

}  // namespace vitrail
