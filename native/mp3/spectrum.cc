// Reads a granule's scale factors, and scales its lines by them.
#include <algorithm>
#include <array>
#include <cmath>

#include "granule.h"
#include "tables.h"

namespace groovelog::mp3 {
namespace {

Bands MakeBands(unsigned rate, Shape shape) {
  Bands bands = {};
  const auto add = [&bands](unsigned width, uint8_t window) {
    bands.window[bands.count] = window;
    bands.edges[bands.count + 1] = bands.edges[bands.count] + width;
    bands.count++;
  };
  // A mixed block has long bands in place of the first three short ones.
  const size_t first_short = shape == Shape::kLongBlock ? 13 : shape == Shape::kMixedBlock ? 3 : 0;
  size_t long_lines = 0;
  for (size_t band = 0; band < first_short; band++) long_lines += 3 * kShortWidths[rate][band];
  while (bands.edges[bands.count] < long_lines) add(kLongWidths[rate][bands.count], kLong);
  for (size_t band = first_short; band < 13; band++) {
    for (uint8_t window = 0; window < 3; window++) add(kShortWidths[rate][band], window);
  }
  bands.long_subbands = long_lines / kSlots;
  return bands;
}

// How the scale factors are packed: a row of kGroupSizes, and the bits of a factor in each group.
struct Packing {
  unsigned scheme, bits[4];
};

Packing PackingOf(const Header& header, size_t channel, unsigned code) {
  if (header.is_mpeg1) {
    const unsigned low = kFactorBits[0][code], high = kFactorBits[1][code];
    return {6, {low, low, high, high}};
  }
  if (header.has_intensity && channel == 1) {
    code /= 2;
    if (code < 180) return {3, {code / 36, code / 6 % 6, code % 6, 0}};
    if (code < 244) return {4, {(code - 180) / 16, (code - 180) / 4 % 4, code % 4, 0}};
    return {5, {(code - 244) / 3, (code - 244) % 3, 0, 0}};
  }
  if (code < 400) return {0, {code / 80, code / 16 % 5, code / 4 % 4, code % 4}};
  if (code < 500) return {1, {(code - 400) / 20, code / 4 % 5, code % 4, 0}};
  return {2, {(code - 500) / 3, (code - 500) % 3, 0, 0}};
}

void ReadFactors(BitReader& in, const Header& header, size_t channel, Granule& granule) {
  const Packing packing = PackingOf(header, channel, granule.scalefac_compress);
  granule.preflag |= packing.scheme == 2;
  size_t band = 0;
  for (int group = 0; group < 4; group++) {
    const unsigned bits = packing.bits[group];
    const bool is_kept = granule.shape == Shape::kLongBlock && granule.scfsi & 8 >> group;
    const size_t end = band + kGroupSizes[packing.scheme][static_cast<int>(granule.shape)][group];
    for (; band < end; band++) {
      if (!is_kept) granule.factors[band] = in.Read(bits);
      const unsigned factor = granule.factors[band];
      granule.is_unplaced[band] = header.is_mpeg1 ? factor >= 7 : bits > 0 && factor + 1 == 1u << bits;
    }
  }
  // The top band of each window has no factor.
  std::fill(granule.factors + band, granule.factors + kMaxBands, 0);
}

// Gains go in steps of a quarter of a doubling, down from the loudest.
constexpr size_t kGainSteps = 255 + 8 * 7 + 4 * (31 + 3) + 1;

std::array<float, kGainSteps> MakeGains() {
  std::array<float, kGainSteps> gains;
  for (size_t step = 0; step < kGainSteps; step++) gains[step] = std::exp2((45.0 - step) / 4);
  return gains;
}

void Scale(Granule& granule) {
  static const auto gains = MakeGains();
  const Bands& bands = *granule.bands;
  for (size_t band = 0; bands.edges[band] < granule.used; band++) {
    const bool is_long = bands.window[band] == kLong;
    const unsigned factor = granule.factors[band] + (is_long && granule.preflag ? kEmphasis[band] : 0);
    const unsigned window_steps = is_long ? 0 : 8 * granule.subblock_gain[bands.window[band]];
    const float gain = gains[255 - granule.global_gain + window_steps + (factor << (1 + granule.scalefac_scale))];
    for (size_t i = bands.edges[band], end = bands.edges[band + 1]; i < end; i += 2) {
      granule.lines[i] *= gain;
      granule.lines[i + 1] *= gain;
    }
  }
}

}  // namespace

const Bands& BandsOf(unsigned rate, Shape shape) {
  static const auto all = [] {
    std::array<Bands, 9 * 3> made;
    for (unsigned i = 0; i < made.size(); i++) made[i] = MakeBands(i / 3, static_cast<Shape>(i % 3));
    return made;
  }();
  return all[3 * rate + static_cast<int>(shape)];
}

bool ReadSpectrum(BitReader in, const Header& header, size_t channel, Granule& granule) {
  const size_t end = in.position() + granule.part2_3_length;
  ReadFactors(in, header, channel, granule);
  // Encoders write a silent granule with no bits, and leave anything in its other fields.
  if (!ReadLines(in, end, granule) && granule.part2_3_length > 0) return false;
  Scale(granule);
  return true;
}

}  // namespace groovelog::mp3
