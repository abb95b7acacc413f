// Bonzomatic. There is no sound, so its spectra are silent.

#include "asset/stand_ins.h"
#include "shader/dialects/dialect.h"

namespace vitrail {
namespace {

bool offerBonzomaticTextures(ShaderReader& reader, const EffectSource& source) {
  for (const char* name : {"texChecker", "texNoise", "texTex1", "texTex2", "texTex3", "texTex4"}) {
    if (source.outline.declares(name) && source.outline.declares("v2Resolution"))
      reader.text.standIns[name] = standInPicture();
  }
  return false;
}

}  // namespace

Dialect bonzomaticDialect() {
  return {.uniforms = {{"float", "fGlobalTime", "u_time"},
                       {"float", "fFrameTime", "vt_timeStep"},
                       {.type = "vec2", .name = "v2Resolution", .engineName = "u_resolution", .opaque = true},
                       {"sampler1D", "texFFT", "vt_silence"},
                       {"sampler1D", "texFFTSmoothed", "vt_silence"},
                       {"sampler1D", "texFFTIntegrated", "vt_silence"},
                       {"sampler2D", "texPreviousFrame", "u_previous", Use::effect}},
          .varyings = {{"out_texcoord", "vec4(uv, 0, 1)", ""}},
          .readEffect = offerBonzomaticTextures};
}

}  // namespace vitrail
