// One step of the phase vocoder. The state keeps its spectra in the FFT's order, unlike the twin's.
#include <cmath>

#include "kernels.h"
#include "simd.h"

namespace groovelog {
namespace {

constexpr size_t kBins = kGrain / 2, kHop = kGrain / 4;
constexpr double kPi = 3.14159265358979323846;

// The arrays are a little longer than they need be, so that they do not share the cache's sets.
struct alignas(32) Split {
  float re[kBins + 16], im[kBins + 16];
};

struct GrainTables {
  alignas(32) float window[kGrain], cos[kBins], sin[kBins];
  // exp(−2πi·j·p / kBins): at j·kBins/8 + p for the first pass, and in order for the others.
  Split first, circle;

  GrainTables() {
    for (size_t n = 0; n < kGrain; n++) window[n] = std::pow(std::sin(kPi * n / kGrain), 2);
    for (size_t n = 0; n < kBins; n++) {
      const size_t product = n / (kBins / 8) * (n % (kBins / 8));
      cos[n] = std::cos(kPi * n / kGrain);
      sin[n] = std::sin(kPi * n / kGrain);
      first.re[n] = std::cos(2 * kPi * product / kBins);
      first.im[n] = -std::sin(2 * kPi * product / kBins);
      circle.re[n] = std::cos(2 * kPi * n / kBins);
      circle.im[n] = -std::sin(2 * kPi * n / kBins);
    }
  }
};

}  // namespace
}  // namespace groovelog

#define GROOVELOG_BODY "grain-body.h"
#include "each-width.h"

namespace groovelog {

void AddGrain(float* state, const float* source, const GrainStep& step, float* target) {
  static const GrainTables tables;
  GROOVELOG_WIDEST(AddGrain)(tables, state, source, step, target);
}

}  // namespace groovelog
