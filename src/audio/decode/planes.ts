import { finite } from '../samples.js';
import { CHUNK_SAMPLES } from './decoding.js';

/** What a codec gives: one array for each channel, often views that its next call overwrites. */
export type Planes = readonly Float32Array[];

export function frameCount(planes: Planes): number {
  return planes[0]?.length ?? 0;
}

export function planesOf(samples: Float32Array, channelCount: number): Planes {
  return Array.from({ length: channelCount }, (_, channel) => {
    const plane = new Float32Array(samples.length / channelCount);
    for (let i = 0; i < plane.length; i++) plane[i] = samples[i * channelCount + channel]!;
    return plane;
  });
}

/** A view of the frames from `start` to `end`, which are clamped to what there is. */
export function framesOf(planes: Planes, start: number, end = Infinity): Planes {
  if (start <= 0 && end >= frameCount(planes)) return planes;
  return planes.map((plane) => plane.subarray(Math.max(start, 0), Math.max(end, 0)));
}

/** Gathers blocks of any size into interleaved chunks of one size, in a single copy. */
export async function* interleave(
  blocks: AsyncIterable<Planes>,
  channelCount: number,
): AsyncGenerator<Float32Array, void, undefined> {
  const chunkFrames = Math.floor(CHUNK_SAMPLES / channelCount);
  const chunk = new Float32Array(chunkFrames * channelCount);
  let filled = 0;

  for await (const planes of blocks) {
    for (let start = 0, total = frameCount(planes); start < total;) {
      const count = Math.min(total - start, chunkFrames - filled);
      for (let channel = 0; channel < channelCount; channel++) {
        const at = filled * channelCount + channel;
        scatter(planes[channel]!, start, start + count, chunk, at, channelCount);
      }
      start += count;
      filled += count;
      if (filled === chunkFrames) {
        yield chunk;
        filled = 0;
      }
    }
  }
  if (filled > 0) yield chunk.subarray(0, filled * channelCount);
}

function scatter(
  plane: Float32Array,
  start: number,
  end: number,
  chunk: Float32Array,
  at: number,
  stride: number,
): void {
  // A damaged stream can overflow a codec's floats.
  for (let i = start; i < end; i++, at += stride) chunk[at] = finite(plane[i]!);
}

/** For 3 to 8 channels, where each WAV channel is in the order that Vorbis and Opus use. */
const FROM_VORBIS_ORDER: Record<number, number[]> = {
  3: [0, 2, 1],
  5: [0, 2, 1, 3, 4],
  6: [0, 2, 1, 5, 3, 4],
  7: [0, 2, 1, 6, 5, 3, 4],
  8: [0, 2, 1, 7, 5, 6, 3, 4],
};

export function fromVorbisOrder(planes: Planes): Planes {
  return FROM_VORBIS_ORDER[planes.length]?.map((channel) => planes[channel]!) ?? planes;
}
