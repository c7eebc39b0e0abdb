import { open } from 'node:fs/promises';
import { fileError } from '../files/file-error.js';
import { backend } from './kernels.js';

/** 16 and 24 are integer samples; 32 is floating point, which never clips. */
export type WavBits = 16 | 24 | 32;

export interface WavFormat {
  sampleRate: number;
  channelCount: number;
  frames: number;
  bits: WavBits;
}

/** How loud the audio that was written is. */
export interface Levels {
  /** The greatest magnitude of a sample before any clipping; full scale is 1. */
  peak: number;
  /** How many samples lay beyond full scale and were cut to it. Always 0 with 32 bits. */
  clippedSamples: number;
}

const MAX_UINT32 = 0xffff_ffff;

/**
 * Writes blocks of interleaved samples, which must add up to `format.frames`. Integers are rounded
 * with no dither, so audio that came from such a file is written back unchanged.
 */
export async function writeWavBlocks(
  path: string,
  format: WavFormat,
  blocks: AsyncIterable<Float32Array> | Iterable<Float32Array>,
  name = path,
): Promise<Levels> {
  const levels = new Float64Array(2);
  const width = format.bits / 8;
  let bytes = new Uint8Array(0);
  const fail = (error: unknown) => Promise.reject(fileError(error, 'write', name));
  const file = await open(path, 'w').catch(fail);
  try {
    // Unlike `write`, `writeFile` goes on after a short write. It starts where the last one ended.
    await file.writeFile(wavHeader(format)).catch(fail);
    for await (const block of blocks) {
      if (bytes.length < block.length * width) bytes = new Uint8Array(block.length * width);
      backend().kernels.writeSamples(block, width, bytes, levels);
      await file.writeFile(bytes.subarray(0, block.length * width)).catch(fail);
    }
    await file.writeFile(Buffer.alloc(dataBytes(format) % 2)).catch(fail);
  } finally {
    await file.close().catch(fail);
  }
  return { peak: levels[0]!, clippedSamples: levels[1]! };
}

const dataBytes = ({ frames, channelCount, bits }: WavFormat) => frames * channelCount * (bits / 8);

/**
 * RIFF, or RF64 where the sizes need more than 32 bits.
 * Exported so that a test need not write 4 GiB.
 */
export function wavHeader(format: WavFormat): Buffer {
  const { sampleRate, channelCount, frames, bits } = format;
  const size = dataBytes(format);
  const frameBytes = channelCount * (bits / 8);
  const isFloat = bits === 32;
  const fmt = [
    uint(2, isFloat ? 3 : 1),
    uint(2, channelCount),
    uint(4, sampleRate),
    uint(4, sampleRate * frameBytes),
    uint(2, frameBytes),
    uint(2, bits),
  ];
  // Every format but integer PCM must state an extension size and have a fact chunk.
  const chunks = isFloat
    ? [chunk('fmt ', ...fmt, uint(2, 0)), chunk('fact', uint(4, Math.min(frames, MAX_UINT32)))]
    : [chunk('fmt ', ...fmt)];
  const riffSize = 4 + Buffer.concat(chunks).length + 8 + size + (size % 2);
  const isLarge = riffSize >= MAX_UINT32;
  if (isLarge) {
    chunks.unshift(
      chunk('ds64', uint(8, riffSize + 36), uint(8, size), uint(8, frames), uint(4, 0)),
    );
  }
  return Buffer.concat([
    Buffer.from(isLarge ? 'RF64' : 'RIFF'),
    uint(4, isLarge ? MAX_UINT32 : riffSize),
    Buffer.from('WAVE'),
    ...chunks,
    Buffer.from('data'),
    uint(4, isLarge ? MAX_UINT32 : size),
  ]);
}

function chunk(id: string, ...parts: Buffer[]): Buffer {
  const body = Buffer.concat(parts);
  return Buffer.concat([Buffer.from(id), uint(4, body.length), body]);
}

function uint(bytes: 2 | 4 | 8, value: number): Buffer {
  const buffer = Buffer.alloc(bytes);
  buffer.writeUIntLE(value, 0, Math.min(bytes, 6));
  return buffer;
}
