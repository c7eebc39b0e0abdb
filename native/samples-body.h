// Plain loops, which the compiler turns into vector code for each instruction set.

template <typename T>
T LoadAt(const uint8_t* bytes, size_t offset) {
  T value;
  std::memcpy(&value, bytes + offset, sizeof value);
  return value;
}

void ReadSamples(const uint8_t* __restrict bytes, size_t width, bool is_float,
                 float* __restrict samples, size_t count) {
  if (is_float) {
    constexpr uint32_t kExponent = 0x7f800000;
    for (size_t i = 0; i < count; i++) {
      const uint32_t bits = LoadAt<uint32_t>(bytes, 4 * i);
      const uint32_t finite = (bits & kExponent) == kExponent ? 0 : bits;
      std::memcpy(samples + i, &finite, sizeof finite);
    }
  } else if (width == 2) {
    for (size_t i = 0; i < count; i++) samples[i] = LoadAt<int16_t>(bytes, 2 * i) * 0x1p-15f;
  } else if (width == 4) {
    for (size_t i = 0; i < count; i++) samples[i] = LoadAt<int32_t>(bytes, 4 * i) * 0x1p-31f;
  } else {
    for (size_t i = 0; i < count; i++) {
      const int32_t high = static_cast<int8_t>(bytes[3 * i + 2]);
      samples[i] = (high * 65536 + bytes[3 * i + 1] * 256 + bytes[3 * i]) * 0x1p-23f;
    }
  }
}

void ReadMono(const uint8_t* __restrict bytes, float* __restrict mono, size_t frames) {
  for (size_t i = 0; i < frames; i++) {
    const int32_t frame = LoadAt<int32_t>(bytes, 4 * i);
    mono[i] = (static_cast<int16_t>(frame) + (frame >> 16)) * 0x1p-16f;
  }
}

void AverageChannels(const float* __restrict samples, size_t channels, float* __restrict mono,
                     size_t frames) {
  if (channels == 2) {
    for (size_t i = 0; i < frames; i++) mono[i] = (samples[2 * i] + samples[2 * i + 1]) / 2;
    return;
  }
  for (size_t i = 0; i < frames; i++, samples += channels) {
    float sum = samples[0];
    for (size_t channel = 1; channel < channels; channel++) sum += samples[channel];
    mono[i] = sum / channels;
  }
}

void WriteSamples(const float* __restrict samples, size_t count, size_t width, uint8_t* __restrict bytes,
                  double* levels) {
  // Magnitudes compare as their bits do, and integers are what the compiler will take the greatest of.
  constexpr int32_t kOne = 0x3f800000, kInfinity = 0x7f800000;
  int32_t peak = 0;
  size_t clipped = 0;
  for (size_t i = 0; i < count; i++) {
    const int32_t bits = LoadAt<int32_t>(reinterpret_cast<const uint8_t*>(samples), 4 * i) & 0x7fffffff;
    const int32_t magnitude = bits & -(bits <= kInfinity);
    peak = magnitude > peak ? magnitude : peak;
    clipped += magnitude > kOne;
  }
  const float greatest = LoadAt<float>(reinterpret_cast<const uint8_t*>(&peak), 0);
  if (greatest > levels[0]) levels[0] = greatest;
  if (width == 4) return void(std::memcpy(bytes, samples, 4 * count));

  levels[1] += clipped;
  const auto round = [](float sample, float scale) {
    float x = sample == sample ? sample * scale : 0;
    x = x < -scale ? -scale : x;
    x = x > scale - 1 ? scale - 1 : x;
    const int32_t whole = static_cast<int32_t>(x);
    return whole + (x - whole >= 0.5f) - (x - whole < -0.5f);
  };
  if (width == 2) {
    for (size_t i = 0; i < count; i++) {
      const int16_t value = round(samples[i], 0x1p15f);
      std::memcpy(bytes + 2 * i, &value, 2);
    }
  } else {
    for (size_t i = 0; i < count; i++) {
      const int32_t value = round(samples[i], 0x1p23f);
      for (size_t k = 0; k < 3; k++) bytes[3 * i + k] = value >> 8 * k;
    }
  }
}
