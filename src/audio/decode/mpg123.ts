import { finite } from '../samples.js';
import { MAX_MP3_FRAME_BYTES } from './mp3-header.js';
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

/** Fills `samples`, interleaved, from one whole frame. False if silence stands in for damage. */
export type Mp3FrameDecoder = (frame: Buffer, samples: Float32Array) => boolean;

/** Decodes layer II, and layer III where there are no native kernels. */
export async function mpg123Decoder(channelCount: number): Promise<Mp3FrameDecoder> {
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

  return (frame, samples) => {
    input.set(frame);
    wasm.mpeg_decoder_feed(decoder, input.byteOffset, frame.length);
    if (read() === NEW_FORMAT) read();
    // There are always two planes.
    const count = words[FRAME_COUNT]!;
    if (count * channelCount !== samples.length) {
      samples.fill(0);
      // mpg123 also passes over an info frame that it meets.
      return frame.includes('Xing') || frame.includes('Info');
    }
    for (let i = 0; i < count; i++) {
      const left = finite(output[i]!);
      const right = finite(output[count + i]!);
      if (channelCount === 1) {
        samples[i] = (left + right) / 2;
      } else {
        samples[2 * i] = left;
        samples[2 * i + 1] = right;
      }
    }
    return true;
  };
}
