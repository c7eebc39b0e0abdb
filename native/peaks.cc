// The least and greatest sample of each channel in each column.
//
// With 1, 2 or 4 channels every lane of a vector stays on one channel, so interleaved audio is
// reduced as it lies. The last vector of a column overlaps the one before, which a minimum forgives.
#include <algorithm>

#include "kernels.h"
#include "simd.h"

namespace groovelog {
namespace {

// Each takes the `count` samples of one column.
using Reduce = void (*)(const float* column, size_t count, size_t channels, float* peaks);

void ReduceScalar(const float* column, size_t count, size_t channels, float* peaks) {
  for (size_t channel = 0; channel < channels; channel++) {
    float low = column[channel] == column[channel] ? column[channel] : 0, high = low;
    for (size_t i = channel + channels; i < count; i += channels) {
      const float sample = column[i] == column[i] ? column[i] : 0;
      low = std::min(low, sample);
      high = std::max(high, sample);
    }
    peaks[2 * channel] = low;
    peaks[2 * channel + 1] = high;
  }
}

inline void FoldLanes(F4 lows, F4 highs, size_t channels, float* peaks) {
  float low[4], high[4];
  Store(low, lows);
  Store(high, highs);
  for (size_t lanes = 2; lanes >= channels; lanes /= 2) {
    for (size_t i = 0; i < lanes; i++) {
      low[i] = std::min(low[i], low[i + lanes]);
      high[i] = std::max(high[i], high[i + lanes]);
    }
  }
  for (size_t channel = 0; channel < channels; channel++) {
    peaks[2 * channel] = low[channel];
    peaks[2 * channel + 1] = high[channel];
  }
}

void ReduceBaseline(const float* column, size_t count, size_t channels, float* peaks) {
  F4 low = NanToZero(Load(column + count - 4)), high = low;
  for (size_t i = 0; i + 4 < count; i += 4) {
    const F4 v = NanToZero(Load(column + i));
    low = Min(low, v);
    high = Max(high, v);
  }
  FoldLanes(low, high, channels, peaks);
}

#ifdef GROOVELOG_X64
GROOVELOG_AVX2 inline __m256 LoadWithoutNan(const float* from) {
  const __m256 v = _mm256_loadu_ps(from);
  return _mm256_and_ps(v, _mm256_cmp_ps(v, v, _CMP_ORD_Q));
}

GROOVELOG_AVX2 void ReduceAvx2(const float* column, size_t count, size_t channels, float* peaks) {
  __m256 low = LoadWithoutNan(column + count - 8), high = low;
  for (size_t i = 0; i + 8 < count; i += 8) {
    const __m256 v = LoadWithoutNan(column + i);
    low = _mm256_min_ps(low, v);
    high = _mm256_max_ps(high, v);
  }
  FoldLanes(Min(_mm256_castps256_ps128(low), _mm256_extractf128_ps(low, 1)),
            Max(_mm256_castps256_ps128(high), _mm256_extractf128_ps(high, 1)), channels, peaks);
}
#endif

Reduce Choose(size_t count, size_t channels) {
  if (4 % channels != 0 || count < 4) return ReduceScalar;
#ifdef GROOVELOG_X64
  if (count >= 8 && HasAvx2()) return ReduceAvx2;
#endif
  return ReduceBaseline;
}

}  // namespace

void ColumnPeaks(const float* samples, size_t frames, size_t channels, size_t frames_per_column,
                 float* peaks) {
  const size_t count = frames_per_column * channels;
  const Reduce reduce = Choose(count, channels);
  for (; frames >= frames_per_column; frames -= frames_per_column) {
    reduce(samples, count, channels, peaks);
    samples += count;
    peaks += 2 * channels;
  }
  if (frames > 0) Choose(frames * channels, channels)(samples, frames * channels, channels, peaks);
}

}  // namespace groovelog
