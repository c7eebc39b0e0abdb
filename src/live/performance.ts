// Keeps a session's record and its sound in step. Each change is decided, then committed, and only then heard.
// Only one may be under way at a time.
import { GroovelogError, quote } from '../errors.js';
import type { Score } from '../score/model.js';
import type { Beats } from '../time/units.js';
import type { Band } from './band.js';
import type { Language } from './language.js';
import { BAR_BEATS, LOOP_BEATS } from './limits.js';
import { Loop } from './loop.js';
import type { LiveParameters } from './parameters.js';
import { wholeBeat } from './place.js';
import type { Change, Journal, LoopChange } from './record/journal.js';
import { releases } from './record/notation.js';
import { loopSeed } from './random.js';
import { findLanguage } from './registry.js';
import type { Runner } from './runner.js';

export interface PerformanceHost {
  readonly journal: Journal;
  readonly band: Band;
  readonly parameters: LiveParameters;
  runner(language: Language): Runner;
  onError(error: GroovelogError): void;
}

export class Performance {
  /** Whether the parameters may differ from those on record. */
  hasNewParameters = false;
  readonly #host: PerformanceHost;
  /** A take would be an edit, after which nothing can be redone. */
  #mayRedo = false;

  constructor(host: PerformanceHost) {
    this.#host = host;
  }

  async reset({ name }: Language, runner: Runner): Promise<void> {
    const { band } = this.#host;
    await band.changing(async () => {
      await band.loops.get(name)?.catchUp(this.#nextBeat + 1);
      const at = this.#nextBeat;
      const told = { kind: 'reset', at, language: name, reset: true } as const;
      await this.commit({
        ...told,
        message: `${name} starts afresh`,
        loops: this.ending(name, at),
      });
      band.setLoop(name, undefined, at);
      runner.invalidate();
    });
  }

  async setTempo(bpm: number): Promise<void> {
    const { band } = this.#host;
    if (bpm === band.tempo) return;
    await band.changing(async () => {
      const at = band.position === undefined ? band.end : this.#nextBeat;
      await this.commit({
        kind: 'tempo',
        at,
        message: `tempo ${bpm}`,
        events: [{ type: 'tempo', at, bpm }],
      });
    });
  }

  /** Puts a stop on record, if it ended a loop or a held note. A loop leaves a bar at least. */
  async recordStop(): Promise<void> {
    const { journal, band } = this.#host;
    const { loops, held } = journal.state;
    if (loops.length + held.length === 0) return void (band.haltedAt = undefined);
    const halt = band.haltedAt ?? band.end;
    const at = loops.reduce(
      (at, { from }) => Math.max(at, wholeBeat(halt), from + BAR_BEATS),
      halt,
    );
    for (const loop of band.loops.values()) await loop.catchUp(at);
    const changes = loops.flatMap(({ language }) => this.ending(language, at));
    await this.commit({
      kind: 'stop',
      at,
      message: 'stop',
      events: releases(held, at),
      loops: changes,
    });
    for (const { language } of loops) band.setLoop(language, undefined, 0);
    band.haltedAt = undefined;
  }

  /** For the close: writes down what loops have played past their rows, and the parameters. */
  async recordTake(): Promise<void> {
    const { journal, band } = this.#host;
    const at = wholeBeat(band.haltedAt ?? 0);
    const behind = journal.state.loops.filter(
      ({ language, from }) => band.loops.has(language) && from + LOOP_BEATS < at,
    );
    if (!this.hasNewParameters && (behind.length === 0 || this.#mayRedo)) return;
    const loops: LoopChange[] = [];
    for (const { language } of behind) {
      const loop = band.loops.get(language)!;
      await loop.catchUp(at + LOOP_BEATS);
      loops.push({
        language,
        played: loop.playedUpTo(at),
        next: { from: at, events: loop.between(...ahead(at)) },
      });
    }
    await this.commit({
      kind: 'take',
      at: loops.length > 0 ? at : journal.state.end,
      message: 'take',
      loops,
    });
  }

  /** Each loop goes on to the end of the performance, or of its rows if that is later. */
  async toScore(warn: (message: string) => void): Promise<Score> {
    const { journal, band } = this.#host;
    const end = wholeBeat(Math.max(band.position ?? 0, band.end));
    const last = journal.state.loops.reduce(
      (last, { from }) => Math.max(last, from + LOOP_BEATS),
      end,
    );
    const loops: LoopChange[] = [];
    for (const loop of band.loops.values()) {
      await loop.catchUp(last);
      loops.push({ language: loop.language, played: loop.playedUpTo(last) });
    }
    return journal.toScore(loops, warn);
  }

  /** Moves through the history, and has the sound follow. */
  async travel(move: (journal: Journal) => Promise<boolean>): Promise<boolean> {
    const { journal, band } = this.#host;
    const { playlist, transport } = band.conductor;
    const before = { ...journal.state, settings: journal.settingsAt(band.position ?? band.end) };
    return band.changing(async () => {
      const hasMoved = await move(journal);
      const { kept, changed } = journal.reload();
      this.#mayRedo ||= hasMoved;
      const languages = new Set(changed.flatMap(({ language }) => language ?? []));
      for (const name of languages) {
        const [language, loop] = [findLanguage(name), band.loops.get(name)];
        if (loop) loop.isPaused = true;
        if (language) this.#host.runner(language).invalidate();
      }
      playlist.remove(({ entry = 0 }) => entry > kept);
      transport.setTempos(journal.tempos);
      band.restate(before.settings, before.held);
      band.conductor.refresh();
      await this.resumeLoops(languages);
      return hasMoved;
    });
  }

  /** Has the loops that play be those of the journal. Those of the languages that have changed are made again. */
  async resumeLoops(changed: ReadonlySet<string> = new Set()): Promise<void> {
    const { journal, band } = this.#host;
    const { loops } = journal.state;
    for (const name of band.loops.keys())
      if (!loops.some(({ language }) => language === name))
        band.setLoop(name, undefined, this.#nextBeat);
    for (const { language: name, from } of loops) {
      const language = findLanguage(name);
      if (!language) {
        this.#host.onError(
          new GroovelogError(
            'not_found',
            `a loop in ${quote(name)} is silent, as that language is not loaded`,
          ),
        );
        continue;
      }
      const kept = changed.has(name) ? undefined : band.loops.get(name);
      const loop = kept ?? this.newLoop(language);
      loop.recordFrom(from);
      if (kept) continue;
      const first = () => Math.max(from, this.#nextBeat);
      // A failure shows again when the loop asks by itself, and is told then.
      await loop.learn(first(), first() + BAR_BEATS).catch(() => {});
      band.setLoop(name, loop, first());
    }
  }

  get #nextBeat(): Beats {
    const { band } = this.#host;
    return wholeBeat(band.position ?? band.end);
  }

  /** What to write down of a language's loop, if it has one, when that ends at a beat. */
  ending(language: string, at: Beats): LoopChange[] {
    const { journal, band } = this.#host;
    const stored = journal.state.loops.find((loop) => loop.language === language);
    return stored ? [{ language, played: band.loops.get(language)?.playedUpTo(at) }] : [];
  }

  async commit(change: Change, parameters = this.#host.parameters.list()): Promise<string> {
    const { journal, band } = this.#host;
    const commit = await journal.append(change, parameters);
    this.#mayRedo = this.hasNewParameters = false;
    if (journal.entries.at(-1)!.tempos.length > 0)
      band.conductor.transport.setTempos(journal.tempos);
    return commit;
  }

  newLoop(language: Language): Loop {
    const { journal, band, parameters } = this.#host;
    const runner = this.#host.runner(language);
    const ask = (beats: number[], signal?: AbortSignal) => {
      const seen = {
        tempo: band.tempo,
        seed: loopSeed(journal.seed),
        parameters: parameters.refs(),
      };
      return runner.ask({ type: 'loop', beats, source: 'the loop', ...seen }, signal);
    };
    return new Loop(language.name, ask, band.conductor, (error) => this.#host.onError(error));
  }
}

/** The beats of a loop that are written ahead. */
export const ahead = (from: Beats) => [from, from + LOOP_BEATS] as const;
