// The short loops of a deck's chain.
#include <cmath>

#include "kernels.h"

#define GROOVELOG_BODY "frames-body.h"
#include "each-width.h"

namespace groovelog {

void AddFrames(const float* source, float* target, size_t frames) {
  GROOVELOG_WIDEST(AddFrames)(source, target, frames);
}

void ScaleFrames(float* samples, const double* gains, size_t frames) {
  GROOVELOG_WIDEST(ScaleFrames)(samples, gains, frames);
}

void BlendFrames(float* dry, const float* wet, const double* shares, size_t frames) {
  GROOVELOG_WIDEST(BlendFrames)(dry, wet, shares, frames);
}

void EchoFrames(float* samples, const float* repeats, float* line, float feedback, size_t frames) {
  GROOVELOG_WIDEST(EchoFrames)(samples, repeats, line, feedback, frames);
}

void MeasureFrames(const float* samples, size_t frames, float* powers, size_t blocks) {
  GROOVELOG_WIDEST(MeasureFrames)(samples, frames, powers, blocks);
}

}  // namespace groovelog
