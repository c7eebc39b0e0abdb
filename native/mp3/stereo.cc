// Joint stereo: mid and side, and intensity, where one channel's top bands are panned to both.
#include <algorithm>
#include <cmath>

#include "granule.h"

namespace groovelog::mp3 {
namespace {

void FromMidSide(float* __restrict left, float* __restrict right, size_t start, size_t end) {
  constexpr float kHalfRoot2 = 0.70710678118654752f;
  for (size_t i = start; i < end; i++) {
    const float mid = left[i], side = right[i];
    left[i] = (mid + side) * kHalfRoot2;
    right[i] = (mid - side) * kHalfRoot2;
  }
}

struct Pan {
  float left, right;
};

Pan PanOf(const Header& header, const Granule& right, unsigned position) {
  if (header.is_mpeg1) {
    const double sine = std::sin(position * kPi / 12), cosine = std::cos(position * kPi / 12);
    return {static_cast<float>(sine / (sine + cosine)), static_cast<float>(cosine / (sine + cosine))};
  }
  const float quieter = std::exp2((position + 1) / 2 * (right.scalefac_compress % 2 ? -0.5 : -0.25));
  return position % 2 ? Pan{quieter, 1} : Pan{1, quieter};
}

// Intensity applies above the last band, in each window, where the right channel has any sound.
void FromIntensity(const Header& header, Granule& left, Granule& right) {
  const Bands& bands = *right.bands;
  const size_t windows = right.shape == Shape::kLongBlock ? 1 : 3;
  bool has_sounded[kLong + 1] = {};
  for (size_t band = bands.count; band-- > 0;) {
    const size_t start = bands.edges[band], end = bands.edges[band + 1];
    if (std::any_of(right.lines + start, right.lines + end, [](float line) { return line != 0; })) {
      has_sounded[bands.window[band]] = has_sounded[kLong] = true;
    }
    // The top band has no position, and takes that of the band below.
    const size_t source = band + windows < bands.count ? band : band - windows;
    if (has_sounded[bands.window[band]] || right.is_unplaced[source]) {
      if (header.has_mid_side) FromMidSide(left.lines, right.lines, start, end);
      continue;
    }
    const Pan pan = PanOf(header, right, right.factors[source]);
    for (size_t i = start; i < end; i++) {
      right.lines[i] = left.lines[i] * pan.right;
      left.lines[i] *= pan.left;
    }
  }
}

}  // namespace

void SeparateChannels(const Header& header, Granule& left, Granule& right) {
  if (!header.has_intensity && !header.has_mid_side) return;
  left.used = right.used = std::max(left.used, right.used);
  if (header.has_intensity) FromIntensity(header, left, right);
  else FromMidSide(left.lines, right.lines, 0, left.used);
}

}  // namespace groovelog::mp3
