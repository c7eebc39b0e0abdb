// Samples are 64 bits wide: the side channel of 32-bit audio needs 33, and predictions need more.
// Damaged data can overflow even those, so arithmetic on samples is unsigned.

constexpr unsigned kLeftSide = 8, kSideRight = 9, kMidSide = 10;
constexpr size_t kMaxOrder = 32;

inline int64_t Unfold(uint64_t folded) { return folded >> 1 ^ (0 - (folded & 1)); }

// The time goes to waiting for each code's length, so two codes share one load where they fit.
inline void ReadRice(BitReader& reader, unsigned k, int64_t* out, size_t count) {
  BitReader in = reader;
  const uint64_t mask = (uint64_t{1} << k) - 1;
  for (size_t i = 0; i < count;) {
    const uint64_t first = in.Peek();
    const unsigned first_zeros = LeadingZeros(first | 1), first_size = first_zeros + k + 1;
    const uint64_t second = first << first_size % 64;
    const unsigned second_zeros = LeadingZeros(second | 1), second_size = second_zeros + k + 1;
    if (first_size + second_size <= BitReader::kPeekBits && i + 1 < count) {
      out[i++] = Unfold(uint64_t{first_zeros} << k | (first >> (64 - first_size) & mask));
      out[i++] = Unfold(uint64_t{second_zeros} << k | (second >> (64 - second_size) & mask));
      in.Skip(first_size + second_size);
    } else {
      const uint64_t high = in.ReadUnary() << k;
      out[i++] = Unfold(high | in.Read(k));
    }
  }
  reader = in;
}

bool ReadResidual(BitReader& in, size_t order, int64_t* out, size_t length) {
  const unsigned method = in.Read(2), levels = in.Read(4), parameter_bits = 4 + method;
  const size_t size = length >> levels;
  if (method > 1 || size << levels != length || size < order) return false;
  for (size_t start = order, end = size; end <= length; start = end, end += size) {
    const unsigned k = in.Read(parameter_bits);
    if (k + 1 < 1u << parameter_bits) {
      ReadRice(in, k, out + start, end - start);
    } else {
      const unsigned bits = in.Read(5);
      for (size_t i = start; i < end; i++) out[i] = in.ReadSigned(bits);
    }
  }
  return true;
}

// Unrolled for the orders that encoders use. The newest sample stays in a register, and comes last.
template <size_t kOrder>
void Predict(const int64_t* __restrict weights, size_t order, unsigned shift,
             int64_t* __restrict out, size_t length) {
  if constexpr (kOrder > 0) {
    if (order != kOrder) return Predict<kOrder - 1>(weights, order, shift, out, length);
    order = kOrder;
  }
  uint64_t newest = out[order - 1];
  for (size_t i = order; i < length; i++) {
    uint64_t sum = 0;
    for (size_t j = order - 1; j > 0; j--) sum += weights[j] * static_cast<uint64_t>(out[i - 1 - j]);
    const int64_t prediction = static_cast<int64_t>(sum + weights[0] * newest) >> shift;
    out[i] = newest = static_cast<uint64_t>(out[i]) + prediction;
  }
}

bool ReadPredicted(BitReader& in, unsigned type, unsigned bits, int64_t* out, size_t length) {
  const bool is_fixed = type >= 8 && type <= 12;
  const size_t order = is_fixed ? type - 8 : type - 31;
  if ((!is_fixed && type < 32) || order > length) return false;
  for (size_t i = 0; i < order; i++) out[i] = in.ReadSigned(bits);

  static constexpr int64_t kFixed[5][4] = {{}, {1}, {2, -1}, {3, -3, 1}, {4, -6, 4, -1}};
  int64_t stored[kMaxOrder], shift = 0;
  if (!is_fixed) {
    const unsigned precision = in.Read(4) + 1;
    shift = in.ReadSigned(5);
    if (precision == 16 || shift < 0) return false;
    for (size_t i = 0; i < order; i++) stored[i] = in.ReadSigned(precision);
  }
  if (!ReadResidual(in, order, out, length)) return false;
  if (order > 0) Predict<12>(is_fixed ? kFixed[order] : stored, order, shift, out, length);
  return true;
}

bool ReadSubframe(BitReader& in, unsigned bits, int64_t* out, size_t length) {
  const unsigned type = in.Read(7);
  const uint64_t wasted = in.Read(1) ? in.ReadUnary() + 1 : 0;
  if (type >= 64 || wasted >= bits) return false;
  bits -= wasted;
  if (type == 0) {
    std::fill_n(out, length, in.ReadSigned(bits));
  } else if (type == 1) {
    for (size_t i = 0; i < length; i++) out[i] = in.ReadSigned(bits);
  } else if (!ReadPredicted(in, type, bits, out, length)) {
    return false;
  }
  for (size_t i = 0; wasted > 0 && i < length; i++) out[i] = static_cast<uint64_t>(out[i]) << wasted;
  return !in.Overran();
}

bool ReadSubframes(BitReader& in, const FlacFrame& frame, int64_t* planes) {
  for (size_t channel = 0; channel < frame.channels(); channel++) {
    const bool is_side = frame.layout >= kLeftSide && channel == (frame.layout != kSideRight);
    if (!ReadSubframe(in, frame.bit_depth + is_side, planes + channel * frame.length, frame.length)) {
      return false;
    }
  }
  return true;
}

void Interleave(const FlacFrame& frame, int64_t* planes, float* __restrict samples) {
  const size_t length = frame.length, channels = frame.channels();
  uint64_t* __restrict a = reinterpret_cast<uint64_t*>(planes);
  uint64_t* __restrict b = a + length;
  if (frame.layout == kLeftSide) {
    for (size_t i = 0; i < length; i++) b[i] = a[i] - b[i];
  } else if (frame.layout == kSideRight) {
    for (size_t i = 0; i < length; i++) a[i] += b[i];
  } else if (frame.layout == kMidSide) {
    // Only the low 32 bits are kept, so the shift need not carry the sign.
    for (size_t i = 0; i < length; i++) b[i] = (a[i] += (b[i] + 1) >> 1) - b[i];
  }

  const float scale = 1.0f / (uint64_t{1} << (frame.bit_depth - 1));
  if (channels == 2) {
    for (size_t i = 0; i < length; i++) {
      samples[2 * i] = static_cast<int32_t>(a[i]) * scale;
      samples[2 * i + 1] = static_cast<int32_t>(b[i]) * scale;
    }
    return;
  }
  for (size_t channel = 0; channel < channels; channel++, planes += length) {
    for (size_t i = 0; i < length; i++) {
      samples[i * channels + channel] = static_cast<int32_t>(planes[i]) * scale;
    }
  }
}
