// Stored samples to floats and back, and channels to their mean.
#include <cmath>

#include "kernels.h"

#define GROOVELOG_BODY "samples-body.h"
#include "each-width.h"

namespace groovelog {

void ReadSamples(const uint8_t* bytes, size_t width, bool is_float, float* samples, size_t count) {
  GROOVELOG_WIDEST(ReadSamples)(bytes, width, is_float, samples, count);
}

void WriteSamples(const float* samples, size_t count, size_t width, uint8_t* bytes, double* levels) {
  GROOVELOG_WIDEST(WriteSamples)(samples, count, width, bytes, levels);
}

void ReadMono(const uint8_t* bytes, float* mono, size_t frames) {
  GROOVELOG_WIDEST(ReadMono)(bytes, mono, frames);
}

void AverageChannels(const float* samples, size_t channels, float* mono, size_t frames) {
  GROOVELOG_WIDEST(AverageChannels)(samples, channels, mono, frames);
}

}  // namespace groovelog
