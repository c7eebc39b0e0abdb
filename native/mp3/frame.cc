// Decodes one frame of MPEG audio Layer III: its side information, and the bit reservoir.
#include <algorithm>

#include "../kernels.h"
#include "granule.h"

namespace groovelog {
namespace mp3 {
namespace {

// The farthest back that a frame's data can start, and the longest frame.
constexpr size_t kMaxReach = 511, kMaxFrame = 1441;

struct State {
  Filters filters[2];
  uint32_t kept;
  // The last `kept` bytes before the frame end at kMaxReach, where the frame's own begin.
  uint8_t reservoir[kMaxReach + kMaxFrame];
};

bool ReadHeader(BitReader& in, Header& header) {
  in.Skip(11);
  const unsigned version = in.Read(2), layer = in.Read(2), has_checksum = !in.Read(1);
  in.Skip(4);
  const unsigned rate = in.Read(2);
  in.Skip(2);
  const unsigned mode = in.Read(2), extension = in.Read(2);
  in.Skip(has_checksum ? 20 : 4);

  constexpr unsigned kJointStereo = 1, kMono = 3;
  header.is_mpeg1 = version == 3;
  header.rate = (version == 3 ? 0 : version == 2 ? 3 : 6) + rate;
  header.channels = mode == kMono ? 1 : 2;
  header.has_mid_side = mode == kJointStereo && extension & 2;
  header.has_intensity = mode == kJointStereo && extension & 1;
  return version != 1 && layer == 1 && rate != 3;
}

bool ReadSideInformation(BitReader& in, const Header& header, Granule& granule) {
  granule.part2_3_length = in.Read(12);
  granule.big_values = in.Read(9);
  granule.global_gain = in.Read(8);
  granule.scalefac_compress = in.Read(header.is_mpeg1 ? 4 : 9);
  const bool switches_window = in.Read(1);
  granule.block_type = switches_window ? in.Read(2) : 0;
  const bool is_mixed = switches_window && in.Read(1), is_short = granule.block_type == kShortBlock;
  granule.shape = !is_short ? Shape::kLongBlock : is_mixed ? Shape::kMixedBlock : Shape::kShortBlock;
  granule.bands = &BandsOf(header.rate, granule.shape);
  for (int i = 0; i < 3; i++) granule.table_select[i] = switches_window && i == 2 ? 0 : in.Read(5);
  for (unsigned& gain : granule.subblock_gain) gain = switches_window ? in.Read(3) : 0;

  const uint16_t* edges = BandsOf(header.rate, is_short ? Shape::kShortBlock : granule.shape).edges;
  const size_t first = switches_window ? 8 + is_short : in.Read(4) + 1;
  granule.region_ends[0] = edges[first];
  granule.region_ends[1] = switches_window ? kLines : edges[std::min<size_t>(first + in.Read(3) + 1, 22)];

  granule.preflag = header.is_mpeg1 && in.Read(1);
  granule.scalefac_scale = in.Read(1);
  granule.count1table_select = in.Read(1);
  return 2 * granule.big_values <= kLines && !(switches_window && granule.block_type == 0);
}

void Silence(Granule& granule) {
  granule.used = 0;
  std::fill_n(granule.lines, kLines, 0.0f);
}

// A stream may change between mono and stereo, but the output has `channels` throughout.
void Play(const Header& header, Granule (&pair)[2], State& state, size_t channels, float* samples) {
  if (header.channels == 2) SeparateChannels(header, pair[0], pair[1]);
  if (channels == 1 && header.channels == 1) return Synthesize(pair[0], state.filters[0], samples);
  float left[kLines], right[kLines];
  Synthesize(pair[0], state.filters[0], left);
  Synthesize(pair[header.channels - 1], state.filters[1], right);
  if (channels == 1) {
    for (size_t i = 0; i < kLines; i++) samples[i] = (left[i] + right[i]) / 2;
    return;
  }
  for (size_t i = 0; i < kLines; i++) {
    samples[2 * i] = left[i];
    samples[2 * i + 1] = right[i];
  }
}

}  // namespace
}  // namespace mp3

const size_t kMp3StateFloats = (sizeof(mp3::State) + sizeof(float) - 1) / sizeof(float);

bool DecodeMp3Frame(float* state_floats, const uint8_t* frame, size_t size, size_t channels,
                    float* samples, size_t count) {
  using namespace mp3;
  State& state = *reinterpret_cast<State*>(state_floats);
  BitReader side(frame, size);
  Header header;
  const bool is_layer3 = ReadHeader(side, header);
  const size_t granule_count = header.is_mpeg1 ? 2 : 1;
  if (!is_layer3 || size > kMaxFrame || count != granule_count * kLines * channels) {
    std::fill_n(samples, count, 0.0f);
    return false;
  }

  Granule granules[2][2];
  const size_t reach = side.Read(header.is_mpeg1 ? 9 : 8);
  side.Skip(header.is_mpeg1 ? 7 - 2 * header.channels : header.channels);
  for (size_t channel = 0; channel < header.channels; channel++) {
    granules[0][channel].scfsi = 0;
    granules[1][channel].scfsi = header.is_mpeg1 ? side.Read(4) : 0;
  }
  bool is_described = true;
  for (size_t g = 0; g < granule_count; g++) {
    for (size_t channel = 0; channel < header.channels; channel++) {
      is_described &= ReadSideInformation(side, header, granules[g][channel]);
    }
  }
  is_described &= !side.Overran();

  const size_t own_start = std::min(side.position() / 8, size), own = size - own_start;
  std::memcpy(state.reservoir + kMaxReach, frame + own_start, own);
  const size_t kept = std::min<size_t>(state.kept, kMaxReach);
  size_t position = 8 * (kMaxReach - reach);
  bool is_sound = is_described;
  uint8_t factors[2][kMaxBands] = {};
  for (size_t g = 0; g < granule_count; g++) {
    // Data from before the stream's start is no damage: that is how any cut MP3 begins.
    const bool is_at_hand = is_described && position >= 8 * (kMaxReach - kept);
    for (size_t channel = 0; channel < header.channels; channel++) {
      Granule& granule = granules[g][channel];
      const BitReader in(state.reservoir, kMaxReach + own, position);
      position += granule.part2_3_length;
      std::memcpy(granule.factors, factors[channel], kMaxBands);
      std::fill_n(granule.is_unplaced, kMaxBands, true);
      const bool is_read = is_at_hand && position <= 8 * (kMaxReach + own) &&
                           ReadSpectrum(in, header, channel, granule);
      if (!is_read) Silence(granule);
      if (!is_read && is_at_hand) is_sound = false;
      std::memcpy(factors[channel], granule.factors, kMaxBands);
    }
    Play(header, granules[g], state, channels, samples + g * kLines * channels);
  }

  std::memmove(state.reservoir, state.reservoir + own, kMaxReach);
  state.kept = std::min(kept + own, kMaxReach);
  return is_sound;
}

}  // namespace groovelog
