// Filter sections in series, with the two channels in the two halves of a register.
#include <cmath>

#include "kernels.h"

#define GROOVELOG_BODY "sections-body.h"
#include "each-width.h"

namespace groovelog {

void RunSections(const Sections& filter, float* samples, size_t frames) {
  constexpr double kMinState = 1e-100;
  if (frames > 0) GROOVELOG_WIDEST(RunSections)(filter, samples, frames);
  for (size_t i = 0; i < 4 * filter.count; i++) {
    if (std::fabs(filter.state[i]) < kMinState) filter.state[i] = 0;
  }
}

}  // namespace groovelog
