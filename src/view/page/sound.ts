// One run of the mix through the loudspeakers. It reads no further ahead than it has to, and that holds
// the server back in turn.
import { AUDIO_RATE, STAMP, type Stamp } from './protocol.js';
import { request } from './server.js';

const AHEAD_SECONDS = 2;
/** Between the arrival of a block that nothing is playing before, and its start. */
const LEAD_SECONDS = 0.08;
const STAMP_BYTES = STAMP.length * Float64Array.BYTES_PER_ELEMENT;
const FRAME_BYTES = 2 * Float32Array.BYTES_PER_ELEMENT;

export interface Playhead {
  beat: number;
  noteBeat: number;
  seconds: number;
}

export class Sound {
  /** Resolves when the last block has been heard. */
  readonly ended: Promise<void>;
  readonly #context: AudioContext;
  readonly #output: GainNode;
  readonly #stop = new AbortController();
  /** Each with its first frame on the context's clock. */
  readonly #queue: (Stamp & { start: number })[] = [];

  constructor(context: AudioContext, at: number, from: number) {
    this.#context = context;
    this.#output = new GainNode(context);
    this.#output.connect(context.destination);
    this.ended = this.#play(at, from);
  }

  /** What is heard now. There is none until the first block has come. */
  get playhead(): Playhead | undefined {
    const frame = (this.#context.currentTime - (this.#context.outputLatency || 0)) * AUDIO_RATE;
    const block = this.#queue.findLast(({ start }) => start <= frame) ?? this.#queue[0];
    if (!block) return undefined;
    const share = Math.max(0, Math.min(1, (frame - block.start) / block.frames));
    return {
      beat: block.beat + share * (block.endBeat - block.beat),
      noteBeat: block.noteBeat + share * (block.endNoteBeat - block.noteBeat),
      seconds: block.seconds + (share * block.frames) / AUDIO_RATE,
    };
  }

  stop(): void {
    this.#stop.abort();
    this.#output.gain.setTargetAtTime(0, this.#context.currentTime, 0.005);
    setTimeout(() => this.#output.disconnect(), 100);
  }

  async #play(at: number, from: number): Promise<void> {
    const { signal } = this.#stop;
    const context = this.#context;
    const take = taker((await request('audio', { at, from }, { signal })).body!.getReader());
    let next = 0;
    const untilWithin = async (seconds: number) => {
      while (next / AUDIO_RATE - context.currentTime > seconds && !signal.aborted) {
        await new Promise((resolve) => setTimeout(resolve, 40));
      }
    };
    for (let head; (head = await take(STAMP_BYTES)); await untilWithin(AHEAD_SECONDS)) {
      const values = new Float64Array(head);
      const stamp = Object.fromEntries(STAMP.map((name, i) => [name, values[i]])) as Stamp;
      const samples = await take(stamp.frames * FRAME_BYTES);
      if (!samples) break;
      // Blocks start on whole frames, so they join with no seam.
      if (next <= context.currentTime * AUDIO_RATE)
        next = Math.ceil((context.currentTime + LEAD_SECONDS) * AUDIO_RATE);
      const source = new AudioBufferSourceNode(context, {
        buffer: bufferOf(new Float32Array(samples)),
      });
      source.connect(this.#output);
      source.start(next / AUDIO_RATE);
      this.#queue.push({ ...stamp, start: next });
      next += stamp.frames;
      while (this.#queue[0]!.start < next - 2 * AHEAD_SECONDS * AUDIO_RATE) this.#queue.shift();
    }
    await untilWithin(0);
  }
}

function bufferOf(samples: Float32Array): AudioBuffer {
  const buffer = new AudioBuffer({
    length: samples.length / 2,
    numberOfChannels: 2,
    sampleRate: AUDIO_RATE,
  });
  for (const channel of [0, 1]) {
    const plane = buffer.getChannelData(channel);
    for (let i = 0; i < plane.length; i++) plane[i] = samples[2 * i + channel]!;
  }
  return buffer;
}

/** Gives a function that takes just so many bytes from the stream, or nothing at its end. */
function taker(reader: ReadableStreamDefaultReader<Uint8Array>) {
  let rest: Uint8Array = new Uint8Array(0);
  return async (length: number): Promise<ArrayBuffer | undefined> => {
    const bytes = new Uint8Array(length);
    for (let filled = 0; filled < length;) {
      if (rest.length === 0) {
        const { value } = await reader.read();
        if (!value) return undefined;
        rest = value;
      }
      const part = rest.subarray(0, length - filled);
      bytes.set(part, filled);
      filled += part.length;
      rest = rest.subarray(part.length);
    }
    return bytes.buffer;
  };
}
