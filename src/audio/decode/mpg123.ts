import { MAX_MP3_FRAME_BYTES } from './mp3-header.js';
import type { Planes } from './planes.js';
import {
  addressOf,
  allocateBytes,
  allocateWords,
  instantiate,
  type Pointer,
  type WasmCodec,
} from './wasm-codec.js';

interface Mpg123 extends WasmCodec {
  mpeg_frame_decoder_create(handle: Pointer, gapless: 0 | 1): number;
  mpeg_decoder_feed(decoder: Pointer, input: Pointer, byteCount: number): number;
  mpeg_decoder_read(
    decoder: Pointer,
    output: Pointer,
    capacity: number,
    frameCount: Pointer,
    sampleRate: Pointer,
    error: Pointer,
  ): number;
}

const NEW_FORMAT = -11;
/** The size of the C side's own buffer, which it may fill whatever capacity it is told. */
const OUTPUT_SAMPLES = 2889 * 16 * 2;
const [HANDLE, FRAME_COUNT, UNUSED] = [0, 1, 2];

/** Gives a function from one whole frame to two channels, which are empty if it was not decoded. */
export async function mp3FrameDecoder(): Promise<(frame: Uint8Array) => Planes> {
  const wasm = await instantiate<Mpg123>('mpg123-decoder');
  const input = allocateBytes(wasm, MAX_MP3_FRAME_BYTES);
  const output = new Float32Array(wasm.HEAP, wasm.malloc(4 * OUTPUT_SAMPLES), OUTPUT_SAMPLES);
  const words = allocateWords(wasm, 3);
  const unused = addressOf(words, UNUSED);
  wasm.mpeg_frame_decoder_create(addressOf(words, HANDLE), 0);
  const decoder = words[HANDLE]!;
  const read = () =>
    wasm.mpeg_decoder_read(
      decoder,
      output.byteOffset,
      output.length,
      addressOf(words, FRAME_COUNT),
      unused,
      unused,
    );

  return (frame) => {
    input.set(frame);
    wasm.mpeg_decoder_feed(decoder, input.byteOffset, frame.length);
    if (read() === NEW_FORMAT) read();
    const count = words[FRAME_COUNT]!;
    return [output.subarray(0, count), output.subarray(count, 2 * count)];
  };
}
