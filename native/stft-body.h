// src/audio/spectrum/transform.ts explains the steps, and takes them in the same order.

struct Complex {
  Lanes re, im;
};
inline Complex operator+(const Complex& a, const Complex& b) { return {a.re + b.re, a.im + b.im}; }
inline Complex operator-(const Complex& a, const Complex& b) { return {a.re - b.re, a.im - b.im}; }

inline Complex Turn(const Complex& a, const float* twiddle) {
  const Lanes re = Splat(twiddle[0]), im = Splat(twiddle[1]);
  return {a.re * re - a.im * im, a.re * im + a.im * re};
}

// The four outputs of a butterfly, in bit-reversed order and before their twiddles.
struct Quad {
  Complex at[4];
};
inline Quad Butterfly(const Complex* z, size_t step) {
  const Complex s = z[0] + z[2 * step], t = z[0] - z[2 * step];
  const Complex u = z[step] + z[3 * step], v = z[step] - z[3 * step];
  return {{s + u, s - u, {t.re + v.im, t.im - v.re}, {t.re - v.im, t.im + v.re}}};
}

inline void Pass(Complex* z, size_t quarter, const float* twiddles, size_t stride) {
  for (size_t j = 0; j < quarter; j++, z++) {
    const Quad quad = Butterfly(z, quarter);
    z[0] = quad.at[0];
    z[quarter] = Turn(quad.at[1], twiddles + 2 * j * stride);
    z[2 * quarter] = Turn(quad.at[2], twiddles + j * stride);
    z[3 * quarter] = Turn(quad.at[3], twiddles + 3 * j * stride);
  }
}

// Depth first, so that the small transforms run in the first-level cache.
void Fft(Complex* z, size_t count, const float* twiddles, size_t stride) {
  if (count == 8) {
    Pass(z, 2, twiddles, stride);
    for (size_t i = 0; i < 8; i += 2) {
      const Complex sum = z[i] + z[i + 1], difference = z[i] - z[i + 1];
      z[i] = sum;
      z[i + 1] = difference;
    }
  } else if (count == 16) {
    Pass(z, 4, twiddles, stride);
    for (size_t i = 0; i < 16; i += 4) {
      const Quad quad = Butterfly(z + i, 1);
      for (size_t k = 0; k < 4; k++) z[i + k] = quad.at[k];
    }
  } else {
    Pass(z, count / 4, twiddles, stride);
    for (size_t i = 0; i < count; i += count / 4) Fft(z + i, count / 4, twiddles, 4 * stride);
  }
}

float MeanOf(const float* frame, size_t size) {
  double sums[4] = {};
  for (size_t i = 0; i < size; i += 4) {
    for (size_t k = 0; k < 4; k++) sums[k] += frame[i + k];
  }
  return (sums[0] + sums[1] + sums[2] + sums[3]) / size;
}

// With fewer than a vector of frames, the last one fills the spare lanes.
void Gather(const Transform& transform, const float* samples, size_t hop, size_t count, Complex* z) {
  const float* frames[kLanes];
  float means[kLanes];
  for (size_t lane = 0; lane < kLanes; lane++) {
    frames[lane] = samples + std::min(lane, count - 1) * hop;
    means[lane] = transform.removes_dc ? MeanOf(frames[lane], transform.size) : 0;
  }
  const Lanes mean = LoadLanes(means);
  const float* window = transform.half_window;
  for (size_t i = 0, size = transform.size; i < size; i += kLanes) {
    Lanes rows[kLanes];
    for (size_t lane = 0; lane < kLanes; lane++) rows[lane] = LoadLanes(frames[lane] + i);
    Transpose(rows);
    for (size_t k = 0; k < kLanes; k += 2) {
      *z++ = {(rows[k] - mean) * Splat(window[i + k]), (rows[k + 1] - mean) * Splat(window[i + k + 1])};
    }
  }
}

template <Spectrum kSpectrum>
inline void Put(Lanes* values, size_t bin, Lanes re, Lanes im) {
  if constexpr (kSpectrum == Spectrum::kComplex) {
    values[2 * bin] = re;
    values[2 * bin + 1] = im;
  } else {
    const Lanes power = re * re + im * im;
    values[bin] = kSpectrum == Spectrum::kMagnitude ? Sqrt(power) : power;
  }
}

template <Spectrum kSpectrum>
void Untangle(const Transform& transform, const uint32_t* places, const Complex* z, Lanes* values) {
  const size_t half = transform.size / 2;
  const float* twiddles = transform.twiddles;
  for (size_t k = 0; k <= half / 2; k++) {
    const Complex &a = z[places[k]], &b = z[places[(half - k) & (half - 1)]];
    const Complex even = {a.re + b.re, a.im - b.im};
    const Complex odd = Turn({a.im + b.im, b.re - a.re}, twiddles + 2 * k);
    Put<kSpectrum>(values, k, even.re + odd.re, even.im + odd.im);
    Put<kSpectrum>(values, half - k, even.re - odd.re, odd.im - even.im);
  }
}

void Filter(const Transform& transform, const Lanes* power, Lanes* bands) {
  const float* weight = transform.weights;
  for (size_t band = 0; band < transform.bands; band++) {
    const Lanes* bins = power + transform.spans[2 * band];
    Lanes sum = Splat(0);
    for (size_t i = 0, count = transform.spans[2 * band + 1]; i < count; i++) {
      sum = sum + bins[i] * Splat(*weight++);
    }
    bands[band] = sum;
  }
}

void Scatter(const Lanes* values, size_t width, size_t count, float* out) {
  size_t i = 0;
  for (; count == kLanes && i + kLanes <= width; i += kLanes) {
    Lanes rows[kLanes];
    for (size_t k = 0; k < kLanes; k++) rows[k] = values[i + k];
    Transpose(rows);
    for (size_t lane = 0; lane < kLanes; lane++) StoreLanes(out + lane * width + i, rows[lane]);
  }
  for (; i < width; i++) {
    float lanes[kLanes];
    StoreLanes(lanes, values[i]);
    for (size_t lane = 0; lane < count; lane++) out[lane * width + i] = lanes[lane];
  }
}

void TransformFrames(const Transform& transform, const float* samples, size_t hop, float* out,
                     size_t frames) {
  const size_t half = transform.size / 2, width = transform.width();
  const std::unique_ptr<Complex[]> z(new Complex[half]);
  const std::unique_ptr<Lanes[]> values(new Lanes[2 * (half + 1) + transform.bands]);
  Lanes* const bands = values.get() + half + 1;
  std::vector<uint32_t> places(half);
  for (size_t k = 1; k < half; k++) places[k] = places[k / 2] / 2 + k % 2 * half / 2;

  for (size_t first = 0; first < frames; first += kLanes) {
    const size_t count = std::min(kLanes, frames - first);
    Gather(transform, samples + first * hop, hop, count, z.get());
    Fft(z.get(), half, transform.twiddles, 4);
    const auto untangle = transform.spectrum == Spectrum::kComplex     ? Untangle<Spectrum::kComplex>
                          : transform.spectrum == Spectrum::kMagnitude ? Untangle<Spectrum::kMagnitude>
                                                                       : Untangle<Spectrum::kPower>;
    untangle(transform, places.data(), z.get(), values.get());
    Filter(transform, values.get(), bands);
    Scatter(transform.bands > 0 ? bands : values.get(), width, count, out + first * width);
  }
}
