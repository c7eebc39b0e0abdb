// Four floats at a time on the baseline of each processor (SSE2, NEON), and the run-time test for
// AVX2. Nothing is compiled for the building machine's own processor, so a binary can be moved.
#pragma once

#if defined(__x86_64__) || defined(_M_X64)
#define GROOVELOG_X64 1
#include <immintrin.h>
#elif defined(__aarch64__) || defined(_M_ARM64)
#define GROOVELOG_NEON 1
#include <arm_neon.h>
#else
#error "The kernels need x86-64 or arm64; other processors use the TypeScript twins."
#endif

#ifdef _MSC_VER
#include <intrin.h>
#define GROOVELOG_AVX2
#else
#define GROOVELOG_AVX2 __attribute__((target("avx2,fma")))
#endif

#include <cstdint>
#include <cstdlib>
#include <cstring>

namespace groovelog {

#ifdef GROOVELOG_X64

using F4 = __m128;
inline F4 Load(const float* from) { return _mm_loadu_ps(from); }
inline void Store(float* to, F4 v) { _mm_storeu_ps(to, v); }
inline F4 Zero() { return _mm_setzero_ps(); }
inline F4 Min(F4 a, F4 b) { return _mm_min_ps(a, b); }
inline F4 Max(F4 a, F4 b) { return _mm_max_ps(a, b); }
inline F4 Add(F4 a, F4 b) { return _mm_add_ps(a, b); }
inline F4 Multiply(F4 a, F4 b) { return _mm_mul_ps(a, b); }
inline F4 NanToZero(F4 v) { return _mm_and_ps(v, _mm_cmpord_ps(v, v)); }

// A stereo frame in double precision.
struct D2 {
  __m128d v;
};
inline D2 Both(double value) { return {_mm_set1_pd(value)}; }
inline D2 LoadPair(const double* from) { return {_mm_loadu_pd(from)}; }
inline D2 LoadPair(const float* from) {
  return {_mm_cvtps_pd(_mm_castsi128_ps(_mm_loadl_epi64(reinterpret_cast<const __m128i*>(from))))};
}
inline void StorePair(double* to, D2 a) { _mm_storeu_pd(to, a.v); }
inline void StorePair(float* to, D2 a) {
  _mm_storel_epi64(reinterpret_cast<__m128i*>(to), _mm_castps_si128(_mm_cvtpd_ps(a.v)));
}
inline D2 operator+(D2 a, D2 b) { return {_mm_add_pd(a.v, b.v)}; }
inline D2 operator-(D2 a, D2 b) { return {_mm_sub_pd(a.v, b.v)}; }
inline D2 operator*(D2 a, D2 b) { return {_mm_mul_pd(a.v, b.v)}; }
inline D2 Clamp(D2 a, double limit) {
  return {_mm_max_pd(_mm_min_pd(a.v, _mm_set1_pd(limit)), _mm_set1_pd(-limit))};
}

inline bool DetectAvx2() {
  // Lets the tests reach the baseline code on a processor that would never choose it.
  const char* backend = std::getenv("GROOVELOG_BACKEND");
  if (backend && std::strcmp(backend, "baseline") == 0) return false;
#ifdef _MSC_VER
  int info[4];
  __cpuid(info, 1);
  const int kFmaAndOsxsave = 1 << 12 | 1 << 27;
  if ((info[2] & kFmaAndOsxsave) != kFmaAndOsxsave || (_xgetbv(0) & 6) != 6) return false;
  __cpuidex(info, 7, 0);
  const int kAvx2AndBmi2 = 1 << 5 | 1 << 8;
  return (info[1] & kAvx2AndBmi2) == kAvx2AndBmi2;
#else
  return __builtin_cpu_supports("avx2") && __builtin_cpu_supports("fma") &&
         __builtin_cpu_supports("bmi2");
#endif
}

inline bool HasAvx2() {
  static const bool has = DetectAvx2();
  return has;
}

inline const char* InstructionSet() { return HasAvx2() ? "avx2" : "sse2"; }

#else

using F4 = float32x4_t;
inline F4 Load(const float* from) { return vld1q_f32(from); }
inline void Store(float* to, F4 v) { vst1q_f32(to, v); }
inline F4 Zero() { return vdupq_n_f32(0); }
inline F4 Min(F4 a, F4 b) { return vminq_f32(a, b); }
inline F4 Max(F4 a, F4 b) { return vmaxq_f32(a, b); }
inline F4 Add(F4 a, F4 b) { return vaddq_f32(a, b); }
inline F4 Multiply(F4 a, F4 b) { return vmulq_f32(a, b); }
inline F4 NanToZero(F4 v) { return vbslq_f32(vceqq_f32(v, v), v, Zero()); }

struct D2 {
  float64x2_t v;
};
inline D2 Both(double value) { return {vdupq_n_f64(value)}; }
inline D2 LoadPair(const double* from) { return {vld1q_f64(from)}; }
inline D2 LoadPair(const float* from) { return {vcvt_f64_f32(vld1_f32(from))}; }
inline void StorePair(double* to, D2 a) { vst1q_f64(to, a.v); }
inline void StorePair(float* to, D2 a) { vst1_f32(to, vcvt_f32_f64(a.v)); }
inline D2 operator+(D2 a, D2 b) { return {vaddq_f64(a.v, b.v)}; }
inline D2 operator-(D2 a, D2 b) { return {vsubq_f64(a.v, b.v)}; }
inline D2 operator*(D2 a, D2 b) { return {vmulq_f64(a.v, b.v)}; }
inline D2 Clamp(D2 a, double limit) {
  return {vmaxq_f64(vminq_f64(a.v, vdupq_n_f64(limit)), vdupq_n_f64(-limit))};
}

inline const char* InstructionSet() { return "neon"; }

#endif

inline float Sum(F4 v) {
  float lanes[4];
  Store(lanes, v);
  return (lanes[0] + lanes[2]) + (lanes[1] + lanes[3]);
}

// `bits` must not be 0.
inline unsigned TrailingZeros(uint64_t bits) {
#ifdef _MSC_VER
  unsigned long index;
  _BitScanForward64(&index, bits);
  return index;
#else
  return __builtin_ctzll(bits);
#endif
}

// `bits` must not be 0.
inline unsigned LeadingZeros(uint64_t bits) {
#ifdef _MSC_VER
  unsigned long index;
  _BitScanReverse64(&index, bits);
  return 63 - index;
#else
  return __builtin_clzll(bits);
#endif
}

inline unsigned HighestBit(uint32_t bits) { return 63 - LeadingZeros(bits); }

inline uint64_t LoadBigEndian(const uint8_t* from) {
  uint64_t word;
  std::memcpy(&word, from, sizeof word);
#ifdef _MSC_VER
  return _byteswap_uint64(word);
#else
  return __builtin_bswap64(word);
#endif
}

}  // namespace groovelog
