import { Writable } from 'node:stream';
import { Player } from 'groovelog';
import * as assert from 'uvu/assert';

export const floatsOf = (bytes) => new Float32Array(new Uint8Array(bytes).buffer);

/** A stream that keeps what it is given. It takes nothing past `limit` frames until that is raised. */
export class Recorder extends Writable {
  chunks = [];
  frames = 0;
  #limit;
  #resume;
  #onFull = () => {};

  constructor(limit = Infinity) {
    super();
    this.#limit = limit;
  }

  _write(chunk, _, done) {
    this.chunks.push(chunk);
    this.frames += chunk.length / 8;
    if (this.frames < this.#limit) return done();
    this.#resume = done;
    this.#onFull();
  }

  /** Resolves once it holds that many frames. */
  upTo(limit) {
    this.#limit = limit;
    if (this.frames >= limit) return Promise.resolve();
    const full = new Promise((resolve) => (this.#onFull = resolve));
    const resume = this.#resume;
    this.#resume = undefined;
    resume?.();
    return full;
  }

  get samples() {
    return floatsOf(Buffer.concat(this.chunks));
  }
}

export async function withPlayer(options, work) {
  const player = await Player.create(options);
  try {
    return await work(player);
  } finally {
    await player.close();
  }
}

/** Plays to the end into a stream, after `prepare` has had the player. */
export function played(options, prepare = (_player) => Promise.resolve()) {
  const output = new Recorder();
  return withPlayer({ ...options, output }, async (player) => {
    await prepare(player);
    await player.play();
    await player.ended();
    return output.samples;
  });
}

export function sameSamples(actual, expected, label = 'the samples') {
  assert.is(actual.length, expected.length, `${label}: ${actual.length} for ${expected.length}`);
  const at = expected.findIndex((sample, i) => sample !== actual[i]);
  assert.is(at, -1, `${label} differ at frame ${at >> 1}: ${actual[at]} for ${expected[at]}`);
}

export const pcmOf = (frames, sampleAt) => ({
  sampleRate: 48_000,
  channelCount: 1,
  samples: Float32Array.from({ length: frames }, (_, frame) => sampleAt(frame)),
});
