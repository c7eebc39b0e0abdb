constexpr double kMaxSample = 1e9;

// The twin's recurrence, solved for the output and the next state, so that few operations wait on others.
struct Section {
  D2 keep, cross, drive, direct, first, second;

  void Set(SectionShape shape, double k, double g, double gain) {
    const double high = shape == SectionShape::kLowpass ? 0 : shape == SectionShape::kHighShelf ? gain * gain : 1;
    const double band = shape <= SectionShape::kHighpass ? 0 : gain * k;
    const double low = shape == SectionShape::kHighpass ? 0 : shape == SectionShape::kLowShelf ? gain * gain : 1;
    const double d = 1 / (1 + g * (k + g));
    keep = Both(2 * d - 1);
    cross = Both(2 * g * d);
    drive = Both(2 * g * g * d);
    direct = Both(d * (high + g * (band + g * low)));
    first = Both(d * (band + g * low - high * (k + g)));
    second = Both(low);
  }
};

template <size_t kCount, bool kVaries>
void Run(const Sections& filter, size_t first, float* __restrict samples, size_t frames) {
  Section sections[kCount];
  D2 s1[kCount], s2[kCount];
  double* state = filter.state + 4 * first;
  for (size_t i = 0; i < kCount; i++) {
    sections[i].Set(filter.shape, filter.dampings[first + i], filter.tunings[0], filter.gains[0]);
    s1[i] = LoadPair(state + 4 * i);
    s2[i] = LoadPair(state + 4 * i + 2);
  }
  for (size_t frame = 0; frame < frames; frame++) {
    D2 x = LoadPair(samples + 2 * frame);
    for (size_t i = 0; i < kCount; i++) {
      Section& s = sections[i];
      if (kVaries) {
        s.Set(filter.shape, filter.dampings[first + i], filter.tunings[frame * filter.tuning_step],
              filter.gains[frame * filter.gain_step]);
      }
      const D2 v = x - s2[i];
      x = MultiplyAdd(s.direct, v, MultiplyAdd(s.first, s1[i], s.second * s2[i]));
      s2[i] = MultiplyAdd(s.drive, v, MultiplyAdd(s.cross, s1[i], s2[i]));
      s1[i] = MultiplyAdd(s.cross, v, s.keep * s1[i]);
    }
    StorePair(samples + 2 * frame, Clamp(x, kMaxSample));
  }
  for (size_t i = 0; i < kCount; i++) {
    StorePair(state + 4 * i, s1[i]);
    StorePair(state + 4 * i + 2, s2[i]);
  }
}

// Three at a time is as many as the registers hold, and enough to keep the processor busy.
void RunSections(const Sections& filter, float* samples, size_t frames) {
  const bool varies = filter.tuning_step + filter.gain_step > 0;
  for (size_t first = 0; first < filter.count; first += 3) {
    const size_t left = filter.count - first;
    const auto run = left == 1   ? (varies ? Run<1, true> : Run<1, false>)
                     : left == 2 ? (varies ? Run<2, true> : Run<2, false>)
                                 : (varies ? Run<3, true> : Run<3, false>);
    run(filter, first, samples, frames);
  }
}
