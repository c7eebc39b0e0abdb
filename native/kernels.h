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
void RunPolyphase(const Polyphase& filter, const float* input, size_t input_frames, size_t channels,
                  size_t phase, float* output, size_t frames);

// Twins: src/audio/samples.ts.
void ReadSamples(const uint8_t* bytes, size_t width, bool is_float, float* samples, size_t count);
void WriteSamples(const float* samples, size_t count, size_t width, uint8_t* bytes, double* levels);
void ReadMono(const uint8_t* bytes, float* mono, size_t frames);
void AverageChannels(const float* samples, size_t channels, float* mono, size_t frames);

// Twin: src/audio/decode/flac-frame.ts.
struct FlacFrame {
  size_t header_size, layout, bit_depth, length;
  size_t channels() const { return layout < 8 ? layout + 1 : 2; }
};
size_t DecodeFlacFrame(const uint8_t* bytes, size_t size, const FlacFrame& frame, float* samples);

// Its stand-in is mpg123, in src/audio/decode/mpg123.ts. `state` starts as zeros, and carries one
// stream from frame to frame. All `count` samples are written; false means that some were damaged.
extern const size_t kMp3StateFloats;
bool DecodeMp3Frame(float* state, const uint8_t* frame, size_t size, size_t channels, float* samples,
                    size_t count);

// Twin: src/audio/spectrum/transform.ts.
enum class Spectrum { kComplex, kMagnitude, kPower };
struct Transform {
  size_t size, bands;
  Spectrum spectrum;
  bool removes_dc;
  const float *half_window, *twiddles, *weights;
  const uint32_t* spans;
  size_t width() const { return bands > 0 ? bands : (size / 2 + 1) * (spectrum == Spectrum::kComplex ? 2 : 1); }
};
void TransformFrames(const Transform& transform, const float* samples, size_t hop, float* out,
                     size_t frames);

// Twin: src/audio/sections.ts. A step is 0 where one value serves every frame.
enum class SectionShape { kLowpass, kHighpass, kLowShelf, kHighShelf, kBell };
struct Sections {
  SectionShape shape;
  size_t count, tuning_step, gain_step;
  const double *dampings, *tunings, *gains;
  double* state;
};
void RunSections(const Sections& filter, float* samples, size_t frames);

// Twins: src/audio/frames.ts. The arrays of one call do not overlap.
void AddFrames(const float* source, float* target, size_t frames);
void ScaleFrames(float* samples, const double* gains, size_t frames);
void BlendFrames(float* dry, const float* wet, const double* shares, size_t frames);
void EchoFrames(float* samples, const float* repeats, float* line, float feedback, size_t frames);
void MeasureFrames(const float* samples, size_t frames, float* powers, size_t blocks);

// Twin: src/audio/stretch/interpolate.ts.
struct Interpolation {
  const float* table;
  size_t taps, phases;
};
void Interpolate(const Interpolation& filter, const float* source, int64_t shift,
                 const double* positions, float* target, size_t frames);

// Twin: src/audio/stretch/grain.ts.
constexpr size_t kGrain = 4096, kGrainState = 3 * kGrain;
struct GrainStep {
  int64_t advance, slack;
  bool is_attack;
  size_t settle;
};
void AddGrain(float* state, const float* source, const GrainStep& step, float* target);

}  // namespace groovelog
