import { parse as parsePath } from 'node:path';
import type { Command } from 'commander';
import type { Editor } from '../../editor/editor.js';
import type { TransactionTimeline } from '../../editor/transaction.js';
import { GroovelogError } from '../../errors.js';
import { isPlainObject } from '../../events/key-value-schema.js';
import { musicOf } from '../../events/timeline-name.js';
import { parseJsonValues } from '../../files/json-values.js';
import { nameOfFile, readText } from '../../files/text.js';
import { shortId } from '../../projections/commit-id.js';
import { counted, type OutputOptions, report, warn } from '../output.js';
import { type AuthorOptions, editing } from '../project.js';

interface Options extends OutputOptions, AuthorOptions {
  timeline: string;
  message?: string;
  encoding?: string;
  music?: string;
  bpm?: number;
  title?: string;
  composer?: string;
  firstBeat?: number;
}

export async function run(project: string, rows: string[], options: Options, command: Command) {
  const { music: path, bpm, composer, firstBeat } = options;
  if ((path === undefined) === (rows.length === 0))
    command.error('error: give either rows or --music');
  if (path === undefined) {
    if ((bpm ?? options.title ?? composer ?? firstBeat) !== undefined) {
      command.error('error: --bpm, --title, --composer and --first-beat go with --music');
    }
    const values: unknown[][] = [];
    for (const argument of rows) values.push(await readValues(argument, options.encoding));
    return editing(project, options, (editor) => addRows(editor, values.flat(), options));
  }
  const { title = parsePath(path).name } = options;
  return editing(project, options, async (editor) => {
    const { commit } = await editor.addMusic({ title, composer, path, bpm, firstBeat });
    const info = editor.music(title, composer ?? '').info!;
    const found = bpm === undefined ? ` at ${+info.bpm.toFixed(3)} BPM` : '';
    report(options, { title, bpm: info.bpm, firstBeat: info.firstBeat, commit }, () => [
      `Added music "${title}"${found} as commit ${shortId(commit)}`,
    ]);
  });
}

async function readValues(argument: string, encoding?: string): Promise<unknown[]> {
  if (/^\s*[[{]/.test(argument)) return parseJsonValues(argument, 'the argument');
  return parseJsonValues(
    await readText(argument, { encoding, onWarning: warn }),
    nameOfFile(argument),
  );
}

async function addRows(editor: Editor, values: unknown[], options: Options): Promise<void> {
  const { name } = editor.timeline(options.timeline);
  const music = musicOf(name);
  let ids: (number | string)[] = [];
  await editor.transaction(
    (tx) => {
      if (name === 'kv') {
        const entries = values.flatMap(entriesOf);
        for (const [key, value] of entries) tx.kv.set(key, value);
        ids = entries.map(([key]) => key);
      } else {
        const timeline = music
          ? tx.music(music.title, music.composer)
          : tx[name as 'mix' | 'notes'];
        ids = (timeline as TransactionTimeline<unknown>).addAll(values).ids;
      }
    },
    { message: options.message },
  );
  const commit = editor.timeline(name).head;
  const what = counted(ids.length, name === 'kv' ? 'key' : 'row');
  report(options, { ids, commit }, () => [`Added ${what} to ${name}, now at ${shortId(commit)}`]);
}

function entriesOf(value: unknown): [string, unknown][] {
  if (isPlainObject(value)) return Object.entries(value);
  throw new GroovelogError('invalid_argument', 'kv takes an object, such as {"level": 3}');
}
