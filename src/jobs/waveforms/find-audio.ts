// Turns the inputs of a batch into files, each with the name that its outputs start with.
//
// The folders that were given are walked as one tree, a level at a time. That finds two files of one
// name with no list of all the names, so memory does not grow with the number of files.
import { realpath } from 'node:fs/promises';
import { basename, resolve } from 'node:path';
import { hasAudioSignature, SIGNATURE_BYTES } from '../../audio/decode/signatures.js';
import { GroovelogError, quote } from '../../errors.js';
import { fileError } from '../../files/file-error.js';
import { readHead } from '../../files/head.js';
import { entriesOf, type FolderEntry, statOf } from '../folders.js';

/** Audio that is no file, such as standard input. */
export interface AudioStreamInput {
  /** The file name that its outputs' names start with. */
  name: string;
  stream: AsyncIterable<Uint8Array>;
}

export interface Found {
  /** The path, as it follows from what was given; or a stream's name. */
  input: string;
  /** Relative to the output folder, with `/` between its parts. */
  name: string;
  stream?: AsyncIterable<Uint8Array>;
  /** Why it cannot be drawn. */
  error?: GroovelogError;
}

const AUDIO_NAME =
  /\.(aac|ac3|aif|aifc|aiff|amr|ape|au|bwf|caf|dff|dsf|flac|m4a|m4b|mka|mp2|mp3|mp4|mpc|oga|ogg|opus|rf64|spx|tta|w64|wav|wave|webm|wma|wv)$/i;
/** What lies beside music in great numbers, and is not worth a look inside. */
const OTHER_NAME = /\.(cue|dat|gif|jpe?g|json|log|lrc|m3u8?|nfo|pdf|png|txt|webp)$/i;

interface Folder {
  path: string;
  /** The real paths of the folders that it was reached through, to stop a loop of links. */
  above: readonly string[];
}

interface Level {
  files: Omit<Found, 'name'>[];
  folders: Folder[];
}

/** In a folder, hidden names and what is not audio are passed over, and so is the output folder. */
export async function* findAudio(
  inputs: readonly (string | AudioStreamInput)[],
  output: string,
): AsyncGenerator<Found, void> {
  const named = new Map<string, Level>();
  const folders: Folder[] = [];
  for (const input of inputs) {
    if (typeof input !== 'string')
      levelOf(named, input.name).files.push({ input: input.name, stream: input.stream });
    else if ((await statOf(input))?.isDirectory()) folders.push({ path: input, above: [] });
    else levelOf(named, basename(input)).files.push({ input });
  }
  yield* walk(folders, '', await realpath(output).catch(() => output), named);
}

async function* walk(
  folders: readonly Folder[],
  prefix: string,
  output: string,
  named = new Map<string, Level>(),
): AsyncGenerator<Found, void> {
  for (const { path, above } of folders) {
    try {
      const real = await realpath(path);
      if (above.includes(real) || (real === output && above.length > 0)) continue;
      for await (const entry of entriesOf(path)) {
        const kind = await kindOf(entry);
        if (kind === 'audio') levelOf(named, entry.name).files.push({ input: entry.path });
        if (kind === 'folder')
          levelOf(named, entry.name).folders.push({ path: entry.path, above: [...above, real] });
      }
    } catch (error) {
      yield { input: path, name: prefix, error: fileError(error, 'read', path) };
    }
  }

  for (const [part, level] of named) {
    const name = prefix + part;
    const [first, ...others] = level.files;
    if (first) yield { ...first, name };
    for (const { input, stream } of others) {
      if (!stream && !first!.stream && resolve(input) === resolve(first!.input)) continue;
      const message = `${quote(input)} would overwrite the output of ${quote(first!.input)}; give a folder that holds both`;
      yield { input, name, error: new GroovelogError('invalid_argument', message) };
    }
    if (level.folders.length > 0) yield* walk(level.folders, `${name}/`, output);
  }
}

function levelOf(named: Map<string, Level>, name: string): Level {
  if (!named.has(name)) named.set(name, { files: [], folders: [] });
  return named.get(name)!;
}

async function kindOf({ name, path, kind }: FolderEntry): Promise<'audio' | 'folder' | undefined> {
  if (kind === 'folder') return name.endsWith('.tiles') ? undefined : 'folder';
  // A broken link to a song is kept, to be reported.
  if (AUDIO_NAME.test(name)) return 'audio';
  return kind === 'file' && !OTHER_NAME.test(name) && (await startsAsAudio(path))
    ? 'audio'
    : undefined;
}

const startsAsAudio = (path: string): Promise<boolean> =>
  readHead(path, SIGNATURE_BYTES).then(hasAudioSignature, () => false);
