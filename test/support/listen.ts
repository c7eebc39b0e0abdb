// Measures of interleaved stereo at 48 kHz, over times in seconds.
const RATE = 48_000;

export const side = (samples, from, to, channel = 0) =>
  Array.from(
    { length: Math.round((to - from) * RATE) },
    (_, i) => samples[2 * (Math.round(from * RATE) + i) + channel],
  );

/** In Hz, from upward zero crossings. */
export function pitchOf(samples, from, to) {
  const wave = side(samples, from, to);
  const ups = wave.flatMap((x, i) =>
    x < 0 && wave[i + 1] >= 0 ? [i + x / (x - wave[i + 1])] : [],
  );
  return (RATE * (ups.length - 1)) / (ups.at(-1) - ups[0]);
}

/** RMS, in dB. */
export function levelOf(samples, from, to, channel = 0) {
  const wave = side(samples, from, to, channel);
  return 10 * Math.log10(wave.reduce((sum, x) => sum + x * x, 0) / wave.length);
}

/** The first frame that is not silent. */
export const onsetOf = (samples) => samples.findIndex((x) => x !== 0) >> 1;
