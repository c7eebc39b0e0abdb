// A session's entries, as its project has them.
import type { Editor } from '../../editor/editor.js';
import type { Transaction } from '../../editor/transaction.js';
import type { NoteRow } from '../../events/rows.js';
import { scoreOf } from '../../mix/score/from-rows.js';
import { trackKey } from '../../mix/score/keys.js';
import { isPitched } from '../../mix/track.js';
import { PROGRAM } from '../../score/formats/midi/messages.js';
import type { Score } from '../../score/model.js';
import { clampBpm } from '../../time/bpm.js';
import type { TempoChange } from '../../time/tempo-map.js';
import type { Beats } from '../../time/units.js';
import type { ParameterInfo } from '../language.js';
import { BAR_BEATS, USUAL_TEMPO } from '../limits.js';
import { byBeat, endOf, type LiveEvent } from '../phrase.js';
import { entrySeed } from '../random.js';
import type { Step } from '../runner.js';
import {
  type Entry,
  entryKey,
  HEAD_KEY,
  PARAMETERS_KEY,
  parseEntry,
  parseParameters,
  seedOf,
  type State,
  VERSION,
} from './entry.js';
import { Notation, releases, settingsAt } from './notation.js';

/** A loop's rows are replaced by what it has played, and by what it is now expected to play. */
export interface LoopChange {
  language: string;
  /** None if its language is not loaded: its rows then stay. */
  played?: LiveEvent[];
  /** None if it stops. */
  next?: { from: Beats; events: LiveEvent[] };
}

export interface Change extends Pick<Entry, 'kind' | 'at' | 'language' | 'reset' | 'step'> {
  message: string;
  events?: LiveEvent[];
  parts?: Entry['parts'];
  loops?: LoopChange[];
}

export class Journal {
  readonly entries: Entry[] = [];
  readonly seed: number;
  readonly editor: Editor;
  /** Where a first entry starts: at the first bar after the project's other notes, in their tempo. */
  #opening = { at: 0, bpm: USUAL_TEMPO };

  /** Of all entries, in order. */
  #tempos: TempoChange[] = [];

  constructor(editor: Editor, seed: number) {
    this.editor = editor;
    this.seed = seedOf(editor.kv.get(HEAD_KEY)) ?? seed;
    this.reload();
  }

  get state(): State {
    return this.entries.at(-1)?.state ?? { end: this.#opening.at, loops: [], held: [], tracks: [] };
  }

  get parameters(): ParameterInfo[] {
    return parseParameters(this.editor.kv.get(PARAMETERS_KEY));
  }

  get tempos(): TempoChange[] {
    return [{ at: 0, bpm: this.#tempos[0]?.bpm ?? this.#opening.bpm }, ...this.#tempos];
  }

  /** A language's evaluations since it was last reset. */
  history(language: string): Step[] {
    const steps: Step[] = [];
    for (const [index, entry] of this.entries.entries()) {
      if (entry.language !== language) continue;
      if (entry.reset) steps.length = 0;
      if (entry.step)
        steps.push({ type: 'evaluate', ...entry.step, seed: entrySeed(this.seed, index) });
    }
    return steps;
  }

  settingsAt(beat: Beats): Map<number, number[]> {
    return settingsAt(this.state.tracks, (key) => this.editor.kv.get(key), beat);
  }

  /** Catches up with an undo or the like. Gives the number of entries that stay, and those that went or came. */
  reload(): { kept: number; changed: Entry[] } {
    const { entries, editor } = this;
    const stored = (index: number) => editor.kv.get(entryKey(index + 1));
    const changed: Entry[] = [];
    while (
      entries.length > 0 &&
      (stored(entries.length - 1) as Entry | undefined)?.sequence !== entries.at(-1)!.sequence
    )
      changed.push(entries.pop()!);
    const kept = entries.length;
    for (let value; (value = stored(entries.length)) !== undefined;)
      entries.push(parseEntry(entryKey(entries.length + 1), value));
    this.#tempos = entries.flatMap(({ tempos }) => tempos).sort(byBeat);
    if (entries.length === 0) this.#opening = openingOf(editor);
    return { kept, changed: changed.concat(entries.slice(kept)) };
  }

  /** Commits a change, with the parameters as they are. Gives the commit. */
  async append(change: Change, parameters: ParameterInfo[]): Promise<string> {
    const { editor, entries } = this;
    const { message, events = [], parts = [], loops = [], ...told } = change;
    const key = entryKey(entries.length + 1);
    const opening = entries.length === 0 ? [{ type: 'tempo', ...this.#opening } as const] : [];
    const tempos = lastOnEachBeat([
      ...opening,
      ...events.filter((event) => event.type === 'tempo'),
    ]).sort(byBeat);
    const heads = { mix: editor.mix.head, notes: editor.notes.head };
    const { commits } = await editor.transaction(
      (tx) => {
        const notation = this.#notation();
        for (const { at } of tempos) removeTempoAt(tx, at);
        tx.notes.addAll(
          notation.write(
            [...tempos, ...events.filter(({ type }) => type !== 'tempo')],
            told.language,
          ),
        );
        const running = this.#writeLoops(tx, notation, loops);
        for (const [name, value] of notation.keys) tx.kv.set(name, value);
        const end = events.reduce(
          (end, event) => Math.max(end, endOf(event)),
          Math.max(told.at, this.state.end),
        );
        const entry: Entry = {
          ...told,
          sequence: editor.sequence + 1,
          tempos: tempos.map(({ at, bpm }) => ({ at, bpm })),
          parts,
          heads,
          state: { end, loops: running, held: notation.held, tracks: notation.tracks },
        };
        // By way of JSON, fields that are undefined go.
        tx.kv.set(key, JSON.parse(JSON.stringify(entry)));
        if (parameters.length > 0) tx.kv.set(PARAMETERS_KEY, parameters);
        else tx.kv.delete(PARAMETERS_KEY);
        if (entries.length > 0) return;
        tx.kv.set(HEAD_KEY, { version: VERSION, seed: this.seed });
        // Without this row a project cannot be rendered.
        if (tx.mix.rows().length === 0)
          tx.mix.add({ type: 'tempo', at: 0, bpm: this.#opening.bpm });
      },
      { message },
    );
    entries.push(parseEntry(key, editor.kv.get(key)!));
    for (const change of entries.at(-1)!.tempos)
      this.#tempos.splice(this.#tempos.findLastIndex(({ at }) => at <= change.at) + 1, 0, change);
    return commits['kv']!;
  }

  /** The project's score, with what loops have played in the place of what was written ahead for them. */
  toScore(loops: readonly LoopChange[], warn: (message: string) => void): Score {
    const { editor, state } = this;
    const notation = this.#notation();
    const gone = new Set(loops.flatMap(({ language }) => this.#rowsOf(language)));
    const notes: NoteRow[] = [
      ...editor.notes.rows().filter(({ id }) => !gone.has(id)),
      ...loops.flatMap(({ language, played = [] }) => notation.write(played, language)),
      ...notation.write(releases(notation.held, state.end)),
    ];
    const kv = Object.fromEntries([...editor.kv.entries(), ...notation.keys]);
    return scoreOf({ mix: editor.mix.rows(), notes, kv }, warn);
  }

  #rowsOf(language: string): number[] {
    return this.state.loops.find((loop) => loop.language === language)?.rows ?? [];
  }

  #writeLoops(tx: Transaction, notation: Notation, changes: readonly LoopChange[]): State['loops'] {
    const loops = this.state.loops.filter(
      (loop) => !changes.some(({ language }) => language === loop.language),
    );
    for (const { language, played, next } of changes) {
      for (const id of played ? this.#rowsOf(language) : []) tx.notes.remove(id);
      tx.notes.addAll(notation.write(played ?? [], language));
      if (!next) continue;
      // Only rows can be taken back, and an instrument does no harm if its notes never come.
      const ahead = next.events.filter(
        (event) => event.type !== 'message' || (event.bytes[0]! & 0xf0) === PROGRAM,
      );
      loops.push({
        language,
        from: next.from,
        rows: tx.notes.addAll(notation.write(ahead, language)).ids,
      });
    }
    return loops;
  }

  #notation(): Notation {
    const { notes, kv } = this.editor;
    let taken: Set<number> | undefined;
    const newRail = () => {
      taken ??= new Set(
        notes
          .rows()
          .filter(isPitched)
          .map(({ rail }) => rail),
      );
      let rail = 0;
      while (taken.has(rail) || kv.get(trackKey(rail)) !== undefined) rail++;
      taken.add(rail);
      return rail;
    };
    return new Notation(this.state, (key) => kv.get(key), newRail);
  }
}

function openingOf({ notes, mix }: Editor): TempoChange {
  const rows = notes.rows();
  const end = rows.reduce((end, { at, until = at }) => Math.max(end, until), 0);
  const at = Math.ceil(end / BAR_BEATS) * BAR_BEATS;
  const tempos = [
    ...mix.rows().flatMap((row) => (row.type === 'tempo' && row.at <= at ? row : [])),
    ...rows.flatMap((row) => (row.type === 'BPM' ? { at: row.at, bpm: Number(row.args![0]) } : [])),
  ];
  const bpm = tempos.sort(byBeat).at(-1)?.bpm ?? USUAL_TEMPO;
  return { at, bpm: clampBpm(bpm) };
}

const lastOnEachBeat = <T extends { at: Beats }>(changes: T[]): T[] => [
  ...new Map(changes.map((change) => [change.at, change])).values(),
];

function removeTempoAt({ notes }: Transaction, at: Beats): void {
  for (const row of notes.rows({ from: at, to: at + 1e-6 }))
    if (row.type === 'BPM') notes.remove(row.id);
}
