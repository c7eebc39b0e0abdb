// The changes to a session, one at a time. Each is decided, then committed, and only then heard.
import { GroovelogError, quote } from '../errors.js';
import type { Score } from '../score/model.js';
import type { Beats } from '../time/units.js';
import type { Band } from './band.js';
import type { Language } from './language.js';
import { BAR_BEATS, LOOP_BEATS } from './limits.js';
import { Loop } from './loop.js';
import type { Parameters } from './parameters.js';
import type { Phrase } from './phrase.js';
import { partEnds, place, wholeBeat } from './place.js';
import type { Change, Journal, LoopChange } from './record/journal.js';
import { releases } from './record/notation.js';
import { entrySeed, loopSeed } from './random.js';
import { findLanguage } from './registry.js';
import type { Runner, Step } from './runner.js';

export interface PerformanceHost {
  readonly journal: Journal;
  readonly band: Band;
  readonly parameters: Parameters;
  runner(language: Language): Runner;
  /** Does what an evaluation asks of the outputs, and adds to its output. Gives warnings. */
  obey(phrase: Phrase): Promise<string[]>;
  onError(error: GroovelogError): void;
}

export interface Wish {
  signal?: AbortSignal;
  source?: string;
  isRemote?: boolean;
  silent?: boolean;
  reset?: boolean;
  isSequential: boolean;
}

/** What an evaluation did. */
export interface Evaluation {
  /** What it printed. */
  output: string;
  /** How many notes it gave, not counting a loop's. */
  notes: number;
  /** None if the code only asked something. */
  commit?: string;
  /** Of requests to the outputs that failed. The notes play all the same. */
  warnings: string[];
}

const MESSAGE_CHARACTERS = 200;

export class Performance {
  /** Whether the parameters may differ from those on record. */
  hasNewParameters = false;
  readonly #host: PerformanceHost;
  /** A take would be an edit, after which nothing can be redone. */
  #mayRedo = false;

  constructor(host: PerformanceHost) {
    this.#host = host;
  }

  async evaluate(language: Language, code: string, wish: Wish): Promise<Evaluation> {
    const { journal, band, parameters } = this.#host;
    const { signal, source, isRemote, reset } = wish;
    const [runner, old] = [this.#host.runner(language), band.loops.get(language.name)];
    await old?.catchUp(wholeBeat(band.position ?? band.end) + 1, signal);
    if (old) old.isPaused = true;
    try {
      const seen = { code, source, tempo: band.tempo };
      const seed = entrySeed(journal.seed, journal.entries.length);
      const step: Step = {
        type: 'evaluate',
        ...seen,
        seed,
        parameters: parameters.refs(),
        isRemote,
      };
      const { phrase, isLooping } = await runner.evaluate(step, { signal, reset });
      const notes = phrase.events.filter(({ type }) => type === 'note').length;
      const isChange =
        phrase.isChange || reset === true || phrase.events.length + phrase.writes.length > 0;
      try {
        const loop = isChange && isLooping && !wish.silent ? this.#newLoop(language) : undefined;
        await loop?.learn(...ahead(this.#startOf(language.name, phrase, wish, true)), signal);
        const warnings = await this.#host.obey(phrase);
        if (!isChange) return { output: phrase.output, notes, warnings };
        const stored = { ...seen, parameters: phrase.reads };
        const commit = await band.changing(() =>
          this.#perform(language.name, stored, phrase, loop, wish),
        );
        return { output: phrase.output, notes, commit, warnings };
      } catch (error) {
        runner.invalidate();
        throw error;
      }
    } finally {
      if (old && old === band.loops.get(language.name)) old.isPaused = false;
      runner.prepare();
    }
  }

  async reset({ name }: Language, runner: Runner): Promise<void> {
    const { band } = this.#host;
    await band.changing(async () => {
      await band.loops.get(name)?.catchUp(this.#nextBeat + 1);
      const at = this.#nextBeat;
      const told = { kind: 'reset', at, language: name, reset: true } as const;
      await this.#commit({
        ...told,
        message: `${name} starts afresh`,
        loops: this.#ending(name, at),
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
      await this.#commit({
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
    const changes = loops.flatMap(({ language }) => this.#ending(language, at));
    await this.#commit({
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
    await this.#commit({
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
      const loop = kept ?? this.#newLoop(language);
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

  /** After a rest, a loop starts on a bar line, and a language's parts go straight on from its last evaluation. */
  #startOf(
    language: string,
    { events }: Phrase,
    { isSequential }: Wish,
    isLooping: boolean,
  ): Beats {
    const { band, journal } = this.#host;
    const { position, end } = band;
    if (isLooping)
      return position === undefined ? BAR_BEATS * wholeBeat(end / BAR_BEATS) : wholeBeat(position);
    const mayFollow =
      journal.entries.findLast(({ step }) => step)?.language === language &&
      events.every(({ part }) => part);
    if (position === undefined || (isSequential && end >= position))
      return mayFollow ? end : wholeBeat(end);
    return mayFollow && !band.conductor.transport.isRolling ? position : wholeBeat(position);
  }

  async #perform(
    language: string,
    step: Change['step'] & {},
    phrase: Phrase,
    loop: Loop | undefined,
    wish: Wish,
  ) {
    const { journal, band, parameters } = this.#host;
    const startOf = () => this.#startOf(language, phrase, wish, loop !== undefined);
    // The clock may have passed a beat while the loop was asked, and may do so again.
    await loop?.learn(...ahead(startOf()), wish.signal);
    const at = startOf();
    const isQueued = band.position !== undefined && !wish.reset && !wish.isSequential;
    const ends = isQueued
      ? partEnds(journal.entries, language, band.position!)
      : new Map<string, Beats>();
    const { events, parts } = place(phrase.events, at, ends);
    const [change = { language, played: [] }] = this.#ending(language, wholeBeat(at));
    const next = loop && { from: at, events: loop.between(...ahead(at)) };
    const loops =
      next || journal.state.loops.some((each) => each.language === language)
        ? [{ ...change, next }]
        : [];
    const code = step.code.trim().replace(/\s+/g, ' ').slice(0, MESSAGE_CHARACTERS).toWellFormed();
    const told = {
      kind: 'evaluation',
      at,
      language,
      step,
      reset: wish.reset || undefined,
    } as const;
    const written = new Map(phrase.writes);
    const values = parameters
      .list()
      .map((each) => ({ ...each, value: written.get(each.name) ?? each.value }));
    const commit = await this.#commit(
      { ...told, message: `${language}> ${code}`, events, parts, loops },
      values,
    );
    for (const { name } of values) if (written.has(name)) parameters.set(name, written.get(name)!);
    this.hasNewParameters = false;

    const entry = journal.entries.length;
    if (!wish.silent && events.length > 0) band.play(events, at, entry);
    loop?.recordFrom(at);
    band.setLoop(language, loop, wholeBeat(at));
    if (loop) band.awaitBar(at, entry);
    return commit;
  }

  /** What to write down of a language's loop, if it has one, when that ends at a beat. */
  #ending(language: string, at: Beats): LoopChange[] {
    const { journal, band } = this.#host;
    const stored = journal.state.loops.find((loop) => loop.language === language);
    return stored ? [{ language, played: band.loops.get(language)?.playedUpTo(at) }] : [];
  }

  async #commit(change: Change, parameters = this.#host.parameters.list()): Promise<string> {
    const { journal, band } = this.#host;
    const commit = await journal.append(change, parameters);
    this.#mayRedo = this.hasNewParameters = false;
    if (journal.entries.at(-1)!.tempos.length > 0)
      band.conductor.transport.setTempos(journal.tempos);
    return commit;
  }

  #newLoop(language: Language): Loop {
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
const ahead = (from: Beats) => [from, from + LOOP_BEATS] as const;
