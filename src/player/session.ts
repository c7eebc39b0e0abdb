// One audio worker with all that serves it: its state, its output and its music. `Player`, and the
// decks, effects and samples that it gives out, are faces of this.
import { type Actor, createActor, waitFor } from 'xstate';
import { Broadcast } from '../actors/broadcast.js';
import { errorOf } from '../actors/failure.js';
import type { JobOptions } from '../actors/job-pool.js';
import { playerMachine } from '../actors/player-machine.js';
import { asGroovelogError, GroovelogError } from '../errors.js';
import { restPool } from '../jobs/pool.js';
import type { Arrangement } from '../mix/arrangement.js';
import type { Track } from '../mix/track.js';
import { Clock } from './clock.js';
import { Link } from './link.js';
import { Marks } from './marks.js';
import { Meter } from './meter.js';
import type { PlayerState, Settings } from './options.js';
import type { Notice, Setup } from './protocol.js';
import { Sink } from './sink.js';
import { StreamTime } from './stream-time.js';
import { TrackFeed } from './track-feed.js';

const SHOWN: Record<string, PlayerState> = {
  starting: 'paused',
  restarting: 'failed',
  closing: 'closed',
};

function outputOf({ output, paced, device, deviceSampleRate }: Settings): Setup['output'] {
  if (output === 'device') return { type: output, device, sampleRate: deviceSampleRate };
  return output === 'null' ? { type: output } : { type: 'stream', isPaced: paced };
}

export class Session {
  readonly settings: Settings;
  readonly clock = new Clock({ stream: new StreamTime().buffer, marks: new Marks().buffer });
  readonly meter = new Meter();
  readonly states = new Broadcast<PlayerState>();
  readonly errors = new Broadcast<GroovelogError>();
  readonly link: Link;
  readonly actor: Actor<typeof playerMachine>;
  /** Told of each change of state, and of each deck's end. */
  readonly watchers = new Set<(notice?: Notice) => void>();
  /** The number of the last call that moved the track. An end that was reached before it is over. */
  lastMove = 0;
  isAtEnd = false;
  /** A live session's player plays silence for long, and leaves this to what sounds on it. */
  holdsProgram = true;
  state: PlayerState = 'paused';
  readonly #stop = new AbortController();
  readonly #work = new Set<Promise<unknown>>();
  readonly #feed: TrackFeed;
  readonly #sink: Sink | undefined;
  #release: (() => void) | undefined;

  /** Resolves once it can play at once. */
  static async start(settings: Settings, arrangement: Arrangement | undefined): Promise<Session> {
    const { signal } = settings;
    signal?.throwIfAborted();
    const session = new Session(settings, arrangement);
    const cancel = () => session.actor.send({ type: 'fail', error: signal!.reason });
    signal?.addEventListener('abort', cancel);
    const { context, value } = await waitFor(session.actor, (now) => !now.matches('starting'));
    signal?.removeEventListener('abort', cancel);
    if (value === 'paused') return session;
    await session.close();
    throw context.error;
  }

  private constructor(settings: Settings, arrangement: Arrangement | undefined) {
    const { output, bufferFrames, bufferCount } = (this.settings = settings);
    const shared = { ...this.clock.handle, meter: this.meter.buffer };
    this.clock.latency = settings.latency;
    this.link = new Link(
      { output: outputOf(settings), bufferFrames, bufferCount, ...shared },
      (n) => this.#hear(n),
    );
    this.#sink = typeof output === 'string' ? undefined : new Sink(output, this.#fail);
    this.#feed = new TrackFeed(this.link, settings, {
      run: (job, work) => this.run(job, work),
      onWarning: this.warn,
      onFailure: this.#fail,
    });
    const input = {
      start: () => this.#start(arrangement),
      restart: () => this.#open(),
      stop: () => this.#end(),
    };
    this.actor = createActor(playerMachine, { input });
    this.actor.subscribe(({ value }) => this.#show(SHOWN[value] ?? (value as PlayerState)));
    this.actor.start();
  }

  get error(): GroovelogError {
    return asGroovelogError(this.actor.getSnapshot().context.error);
  }

  requireOpen(): void {
    if (this.state === 'closed') throw new GroovelogError('closed', 'the player is closed');
  }

  /** Runs work on the pool, which closing cancels and waits for. */
  async run<T>(job: JobOptions, work: (job: JobOptions) => Promise<T>): Promise<T> {
    this.requireOpen();
    const signal = AbortSignal.any([this.#stop.signal, job.signal ?? []].flat());
    const running = work({ signal, onProgress: job.onProgress });
    this.#work.add(running);
    return running.finally(() => this.#work.delete(running));
  }

  /** Resolves once it is heard. `isWanted` says whether a later track has not overtaken it. */
  async setTrack(track: Track, arrangement: Arrangement, job: JobOptions, isWanted = () => true) {
    const isWhole = this.settings.mode === 'prerender';
    const played = isWhole ? await this.#feed.prerender(track, arrangement, job) : arrangement;
    if (isWanted()) await this.#feed.play(played);
  }

  /** Resolves when `isOver` gives true: now, at a change of state or at a deck's end. */
  until(isOver: (notice?: Notice) => boolean): Promise<void> {
    if (isOver()) return Promise.resolve();
    return new Promise((resolve) => {
      const watcher = (notice?: Notice) => {
        if (!isOver(notice)) return;
        this.watchers.delete(watcher);
        resolve();
      };
      this.watchers.add(watcher);
    });
  }

  /** A callback's own failure is its owner's to see, and must not stop the sound. */
  readonly warn = (message: string): void => {
    try {
      this.settings.onWarning?.(message);
    } catch (error) {
      this.errors.send(asGroovelogError(error));
    }
  };

  async close(): Promise<void> {
    if (this.state !== 'closed') this.actor.send({ type: 'close' });
    await waitFor(this.actor, (now) => now.matches('closed'));
  }

  async #start(arrangement: Arrangement | undefined): Promise<void> {
    const { track, onProgress, leadIn } = this.settings;
    await Promise.all([
      this.link.call({ type: 'seek', frame: 0 - leadIn }),
      this.#open(),
      track && this.setTrack(track, arrangement!, { onProgress }),
    ]);
  }

  async #open(): Promise<void> {
    await this.link.call({ type: 'open' });
    if (this.link.death) throw this.link.death;
  }

  async #end(): Promise<void> {
    this.#stop.abort(new GroovelogError('closed', 'the player is closed'));
    await Promise.allSettled([this.link.end(), ...this.#work]);
    this.#sink?.close();
    await restPool().catch(() => {});
  }

  #hear(notice: Notice): void {
    const { type } = notice;
    if (type === 'want') this.#feed.want(notice.files);
    if (type === 'block')
      this.#sink!.write(notice.samples, () => this.link.send({ type: 'taken' }));
    if (type === 'failed') this.#fail(errorOf(notice.failure));
    if (type === 'deckEnded') for (const watcher of this.watchers) watcher(notice);
    if (type === 'ended' && notice.calls >= this.lastMove && this.state !== 'closed') {
      this.isAtEnd = true;
      this.actor.send({ type: 'end' });
    }
  }

  readonly #fail = (error: GroovelogError): void => {
    if (this.state === 'closed') return;
    this.link.send({ type: 'abandon' });
    this.actor.send({ type: 'fail', error });
  };

  #show(state: PlayerState): void {
    if (state === this.state) return;
    this.state = state;
    this.#release?.();
    this.#release = state === 'playing' && this.holdsProgram ? this.link.hold() : undefined;
    for (const watcher of this.watchers) watcher();
    if (state === 'failed') this.errors.send(this.error);
    this.states.send(state);
    if (state !== 'closed') return;
    this.states.end();
    this.errors.end();
  }
}
