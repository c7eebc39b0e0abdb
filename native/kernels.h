// The kernels keep no state, so any thread may call any of them. They trust their arguments:
// addon.cc checks every length. Each has a TypeScript twin, which is its definition.
#pragma once

#include <cstddef>
#include <cstdint>
#include <vector>

namespace groovelog {

// Twin: src/audio/waveform/peaks.ts.
void ColumnPeaks(const float* samples, size_t frames, size_t channels, size_t frames_per_column,
                 float* peaks);

// Twin: src/audio/waveform/tile.ts. `peaks` is a min, max pair every `stride` floats.
std::vector<uint8_t> EncodeTile(const float* peaks, size_t stride, size_t width, size_t height);

// Twin: src/audio/polyphase.ts.
struct Polyphase {
  const float* table;
  size_t taps, phases, up, down;
};
void RunPolyphase(const Polyphase& filter, const float* input, size_t input_stride, size_t channels,
                  size_t phase, float* output, size_t frames);

}  // namespace groovelog
