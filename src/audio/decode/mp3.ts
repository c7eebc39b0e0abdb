// Layer III has a C++ decoder, because no WebAssembly one is as fast as ffmpeg. mpg123 is its fallback
// and its oracle.
import { backend } from '../kernels.js';
import type { ByteReader } from './byte-reader.js';
import { CHUNK_SAMPLES, type Decoding } from './decoding.js';
import { MAX_MP3_FRAME_BYTES, type Mp3Header, parseMp3Header, sameStream } from './mp3-header.js';
import { type Mp3Extent, parseInfoFrame, WHOLE_OUTPUT } from './mp3-info.js';
import { findMp3Frame, peekMp3Header, skipMp3Tags } from './mp3-sync.js';
import type { Mp3FrameDecoder } from './mpg123.js';
import type { Problems } from './problems.js';

/** How far into a file the first frame may be, not counting tags. */
const MAX_LEADING_BYTES = 1024 * 1024;

/** Opens MPEG audio of layer III or II; undefined if the bytes are not that. */
export async function openMp3(
  reader: ByteReader,
  problems: Problems,
): Promise<Decoding | undefined> {
  const start = reader.position;
  const isPadded = (await reader.peek(1))[0] === 0;
  let first = await findMp3Frame(reader, MAX_LEADING_BYTES);
  if (!first) return undefined;

  // ffmpeg looks for an info frame at the very start only, and the offset has to agree with it.
  let extent: Mp3Extent | undefined;
  if (reader.position === start) extent = parseInfoFrame(await reader.peek(first.byteCount), first);
  else if (!isPadded) problems.damaged();
  if (extent) {
    await reader.skip(first.byteCount);
    first = (await peekMp3Header(reader)) ?? first;
  }

  const { sampleRate, channelCount } = first;
  const decoded = decodeFrames(reader, problems, first);
  const chunks = trim(decoded, channelCount, extent ?? WHOLE_OUTPUT, problems);
  return { format: 'mp3', sampleRate, channelCount, chunks };
}

async function decoderFor({ layer, channelCount }: Mp3Header): Promise<Mp3FrameDecoder> {
  const { native } = backend();
  if (!native || layer !== 3) return (await import('./mpg123.js')).mpg123Decoder(channelCount);
  const state = new Float32Array(native.mp3StateLength);
  return (frame, samples) => native.decodeMp3Frame(state, frame, channelCount, samples);
}

/** A chunk is a run of frames that lie end to end. Only between runs is there anything to wait for. */
async function* decodeFrames(
  reader: ByteReader,
  problems: Problems,
  first: Mp3Header,
): AsyncGenerator<Float32Array> {
  const decode = await decoderFor(first);
  const length = first.frameCount * first.channelCount;
  const chunk = new Float32Array(CHUNK_SAMPLES);
  const places = Array.from({ length: Math.floor(CHUNK_SAMPLES / length) }, (_, i) =>
    chunk.subarray(i * length, (i + 1) * length),
  );
  while (await nextHeader(reader, problems, first)) {
    const bytes = await reader.peek(places.length * MAX_MP3_FRAME_BYTES);
    let [at, filled] = [0, 0];
    for (const place of places) {
      const header = parseMp3Header(bytes, at);
      if (!header || !sameStream(header, first) || at + header.byteCount > bytes.length) break;
      if (!decode(bytes.subarray(at, at + header.byteCount), place)) problems.damaged();
      at += header.byteCount;
      filled += length;
    }
    if (filled === 0) return problems.endsEarly();
    reader.consume(at);
    yield chunk.subarray(0, filled);
  }
}

async function nextHeader(
  reader: ByteReader,
  problems: Problems,
  first: Mp3Header,
): Promise<Mp3Header | undefined> {
  const expected = await peekMp3Header(reader);
  if (expected && sameStream(expected, first)) return expected;

  if (!(await skipMp3Tags(reader))) problems.endsEarly();
  const start = reader.position;
  const found = await findMp3Frame(reader);
  // Bytes that no frame follows are not damage: there are many kinds of trailing tag.
  if (!found) return undefined;
  if (reader.position > start) problems.damaged();
  if (sameStream(found, first)) return found;
  problems.changesFormat();
  return undefined;
}

/** Drops the encoder's delay and padding. */
async function* trim(
  chunks: AsyncIterable<Float32Array>,
  channelCount: number,
  { start, end, total }: Mp3Extent,
  problems: Problems,
): AsyncGenerator<Float32Array, void, undefined> {
  const padding: Float32Array[] = [];
  let position = 0;
  for await (const chunk of chunks) {
    const offsetOf = (frame: number) => Math.max(frame - position, 0) * channelCount;
    const next = position + chunk.length / channelCount;
    // Where the count falls short, as when files are joined, that was not the end after all.
    const isEnding = next > end && next <= total;
    if (isEnding) padding.push(chunk.slice(offsetOf(Math.max(start, end))));
    else if (padding.length > 0) yield* padding.splice(0).filter(({ length }) => length > 0);
    const kept = chunk.subarray(offsetOf(start), isEnding ? offsetOf(end) : undefined);
    if (kept.length > 0) yield kept;
    position = next;
  }
  if (position < total && problems.warnings.length === 0) problems.endsEarly();
}
