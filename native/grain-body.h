// Plain loops here are written so that the compiler turns them into vector code.
#include "grain-fft-body.h"

constexpr size_t kPower = 4 * kBins, kTurns = 5 * kBins, kMaxPeaks = kBins / 2 + 1;
constexpr float kNewPeak = 2, kScale = 1 / (1.5f * kBins);
constexpr int64_t kMinAdvance = 64;
constexpr int32_t kLowestTurned = 2;

inline Points PointsOf(Split& split) { return {split.re, split.im}; }
inline Points Swapped(Split& split) { return {split.im, split.re}; }

// What is left of a number of turns, below 2²², after the nearest whole one.
inline float Wrap(float turns) { return turns - ((turns + 12582912.f) - 12582912.f); }

// In turns, to within 3e-7. The polynomial is Abramowitz and Stegun's 4.4.49.
inline float Angle(float y, float x) {
  const float ax = std::fabs(x), ay = std::fabs(y);
  const float t = (ax < ay ? ax : ay) / ((ax < ay ? ay : ax) + 1e-37f), s = t * t;
  const float tail = 0.1065626393f + s * (-0.0752896400f + s * (0.0429096138f + s * (-0.0161657367f + s * 0.0028662257f)));
  float angle = t * (1 + s * (-0.3333314528f + s * (0.1999355085f + s * (-0.1420889944f + s * tail)))) * 0.15915494f;
  angle = 0.125f + std::copysign(0.125f - angle, ay - ax);
  angle = 0.25f - std::copysign(0.25f - angle, x);
  return std::copysign(angle, y);
}

// Of −¼ to ¼ turn, by Taylor's series.
inline float Sine(float turns) {
  const float x = turns * 6.28318531f, s = x * x;
  return x * (1 + s * (-1 / 6.f + s * (1 / 120.f + s * (-1 / 5040.f + s * (1 / 362880.f - s * (1 / 39916800.f))))));
}

inline void Fold(const GrainTables& tables, const float* __restrict source, Split& __restrict left,
                 Split& __restrict right) {
  for (size_t n = 0; n < kBins; n++) {
    const float cos = tables.cos[n], sin = tables.sin[n], rising = tables.window[n], falling = tables.window[n + kBins];
    const float early = source[2 * n] * rising, late = source[2 * n + kGrain] * falling;
    const float early2 = source[2 * n + 1] * rising, late2 = source[2 * n + 1 + kGrain] * falling;
    left.re[n] = early * cos - late * sin;
    left.im[n] = -(early * sin + late * cos);
    right.re[n] = early2 * cos - late2 * sin;
    right.im[n] = -(early2 * sin + late2 * cos);
  }
}

inline void Unfold(const GrainTables& tables, const Split& __restrict left, const Split& __restrict right,
                   float* __restrict target) {
  for (size_t n = 0; n < kBins; n++) {
    const float cos = tables.cos[n], sin = tables.sin[n];
    const float rising = tables.window[n] * kScale, falling = tables.window[n + kBins] * kScale;
    target[2 * n] += (left.re[n] * cos - left.im[n] * sin) * rising;
    target[2 * n + 1] += (right.re[n] * cos - right.im[n] * sin) * rising;
    target[2 * n + kGrain] -= (left.re[n] * sin + left.im[n] * cos) * falling;
    target[2 * n + 1 + kGrain] -= (right.re[n] * sin + right.im[n] * cos) * falling;
  }
}

struct Peaks {
  size_t count;
  int32_t bins[kMaxPeaks + 1];
  // For each bin, the peak that it turns with.
  int32_t owners[kBins];
  float turns[kMaxPeaks], cos[kMaxPeaks], sin[kMaxPeaks];
};

// With no branches, since where the peaks lie cannot be foreseen.
inline void FindPeaks(const float* power, Peaks& peaks) {
  size_t count = 0, rose = 1;
  for (size_t bin = 0; bin < kBins; bin++) {
    const size_t rises = bin + 1 < kBins && power[bin + 1] > power[bin];
    peaks.owners[bin] = count + rose - 1;
    peaks.bins[count] = bin;
    count += rose & ~rises;
    rose = rises;
  }
  peaks.count = count;
}

inline void TurnPeaks(const float* last, const Split (&spectra)[2], const float* power, const GrainStep& step,
                      Peaks& peaks) {
  float real[kMaxPeaks], imaginary[kMaxPeaks], below[kMaxPeaks], own[kMaxPeaks], above[kMaxPeaks], kept[kMaxPeaks];
  const size_t count = peaks.count;
  for (size_t i = 0; i < count; i++) {
    const int32_t bin = peaks.bins[i], low = bin - (bin > 0), high = bin + (bin + 1 < int32_t{kBins});
    const int32_t odd = bin & 1, k = (bin >> 1) ^ (-odd & (kBins - 1));
    const float *a = last + k, *b = last + kGrain + k;
    const Split &left = spectra[0], &right = spectra[1];
    real[i] = (left.re[k] * a[0] + left.im[k] * a[kBins]) + (right.re[k] * b[0] + right.im[k] * b[kBins]);
    imaginary[i] = ((left.im[k] * a[0] - left.re[k] * a[kBins]) + (right.im[k] * b[0] - right.re[k] * b[kBins])) * (1 - 2 * odd);
    below[i] = power[low];
    own[i] = power[bin];
    above[i] = power[high];
    const float half = power[bin] / kNewPeak;
    const bool is_new = step.is_attack & (half > last[kPower + low]) & (half > last[kPower + bin]) & (half > last[kPower + high]);
    kept[i] = (bin >= kLowestTurned) & !is_new;
    peaks.turns[i] = last[kTurns + bin];
  }

  // The turns that the bin's own frequency makes are counted in integers, since floats would lose them.
  const float advance = step.advance, per_advance = step.advance < kMinAdvance ? 0 : 1 / advance;
  const float settling = step.settle > 0 ? 1.f / step.settle : 0;
  const int64_t slack = step.slack, frames_advanced = step.advance;
  for (size_t i = 0; i < count; i++) {
    const float low = std::sqrt(below[i]), high = std::sqrt(above[i]);
    const float offset = 2 * (high - low) / (low + 2 * std::sqrt(own[i]) + high + 1e-30f) / kGrain;
    const int32_t halves = 2 * peaks.bins[i] + 1;
    const auto over = [&](int64_t frames) {
      constexpr int32_t kMask = 2 * kGrain - 1;
      return (halves * static_cast<int32_t>(frames & kMask) & kMask) * (0.5f / kGrain) + offset * static_cast<float>(frames);
    };
    const float excess = Wrap(Angle(imaginary[i], real[i]) - over(frames_advanced));
    const float unsettled = peaks.turns[i] + ((over(kHop) - over(frames_advanced)) + excess * (kHop * per_advance - 1));
    const float final = Wrap(unsettled + over(slack) + excess * per_advance * static_cast<float>(slack));
    const float turn = Wrap(unsettled - final * settling) * kept[i];
    const float quarter = 0.25f - std::fabs(turn);
    peaks.turns[i] = turn;
    peaks.cos[i] = Sine(quarter);
    peaks.sin[i] = std::copysign(Sine(0.25f - std::fabs(quarter)), turn);
  }
}

void AddGrain(const GrainTables& tables, float* state, const float* source, const GrainStep& step, float* target) {
  Split work[2], spectra[2], rotors;
  Peaks peaks;
  float power[kBins];
  Fold(tables, source, work[0], work[1]);
  for (size_t channel = 0; channel < 2; channel++) Fft(tables, PointsOf(work[channel]), PointsOf(spectra[channel]));

  // The FFT's lower half holds the even bins, and its upper half the odd ones, mirrored.
  float* unordered = work[0].re;
  for (size_t k = 0; k < kBins; k++) {
    const Split &left = spectra[0], &right = spectra[1];
    unordered[k] = (left.re[k] * left.re[k] + left.im[k] * left.im[k]) + (right.re[k] * right.re[k] + right.im[k] * right.im[k]);
  }
  for (size_t k = 0; k < kBins / 2; k++) {
    power[2 * k] = unordered[k];
    power[2 * k + 1] = unordered[kBins - 1 - k];
  }
  FindPeaks(power, peaks);
  TurnPeaks(state, spectra, power, step, peaks);
  for (size_t k = 0; k < kBins / 2; k++) {
    const int32_t even = peaks.owners[2 * k], odd = peaks.owners[2 * k + 1];
    state[kTurns + 2 * k] = peaks.turns[even];
    state[kTurns + 2 * k + 1] = peaks.turns[odd];
    rotors.re[k] = peaks.cos[even];
    rotors.im[k] = peaks.sin[even];
    rotors.re[kBins - 1 - k] = peaks.cos[odd];
    rotors.im[kBins - 1 - k] = -peaks.sin[odd];
  }
  std::memcpy(state + kPower, power, sizeof power);

  for (size_t channel = 0; channel < 2; channel++) {
    const Points spectrum = PointsOf(spectra[channel]), kept = {state + channel * kGrain, state + channel * kGrain + kBins};
    for (size_t k = 0; k < kBins; k += kLanes) {
      const Complex x = Get(spectrum, k);
      Put(kept, k, x);
      Put(spectrum, k, x * Get(PointsOf(rotors), k));
    }
    // With the parts swapped, the transform is its own inverse.
    Fft(tables, Swapped(spectra[channel]), Swapped(work[channel]));
  }
  Unfold(tables, work[0], work[1], target);
}
