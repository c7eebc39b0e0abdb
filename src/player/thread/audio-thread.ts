// The audio worker's loop. It wakes for a batch of commands or for room in the output, mixes as many
// blocks as the output wants, and spends what time is left on preparing jumps. It never waits for the
// thread that owns the player.
import type { MessagePort } from 'node:worker_threads';
import { failureOf } from '../../actors/failure.js';
import { raisePriority } from '../../actors/priority.js';
import { backend } from '../../audio/kernels.js';
import { makeBlock, MAX_BLOCK } from '../../mix/processor.js';
import { now } from '../../time/now.js';
import { CHANNEL_COUNT, type Frames, type Microseconds, SAMPLE_RATE } from '../../time/units.js';
import { Marks } from '../marks.js';
import { Meter } from '../meter.js';
import { DeviceOutput } from '../outputs/device-output.js';
import { NullOutput } from '../outputs/null-output.js';
import type { Output, OutputContext } from '../outputs/output.js';
import { StreamOutput } from '../outputs/stream-output.js';
import type { Notice, Request, Setup } from '../protocol.js';
import { StreamTime } from '../stream-time.js';
import { apply } from './apply.js';
import { Mixer } from './mixer.js';
import { Notices } from './notices.js';
import { Sounds } from './sounds.js';

/** The longest that other work keeps the thread from looking at its output. */
const SLICE: Microseconds = 1000;

const piece = makeBlock();

export class AudioThread {
  readonly #port: MessagePort;
  readonly #block: Float32Array;
  readonly #meter: Meter;
  readonly #output: Output;
  readonly #sounds: Sounds;
  readonly #mixer: Mixer;
  readonly #notices: Notices;
  /** Work that may be opening a file. A thread that is ended in that moment leaves the file open for good. */
  readonly #loading = new Set<Promise<unknown>>();
  /** The stream's frame at which the music that is wanted is next worked out, and what that was. */
  #nextSurvey: Frames = 0;
  #wanted = '';
  #willResume = false;

  constructor(port: MessagePort, setup: Setup) {
    const time = new StreamTime(setup.stream);
    this.#port = port;
    this.#block = new Float32Array(setup.bufferFrames * CHANNEL_COUNT);
    this.#meter = new Meter(setup.meter);
    this.#output = this.#makeOutput(setup, time);
    this.#sounds = new Sounds((padded) => this.#post({ type: 'spent', padded }, padded));
    this.#mixer = new Mixer(this.#sounds, new Marks(setup.marks), this.#output.isLive, {
      onEnd: (stream) => this.#notices.tellEnd(stream),
      onDeckEnd: (deck, stream) => this.#notices.tellDeckEnd(deck, stream),
      onStall: () => {
        if (this.#output.isLive) this.#meter.countUnderrun();
        this.#nextSurvey = 0;
      },
    });
    this.#notices = new Notices(this.#mixer, this.#output, time, (notice) => this.#post(notice));
    if (this.#output.isLive) raisePriority();
    port.on('message', (batch: Request[]) => {
      for (const request of batch) this.#receive(request);
      this.#run();
    });
  }

  #makeOutput({ output, bufferFrames, bufferCount }: Setup, time: StreamTime): Output {
    const context: OutputContext = {
      bufferFrames,
      bufferCount,
      time,
      meter: this.#meter,
      wake: this.#run,
      fail: (error) => {
        this.#mixer.pause(true);
        this.#mixer.mark();
        this.#post({ type: 'failed', failure: failureOf(error) });
        this.#run();
      },
    };
    if (output.type === 'null') return new NullOutput(context);
    if (output.type === 'device') return new DeviceOutput(context, output);
    return new StreamOutput(context, output.isPaced, (samples) =>
      this.#post({ type: 'block', samples }, samples),
    );
  }

  #receive(request: Request): void {
    const { type, call } = request;
    const work = this.#start(request);
    if (work) {
      work.then(
        (value) => this.#post({ type: 'done', call: call!, value }),
        (error) => this.#post({ type: 'done', call: call!, failure: failureOf(error) }),
      );
      return;
    }
    if (type === 'taken') (this.#output as StreamOutput).take();
    if (type === 'play' || type === 'seek' || type === 'loop' || type === 'programme') {
      this.#nextSurvey = 0;
      this.#wanted = '';
    }
    apply(request, this.#mixer, this.#sounds);
    this.#notices.expect(request);
  }

  /** For a request that has to wait for something, while the mixing goes on. */
  #start(request: Request): Promise<unknown> | undefined {
    const { synths } = this.#mixer;
    switch (request.type) {
      case 'open':
        return this.#open();
      case 'close':
        return this.#close();
      case 'addSynth':
        return this.#load(synths.add(request.id, request.settings));
      case 'soloist':
        return this.#load(synths.setSoloist(request.settings));
      case 'rehearse':
        return this.#load(synths.rehearse(request.settings, request.performance));
      default:
        return undefined;
    }
  }

  #load<T>(work: Promise<T>): Promise<T> {
    this.#loading.add(work);
    return work.finally(() => this.#loading.delete(work));
  }

  readonly #run = (): void => {
    this.#fill();
    this.#survey();
    const deadline = now() + SLICE;
    let hasWork = false;
    let hasWorked = false;
    while ((hasWork = this.#mixer.prepare()) && now() < deadline) {
      hasWorked = true;
    }
    if (hasWork || hasWorked || !this.#output.isFlowing) this.#fill();
    this.#notices.post();
    if (hasWork && !this.#willResume) {
      this.#willResume = true;
      setImmediate(this.#resume);
    }
  };

  readonly #resume = (): void => {
    this.#willResume = false;
    this.#run();
  };

  /** A live output is left alone until there is something to hear. */
  #fill(): void {
    const mixer = this.#mixer;
    const output = this.#output;
    mixer.mark();
    this.#notices.place();
    if (!output.isFlowing && !mixer.isRunning && !mixer.isStruck) return;
    while (output.wantsBlock(mixer.isIdle)) {
      const started = now();
      const frames = this.#mix();
      if (frames === 0) return;
      this.#meter.countBlock(now() - started);
      output.write(this.#block, frames);
    }
  }

  #mix(): Frames {
    const length = this.#block.length / CHANNEL_COUNT;
    if (length <= MAX_BLOCK) return this.#mixer.render(this.#block, length);
    let first = 0;
    for (let count = MAX_BLOCK; first < length && count === MAX_BLOCK; first += count) {
      count = this.#mixer.render(piece, Math.min(MAX_BLOCK, length - first));
      backend().kernels.copyFrames(piece, 0, this.#block, first * CHANNEL_COUNT, count);
    }
    return first;
  }

  #survey(): void {
    const { stream, repertoire, transport } = this.#mixer;
    if (stream < this.#nextSurvey) return;
    this.#nextSurvey = stream + SAMPLE_RATE;
    const files = repertoire.filesWithin(transport.horizon);
    const wanted = JSON.stringify(files);
    if (wanted !== this.#wanted) this.#post({ type: 'want', files });
    this.#wanted = wanted;
  }

  /** The rehearsal goes on while a device's process starts. */
  async #open(): Promise<void> {
    const isDue = this.#output.isLive && this.#mixer.stream === 0;
    await Promise.all([
      this.#output.open(),
      isDue && this.#load(import('./rehearsal.js')).then(({ rehearse }) => rehearse()),
    ]);
  }

  /** The fade is mixed first, which takes at most a block's wait. */
  async #close(): Promise<void> {
    this.#mixer.pause();
    for (let tries = 0; this.#output.isFlowing && this.#mixer.isRunning && tries < 100; tries++) {
      await new Promise((resolve) => setTimeout(resolve, 2));
    }
    await this.#output.close();
    await Promise.allSettled(this.#loading);
  }

  #post(notice: Notice, moved?: Float32Array): void {
    this.#port.postMessage(notice, moved ? [moved.buffer as ArrayBuffer] : []);
  }
}
