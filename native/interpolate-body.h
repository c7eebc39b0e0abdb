// Even lanes sum the left channel, and odd ones the right.

void Interpolate(const Interpolation& filter, const float* source, int64_t shift,
                 const double* positions, float* target, size_t frames) {
  const size_t width = 2 * filter.taps;
  for (size_t frame = 0; frame < frames; frame++) {
    const double whole = std::floor(positions[frame]);
    const double phase = (positions[frame] - whole) * filter.phases;
    const size_t row = phase < filter.phases ? static_cast<size_t>(phase) : filter.phases - 1;
    const float* window = source + 2 * (static_cast<int64_t>(whole) + shift);
    const float* weights = filter.table + row * width;
    Lanes early = Splat(0), late = early;
    for (size_t i = 0; i < width; i += 2 * kLanes) {
      const Lanes a = LoadLanes(window + i), b = LoadLanes(window + i + kLanes);
      early = early + (a * LoadLanes(weights + i) + b * LoadLanes(weights + i + kLanes));
      late = late + (a * LoadLanes(weights + width + i) + b * LoadLanes(weights + width + i + kLanes));
    }
    float sums[kLanes];
    StoreLanes(sums, early + (late - early) * Splat(static_cast<float>(phase - row)));
    for (size_t half = kLanes / 2; half >= 2; half /= 2) {
      for (size_t i = 0; i < half; i++) sums[i] += sums[i + half];
    }
    target[2 * frame] = sums[0];
    target[2 * frame + 1] = sums[1];
  }
}
