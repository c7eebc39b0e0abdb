import type { FlacFrameHeader, StreamInfo } from './flac-headers.js';
import type { Planes } from './planes.js';
import {
  addressOf,
  allocateBytes,
  allocateWords,
  instantiate,
  type Pointer,
  type WasmCodec,
} from './wasm-codec.js';

interface Libflac extends WasmCodec {
  /** Takes the places for its results: channels, rate, depth, frames, output, length, error, state. */
  create_decoder(...results: Pointer[]): Pointer;
  /** Frees `input`. */
  decode_frame(decoder: Pointer, input: Pointer, byteCount: number): number;
}

const RESULT_WORDS = 8;
const [CHANNEL_COUNT, FRAME_COUNT, OUTPUT, ERROR] = [0, 3, 4, 6];

/** Adding this to a double and taking it away again rounds to an integer, faster than Math.round. */
const ROUNDER = 1.5 * 2 ** 52;

/** Decodes FLAC frames one at a time, and checks each against its checksum. */
export class FlacFrameDecoder {
  readonly #info: StreamInfo;
  #session: { wasm: Libflac; results: Uint32Array; decoder: Pointer } | undefined;
  /** The only frame that may come next: libFLAC would fill a gap, and its wrapper leak the filling. */
  #nextNumber: number | undefined;

  constructor(info: StreamInfo) {
    this.#info = info;
  }

  /** Undefined if the frame is damaged. If `bytes` may run on past it, call `reset` afterwards. */
  async decode(bytes: Uint8Array, header: FlacFrameHeader): Promise<Planes | undefined> {
    if (header.number !== this.#nextNumber) await this.#start();
    const samples = this.#feed(bytes);
    const { results } = this.#session!;
    const { frameCount, channelCount } = header;
    if (
      !samples ||
      results[FRAME_COUNT] !== frameCount ||
      results[CHANNEL_COUNT] !== channelCount
    ) {
      this.reset();
      return undefined;
    }
    this.#nextNumber = header.nextNumber;
    restoreScale(samples, this.#info.bitDepth);
    return Array.from({ length: channelCount }, (_, channel) =>
      samples.subarray(channel * frameCount, (channel + 1) * frameCount),
    );
  }

  /** Forgets any input that is left over. */
  reset(): void {
    this.#nextNumber = undefined;
  }

  async #start(): Promise<void> {
    const wasm = await instantiate<Libflac>('@wasm-audio-decoders/flac');
    const results = allocateWords(wasm, RESULT_WORDS);
    const decoder = wasm.create_decoder(...Array.from(results, (_, i) => addressOf(results, i)));
    this.#session = { wasm, results, decoder };
    this.#feed(this.#info.bytes);
  }

  #feed(bytes: Uint8Array): Float32Array | undefined {
    const { wasm, results, decoder } = this.#session!;
    wasm.free(results[OUTPUT]!);
    results[OUTPUT] = 0;
    const input = allocateBytes(wasm, bytes.length);
    input.set(bytes);
    wasm.decode_frame(decoder, input.byteOffset, bytes.length);

    const error = results[ERROR]!;
    if (!results[OUTPUT] || (error && new Uint8Array(wasm.HEAP, error, 1)[0])) return undefined;
    const sampleCount = results[FRAME_COUNT]! * results[CHANNEL_COUNT]!;
    return new Float32Array(wasm.HEAP, results[OUTPUT], sampleCount);
  }
}

/**
 * The wrapper divides by 2^(n−1) − 1, where full scale is 2^(n−1). Up to 24 bits its float is within
 * a quarter of a step, so the integer comes back exactly; at 32 the two divisors are the same float.
 */
function restoreScale(samples: Float32Array, bitDepth: number): void {
  if (bitDepth === 32) return;
  const divisor = 2 ** (bitDepth - 1) - 1;
  const step = 2 ** (1 - bitDepth);
  for (let i = 0; i < samples.length; i++) {
    samples[i] = (samples[i]! * divisor + ROUNDER - ROUNDER) * step;
  }
}
