// What the stages of the Layer III decoder pass to each other. A granule is 576 samples of one
// channel: frame.cc finds its bits, spectrum.cc and huffman.cc read its lines, stereo.cc separates
// the channels, and synthesis.cc turns the lines into samples.
#pragma once

#include "../bit-reader.h"

namespace groovelog::mp3 {

constexpr size_t kLines = 576, kSubbands = 32, kSlots = 18, kMaxBands = 39;
constexpr double kPi = 3.14159265358979323846;

// The `window` of a band that belongs to no short window.
constexpr uint8_t kLong = 3;
// The block type that has three short windows.
constexpr unsigned kShortBlock = 2;

enum class Shape { kLongBlock, kShortBlock, kMixedBlock };

// The scale factor bands of one shape of block at one sample rate, in the order they are stored.
struct Bands {
  size_t count;
  uint16_t edges[kMaxBands + 1];
  uint8_t window[kMaxBands];
  // The subbands that have a long transform.
  size_t long_subbands;
};

struct Header {
  bool is_mpeg1, has_mid_side, has_intensity;
  // A row of kLongWidths.
  unsigned rate;
  size_t channels;
};

struct Granule {
  // The side information, under the standard's names.
  unsigned part2_3_length, big_values, global_gain, scalefac_compress, block_type, scfsi;
  unsigned table_select[3], subblock_gain[3];
  bool preflag, scalefac_scale, count1table_select;
  // The lines at which the first two Huffman tables give way.
  size_t region_ends[2];
  Shape shape;
  const Bands* bands;

  uint8_t factors[kMaxBands];
  // Where a factor, read as a position of intensity stereo, says that there is none.
  bool is_unplaced[kMaxBands];
  // Lines from this one on are 0.
  size_t used;
  float lines[kLines];
};

// What one channel's filters carry from granule to granule. It starts as zeros.
struct Filters {
  float overlap[kSlots][kSubbands];
  float history[15 + kSlots][2 * kSubbands];
};

const Bands& BandsOf(unsigned rate, Shape shape);

// `granule.factors` holds those of the channel's last granule. False if the bits run out.
bool ReadSpectrum(BitReader in, const Header& header, size_t channel, Granule& granule);

// Reads up to the bit `end`, and leaves the lines unscaled.
bool ReadLines(BitReader in, size_t end, Granule& granule);

void SeparateChannels(const Header& header, Granule& left, Granule& right);

void Synthesize(const Granule& granule, Filters& filters, float* samples);

}  // namespace groovelog::mp3
