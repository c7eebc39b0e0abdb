import type { Observable } from 'rxjs';
import { waitFor } from 'xstate';
import type { JobOptions } from '../actors/job-pool.js';
import { GroovelogError } from '../errors.js';
import { JOB_OPTIONS } from '../jobs/job-schemas.js';
import type { Track } from '../mix/track.js';
import type { SynthOptions } from '../score/synth/settings.js';
import { FRAMES_PER_MICROSECOND, type Frames } from '../time/units.js';
import { fields, parse, satisfying } from '../validate.js';
import { Channel } from './channel.js';
import type { Clock } from './clock.js';
import type { OutputDevice } from './device/protocol.js';
import { type DeckOptions, LiveDeck } from './live-deck.js';
import { LiveSynth } from './live-synth.js';
import type { PlayerStats } from './meter.js';
import { parseOptions, type PlayerMode, type PlayerOptions, type PlayerState } from './options.js';
import { type Command, MASTER } from './protocol.js';
import { Sample } from './sample.js';
import { Session } from './session.js';
import { loadSound, type SoundSource } from './sound-source.js';
import { checkTrack } from './track-feed.js';

/** The frames from `start` up to `end`. */
export interface Loop {
  readonly start: Frames;
  readonly end: Frames;
}

const MAX_DECKS = 64;
/** 10 ms, which is two of its crossfades. */
const MIN_LOOP_FRAMES = 480;

const FRAME = satisfying<Frames>('a whole number of frames', Number.isSafeInteger);
const LOOP = fields({ start: FRAME, end: FRAME });

async function withScoreAsTrack(options: PlayerOptions): Promise<PlayerOptions> {
  if (options?.score === undefined) return options;
  const { score, ...rest } = options;
  if (rest.track)
    throw new GroovelogError(
      'invalid_argument',
      'Player options: give a track or a score, not both',
    );
  return {
    ...rest,
    track: await (await import('../mix/score/score-track.js')).trackOfScore(score),
  };
}

/**
 * Plays a track, live decks and samples from a thread of its own, whatever the calling thread is doing.
 * A promise resolves when its change is heard. It keeps the program alive only while it plays.
 */
export class Player implements AsyncDisposable {
  /** How it gets the samples of its track. */
  readonly mode: PlayerMode;
  /** The position in the track, or with no track the time played. */
  readonly clock: Clock;
  /** The gain and the effects of the track and the live decks together. */
  readonly master: Channel;
  readonly #session: Session;
  #track: Track | undefined;
  #frames: Frames;
  #loop: Loop | undefined;
  #decks = 0;
  /** These count the calls of which only the latest matters. */
  #intents = 0;
  #tracks = 0;

  /** Resolves, paused at the start, once the output is open and the first music is decoded. */
  static async create(options: PlayerOptions = {}): Promise<Player> {
    const settings = parseOptions(await withScoreAsTrack(options));
    const arrangement = settings.track && (await checkTrack(settings.track));
    return new Player(await Session.start(settings, arrangement), arrangement?.frames ?? Infinity);
  }

  /** The sound devices that can play. */
  static async devices(): Promise<OutputDevice[]> {
    const { DeviceProcess } = await import('./device/device-process.js');
    const process = new DeviceProcess({ type: 'list' });
    const answer = await process.answer;
    await process.kill();
    return answer.type === 'listed' ? answer.devices : [];
  }

  private constructor(session: Session, frames: Frames) {
    this.#session = session;
    this.#track = session.settings.track;
    this.#frames = frames;
    this.mode = session.settings.mode;
    this.clock = session.clock;
    this.master = new Channel(
      MASTER,
      (command) => session.link.send(command),
      () => session.requireOpen(),
    );
  }

  /** It starts as `paused`. */
  get state(): PlayerState {
    return this.#session.state;
  }

  /** Each new state. It completes when the player closes. */
  get states$(): Observable<PlayerState> {
    return this.#session.states.stream;
  }

  /** Why it failed, each time that it does: the device vanished, the stream broke or a music could not be read. */
  get errors$(): Observable<GroovelogError> {
    return this.#session.errors.stream;
  }

  /** The track that is heard. */
  get track(): Track | undefined {
    return this.#track;
  }

  /** The track's length, and with no track `Infinity`. */
  get frames(): Frames {
    return this.#frames;
  }

  /** The part that is being repeated, if any is. */
  get loop(): Loop | undefined {
    return this.#loop;
  }

  /** Plays on; after the end, from the start. After a failure it first opens the output again. */
  async play(): Promise<void> {
    const session = this.#session;
    const { actor, link } = session;
    session.requireOpen();
    const intent = ++this.#intents;
    if (this.state === 'failed') {
      actor.send({ type: 'restart' });
      await waitFor(actor, (now) => !now.matches('restarting'));
      this.#throwIfFailed();
      if (intent !== this.#intents || session.state === 'closed') return;
    }
    if (session.isAtEnd) void this.#move({ type: 'seek', frame: 0 - session.settings.leadIn });
    const heard = link.call({ type: 'play' });
    actor.send({ type: 'play' });
    await heard;
    this.#throwIfFailed();
  }

  /** Stops the track and the live decks where they are. */
  async pause(): Promise<void> {
    const { actor, link } = this.#session;
    this.#session.requireOpen();
    this.#intents++;
    const heard = link.call({ type: 'pause' });
    if (this.state === 'playing') actor.send({ type: 'pause' });
    await heard;
  }

  /** Goes to a frame of the track, and plays on from there only if it was playing. */
  async seek(frame: Frames): Promise<void> {
    this.#session.requireOpen();
    this.#requireWithin(parse(FRAME, frame, 'the frame'), 'frame');
    const hadFailed = this.state === 'failed';
    await this.#move({ type: 'seek', frame });
    if (!hadFailed) this.#throwIfFailed();
  }

  /** Repeats a part of the track, or with no argument plays on. If its end has been passed, it goes back into it. */
  async setLoop(loop?: Loop): Promise<void> {
    this.#session.requireOpen();
    const checked = loop === undefined ? undefined : Object.freeze(parse(LOOP, loop, 'the loop'));
    if (checked) {
      const { start, end } = checked;
      this.#requireWithin(start, "the loop's start");
      this.#requireWithin(end, "the loop's end");
      if (end - start < MIN_LOOP_FRAMES) {
        const message = `a loop must be at least ${MIN_LOOP_FRAMES} frames long, not ${end - start}`;
        throw new GroovelogError('out_of_range', message);
      }
    }
    this.#loop = checked;
    const command = { type: 'loop', loop: checked } as const;
    await (checked ? this.#move(command) : this.#session.link.call(command));
  }

  /** Goes over to another track at the same frame. Decks that are the same in both play on untouched. */
  async setTrack(track: Track, options: JobOptions = {}): Promise<void> {
    const job = parse(JOB_OPTIONS, options, 'setTrack options');
    this.#session.requireOpen();
    if (this.mode === 'manual') {
      throw new GroovelogError('invalid_argument', 'manual mode takes no track; use hybrid');
    }
    const number = ++this.#tracks;
    const isLatest = () => number === this.#tracks && this.state !== 'closed';
    const arrangement = await checkTrack(track);
    await this.#session.setTrack(track, arrangement, job, isLatest);
    if (isLatest()) [this.#track, this.#frames] = [track, arrangement.frames];
  }

  /** Decodes a music, and gives a paused deck with it. */
  async load(source: SoundSource, options: DeckOptions = {}): Promise<LiveDeck> {
    if (this.#decks >= MAX_DECKS) {
      throw new GroovelogError('out_of_range', `a player holds at most ${MAX_DECKS} live decks`);
    }
    this.#decks++;
    const leave = () => {
      this.#decks--;
    };
    return LiveDeck.load(this.#session, source, options, leave).catch((error: unknown) => {
      leave();
      throw error;
    });
  }

  /** Decodes a short sound, which can then be played at once and over itself. */
  async loadSample(source: SoundSource, options: JobOptions = {}): Promise<Sample> {
    const job = parse(JOB_OPTIONS, options, 'loadSample options');
    return new Sample(this.#session, await loadSound(this.#session, source, job));
  }

  /** Gives a synth in the audio worker, to play notes on. The default sound is that of the player's own options. */
  createSynth(options?: SynthOptions): Promise<LiveSynth> {
    return LiveSynth.create(this.#session, options);
  }

  /** It can be read after closing too. */
  stats(): PlayerStats {
    const { meter, settings } = this.#session;
    return meter.read(Math.round(settings.bufferFrames / FRAMES_PER_MICROSECOND));
  }

  /** Resolves when the track's last frame has been heard, or the player is closed. Rejects if it fails. */
  async ended(): Promise<void> {
    let failure: GroovelogError | undefined;
    await this.#session.until(() => {
      if (this.state === 'failed') failure = this.#session.error;
      return this.state !== 'playing' && this.state !== 'paused';
    });
    if (failure) throw failure;
  }

  /** Fades out, and ends the thread and the device's process. The clocks keep their last reading. */
  close(): Promise<void> {
    return this.#session.close();
  }

  /** The same as `close`. */
  [Symbol.asyncDispose](): Promise<void> {
    return this.close();
  }

  /** @internal */
  get session(): Session {
    return this.#session;
  }

  /** @internal */
  async closed(): Promise<void> {
    await waitFor(this.#session.actor, (now) => now.matches('closed'));
  }

  /** @internal */
  warn(message: string): void {
    if (this.state !== 'closed') this.#session.warn(message);
  }

  #move(command: Command): Promise<void> {
    const session = this.#session;
    if (this.state === 'ended') {
      // At the end the worker runs on, for the live decks. The track must not start again by itself.
      session.link.send({ type: 'pause' });
      session.actor.send({ type: 'pause' });
    }
    session.isAtEnd = false;
    session.lastMove = session.link.calls + 1;
    return session.link.call(command);
  }

  #requireWithin(frame: Frames, name: string): void {
    const start = 0 - this.#session.settings.leadIn;
    if (frame >= start && frame <= this.#frames) return;
    const message = `${name} ${frame} is outside the track, which runs from ${start} to ${this.#frames}`;
    throw new GroovelogError('out_of_range', message);
  }

  #throwIfFailed(): void {
    if (this.state === 'failed') throw this.#session.error;
  }
}
