// One evaluation: it is run in the language's worker, placed in the performance, committed and played.
import type { Beats } from '../time/units.js';
import type { Language } from './language.js';
import { BAR_BEATS } from './limits.js';
import type { Loop } from './loop.js';
import { ahead } from './performance.js';
import type { Phrase } from './phrase.js';
import { partEnds, place, wholeBeat } from './place.js';
import { entrySeed } from './random.js';
import type { Entry } from './record/entry.js';
import type { Rig } from './rig.js';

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

interface Wish {
  signal?: AbortSignal;
  source?: string;
  remote?: boolean;
  silent?: boolean;
  reset?: boolean;
  isSequential: boolean;
}

/** Code that has run, and has yet to be committed. */
interface Draft {
  language: string;
  step: NonNullable<Entry['step']>;
  phrase: Phrase;
  /** What the language will loop from now on, if anything. */
  loop: Loop | undefined;
  wish: Wish;
}

const MESSAGE_CHARACTERS = 200;

export async function evaluate(
  rig: Rig,
  language: Language,
  code: string,
  wish: Wish,
): Promise<Evaluation> {
  const { journal, band, parameters, performance } = rig;
  const { signal, source, remote, reset } = wish;
  const [runner, old] = [rig.runner(language), band.loops.get(language.name)];
  await old?.catchUp(wholeBeat(band.position ?? band.end) + 1, signal);
  if (old) old.isPaused = true;
  try {
    const seen = { code, source, tempo: band.tempo };
    const given = {
      seed: entrySeed(journal.seed, journal.entries.length),
      parameters: parameters.refs(),
      remote,
    };
    const { phrase, isLooping } = await runner.evaluate(
      { type: 'evaluate', ...seen, ...given },
      { signal, reset },
    );
    const { events, reads, writes } = phrase;
    const isChange = phrase.isChange || reset === true || events.length + writes.length > 0;
    const loop = isChange && isLooping && !wish.silent ? performance.newLoop(language) : undefined;
    const draft = {
      language: language.name,
      step: { ...seen, parameters: reads },
      phrase,
      loop,
      wish,
    };
    try {
      // A loop that fails in its first bars refuses the code, and the old one plays on.
      await loop?.learn(...ahead(startOf(rig, draft)), signal);
      const warnings = await rig.obey(phrase);
      const done = {
        output: phrase.output,
        notes: events.filter(({ type }) => type === 'note').length,
        warnings,
      };
      return isChange ? { ...done, commit: await band.changing(() => perform(rig, draft)) } : done;
    } catch (error) {
      runner.invalidate();
      throw error;
    }
  } finally {
    if (old && old === band.loops.get(language.name)) old.isPaused = false;
    runner.prepare();
  }
}

/** After a rest, a loop starts on a bar line, and a language's parts go straight on from its last evaluation. */
function startOf({ band, journal }: Rig, { language, phrase, loop, wish }: Draft): Beats {
  const { position, end } = band;
  if (loop)
    return position === undefined ? BAR_BEATS * wholeBeat(end / BAR_BEATS) : wholeBeat(position);
  const previous = journal.entries.findLast(({ step }) => step);
  const mayFollow = previous?.language === language && phrase.events.every(({ part }) => part);
  if (position === undefined || (wish.isSequential && end >= position))
    return mayFollow ? end : wholeBeat(end);
  return mayFollow && !band.conductor.transport.isRolling ? position : wholeBeat(position);
}

async function perform(rig: Rig, draft: Draft): Promise<string> {
  const { journal, band, parameters, performance } = rig;
  const { language, step, phrase, loop, wish } = draft;
  // The clock may have passed a beat since the loop was asked.
  await loop?.learn(...ahead(startOf(rig, draft)), wish.signal);
  const [at, { position }] = [startOf(rig, draft), band];
  const isQueued = position !== undefined && !wish.reset && !wish.isSequential;
  const ends = isQueued ? partEnds(journal.entries, language, position) : new Map<string, Beats>();
  const { events, parts } = place(phrase.events, at, ends);
  const ending = performance.ending(language, wholeBeat(at));
  const loops = loop
    ? [{ language, ...ending[0], next: { from: at, events: loop.between(...ahead(at)) } }]
    : ending;
  const start = step.code.trim().replace(/\s+/g, ' ').slice(0, MESSAGE_CHARACTERS).toWellFormed();
  const told = {
    at,
    language,
    step,
    reset: wish.reset || undefined,
    message: `${language}> ${start}`,
  };
  const written = new Map(phrase.writes);
  const values = parameters
    .list()
    .map((each) => ({ ...each, value: written.get(each.name) ?? each.value }));

  const commit = await performance.commit(
    { kind: 'evaluation', ...told, events, parts, loops },
    values,
  );

  for (const { name } of parameters.list())
    if (written.has(name)) parameters.set(name, written.get(name)!);
  performance.hasNewParameters = false;
  const entry = journal.entries.length;
  if (!wish.silent && events.length > 0) band.play(events, at, entry);
  loop?.recordFrom(at);
  band.setLoop(language, loop, wholeBeat(at));
  if (loop) band.awaitBar(at, entry);
  return commit;
}
