import { GroovelogError, quote } from '../errors.js';
import type { MixRow, NoteRow, RowId, Stored } from '../events/rows.js';
import type { Frames } from '../time/units.js';
import { type DeckRow, groupByDeck, type Play } from './plays.js';
import { isPitched, musicFinder, musicNotFound, type TrackMusic } from './track.js';

/** What lint checks. `docs/mix.md` describes each. */
export type LintRule =
  | 'no-tempo'
  | 'unpaired-load'
  | 'unknown-music'
  | 'ambiguous-music'
  | 'missing-file'
  | 'unreadable-file'
  | 'changed-file'
  | 'deck-not-loaded'
  | 'cue-past-end'
  | 'overlapping-notes';

/** Something wrong with a project. An error stops `render`; a warning does not. */
export interface LintProblem {
  severity: 'error' | 'warning';
  rule: LintRule;
  message: string;
  /** The row at fault, in the mix or the notes. */
  rowId?: RowId;
}

/** What looking at a music's file found. */
export type FileCheck =
  | { frames: Frames; changed: boolean }
  | { problem: 'missing-file' | 'unreadable-file'; reason: string };

export interface LintInput {
  mix: readonly Stored<MixRow>[];
  notes: readonly Stored<NoteRow>[];
  music: readonly TrackMusic[];
  /** A music with no entry here is taken on trust. */
  files: ReadonlyMap<TrackMusic, FileCheck>;
  /** Why a load finds no music, where there is more to say than that the project has none. */
  whyUnknown?: (load: Play['load']) => string;
}

/** Finds every problem, errors first. */
export function lint(input: LintInput): LintProblem[] {
  const problems = [...lintMix(input), ...lintNotes(input.notes)];
  return problems.sort((a, b) => a.severity.localeCompare(b.severity));
}

/** Throws if any problem is an error. */
export function refuseErrors(title: string, problems: readonly LintProblem[]): void {
  const errors = problems.filter(({ severity }) => severity === 'error');
  if (errors.length === 0) return;
  const listed = errors.slice(0, 5).map(({ message }) => message);
  if (errors.length > listed.length) listed.push(`and ${errors.length - listed.length} more`);
  throw new GroovelogError(
    'invalid_argument',
    `cannot render ${quote(title)}: ${listed.join('; ')}`,
  );
}

export function nameRow(row: DeckRow): string {
  return `${row.type} at beat ${row.at} on deck ${row.deck} (row ${row.id})`;
}

function at(
  row: DeckRow,
  severity: LintProblem['severity'],
  rule: LintRule,
  why: string,
): LintProblem {
  return { severity, rule, message: `${nameRow(row)}: ${why}`, rowId: row.id };
}

function* lintMix({ mix, music, files, whyUnknown }: LintInput): Generator<LintProblem> {
  if (!mix.some((row) => row.type === 'tempo' && row.at === 0)) {
    yield { severity: 'error', rule: 'no-tempo', message: 'the mix has no tempo at beat 0' };
  }
  const find = musicFinder(music);
  const unloaded = new Set(music);
  for (const { plays, strays } of groupByDeck(mix)) {
    for (const row of strays) yield lintStray(row);
    const loads = strays
      .filter((row) => row.type === 'load')
      .map((load): Play => ({ load, rows: [] }));
    for (const { load, rows } of [...plays, ...loads]) {
      const matches = find(load);
      if (matches.length === 1) {
        unloaded.delete(matches[0]!);
        yield* lintFile(matches[0]!, files.get(matches[0]!), { load, rows });
      } else {
        const rule = matches.length === 0 ? 'unknown-music' : 'ambiguous-music';
        const why = matches.length === 0 ? whyUnknown?.(load) : undefined;
        yield at(load, 'error', rule, why ?? musicNotFound(load, matches).message);
      }
    }
    const last = plays.at(-1);
    if (last && !last.unload) yield at(last.load, 'error', 'unpaired-load', 'it has no unload');
  }
  for (const each of unloaded) yield* lintFile(each, files.get(each));
}

function lintStray(row: DeckRow): LintProblem {
  if (row.type === 'load') return at(row, 'error', 'unpaired-load', 'the deck is already loaded');
  const why = 'the deck is not loaded then';
  return row.type === 'unload'
    ? at(row, 'error', 'unpaired-load', why)
    : at(row, 'warning', 'deck-not-loaded', why);
}

/** The file of a music that no row loads cannot spoil the mix, so it gets a warning at most. */
function* lintFile(music: TrackMusic, file?: FileCheck, play?: Play): Generator<LintProblem> {
  if (!file) return;
  const about = (severity: LintProblem['severity'], rule: LintRule, why: string): LintProblem =>
    play
      ? at(play.load, severity, rule, why)
      : { severity: 'warning', rule, message: `music ${quote(music.title)}: ${why}` };
  if ('problem' in file) {
    yield about('error', file.problem, file.reason);
    return;
  }
  if (file.changed) {
    yield about('warning', 'changed-file', `${quote(music.path)} has changed since it was added`);
  }
  for (const row of play?.rows ?? []) {
    if (row.type !== 'cue' || row.frame < file.frames) continue;
    const why = `frame ${row.frame} is past the end of ${quote(music.title)} (${file.frames} frames)`;
    yield at(row, 'warning', 'cue-past-end', why);
  }
}

/** Tempo changes, analogue movement and the pitched notes of a score are not struck on a rail. */
const isStruck = (note: NoteRow) => note.type !== 'BPM' && note.type !== 'AXIS' && !isPitched(note);

function* lintNotes(notes: readonly Stored<NoteRow>[]): Generator<LintProblem> {
  const endOf = (note: NoteRow) => note.until ?? note.at;
  const longest = new Map<number, Stored<NoteRow>>();
  for (const note of notes.filter(isStruck)) {
    const other = longest.get(note.rail);
    if (other && (note.at < endOf(other) || note.at === other.at)) {
      const message = `the note at beat ${note.at} on rail ${note.rail} (row ${note.id}) overlaps the one at beat ${other.at} (row ${other.id})`;
      yield { severity: 'warning', rule: 'overlapping-notes', message, rowId: note.id };
    }
    if (!other || endOf(note) >= endOf(other)) longest.set(note.rail, note);
  }
}
