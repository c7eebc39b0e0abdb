// The resampler's inner loop: one dot product for each output sample. `taps` is a multiple of 16.
#include "kernels.h"
#include "simd.h"

namespace groovelog {
namespace {

using Dot = float (*)(const float* a, const float* b, size_t taps);

float DotBaseline(const float* a, const float* b, size_t taps) {
  F4 sums[4] = {Zero(), Zero(), Zero(), Zero()};
  for (size_t i = 0; i < taps; i += 16) {
    for (size_t k = 0; k < 4; k++) {
      sums[k] = Add(sums[k], Multiply(Load(a + i + 4 * k), Load(b + i + 4 * k)));
    }
  }
  return Sum(Add(Add(sums[0], sums[1]), Add(sums[2], sums[3])));
}

#ifdef GROOVELOG_X64
GROOVELOG_AVX2 float DotAvx2(const float* a, const float* b, size_t taps) {
  __m256 even = _mm256_setzero_ps(), odd = even;
  for (size_t i = 0; i < taps; i += 16) {
    even = _mm256_fmadd_ps(_mm256_loadu_ps(a + i), _mm256_loadu_ps(b + i), even);
    odd = _mm256_fmadd_ps(_mm256_loadu_ps(a + i + 8), _mm256_loadu_ps(b + i + 8), odd);
  }
  const __m256 sum = _mm256_add_ps(even, odd);
  return Sum(Add(_mm256_castps256_ps128(sum), _mm256_extractf128_ps(sum, 1)));
}
#endif

}  // namespace

void RunPolyphase(const Polyphase& filter, const float* input, size_t input_stride, size_t channels,
                  size_t phase, float* output, size_t frames) {
  Dot dot = DotBaseline;
#ifdef GROOVELOG_X64
  if (HasAvx2()) dot = DotAvx2;
#endif
  const size_t whole_step = filter.down / filter.up, phase_step = filter.down % filter.up;
  for (size_t frame = 0; frame < frames; frame++) {
    size_t row = phase, between = 0;
    if (filter.phases != filter.up) {
      row = phase * filter.phases / filter.up;
      between = phase * filter.phases % filter.up;
    }
    const float* taps = filter.table + row * filter.taps;
    for (size_t channel = 0; channel < channels; channel++) {
      const float* window = input + channel * input_stride;
      float value = dot(window, taps, filter.taps);
      if (between != 0) {
        value += (dot(window, taps + filter.taps, filter.taps) - value) * between / filter.up;
      }
      *output++ = value;
    }
    input += whole_step;
    phase += phase_step;
    if (phase >= filter.up) {
      phase -= filter.up;
      input++;
    }
  }
}

}  // namespace groovelog
