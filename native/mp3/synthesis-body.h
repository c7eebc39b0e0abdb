using namespace mp3;

// Two slots of each subband for every one that comes in: the second half overlaps the next granule.
using Block = float[2 * kSlots][kSubbands];
constexpr size_t kVectors = kSubbands / kLanes;

// Only the borders between two long subbands.
void CancelAliasing(const Weights& weights, size_t long_subbands, Rows& rows) {
  for (size_t i = 0; i < 8; i++) {
    float *below = rows[17 - i], *above = rows[i] + 1;
    const float *cosines = weights.alias_cosine[i], *sines = weights.alias_sine[i];
    size_t at = 0;
    for (; at + kLanes <= long_subbands && long_subbands == kSubbands; at += kLanes) {
      const Lanes a = LoadLanes(below + at), b = LoadLanes(above + at);
      const Lanes cosine = LoadLanes(cosines + at), sine = LoadLanes(sines + at);
      StoreLanes(below + at, a * cosine - b * sine);
      StoreLanes(above + at, b * cosine + a * sine);
    }
    for (; at + 1 < long_subbands; at++) {
      const float a = below[at], b = above[at];
      below[at] = a * cosines[at] - b * sines[at];
      above[at] = b * cosines[at] + a * sines[at];
    }
  }
}

void TransformLong(const Weights& weights, unsigned block_type, const Rows& rows, Block& block) {
  const float* window = weights.windows[block_type];
  for (size_t at = 0; at < kSubbands; at += kLanes) {
    for (size_t half = 0; half < 2; half++) {
      Lanes sums[9] = {};
      for (size_t k = 0; k < kSlots; k++) {
        const Lanes line = LoadLanes(rows[k] + at);
        for (size_t i = 0; i < 9; i++) sums[i] = sums[i] + line * Splat(weights.long_mdct[half][i][k]);
      }
      for (size_t i = 0; i < 9; i++) {
        const size_t slot = kSlots * half + i, mirror = kSlots * half + 17 - i;
        StoreLanes(block[slot] + at, sums[i] * Splat(window[slot]));
        StoreLanes(block[mirror] + at, sums[i] * Splat(window[mirror]));
      }
    }
  }
}

void TransformShort(const Weights& weights, const Rows& rows, Block& block) {
  std::memset(block, 0, sizeof block);
  for (size_t window = 0; window < 3; window++) {
    for (size_t i = 0; i < 12; i++) {
      float* slot = block[6 + 6 * window + i];
      for (size_t at = 0; at < kSubbands; at += kLanes) {
        Lanes sum = LoadLanes(slot + at);
        for (size_t k = 0; k < 6; k++) {
          sum = sum + LoadLanes(rows[3 * k + window] + at) * Splat(weights.short_mdct[i][k]);
        }
        StoreLanes(slot + at, sum);
      }
    }
  }
}

void Transform(const Weights& weights, const Granule& granule, const Rows& rows, Block& block) {
  if (granule.shape == Shape::kLongBlock) return TransformLong(weights, granule.block_type, rows, block);
  TransformShort(weights, rows, block);
  if (granule.shape == Shape::kShortBlock) return;
  Block low;
  TransformLong(weights, granule.block_type, rows, low);
  for (size_t slot = 0; slot < 2 * kSlots; slot++) {
    std::copy_n(low[slot], granule.bands->long_subbands, block[slot]);
  }
}

// Adds each slot's 32 cosine sums to the history, unfolded to the 64 that the taps run over.
void Modulate(const Weights& weights, const Block& block, Filters& filters) {
  // As many slots at once as keep eight sums going.
  constexpr size_t kTogether = 8 / kVectors;
  alignas(32) Rows sums;
  for (size_t slot = 0; slot < kSlots; slot += kTogether) {
    Lanes sum[kTogether][kVectors] = {};
    for (size_t k = 0; k < kSubbands; k++) {
      for (size_t s = 0; s < kTogether; s++) {
        const Lanes sample = Splat(block[slot + s][k]);
        for (size_t v = 0; v < kVectors; v++) {
          sum[s][v] = sum[s][v] + sample * LoadLanes(weights.cosines[k] + v * kLanes);
        }
      }
    }
    for (size_t s = 0; s < kTogether; s++) {
      for (size_t v = 0; v < kVectors; v++) StoreLanes(sums[slot + s] + v * kLanes, sum[s][v]);
      sums[slot + s][kSubbands] = 0;
    }
  }
  for (size_t slot = 0; slot < kSlots; slot++) {
    float* to = filters.history[15 + slot];
    for (size_t at = 0; at < 16; at += kLanes) {
      StoreLanes(to + at, LoadLanes(sums[slot] + 16 + at));
      StoreLanes(to + 16 + at, Reverse(LoadLanes(sums[slot] + 33 - kLanes - at)));
      StoreLanes(to + 32 + at, Reverse(LoadLanes(sums[slot] + 17 - kLanes - at)));
      StoreLanes(to + 48 + at, LoadLanes(sums[slot] + at));
    }
  }
}

void ApplyTaps(const Weights& weights, Filters& filters, float* samples) {
  for (size_t at = 0; at < kSubbands; at += kLanes) {
    for (size_t first = 0; first < kSlots; first += 9) {
      Lanes sums[9] = {};
      for (size_t age = 0; age < 16; age++) {
        const Lanes taps = LoadLanes(weights.taps[age] + at);
        for (size_t i = 0; i < 9; i++) {
          sums[i] = sums[i] + taps * LoadLanes(filters.history[15 + first + i - age] + age % 2 * kSubbands + at);
        }
      }
      for (size_t i = 0; i < 9; i++) StoreLanes(samples + (first + i) * kSubbands + at, sums[i]);
    }
  }
  std::memcpy(filters.history[0], filters.history[kSlots], 15 * sizeof filters.history[0]);
}

void SynthesizeRows(const Weights& weights, const Granule& granule, Rows& rows, Filters& filters,
                    float* samples) {
  alignas(32) Block block;
  CancelAliasing(weights, granule.bands->long_subbands, rows);
  Transform(weights, granule, rows, block);
  for (size_t slot = 0; slot < kSlots; slot++) {
    for (size_t at = 0; at < kSubbands; at += kLanes) {
      const Lanes sum = LoadLanes(block[slot] + at) + LoadLanes(filters.overlap[slot] + at);
      StoreLanes(block[slot] + at, sum * LoadLanes(weights.signs[slot % 2] + at));
    }
  }
  std::memcpy(filters.overlap, block[kSlots], sizeof filters.overlap);
  Modulate(weights, block, filters);
  ApplyTaps(weights, filters, samples);
}
