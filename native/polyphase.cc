// The resampler's inner loop. `taps` is a multiple of 16.
#include <algorithm>

#include "kernels.h"

namespace groovelog {
namespace {

// Output frames after which the weights repeat: a multiple of 4, and long enough to be worth a window.
size_t PeriodOf(const Polyphase& filter) {
  size_t period = filter.up;
  while (period % 4 != 0 || period < 128) period += filter.up;
  return period;
}

}  // namespace
}  // namespace groovelog

#define GROOVELOG_BODY "polyphase-body.h"
#include "each-width.h"

namespace groovelog {

void RunPolyphase(const Polyphase& filter, const float* input, size_t input_frames, size_t channels,
                  size_t phase, float* output, size_t frames) {
  constexpr size_t kMaxPeriod = 640;
  // A period's windows must be few, and overlap.
  const bool repeats = filter.phases == filter.up && filter.up <= kMaxPeriod && filter.down <= kMaxPeriod &&
                       4 * filter.down < filter.taps * filter.up;
  std::vector<float> work(repeats ? 16 * (PeriodOf(filter) / filter.up * filter.down + filter.taps + 2) : input_frames);
  const auto run = repeats ? GROOVELOG_WIDEST(RunPeriods) : GROOVELOG_WIDEST(RunDots);
  run(filter, input, input_frames, channels, phase, output, frames, work.data());
}

}  // namespace groovelog
