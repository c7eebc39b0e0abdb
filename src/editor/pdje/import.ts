import type { EditorActor } from '../../actors/editor-actor.js';
import { asGroovelogError, quote } from '../../errors.js';
import { bpm as bpmSchema, mixRows, noteRows, tempoRows } from '../../events/row-schemas.js';
import type { MusicInfo } from '../../events/rows.js';
import { musicTimelineName } from '../../events/timeline-name.js';
import { filePath, parse } from '../../validate.js';
import { addMusic, committing, RowEdits, type Step } from '../edits.js';
import { IMPORT_OPTIONS, type ImportOptions } from '../import-options.js';
import { absolutePath, inspectFile, relativePath } from '../music-files.js';
import type { PdjeReport, Warn } from './layout.js';
import { readPdje } from './read.js';

const DEFAULT_BPM = 120;

export function importPdje(
  actor: EditorActor,
  folder: string,
  options: ImportOptions,
): Promise<PdjeReport> {
  return actor.submit(async () => {
    parse(filePath, folder, 'the PDJE folder');
    const { encoding, onWarning, signal } = parse(IMPORT_OPTIONS, options, 'import options');
    const warnings: string[] = [];
    const warn: Warn = (message) => {
      warnings.push(message);
      onWarning?.(message);
    };
    const { mix, notes, kv, music } = await readPdje(folder, { encoding, onWarning: warn });
    const steps: Step<unknown>[] = [
      new RowEdits('mix', mixRows).addAll(mix.map(({ row }) => row)),
      new RowEdits('notes', noteRows).addAll(notes),
      ...kv.map(
        (entry): Step<void> =>
          (draft) =>
            draft.put('kv', entry),
      ),
    ];

    const loads = mix.flatMap(({ row, musicBpm }) =>
      row.type === 'load' && musicBpm
        ? { name: musicTimelineName(row.title, row.composer!), row, musicBpm }
        : [],
    );
    const bpms = new Map(loads.map(({ name, musicBpm }) => [name, musicBpm]));
    const kept = new Map<string, number>();
    for (const { title, composer, firstBeat, path, tempos } of music) {
      const name = musicTimelineName(title, composer);
      const given = tempos[0]?.bpm ?? bpms.get(name);
      if (!given) warn(`music ${quote(title)} has no tempo, and was given ${DEFAULT_BPM} BPM`);
      const bpm = parse(bpmSchema, given ?? DEFAULT_BPM, `the tempo of ${quote(title)}`);
      const file = await fileOf(actor.path, absolutePath(folder, { path }), warn);
      steps.push(addMusic({ title, composer, bpm, firstBeat, ...file }));
      steps.push(new RowEdits(name, tempoRows).addAll(tempos.slice(tempos[0]?.at === 0 ? 1 : 0)));
      kept.set(name, bpm);
      signal?.throwIfAborted();
    }
    for (const { name, row, musicBpm } of loads) {
      if (kept.get(name) === musicBpm) continue;
      warn(
        `the load of ${quote(row.title)} at beat ${row.at} gives ${musicBpm} BPM; here a music has its own tempo, so that was left out`,
      );
    }
    signal?.throwIfAborted();

    const report = {
      mix: mix.length,
      notes: notes.length,
      kv: kv.length,
      music: music.length,
      warnings,
    };
    return committing(
      (draft) => steps.forEach((step) => step(draft)),
      () => report,
      'import from PDJE',
    );
  });
}

/** PDJE's paths are absolute, and often of another machine. Lint will tell of those again. */
async function fileOf(
  project: string,
  path: string,
  warn: Warn,
): Promise<Pick<MusicInfo, 'path' | 'audio'>> {
  try {
    return await inspectFile(project, path);
  } catch (error) {
    warn(`${asGroovelogError(error).message}; the music was added all the same`);
    return { path: relativePath(project, path) };
  }
}
