// A Stockham FFT of kBins points: one pass of radix 8, and four of radix 4.

struct Complex {
  Lanes re, im;
};
inline Complex operator+(Complex a, Complex b) { return {a.re + b.re, a.im + b.im}; }
inline Complex operator-(Complex a, Complex b) { return {a.re - b.re, a.im - b.im}; }
inline Complex operator*(Complex a, Complex b) {
  return {MultiplySubtract(a.re, b.re, a.im * b.im), MultiplyAdd(a.re, b.im, a.im * b.re)};
}

struct Points {
  float *re, *im;
};
inline Complex Get(Points from, size_t i) { return {LoadLanes(from.re + i), LoadLanes(from.im + i)}; }
inline void Put(Points to, size_t i, Complex a) {
  StoreLanes(to.re + i, a.re);
  StoreLanes(to.im + i, a.im);
}

inline void Butterfly(Complex& a, Complex& b, Complex& c, Complex& d) {
  const Complex even = a + c, odd = b + d, less = a - c, across = b - d;
  a = even + odd;
  b = {less.re + across.im, less.im - across.re};
  c = even - odd;
  d = {less.re - across.im, less.im + across.re};
}

// Its outputs are neighbours, so the lanes run along its inputs, and are transposed on the way out.
inline void FirstPass(const GrainTables& tables, Points from, Points to) {
  constexpr size_t kStep = kBins / 8;
  const Lanes root = Splat(0.70710678118654752f), minus_root = Splat(-0.70710678118654752f);
  for (size_t p = 0; p < kStep; p += kLanes) {
    Complex x[8];
    for (size_t j = 0; j < 4; j++) {
      const Complex a = Get(from, p + j * kStep), b = Get(from, p + (j + 4) * kStep);
      x[2 * j] = a + b;
      x[2 * j + 1] = a - b;
    }
    x[3] = {(x[3].re + x[3].im) * root, (x[3].im - x[3].re) * root};
    x[5] = {x[5].im, Splat(0) - x[5].re};
    x[7] = {(x[7].im - x[7].re) * root, (x[7].re + x[7].im) * minus_root};
    Butterfly(x[0], x[2], x[4], x[6]);
    Butterfly(x[1], x[3], x[5], x[7]);
    for (size_t part = 0; part < 8; part += kLanes) {
      Lanes re[kLanes], im[kLanes];
      for (size_t i = 0; i < kLanes; i++) {
        const size_t at = (part + i) * kStep + p;
        const Complex y = x[part + i] * Complex{LoadLanes(tables.first.re + at), LoadLanes(tables.first.im + at)};
        re[i] = y.re;
        im[i] = y.im;
      }
      Transpose(re);
      Transpose(im);
      for (size_t i = 0; i < kLanes; i++) Put(to, 8 * (p + i) + part, {re[i], im[i]});
    }
  }
}

template <size_t kStride>
inline void Pass(const GrainTables& tables, Points from, Points to) {
  constexpr size_t kQuarter = kBins / 4;
  for (size_t p = 0; p < kQuarter; p += kStride) {
    Complex w[4];
    for (size_t j = 1; j < 4; j++) w[j] = {Splat(tables.circle.re[j * p]), Splat(tables.circle.im[j * p])};
    for (size_t q = 0; q < kStride; q += kLanes) {
      Complex x[4];
      for (size_t j = 0; j < 4; j++) x[j] = Get(from, p + q + j * kQuarter);
      Butterfly(x[0], x[1], x[2], x[3]);
      Put(to, 4 * p + q, x[0]);
      for (size_t j = 1; j < 4; j++) Put(to, 4 * p + q + j * kStride, kStride == kQuarter ? x[j] : x[j] * w[j]);
    }
  }
}

// Spoils `from`.
inline void Fft(const GrainTables& tables, Points from, Points to) {
  FirstPass(tables, from, to);
  Pass<8>(tables, to, from);
  Pass<32>(tables, from, to);
  Pass<128>(tables, to, from);
  Pass<512>(tables, from, to);
}
