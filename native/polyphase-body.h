// Any ratio: one or two dot products for each sample. `plane` holds one channel of the input.
void RunDots(const Polyphase& filter, const float* input, size_t input_frames, size_t channels, size_t phase,
             float* output, size_t frames, float* plane) {
  const auto dot = [&](const float* a, const float* b) {
    Lanes even = Splat(0), odd = even;
    for (size_t i = 0; i < filter.taps; i += 2 * kLanes) {
      even = MultiplyAdd(LoadLanes(a + i), LoadLanes(b + i), even);
      odd = MultiplyAdd(LoadLanes(a + i + kLanes), LoadLanes(b + i + kLanes), odd);
    }
    float sums[kLanes], sum = 0;
    StoreLanes(sums, even + odd);
    for (const float part : sums) sum += part;
    return sum;
  };
  for (size_t channel = 0; channel < channels; channel++) {
    for (size_t i = 0; i < input_frames; i++) plane[i] = input[i * channels + channel];
    for (size_t frame = 0, position = phase; frame < frames; frame++, position += filter.down) {
      const size_t offset = position % filter.up * filter.phases, between = offset % filter.up;
      const float *window = plane + position / filter.up, *taps = filter.table + offset / filter.up * filter.taps;
      float value = dot(window, taps);
      if (between != 0) value += (dot(window, taps + filter.taps) - value) * between / filter.up;
      output[frame * channels + channel] = value;
    }
  }
}

// The common ratios, whose weights repeat after a short period. Each lane takes one channel of one
// period, so nothing is summed across lanes, and four outputs at a time share each load of the input.
void RunPeriods(const Polyphase& filter, const float* input, size_t input_frames, size_t channels, size_t phase,
                float* output, size_t frames, float* work) {
  constexpr size_t kStreams = 2 * kLanes;
  float* rows = work + -reinterpret_cast<uintptr_t>(work) % 64 / sizeof(float);
  const size_t period = PeriodOf(filter), stride = period / filter.up * filter.down, taps = filter.taps;
  const size_t streams = (frames + period - 1) / period * channels;
  for (size_t first = 0; first < streams; first += kStreams) {
    const size_t count = std::min(kStreams, streams - first);
    float* targets[kStreams];
    size_t lengths[kStreams];
    for (size_t lane = 0; lane < count; lane++) {
      const size_t index = (first + lane) / channels, channel = (first + lane) % channels;
      const float* source = input + index * stride * channels + channel;
      const size_t length = std::min(stride + taps, input_frames - index * stride);
      for (size_t i = 0; i < length; i++) rows[i * kStreams + lane] = source[i * channels];
      targets[lane] = output + index * period * channels + channel;
      lengths[lane] = frames - index * period;
    }
    size_t start = 0, row = phase;
    for (size_t frame = 0; frame < period && frame < lengths[0]; frame += 4) {
      size_t starts[4];
      const float* weights[4];
      Lanes sums[4][2];
      for (size_t j = 0; j < 4; j++) {
        starts[j] = start;
        weights[j] = filter.table + row * taps - start;
        sums[j][0] = sums[j][1] = Splat(0);
        for (row += filter.down; row >= filter.up; row -= filter.up) start++;
      }
      const auto add = [&](size_t j, size_t i) {
        const Lanes weight = Splat(weights[j][i]);
        sums[j][0] = MultiplyAdd(LoadLanes(rows + i * kStreams), weight, sums[j][0]);
        sums[j][1] = MultiplyAdd(LoadLanes(rows + i * kStreams + kLanes), weight, sums[j][1]);
      };
      const auto before = [&](size_t j) { for (size_t i = starts[j]; i < starts[3]; i++) add(j, i); };
      const auto after = [&](size_t j) { for (size_t i = starts[0] + taps; i < starts[j] + taps; i++) add(j, i); };
      before(0), before(1), before(2);
      for (size_t i = starts[3]; i < starts[0] + taps; i++) add(0, i), add(1, i), add(2, i), add(3, i);
      after(1), after(2), after(3);

      float values[4][kStreams];
      for (size_t j = 0; j < 4; j++) StoreLanes(values[j], sums[j][0]), StoreLanes(values[j] + kLanes, sums[j][1]);
      for (size_t lane = 0; lane < count; lane++) {
        float* target = targets[lane] + frame * channels;
        if (frame + 4 <= lengths[lane]) {
          for (size_t j = 0; j < 4; j++) target[j * channels] = values[j][lane];
        } else {
          for (size_t j = 0; frame + j < lengths[lane]; j++) target[j * channels] = values[j][lane];
        }
      }
    }
  }
}
