/**
 * Reduces interleaved frames to columns; `native/peaks.cc` is the same in SIMD.
 *
 * `peaks` receives, for each column and within it each channel, the least and then the greatest
 * sample. The last column covers the frames that remain. NaN counts as 0.
 */
export function columnPeaks(
  samples: Float32Array,
  channelCount: number,
  framesPerColumn: number,
  peaks: Float32Array,
): void {
  const total = samples.length - (samples.length % channelCount);
  const step = framesPerColumn * channelCount;
  for (let start = 0, out = 0; start < total; start += step) {
    const end = Math.min(start + step, total);
    for (let channel = 0; channel < channelCount; channel++) {
      let low = Infinity;
      let high = -Infinity;
      for (let i = start + channel; i < end; i += channelCount) {
        const sample = samples[i]! || 0;
        if (sample < low) low = sample;
        if (sample > high) high = sample;
      }
      peaks[out++] = low;
      peaks[out++] = high;
    }
  }
}
