// Reads a granule's lines: pairs of any size, then quads of −1, 0 and 1, and then nothing but zeros.
#include <algorithm>
#include <cmath>
#include <vector>

#include "granule.h"
#include "tables.h"

namespace groovelog::mp3 {
namespace {

struct Word {
  uint8_t length, x, y;
  // The length with the sign bits that follow a pair.
  uint8_t signed_length;
};

class Code {
 public:
  // `digits` is in the form of tables.h.
  explicit Code(const char* digits) {
    const auto value = [](char digit) -> uint8_t { return digit <= '9' ? digit - '0' : digit - 'a' + 10; };
    for (uint64_t start = 0; *digits; digits += 4) {
      const uint8_t length = value(digits[0]), x = value(digits[1]), y = value(digits[2]);
      starts_.push_back(start);
      words_.push_back({length, x, y, static_cast<uint8_t>(length + (x > 0) + (y > 0))});
      start += uint64_t{1} << (64 - length);
    }
    for (uint64_t i = 0; i < 1 << kQuickBits; i++) quick_[i] = Search(i << (64 - kQuickBits));
  }

  // The word at the top of `bits`.
  Word Find(uint64_t bits) const {
    const Word word = quick_[bits >> (64 - kQuickBits)];
    return word.length <= kQuickBits ? word : Search(bits);
  }

 private:
  static constexpr unsigned kQuickBits = 10;

  Word Search(uint64_t bits) const {
    return words_[std::upper_bound(starts_.begin(), starts_.end(), bits) - starts_.begin() - 1];
  }

  Word quick_[1 << kQuickBits];
  std::vector<uint64_t> starts_;
  std::vector<Word> words_;
};

struct Codes {
  Code pairs[15] = {Code(kCode1),  Code(kCode2),  Code(kCode3),  Code(kCode5),  Code(kCode6),
                    Code(kCode7),  Code(kCode8),  Code(kCode9),  Code(kCode10), Code(kCode11),
                    Code(kCode12), Code(kCode13), Code(kCode15), Code(kCode16), Code(kCode24)};
  Code quads[2] = {Code(kQuadsA), Code(kQuadsB)};
  // [2n + sign] is ±n^(4/3).
  float values[2 * (15 + (1 << 13))];

  Codes() {
    for (size_t i = 0; i < std::size(values); i++) {
      values[i] = std::pow(i / 2, 4.0 / 3) * (i % 2 && i > 1 ? -1 : 1);
    }
  }

  // Tables 0, 4 and 14 have no code: their lines are zeros.
  const Code* OfTable(unsigned table) const {
    if (table >= 16) return &pairs[table < 24 ? 13 : 14];
    if (table == 0 || table == 4 || table == 14) return nullptr;
    return &pairs[table - 1 - (table > 4) - (table > 14)];
  }
};

// Gives the line at which the bits ran out, or else `last`.
size_t ReadPairs(const Codes& codes, unsigned table, BitReader& reader, size_t end, float* lines,
                 size_t line, size_t last) {
  const Code* code = codes.OfTable(table);
  if (!code) return last;
  const unsigned escape_bits = table < 16 ? 0 : kEscapeBits[table - 16];
  const unsigned escape = table < 16 ? 16 : 15;
  BitReader in = reader;
  for (; line < last && in.position() < end; line += 2) {
    // A pair takes 47 bits at the most.
    uint64_t bits = in.Peek();
    const Word word = code->Find(bits);
    bits <<= word.length;
    unsigned x = word.x, y = word.y;
    in.Skip(word.signed_length);
    if (x == escape) {
      x += BitReader::Top(bits, escape_bits);
      bits <<= escape_bits;
      in.Skip(escape_bits);
    }
    lines[line] = codes.values[2 * x + (bits >> 63)];
    bits <<= x > 0;
    if (y == escape) {
      y += BitReader::Top(bits, escape_bits);
      bits <<= escape_bits;
      in.Skip(escape_bits);
    }
    lines[line + 1] = codes.values[2 * y + (bits >> 63)];
  }
  reader = in;
  return line;
}

// Gives the line after the last. A quad that runs past the end is padding.
size_t ReadQuads(const Codes& codes, bool table, BitReader in, size_t end, float* lines, size_t line) {
  for (; line + 4 <= kLines && in.position() < end; line += 4) {
    uint64_t bits = in.Peek();
    const Word word = codes.quads[table].Find(bits);
    constexpr uint64_t kOnesInNibble = 0x4332322132212110;
    in.Skip(word.length + (kOnesInNibble >> 4 * word.y & 15));
    if (in.position() > end) break;
    bits <<= word.length;
    for (int i = 0; i < 4; i++) {
      const unsigned value = word.y >> (3 - i) & 1;
      lines[line + i] = codes.values[2 * value + (bits >> 63)];
      bits <<= value;
    }
  }
  return line;
}

}  // namespace

bool ReadLines(BitReader in, size_t end, Granule& granule) {
  // Never destroyed: a thread may still be decoding while the process exits.
  static const Codes& codes = *new Codes;
  std::fill_n(granule.lines, kLines, 0.0f);
  granule.used = 0;
  if (in.position() > end) return false;
  size_t line = 0;
  for (int region = 0; region < 3; region++) {
    const size_t last = std::min<size_t>(region < 2 ? granule.region_ends[region] : kLines, 2 * granule.big_values);
    line = ReadPairs(codes, granule.table_select[region], in, end, granule.lines, line, last);
  }
  granule.used = ReadQuads(codes, granule.count1table_select, in, end, granule.lines, line);
  return true;
}

}  // namespace groovelog::mp3
