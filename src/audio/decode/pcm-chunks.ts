import { backend } from '../kernels.js';
import type { ByteReader } from './byte-reader.js';
import { CHUNK_SAMPLES, type Chunks, type Decoding } from './decoding.js';
import type { PcmEncoding } from './pcm-encodings.js';
import type { Problems } from './problems.js';

export interface PcmData {
  encoding: PcmEncoding;
  bigEndian: boolean;
  channelCount: number;
  /** Infinity for a stream that runs to the end of the file. */
  byteCount: number;
}

/** Reads the uncompressed samples of a WAV or AIFF file. */
export function pcmChunks(
  reader: ByteReader,
  problems: Problems,
  data: PcmData,
): Pick<Decoding, 'chunks' | 'monoChunks'> {
  const { encoding, channelCount } = data;
  const chunks = convertChunks(reader, problems, data, channelCount, encoding.convert);
  if (encoding.width !== 2 || channelCount !== 2) return { chunks };
  return {
    chunks,
    monoChunks: convertChunks(reader, problems, data, 1, backend().kernels.readMono),
  };
}

async function* convertChunks(
  reader: ByteReader,
  problems: Problems,
  { encoding, bigEndian, channelCount, byteCount }: PcmData,
  frameSamples: number,
  convert: PcmEncoding['convert'],
): Chunks {
  const frameBytes = encoding.width * channelCount;
  const chunkFrames = Math.floor(CHUNK_SAMPLES / frameSamples);
  const chunk = new Float32Array(CHUNK_SAMPLES);

  for (let left = Math.floor(byteCount / frameBytes); left > 0; left -= chunkFrames) {
    const wanted = Math.min(left, chunkFrames) * frameBytes;
    const bytes = await reader.read(wanted);
    const frames = Math.floor(bytes.length / frameBytes);
    if (frames > 0) {
      if (bigEndian) swapBytes(bytes.subarray(0, frames * frameBytes), encoding.width);
      const samples = chunk.subarray(0, frames * frameSamples);
      convert(bytes, samples);
      yield samples;
    }
    if (bytes.length < wanted) {
      if (byteCount < Infinity || bytes.length % frameBytes > 0) problems.endsEarly();
      return;
    }
  }
}

function swapBytes(bytes: Buffer, width: number): void {
  if (width === 2) bytes.swap16();
  else if (width === 4) bytes.swap32();
  else if (width === 8) bytes.swap64();
  else if (width === 3) {
    for (let at = 0; at < bytes.length; at += 3) {
      const first = bytes[at]!;
      bytes[at] = bytes[at + 2]!;
      bytes[at + 2] = first;
    }
  }
}
