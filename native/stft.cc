// Windowed real FFTs of many frames. Each lane of a vector is a frame of its own, so the transform
// is scalar code with no shuffles, and its result does not depend on the vector's width.
#include <algorithm>
#include <memory>

#include "kernels.h"

#define GROOVELOG_BODY "stft-body.h"
#include "each-width.h"

namespace groovelog {

void TransformFrames(const Transform& transform, const float* samples, size_t hop, float* out,
                     size_t frames) {
  GROOVELOG_WIDEST(TransformFrames)(transform, samples, hop, out, frames);
}

}  // namespace groovelog
