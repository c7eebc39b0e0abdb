#pragma once

#include "simd.h"

namespace groovelog {

// Reads bits from the most significant down. Past the end it reads zeros, and `Overran` says so.
class BitReader {
 public:
  // How many of `Peek`'s bits, from the top, are the stream's.
  static constexpr unsigned kPeekBits = 57;

  BitReader(const uint8_t* bytes, size_t size, size_t position = 0)
      : bytes_(bytes), size_(size), position_(position) {}

  size_t position() const { return position_; }
  bool Overran() const { return position_ > 8 * size_; }
  void Skip(size_t count) { position_ += count; }

  uint64_t Peek() const {
    const size_t at = position_ / 8;
    uint64_t word = 0;
    if (at + 8 <= size_) {
      word = LoadBigEndian(bytes_ + at);
    } else {
      for (size_t i = at; i < size_; i++) word |= uint64_t{bytes_[i]} << (56 - 8 * (i - at));
    }
    return word << position_ % 8;
  }

  uint64_t Read(unsigned count) {
    const uint64_t value = Top(Peek(), count);
    position_ += count;
    return value;
  }

  int64_t ReadSigned(unsigned count) {
    const int64_t sign = (int64_t{1} << count) >> 1;
    return (static_cast<int64_t>(Read(count)) ^ sign) - sign;
  }

  // Counts the zeros before the next one, and passes that too.
  uint64_t ReadUnary() {
    const size_t start = position_;
    while (Peek() == 0 && !Overran()) position_ += kPeekBits;
    position_ += LeadingZeros(Peek() | 1) + 1;
    return position_ - start - 1;
  }

  // Shifts twice, so that `count` may be 0.
  static uint64_t Top(uint64_t bits, unsigned count) { return bits >> 1 >> (63 - count); }

 private:
  const uint8_t* bytes_;
  size_t size_, position_;
};

}  // namespace groovelog
