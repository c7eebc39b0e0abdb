// The editor's calls for scores. The formats' code is loaded by the first.
import * as v from 'valibot';
import type { EditorActor } from '../../actors/editor-actor.js';
import { quote } from '../../errors.js';
import type { Sequence } from '../../events/events.js';
import { message } from '../../events/row-schemas.js';
import { jobFields } from '../../jobs/job-schemas.js';
import type { ReadScoreOptions } from '../../score/files.js';
import type { Score } from '../../score/model.js';
import { WARNING_OPTIONS, type WarningOptions } from '../../score/options.js';
import type { ScoreInput } from '../../score/validate.js';
import { fields, integer, parse } from '../../validate.js';
import { committing } from '../edits.js';
import { stateAt } from '../replay.js';
import type { RowCounts } from './store.js';

/** What `importScore` takes. */
export interface ImportScoreOptions extends ReadScoreOptions {
  /** The commit's message. The default names the file. */
  message?: string;
  /** Cancels the import, which then changes nothing. */
  signal?: AbortSignal;
}

/** What `importScore` did. */
export interface ScoreReport {
  /** The score's tracks and notes. */
  tracks: number;
  notes: number;
  /** What it took to make the note rows those of the score. Tempos count too. */
  rows: RowCounts;
  /** False if the project held this very score already, so that no event was written. */
  changed: boolean;
  /** All that `onWarning` was told. */
  warnings: string[];
}

/** What `exportScore` takes. */
export interface ExportScoreOptions extends WarningOptions {
  /** Takes the project as it was after this event. */
  sequence?: Sequence;
}

const IMPORT = v.looseObject(
  { ...WARNING_OPTIONS.entries, message: v.optional(message), signal: jobFields.signal },
  'an object',
);
const EXPORT = fields({ ...WARNING_OPTIONS.entries, sequence: v.optional(integer(0)) });

export async function importScore(
  actor: EditorActor,
  source: string | ScoreInput,
  options: ImportScoreOptions,
): Promise<ScoreReport> {
  const { message, signal, onWarning, ...reading } = parse(IMPORT, options, 'importScore options');
  if (typeof source !== 'string') parse(fields({}), reading, 'importScore options');
  const warnings: string[] = [];
  const warn = (text: string) => {
    warnings.push(text);
    onWarning?.(text);
  };
  // The readers load inside the edit, which so keeps its place among the other calls.
  const { replacedTempos, ...report } = await actor.submit(async () => {
    const { checkScore } = await import('../../score/validate.js');
    const { notesOf } = await import('../../score/make.js');
    const { storing } = await import('./store.js');
    const score =
      typeof source === 'string'
        ? await (
            await import('../../score/files.js')
          ).readScore(source, { ...reading, onWarning: warn })
        : checkScore(source);
    signal?.throwIfAborted();
    const { sourceFilename, title } = score.metadata;
    const name = sourceFilename ?? title;
    const notes = score.tracks.reduce((sum, track) => sum + notesOf(track).length, 0);
    return committing(
      storing(score),
      ({ replacedTempos, ...rows }, _, changes) => ({
        tracks: score.tracks.length,
        notes,
        rows,
        changed: changes.length > 0,
        replacedTempos,
      }),
      message ?? `import ${name ? quote(name).toWellFormed() : 'a score'}`,
    );
  });
  if (replacedTempos > 0)
    warn(`the score's tempos replaced ${replacedTempos} of the notes' own; undo brings them back`);
  return { ...report, warnings };
}

export async function exportScore(actor: EditorActor, options: ExportScoreOptions): Promise<Score> {
  const { sequence, onWarning = () => {} } = parse(EXPORT, options, 'exportScore options');
  await actor.settled();
  const content = await stateAt(actor, sequence ?? actor.state.sequence);
  return (await import('../../mix/score/from-rows.js')).scoreOf(content, onWarning);
}
