import { mkdir, writeFile } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import type { EditorActor } from '../../actors/editor-actor.js';
import { quote } from '../../errors.js';
import type { MixRow, Stored } from '../../events/rows.js';
import { makeFolder } from '../../files/whole.js';
import { musicFinder } from '../../mix/track.js';
import type { Music } from '../../projections/music-table.js';
import { contentAt } from '../../projections/state-at.js';
import { lastAtOrBelow } from '../../time/search.js';
import { filePath, parse } from '../../validate.js';
import { absolutePath } from '../music-files.js';
import {
  encodeName,
  KEY_FILE,
  MIX_FILE,
  MUSIC_FILE,
  musicFolderOf,
  NOTE_FILE,
  OWN_PATH,
  type PdjeReport,
  toStart,
  type Warn,
} from './layout.js';
import { mixRowToPdje } from './mix-rows.js';
import { noteRowToPdje } from './note-rows.js';

/** PDJE refuses a name that is longer than this in base64. */
const MAX_NAME_LENGTH = 254;
const CYCLIC = new Set(['echo', 'lfoFilter', 'flanger', 'phaser', 'trance', 'panner', 'roll']);

export async function exportPdje(actor: EditorActor, folder: string): Promise<PdjeReport> {
  parse(filePath, folder, 'the PDJE folder');
  await actor.settled();
  const { mix, notes, kv, music } = contentAt(actor.state, actor.state.sequence, actor.archive);
  const warnings: string[] = [];
  const about =
    (subject: string): Warn =>
    (problem) =>
      void warnings.push(`${subject}: ${problem}`);

  const noteRows = notes.flatMap((row) => noteRowToPdje(row, about(`note row ${row.id}`)) ?? []);
  const keys = Object.entries(kv).map(([key, value]) => {
    if (typeof value === 'string') return [key, value];
    about(`key ${quote(key)}`)('PDJE holds only text, so the value was written as JSON text');
    return [key, JSON.stringify(value)];
  });
  const files = new Map<string, unknown>([
    [MIX_FILE, { PDJE_MIX: mixToPdje(mix, music, about) }],
    [NOTE_FILE, { PDJE_NOTE: noteRows }],
    [KEY_FILE, Object.fromEntries(keys)],
  ]);
  let musicCount = 0;
  for (const each of music) {
    const [path, warn] = [
      `${musicFolderOf(each)}/${MUSIC_FILE}`,
      about(`music ${quote(each.title)}`),
    ];
    if (files.has(path)) {
      warn("PDJE would give it another music's folder, so it was left out");
      continue;
    }
    files.set(path, musicToPdje(each, actor.path, warn));
    musicCount++;
  }

  await makeFolder(folder, OWN_PATH, async (draft) => {
    for (const [name, content] of files) {
      await mkdir(dirname(join(draft, name)), { recursive: true });
      await writeFile(join(draft, name), `${JSON.stringify(content, undefined, 2)}\n`);
    }
  });
  return { mix: mix.length, notes: noteRows.length, kv: keys.length, music: musicCount, warnings };
}

/** PDJE needs spelled out what a row here may leave to its music, or to the mix's tempo. */
function mixToPdje(
  mix: Stored<MixRow>[],
  music: Music[],
  about: (subject: string) => Warn,
): object[] {
  const find = musicFinder(music);
  const tempos = mix.filter((row) => row.type === 'tempo');
  const beats = tempos.map(({ at }) => at);
  return mix.map((row) => {
    const warn = about(`mix row ${row.id}`);
    const step = lastAtOrBelow(beats, row.at);
    const bpm = tempos[step]?.bpm ?? 120;
    if (row.type === 'load') {
      const [own, other] = find(row);
      if (own && !other) return mixRowToPdje({ ...row, composer: own.composer }, own.bpm, warn);
      warn(`the project has no single music ${quote(row.title)}, so ${bpm} BPM was written for it`);
    } else if (CYCLIC.has(row.type) && !('bpm' in row)) {
      const changes =
        (beats[step + 1] ?? Infinity) < (('until' in row ? row.until : undefined) ?? Infinity);
      if (changes || step < 0)
        warn(`PDJE's effects cannot follow the tempo, so it stays at ${bpm} BPM`);
    }
    return mixRowToPdje(row, bpm, warn);
  });
}

function musicToPdje(music: Music, project: string, warn: Warn): object {
  const [title, composer] = [encodeName(music.title), encodeName(music.composer)];
  if (Math.max(title.length, composer.length) > MAX_NAME_LENGTH)
    warn('its title or composer is too long for PDJE');
  const tempos = [{ at: 0, bpm: music.bpm }, ...music.rows];
  return {
    title,
    composer,
    path: absolutePath(project, music),
    first_beat: String(music.firstBeat),
    PDJE_MUSIC_BPM: tempos.map(({ at, bpm }) => ({ bpm: String(bpm), ...toStart(at, warn) })),
  };
}
