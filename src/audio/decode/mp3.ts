import type { ByteReader } from './byte-reader.js';
import type { Decoding } from './decoding.js';
import { type Mp3Header, sameStream } from './mp3-header.js';
import { type Mp3Extent, parseInfoFrame, WHOLE_OUTPUT } from './mp3-info.js';
import { findMp3Frame, peekMp3Header, skipMp3Tags } from './mp3-sync.js';
import { mp3FrameDecoder } from './mpg123.js';
import { frameCount, framesOf, interleave, type Planes } from './planes.js';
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
  const blocks = trim(decodeFrames(reader, problems, first), extent ?? WHOLE_OUTPUT, problems);
  return { format: 'mp3', sampleRate, channelCount, chunks: interleave(blocks, channelCount) };
}

async function* decodeFrames(
  reader: ByteReader,
  problems: Problems,
  first: Mp3Header,
): AsyncGenerator<Planes> {
  const decode = await mp3FrameDecoder();
  for (let header; (header = await nextHeader(reader, problems, first));) {
    const frame = await reader.read(header.byteCount);
    if (frame.length < header.byteCount) return problems.endsEarly();

    let planes = decode(frame);
    if (frameCount(planes) !== header.frameCount) {
      // Silence keeps what follows in time. mpg123 also passes over an info frame that it meets.
      if (!frame.includes('Xing') && !frame.includes('Info')) problems.damaged();
      const silence = new Float32Array(header.frameCount);
      planes = [silence, silence];
    }
    yield header.channelCount > first.channelCount ? toMono(planes) : planes;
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

function toMono([left, right]: Planes): Planes {
  return [left!.map((sample, i) => (sample + right![i]!) / 2)];
}

/** Drops the encoder's delay and padding. */
async function* trim(
  blocks: AsyncIterable<Planes>,
  { start, end, total }: Mp3Extent,
  problems: Problems,
): AsyncGenerator<Planes> {
  const padding: Planes[] = [];
  let position = 0;
  for await (const planes of blocks) {
    const next = position + frameCount(planes);
    if (position >= total) {
      // The count fell short, as when files are joined, so that was not the end after all.
      if (padding.length > 0) yield* padding.splice(0);
      yield framesOf(planes, start - position);
    } else {
      if (next > end) {
        const tail = framesOf(planes, Math.max(start, end) - position);
        padding.push(tail.map((plane) => plane.slice()));
      }
      yield framesOf(planes, start - position, end - position);
    }
    position = next;
  }
  if (position < total && problems.warnings.length === 0) problems.endsEarly();
}
