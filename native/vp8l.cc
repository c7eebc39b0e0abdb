// A two-colour waveform tile as lossless WebP. It must give the very bytes that its twin gives:
// src/audio/waveform/tile.ts explains the method, and prefix-code.ts the codes.
#include <algorithm>
#include <cmath>

#include "kernels.h"
#include "simd.h"

namespace groovelog {
namespace {

constexpr size_t kHeaderBytes = 20;
constexpr size_t kLiterals = 256, kAlphabet = kLiterals + 24;
constexpr size_t kMaxRun = 4096, kMinRepeat = 3;
constexpr uint32_t kAbove = 0, kPrevious = 1;

class BitWriter {
 public:
  explicit BitWriter(uint8_t* start) : next_(start) {}

  // Always stores eight bytes, which is quicker than deciding whether to. The buffer has the room.
  void Write(uint32_t value, unsigned count) {
    bits_ |= uint64_t{value} << used_;
    used_ += count;
    std::memcpy(next_, &bits_, 8);
    next_ += used_ >> 3;
    bits_ >>= used_ & ~7u;
    used_ &= 7;
  }

  uint8_t* End() const { return next_ + (used_ > 0); }

 private:
  uint8_t* next_;
  uint64_t bits_ = 0;
  unsigned used_ = 0;
};

struct PrefixCode {
  uint8_t lengths[kAlphabet] = {};
  uint16_t codes[kAlphabet] = {};

  PrefixCode(const uint32_t* counts, size_t size, unsigned max_length) {
    uint64_t leaves[kAlphabet];
    size_t n = 0;
    for (size_t symbol = 0; symbol < size; symbol++) {
      if (counts[symbol] > 0) leaves[n++] = uint64_t{counts[symbol]} << 9 | symbol;
    }
    if (n == 1) leaves[n++] = counts[0] > 0 ? 1 : 0;
    std::sort(leaves, leaves + n);
    for (uint64_t least = 1; !AssignLengths(leaves, n, least, max_length);) least *= 2;

    unsigned next[17] = {};
    for (size_t symbol = 0; symbol < size; symbol++) next[lengths[symbol] + 1]++;
    next[1] = 0;
    for (unsigned length = 2; length < 17; length++) {
      next[length] = (next[length - 1] + next[length]) << 1;
    }
    for (size_t symbol = 0; symbol < size; symbol++) {
      if (lengths[symbol] == 0) continue;
      const unsigned code = next[lengths[symbol]]++;
      for (unsigned bit = 0; bit < lengths[symbol]; bit++) {
        codes[symbol] = codes[symbol] << 1 | (code >> bit & 1);
      }
    }
  }

  bool AssignLengths(const uint64_t* leaves, size_t n, uint64_t least, unsigned max_length) {
    uint64_t weights[2 * kAlphabet];
    uint16_t parents[2 * kAlphabet], depths[2 * kAlphabet];
    for (size_t i = 0; i < n; i++) weights[i] = std::max(leaves[i] >> 9, least);
    for (size_t node = n, leaf = 0, inner = n; node < 2 * n - 1; node++) {
      weights[node] = 0;
      for (int side = 0; side < 2; side++) {
        const bool take_leaf = leaf < n && (inner == node || weights[leaf] <= weights[inner]);
        const size_t child = take_leaf ? leaf++ : inner++;
        weights[node] += weights[child];
        parents[child] = node;
      }
    }
    depths[2 * n - 2] = 0;
    for (size_t node = 2 * n - 2; node-- > 0;) depths[node] = depths[parents[node]] + 1;
    for (size_t i = 0; i < n; i++) {
      if (depths[i] > max_length) return false;
      lengths[leaves[i] & 511] = depths[i];
    }
    return true;
  }
};

void WriteLengths(BitWriter& out, const PrefixCode& code) {
  static const uint8_t kOrder[19] = {17, 18, 0, 1, 2, 3, 4, 5, 16, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15};
  uint8_t symbols[kAlphabet], extras[kAlphabet];
  uint32_t counts[19] = {};
  size_t n = 0;
  for (size_t i = 0; i < kAlphabet; n++) {
    size_t zeros = 0;
    while (zeros < 138 && i + zeros < kAlphabet && code.lengths[i + zeros] == 0) zeros++;
    symbols[n] = zeros >= 11 ? 18 : zeros >= 3 ? 17 : code.lengths[i];
    extras[n] = zeros >= 11 ? zeros - 11 : zeros >= 3 ? zeros - 3 : 0;
    counts[symbols[n]]++;
    i += zeros >= 3 ? zeros : 1;
  }
  const PrefixCode inner(counts, 19, 7);
  out.Write(0, 1);
  out.Write(19 - 4, 4);
  for (const uint8_t symbol : kOrder) out.Write(inner.lengths[symbol], 3);
  out.Write(0, 1);
  for (size_t i = 0; i < n; i++) {
    out.Write(inner.codes[symbols[i]], inner.lengths[symbols[i]]);
    out.Write(extras[i], symbols[i] == 18 ? 7 : symbols[i] == 17 ? 3 : 0);
  }
}

void WriteOnlyZero(BitWriter& out) { out.Write(0b0001, 4); }
void WriteZeroAnd(BitWriter& out, uint32_t symbol) { out.Write(0b0011 | symbol << 4, 12); }

// Has eight spare bytes at its end, for MatchLength.
std::vector<uint8_t> Rasterize(const float* peaks, size_t stride, size_t width, size_t height) {
  const size_t row = (width + 7) / 8;
  std::vector<uint8_t> pixels(row * (height + 1) + 8);
  const auto row_of = [height](float sample) {
    const double clamped = sample >= 1 ? 1 : sample > -1 ? sample : -1;
    return (1 - clamped) / 2 * static_cast<double>(height - 1);
  };
  for (size_t x = 0; x < width; x++, peaks += stride) {
    const double low = row_of(peaks[0]);
    const int top = static_cast<int>(row_of(peaks[1]));
    const int bottom = static_cast<int>(low) + (static_cast<int>(low) < low);
    pixels[top * row + x / 8] ^= 1 << x % 8;
    pixels[(bottom + 1) * row + x / 8] ^= 1 << x % 8;
  }
  for (size_t y = 1; y < height; y++) {
    uint8_t* __restrict line = &pixels[y * row];
    const uint8_t* __restrict above = line - row;
    for (size_t i = 0; i < row; i++) line[i] ^= above[i];
  }
  return pixels;
}

inline size_t MatchLength(const uint8_t* at, size_t distance, size_t limit) {
  for (size_t length = 0; length < limit; length += 8) {
    uint64_t here, there;
    std::memcpy(&here, at + length, 8);
    std::memcpy(&there, at + length - distance, 8);
    if (here != there) return std::min(limit, length + TrailingZeros(here ^ there) / 8);
  }
  return limit;
}

inline uint32_t CopyToken(size_t length, uint32_t source) {
  const uint32_t rest = length - 1;
  const unsigned extra = HighestBit(rest | 2) - 1;
  const uint32_t symbol = kLiterals + 2 * extra + (rest >> extra);
  return symbol | (extra + 1) << 9 | ((rest & ((1u << extra) - 1)) | source << extra) << 13;
}

void Tokenize(const uint8_t* pixels, size_t row, size_t size, std::vector<uint32_t>& tokens) {
  for (size_t i = 0; i < size;) {
    const size_t limit = std::min(kMaxRun, size - i);
    size_t length = i >= row ? MatchLength(pixels + i, row, limit) : 0;
    if (length > 0) {
      tokens.push_back(CopyToken(length, kAbove));
    } else if (i > 0 && (length = MatchLength(pixels + i, 1, limit)) >= kMinRepeat) {
      tokens.push_back(CopyToken(length, kPrevious));
    } else {
      tokens.push_back(pixels[i]);
      length = 1;
    }
    i += length;
  }
}

}  // namespace

std::vector<uint8_t> EncodeTile(const float* peaks, size_t stride, size_t width, size_t height) {
  const size_t row = (width + 7) / 8;
  std::vector<uint32_t> tokens;
  tokens.reserve(4 * width);
  Tokenize(Rasterize(peaks, stride, width, height).data(), row, row * height, tokens);
  uint32_t counts[kAlphabet] = {};
  for (const uint32_t token : tokens) counts[token & 511]++;
  const PrefixCode code(counts, kAlphabet, 15);

  std::vector<uint8_t> file(1024 + 4 * tokens.size());
  BitWriter out(&file[kHeaderBytes]);
  out.Write(0x2f, 8);
  out.Write(width - 1, 14);
  out.Write(height - 1, 14);
  out.Write(0b0001, 4);
  out.Write(0b111, 3);
  out.Write(2 - 1, 8);
  out.Write(0, 1);
  for (int i = 0; i < 4; i++) WriteZeroAnd(out, 255);
  WriteOnlyZero(out);
  out.Write(0xf0, 8);
  out.Write(0b000, 3);
  WriteLengths(out, code);
  for (int i = 0; i < 3; i++) WriteOnlyZero(out);
  WriteZeroAnd(out, kPrevious);
  for (const uint32_t token : tokens) {
    const unsigned length = code.lengths[token & 511];
    out.Write(code.codes[token & 511] | token >> 13 << length, length + (token >> 9 & 15));
  }

  const uint32_t payload = out.End() - &file[kHeaderBytes];
  const uint32_t riff = 12 + payload + payload % 2;
  file.resize(8 + riff);
  std::memcpy(&file[0], "RIFF    WEBPVP8L", 16);
  std::memcpy(&file[4], &riff, 4);
  std::memcpy(&file[16], &payload, 4);
  return file;
}

}  // namespace groovelog
