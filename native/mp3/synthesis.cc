// From a granule's lines to its samples: an inverse MDCT in each of 32 subbands, and the polyphase
// filter bank that joins them.
//
// Lines are laid out with a subband to a column, so that every step works on whole rows. The
// transforms are then plain matrix products, which in SIMD cost less than reading the bits does.
#include <algorithm>
#include <cmath>

#include "granule.h"
#include "tables.h"

namespace groovelog::mp3 {
namespace {

// A row has room for a vector that starts at its last column.
using Rows = float[kSlots][kSubbands + 8];

double Sine(double position, double length) { return std::sin(kPi * (position + 0.5) / length); }

double WindowAt(unsigned block_type, size_t i) {
  if (block_type == 3) return WindowAt(1, 35 - i);
  if (block_type != 1 || i < 18) return Sine(i, 36);
  return i < 24 ? 1 : i < 30 ? Sine(i - 18, 12) : 0;
}

double MdctAt(double length, double i, double k) {
  return std::cos(kPi / (2 * length) * (2 * i + 1 + length / 2) * (2 * k + 1));
}

struct alignas(32) Weights {
  // For the border above each subband; the last has none.
  float alias_cosine[8][kSubbands], alias_sine[8][kSubbands];
  // Odd subbands are mirrored in frequency, which changes the sign of every other sample.
  float signs[2][kSubbands];
  float cosines[kSubbands][kSubbands], taps[16][kSubbands];
  // Outputs 0 to 8, and 18 to 26; the others mirror them.
  float long_mdct[2][9][kSlots];
  // A mixed block's long subbands use the row of short blocks, which is the normal window.
  float windows[4][2 * kSlots];
  float short_mdct[12][6];

  Weights() {
    for (size_t column = 0; column < kSubbands; column++) {
      for (size_t i = 0; i < 8; i++) {
        const double angle = column + 1 < kSubbands ? std::atan(kAliasing[i]) : 0;
        alias_cosine[i][column] = std::cos(angle);
        alias_sine[i][column] = std::sin(angle);
      }
      signs[0][column] = 1;
      signs[1][column] = column % 2 ? -1 : 1;
      for (size_t k = 0; k < kSubbands; k++) cosines[k][column] = std::cos((2 * k + 1) * column * kPi / 64);
    }
    // The cosines repeat with a change of sign every 64 taps, and fold about 16 and 48 within that.
    for (size_t n = 0; n < 512; n++) {
      const bool is_negative = (n / 64 % 2 == 1) != (n % 64 > 16);
      taps[n / 32][n % 32] = kPrototype[std::min(n, 512 - n)] / (is_negative ? -65536.0 : 65536.0);
    }
    for (size_t i = 0; i < 2 * kSlots; i++) {
      for (unsigned type = 0; type < 4; type++) windows[type][i] = WindowAt(type, i) * (i / 9 == 1 ? -1 : 1);
      for (size_t k = 0; k < kSlots && i % 18 < 9; k++) long_mdct[i / 18][i % 18][k] = MdctAt(36, i, k);
      for (size_t k = 0; k < 6 && i < 12; k++) short_mdct[i][k] = MdctAt(12, i, k) * Sine(i, 12);
    }
  }
};

}  // namespace
}  // namespace groovelog::mp3

#define GROOVELOG_BODY "mp3/synthesis-body.h"
#include "../each-width.h"

namespace groovelog::mp3 {
namespace {

// A short block's lines come window by window within each band, and go to every third row.
void Arrange(const Granule& granule, Rows& rows) {
  const Bands& bands = *granule.bands;
  for (size_t column = 0; column < bands.long_subbands && column * kSlots < granule.used; column++) {
    for (size_t row = 0; row < kSlots; row++) rows[row][column] = granule.lines[column * kSlots + row];
  }
  if (granule.shape == Shape::kLongBlock) return;
  for (size_t band = 0; bands.edges[band] < granule.used; band++) {
    const size_t window = bands.window[band];
    if (window == kLong) continue;
    size_t place = bands.edges[band - window] + window;
    for (size_t line = bands.edges[band]; line < bands.edges[band + 1]; line++, place += 3) {
      rows[place % kSlots][place / kSlots] = granule.lines[line];
    }
  }
}

}  // namespace

void Synthesize(const Granule& granule, Filters& filters, float* samples) {
  static const Weights weights;
  alignas(32) Rows rows = {};
  Arrange(granule, rows);
  GROOVELOG_WIDEST(SynthesizeRows)(weights, granule, rows, filters, samples);
}

}  // namespace groovelog::mp3
