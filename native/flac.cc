// Decodes the body of a FLAC frame (RFC 9639, section 9.2).
#include <algorithm>
#include <array>
#include <memory>

#include "bit-reader.h"
#include "kernels.h"

#define GROOVELOG_BODY "flac-body.h"
#include "each-width.h"

namespace groovelog {
namespace {

// [n][byte] is the checksum of that byte and n zeros, so that eight bytes are taken in one step.
using CrcTables = std::array<std::array<uint16_t, 256>, 8>;

CrcTables MakeCrcTables() {
  CrcTables tables;
  for (unsigned byte = 0; byte < 256; byte++) {
    uint16_t crc = byte << 8;
    for (auto& table : tables) {
      for (int bit = 0; bit < 8; bit++) crc = crc << 1 ^ (crc & 0x8000 ? 0x8005 : 0);
      table[byte] = crc;
    }
  }
  return tables;
}

uint16_t Crc16(const uint8_t* bytes, size_t size) {
  static const CrcTables tables = MakeCrcTables();
  uint16_t crc = 0;
  for (; size >= 8; size -= 8, bytes += 8) {
    uint16_t rest = 0;
    for (int i = 2; i < 8; i++) rest ^= tables[7 - i][bytes[i]];
    crc = rest ^ tables[7][bytes[0] ^ crc >> 8] ^ tables[6][bytes[1] ^ (crc & 255)];
  }
  for (; size > 0; size--) crc = crc << 8 ^ tables[0][*bytes++ ^ crc >> 8];
  return crc;
}

}  // namespace

size_t DecodeFlacFrame(const uint8_t* bytes, size_t size, const FlacFrame& frame, float* samples) {
  const std::unique_ptr<int64_t[]> planes(new int64_t[frame.channels() * frame.length]);
  BitReader in(bytes, size, 8 * frame.header_size);
  if (!GROOVELOG_WIDEST(ReadSubframes)(in, frame, planes.get())) return 0;
  const size_t end = (in.position() + 7) / 8 + 2;
  // A checksum that runs over its own stored value comes to 0.
  if (end > size || Crc16(bytes, end) != 0) return 0;
  GROOVELOG_WIDEST(Interleave)(frame, planes.get(), samples);
  return end;
}

}  // namespace groovelog
