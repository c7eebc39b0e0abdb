// Plain loops, which the compiler turns into vector code for each instruction set.

void AddFrames(const float* __restrict source, float* __restrict target, size_t frames) {
  for (size_t i = 0; i < 2 * frames; i++) target[i] += source[i];
}

void ScaleFrames(float* __restrict samples, const double* __restrict gains, size_t frames) {
  for (size_t i = 0; i < frames; i++) {
    const float gain = gains[i];
    samples[2 * i] *= gain;
    samples[2 * i + 1] *= gain;
  }
}

void BlendFrames(float* __restrict dry, const float* __restrict wet, const double* __restrict shares, size_t frames) {
  for (size_t i = 0; i < frames; i++) {
    const float share = shares[i];
    dry[2 * i] = dry[2 * i] * (1 - share) + wet[2 * i] * share;
    dry[2 * i + 1] = dry[2 * i + 1] * (1 - share) + wet[2 * i + 1] * share;
  }
}

void EchoFrames(float* __restrict samples, const float* __restrict repeats, float* __restrict line, float feedback,
                size_t frames) {
  constexpr float kHeadroom = 2, kMinRepeat = 1e-20f;
  for (size_t i = 0; i < 2 * frames; i++) {
    const float back = repeats[i] * feedback, size = std::fabs(back);
    const float contained = size > kHeadroom ? std::copysign(kHeadroom * (2 - kHeadroom / size), back) : back;
    line[i] = samples[i] + (size < kMinRepeat ? 0 : contained);
    samples[i] += repeats[i];
  }
}

// `frames` is a multiple of 4. There are eight sums at any width, so that both give the same bits.
void MeasureFrames(const float* samples, size_t frames, float* powers, size_t blocks) {
  constexpr size_t kParts = 8 / kLanes;
  for (size_t block = 0; block < blocks; block++, samples += 2 * frames) {
    Lanes sums[2][kParts];
    for (size_t part = 0; part < kParts; part++) sums[0][part] = sums[1][part] = Splat(0);
    for (size_t i = 0; i < 2 * frames; i += 8) {
      for (size_t part = 0; part < kParts; part++) {
        const Lanes sample = LoadLanes(samples + i + part * kLanes + 2), step = sample - LoadLanes(samples + i + part * kLanes);
        sums[0][part] = sums[0][part] + sample * sample;
        sums[1][part] = sums[1][part] + step * step;
      }
    }
    for (size_t kind = 0; kind < 2; kind++) {
      float lanes[8];
      for (size_t part = 0; part < kParts; part++) StoreLanes(lanes + part * kLanes, sums[kind][part]);
      *powers++ = ((lanes[0] + lanes[1]) + (lanes[2] + lanes[3])) + ((lanes[4] + lanes[5]) + (lanes[6] + lanes[7]));
    }
  }
}
