import type { Observable } from 'rxjs';
import * as v from 'valibot';
import { GroovelogError } from '../errors.js';
import { Clock } from '../player/clock.js';
import type { Player } from '../player/player.js';
import { now } from '../time/now.js';
import type { Microseconds } from '../time/units.js';
import { callback, fields, parse, satisfying } from '../validate.js';
import { Broadcast } from '../actors/broadcast.js';
import type { InputEvent } from './events.js';
import { Follower } from './follower.js';
import { Input } from './input.js';
import type { Judgement } from './judge-play.js';
import { type Hit, Judge, type JudgeRule, type Miss, type TimedNote } from './judge.js';
import type { PlayRecord } from './play-record.js';
import { NOTES, RULE } from './play-schemas.js';
import { axisFinder, type AxisMove, bindingFinder, BINDINGS, type RailBinding } from './rails.js';
import { type ChartNote, timeNotes } from './time-notes.js';

/** What `new LiveJudge` takes. */
export interface LiveJudgeOptions<Note extends TimedNote = ChartNote> {
  player: Player;
  input: Input;
  rails: readonly RailBinding[];
  rule: JudgeRule;
  /** The default is `timeNotes(player.track)`. Those whose `type` is `AXIS`, `mine` or `fake` are not judged. */
  notes?: readonly Note[];
  /** Told of each movement that a rail is bound to, while the track plays. */
  onAxis?: (move: AxisMove<Note>) => void;
}

/** A hit or a miss, as it happens. */
export type Verdict = ({ type: 'hit' } & Hit) | ({ type: 'miss' } & Miss);

/** A miss is told this much after its time, since an input that is stamped earlier may be on its way. */
const GRACE: Microseconds = 20_000;
const TICK_MS = 5;
const UNJUDGED: readonly unknown[] = ['AXIS', 'mine', 'fake'];

const OPTIONS = fields({
  player: satisfying<Player>('a Player', (it) => (it as Player | null)?.clock instanceof Clock),
  input: v.custom<Input>((it) => it instanceof Input, 'an Input'),
  rails: BINDINGS,
  rule: RULE,
  notes: v.optional(NOTES),
  onAxis: v.optional(callback<unknown>()),
});

const typeOf = (note: TimedNote) => (note as { type?: unknown }).type;

/**
 * Judges input against a player's clock from now on. Each input counts by its own timestamp, however
 * late the calling thread gets to it. Input during a pause is passed over. A seek or a loop starts the
 * notes from there on afresh, and those that it jumps over are neither hit nor missed.
 */
export class LiveJudge<Note extends TimedNote = ChartNote> implements AsyncDisposable {
  /** The notes that are judged. A verdict's `note` is an index into these. */
  readonly notes: readonly Note[];
  readonly #options: LiveJudgeOptions<Note>;
  readonly #judge: Judge;
  readonly #follower: Follower;
  readonly #verdicts = new Broadcast<Verdict>();
  readonly #result: Judgement = { hits: [], misses: [] };
  readonly #passes: PlayRecord['passes'] = [];
  readonly #bindingsOf: (event: InputEvent) => RailBinding[];
  readonly #axisNotes: (rail: number, time: Microseconds) => Note[];
  /** No rail's inputs are moved further back than this. */
  readonly #maxOffset: Microseconds;
  readonly #timer: NodeJS.Timeout;
  readonly #stopListening: () => void;
  #waiting: ((outcome?: Promise<void>) => void)[] = [];
  #isClosed = false;

  constructor(options: LiveJudgeOptions<Note>) {
    const { player, input, rails, rule } = parse(OPTIONS, options, 'LiveJudge options');
    if (player.state === 'closed') throw new GroovelogError('closed', 'the player is closed');
    if (!options.notes && !player.track) {
      const message = 'LiveJudge options: notes is missing, and the player has no track';
      throw new GroovelogError('invalid_argument', message);
    }
    const all = options.notes ?? (timeNotes(player.track!) as TimedNote[] as Note[]);
    this.#options = { ...options, rule };
    this.notes = Object.freeze(all.filter((note) => !UNJUDGED.includes(typeOf(note))));
    this.#axisNotes = axisFinder(
      all.filter((note) => typeOf(note) === 'AXIS'),
      rule.hitWindow,
    );
    this.#bindingsOf = bindingFinder(rails);
    this.#maxOffset = rails.reduce((most, { offset = 0 }) => Math.max(most, offset), 0);
    this.#judge = new Judge(this.notes, rule, (miss) => {
      this.#result.misses.push(miss);
      this.#verdicts.send({ type: 'miss', ...miss });
    });
    this.#begin(player.clock.time);
    this.#follower = new Follower(player.clock, (from, to) => {
      this.#advance(from);
      this.#begin(to);
    });
    this.#stopListening = input.listen((event) => this.#hear(event));
    this.#timer = setInterval(() => this.#tick(), TICK_MS).unref();
  }

  /** Each hit and miss. It completes when the judge or its player closes. */
  get verdicts$(): Observable<Verdict> {
    return this.#verdicts.stream;
  }

  /** All the verdicts so far. */
  result(): Judgement {
    return structuredClone(this.#result);
  }

  /** The play so far, for which `replayPlay` gives just what `result` gives now. */
  record(): PlayRecord {
    const notes = this.notes.map(({ rail, time, endTime }) =>
      endTime === undefined ? { rail, time } : { rail, time, endTime },
    );
    return structuredClone({ version: 1, rule: this.#options.rule, notes, passes: this.#passes });
  }

  /** Resolves when the last note's time is over, or the judge closes. Rejects if the player fails. */
  finished(): Promise<void> {
    if (this.#isClosed) return Promise.resolve();
    this.#timer.ref();
    return new Promise((resolve) => this.#waiting.push(resolve));
  }

  /** Stops judging. It leaves the player and the input open. */
  async close(): Promise<void> {
    this.#isClosed = true;
    clearInterval(this.#timer);
    this.#stopListening();
    this.#verdicts.end();
    this.#release();
  }

  /** The same as `close`. */
  [Symbol.asyncDispose](): Promise<void> {
    return this.close();
  }

  #hear(event: InputEvent): void {
    const bindings = this.#bindingsOf(event);
    const place = bindings.length > 0 && this.#follower.moveTo(Math.min(event.time, now()));
    if (!place || place.isPaused) return;
    for (const { rail, offset = 0 } of bindings) {
      const time = place.time - offset;
      if ('pressed' in event) this.#take({ rail, time, pressed: event.pressed });
      else this.#options.onAxis?.({ rail, time, event, notes: this.#axisNotes(rail, time) });
    }
  }

  #take(input: PlayRecord['passes'][number]['inputs'][number]): void {
    if (this.#isClosed || this.#judge.isOverdue(input)) return;
    this.#passes.at(-1)!.inputs.push(input);
    const hit = this.#judge.take(input);
    if (!hit) return;
    this.#result.hits.push(hit);
    this.#verdicts.send({ type: 'hit', ...hit });
  }

  #tick(): void {
    const { input, player } = this.#options;
    // The instant is taken first: whatever was stamped before it is then in the rings, or has been heard.
    const instant = now() - GRACE;
    input.flush();
    const place = !this.#isClosed && this.#follower.moveTo(instant);
    if (place) this.#advance(place.time);
    if (player.state === 'closed') void this.close();
    else if (this.#judge.isOver) this.#release();
    else if (player.state === 'failed' && this.#waiting.length > 0) this.#release(player.ended());
  }

  #advance(time: Microseconds): void {
    const pass = this.#passes.at(-1)!;
    pass.to = Math.max(pass.to, time - this.#maxOffset);
    this.#judge.advance(pass.to);
  }

  #begin(from: Microseconds): void {
    const last = this.#passes.at(-1);
    if (last?.inputs.length === 0 && last.to === last.from) this.#passes.pop();
    this.#passes.push({ from, to: from, inputs: [] });
    this.#judge.seek(from);
  }

  #release(outcome?: Promise<void>): void {
    for (const resolve of this.#waiting.splice(0)) resolve(outcome);
    this.#timer.unref();
  }
}
