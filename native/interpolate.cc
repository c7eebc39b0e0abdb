// Reads stereo between its frames. `taps` is a multiple of 8.
#include <cmath>

#include "kernels.h"

#define GROOVELOG_BODY "interpolate-body.h"
#include "each-width.h"

namespace groovelog {

void Interpolate(const Interpolation& filter, const float* source, int64_t shift,
                 const double* positions, float* target, size_t frames) {
  GROOVELOG_WIDEST(Interpolate)(filter, source, shift, positions, target, frames);
}

}  // namespace groovelog
