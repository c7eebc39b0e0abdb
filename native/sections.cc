// Filter sections in series, with the two channels in the two halves of a register.
#include <cmath>

#include "kernels.h"
#include "simd.h"

namespace groovelog {
namespace {

constexpr double kMaxSample = 1e9, kMinState = 1e-100;

// The twin's recurrence, solved for the next state so that only three operations lie in its loop.
struct Section {
  D2 keep, cross, drive, band, low, high;

  void Set(SectionShape shape, double k, double g, double gain) {
    const double d = 2 / (1 + g * (k + g));
    const double high_share = shape == SectionShape::kLowpass ? 0 : shape == SectionShape::kHighShelf ? gain * gain : 1;
    const double band_share = shape <= SectionShape::kHighpass ? 0 : gain;
    const double low_share = shape == SectionShape::kHighpass ? 0 : shape == SectionShape::kLowShelf ? gain * gain : 1;
    keep = Both(d - 1);
    cross = Both(g * d);
    drive = Both(g * g * d);
    high = Both(high_share);
    band = Both(k * (band_share - high_share) * 0.5);
    low = Both((low_share - high_share) * 0.5);
  }
};

template <size_t kCount, bool kVaries>
void Run(const Sections& filter, size_t first, float* samples, size_t frames) {
  Section sections[kCount];
  D2 s1[kCount], s2[kCount];
  double* state = filter.state + 4 * first;
  for (size_t i = 0; i < kCount; i++) {
    sections[i].Set(filter.shape, filter.dampings[first + i], filter.tunings[0], filter.gains[0]);
    s1[i] = LoadPair(state + 4 * i);
    s2[i] = LoadPair(state + 4 * i + 2);
  }
  for (size_t frame = 0; frame < frames; frame++) {
    D2 x = LoadPair(samples + 2 * frame);
    for (size_t i = 0; i < kCount; i++) {
      Section& s = sections[i];
      if (kVaries) {
        s.Set(filter.shape, filter.dampings[first + i], filter.tunings[frame * filter.tuning_step],
              filter.gains[frame * filter.gain_step]);
      }
      const D2 v = x - s2[i];
      const D2 next1 = s.keep * s1[i] + s.cross * v;
      const D2 next2 = (s2[i] + s.cross * s1[i]) + s.drive * v;
      x = (s.high * x + s.band * (s1[i] + next1)) + s.low * (s2[i] + next2);
      s1[i] = next1;
      s2[i] = next2;
    }
    StorePair(samples + 2 * frame, Clamp(x, kMaxSample));
  }
  for (size_t i = 0; i < kCount; i++) {
    StorePair(state + 4 * i, s1[i]);
    StorePair(state + 4 * i + 2, s2[i]);
  }
}

}  // namespace

// Three at a time is as many as the registers hold, and enough to keep the processor busy.
void RunSections(const Sections& filter, float* samples, size_t frames) {
  if (frames == 0) return;
  const bool varies = filter.tuning_step + filter.gain_step > 0;
  for (size_t first = 0; first < filter.count; first += 3) {
    const size_t left = filter.count - first;
    const auto run = left == 1   ? (varies ? Run<1, true> : Run<1, false>)
                     : left == 2 ? (varies ? Run<2, true> : Run<2, false>)
                                 : (varies ? Run<3, true> : Run<3, false>);
    run(filter, first, samples, frames);
  }
  for (size_t i = 0; i < 4 * filter.count; i++) {
    if (std::fabs(filter.state[i]) < kMinState) filter.state[i] = 0;
  }
}

}  // namespace groovelog
