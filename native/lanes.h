// `Lanes` is as many floats as a register holds: four in `narrow` (SSE2, NEON), and eight in `wide`
// (AVX2). Lanes never mix in arithmetic, so both give the same bits, but for `MultiplyAdd` and
// `MultiplySubtract`, which are fused where the processor can.
#pragma once

#include "simd.h"

namespace groovelog {
namespace narrow {

constexpr size_t kLanes = 4;
struct Lanes {
  F4 v;
};
inline Lanes LoadLanes(const float* from) { return {Load(from)}; }
inline void StoreLanes(float* to, Lanes a) { Store(to, a.v); }
inline Lanes operator+(Lanes a, Lanes b) { return {Add(a.v, b.v)}; }
inline Lanes operator*(Lanes a, Lanes b) { return {Multiply(a.v, b.v)}; }
inline Lanes MultiplyAdd(Lanes a, Lanes b, Lanes c) { return a * b + c; }
inline D2 MultiplyAdd(D2 a, D2 b, D2 c) { return a * b + c; }

#ifdef GROOVELOG_X64
inline Lanes Splat(float value) { return {_mm_set1_ps(value)}; }
inline Lanes operator-(Lanes a, Lanes b) { return {_mm_sub_ps(a.v, b.v)}; }
inline Lanes Sqrt(Lanes a) { return {_mm_sqrt_ps(a.v)}; }
inline Lanes Reverse(Lanes a) { return {_mm_shuffle_ps(a.v, a.v, 0x1b)}; }
inline void Transpose(Lanes (&rows)[4]) { _MM_TRANSPOSE4_PS(rows[0].v, rows[1].v, rows[2].v, rows[3].v); }
#else
inline Lanes Splat(float value) { return {vdupq_n_f32(value)}; }
inline Lanes operator-(Lanes a, Lanes b) { return {vsubq_f32(a.v, b.v)}; }
inline Lanes Sqrt(Lanes a) { return {vsqrtq_f32(a.v)}; }
inline Lanes Reverse(Lanes a) {
  const F4 swapped = vrev64q_f32(a.v);
  return {vextq_f32(swapped, swapped, 2)};
}
inline void Transpose(Lanes (&rows)[4]) {
  const F4 a = vzip1q_f32(rows[0].v, rows[2].v), b = vzip2q_f32(rows[0].v, rows[2].v);
  const F4 c = vzip1q_f32(rows[1].v, rows[3].v), d = vzip2q_f32(rows[1].v, rows[3].v);
  rows[0] = {vzip1q_f32(a, c)};
  rows[1] = {vzip2q_f32(a, c)};
  rows[2] = {vzip1q_f32(b, d)};
  rows[3] = {vzip2q_f32(b, d)};
}
#endif

inline Lanes MultiplySubtract(Lanes a, Lanes b, Lanes c) { return a * b - c; }

}  // namespace narrow

#ifdef GROOVELOG_X64
namespace wide {

constexpr size_t kLanes = 8;
// Code outside an AVX2 function would otherwise take the register for one that needs only 16.
struct alignas(32) Lanes {
  __m256 v;
};
GROOVELOG_AVX2 inline Lanes LoadLanes(const float* from) { return {_mm256_loadu_ps(from)}; }
GROOVELOG_AVX2 inline void StoreLanes(float* to, Lanes a) { _mm256_storeu_ps(to, a.v); }
GROOVELOG_AVX2 inline Lanes Splat(float value) { return {_mm256_set1_ps(value)}; }
GROOVELOG_AVX2 inline Lanes operator+(Lanes a, Lanes b) { return {_mm256_add_ps(a.v, b.v)}; }
GROOVELOG_AVX2 inline Lanes operator-(Lanes a, Lanes b) { return {_mm256_sub_ps(a.v, b.v)}; }
GROOVELOG_AVX2 inline Lanes operator*(Lanes a, Lanes b) { return {_mm256_mul_ps(a.v, b.v)}; }
GROOVELOG_AVX2 inline Lanes MultiplyAdd(Lanes a, Lanes b, Lanes c) { return {_mm256_fmadd_ps(a.v, b.v, c.v)}; }
GROOVELOG_AVX2 inline Lanes MultiplySubtract(Lanes a, Lanes b, Lanes c) { return {_mm256_fmsub_ps(a.v, b.v, c.v)}; }
GROOVELOG_AVX2 inline D2 MultiplyAdd(D2 a, D2 b, D2 c) { return {_mm_fmadd_pd(a.v, b.v, c.v)}; }
GROOVELOG_AVX2 inline Lanes Sqrt(Lanes a) { return {_mm256_sqrt_ps(a.v)}; }
GROOVELOG_AVX2 inline Lanes Reverse(Lanes a) {
  return {_mm256_permutevar8x32_ps(a.v, _mm256_setr_epi32(7, 6, 5, 4, 3, 2, 1, 0))};
}
GROOVELOG_AVX2 inline void Transpose(Lanes (&rows)[8]) {
  __m256 pairs[8], quads[8];
  for (int i = 0; i < 8; i += 2) {
    pairs[i] = _mm256_unpacklo_ps(rows[i].v, rows[i + 1].v);
    pairs[i + 1] = _mm256_unpackhi_ps(rows[i].v, rows[i + 1].v);
  }
  for (int i = 0; i < 4; i++) {
    const int first = i / 2 * 4 + i % 2;
    quads[2 * i] = _mm256_shuffle_ps(pairs[first], pairs[first + 2], 0x44);
    quads[2 * i + 1] = _mm256_shuffle_ps(pairs[first], pairs[first + 2], 0xee);
  }
  for (int i = 0; i < 4; i++) {
    rows[i].v = _mm256_permute2f128_ps(quads[i], quads[i + 4], 0x20);
    rows[i + 4].v = _mm256_permute2f128_ps(quads[i], quads[i + 4], 0x31);
  }
}

}  // namespace wide
#endif

}  // namespace groovelog
