/**
 * One tile as RGBA, drawn the plain way from the definition: the oracle of the tests, and the peer
 * of the benchmark.
 */
export function rasterTile(options, channel, image) {
  const { pcm, channelCount, pcmPerPixel, xPixelsPerImage: width, yPixels: height } = options;
  const pixels = new Uint32Array(width * height);
  const row = (value) => ((1 - Math.max(-1, Math.min(1, value))) / 2) * (height - 1);
  for (let x = 0; x < width; x++) {
    let min = Infinity;
    let max = -Infinity;
    for (let i = 0, frame = (image * width + x) * pcmPerPixel; i < pcmPerPixel; i++, frame++) {
      const index = frame * channelCount + channel;
      const sample = index < pcm.length ? pcm[index] || 0 : 0;
      if (sample < min) min = sample;
      if (sample > max) max = sample;
    }
    const bottom = Math.ceil(row(min));
    for (let y = Math.floor(row(max)); y <= bottom; y++) pixels[y * width + x] = 0xffffffff;
  }
  return Buffer.from(pixels.buffer);
}
