/** A peak file's numbers, worked out the plain way from interleaved samples. */
export function naivePeaks(samples, channelCount, options = {}) {
  const { pcmPerPixel = 256, bits = 16, splitChannels = false } = options;
  const frames = samples.length / channelCount;
  const sampleAt = (frame, channel) => {
    if (splitChannels) return samples[frame * channelCount + channel];
    let sum = 0;
    for (let i = 0; i < channelCount; i++)
      sum = Math.fround(sum + samples[frame * channelCount + i]);
    return Math.fround(sum / channelCount);
  };
  const values = [];
  for (let first = 0; first < frames; first += pcmPerPixel) {
    for (let channel = 0; channel < (splitChannels ? channelCount : 1); channel++) {
      let [min, max] = [Infinity, -Infinity];
      for (let frame = first; frame < Math.min(first + pcmPerPixel, frames); frame++) {
        const value = Math.max(
          -32_768,
          Math.min(Math.trunc(sampleAt(frame, channel) * 32_768), 32_767),
        );
        min = Math.min(min, value);
        max = Math.max(max, value);
      }
      values.push(min, max);
    }
  }
  return values.map((value) => (bits === 8 ? Math.trunc(value / 256) : value) + 0);
}
