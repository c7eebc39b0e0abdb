// Finds the scores in folders.
import { realpath } from 'node:fs/promises';
import { extname, join, resolve, sep } from 'node:path';
import type { GroovelogError } from '../../errors.js';
import { fileError } from '../../files/file-error.js';
import { asciiOf, readHead } from '../../files/head.js';
import { formatOfPath, HEAD_BYTES } from '../../score/formats/names.js';
import { compareText, entriesOf, type FolderEntry, statOf } from '../folders.js';

export interface FoundScore {
  path: string;
  /** Its path within the folder, with `/` between the parts. */
  name: string;
  /** Why a folder or a file could not be looked into. */
  error?: GroovelogError;
}

interface WalkOptions {
  /** In lower case, with their dots. The default is every one that can be read. */
  extensions?: readonly string[];
  signal?: AbortSignal;
}

/** macOS's shadows of zipped files, and MusPy's cache. Ours is hidden. */
const OTHER_FOLDERS = new Set(['__MACOSX', '_converted']);

const RESOLUTION = /\bresolution["']?\s*:\s*\d/;
const LISTS = /\b(tracks|notes|tempos|schema_version)["']?\s*:/;
const isScoreData = (head: string) =>
  head.includes('groovelog-score') || (RESOLUTION.test(head) && LISTS.test(head));

/** Extensions that much else has too, and how the start of a score is told. */
const SIGNS: Record<string, (head: string) => boolean> = {
  '.xml': (head) => /<(\w{1,40}:)?score-(partwise|timewise)[\s>]|^PK/.test(head),
  '.json': isScoreData,
  '.yaml': isScoreData,
  '.yml': isScoreData,
};

/** Files stay as they were given, there or not. Folders give the scores in them, in order of path. */
export async function findScores(
  paths: string[],
): Promise<{ files: string[]; failures: { path: string; message: string }[] }> {
  const files = new Map<string, string>();
  const failures: { path: string; message: string }[] = [];
  for (const given of paths) {
    const isFolder = given !== '-' && (await statOf(given))?.isDirectory();
    const found: FoundScore[] = isFolder ? await scoresUnder(given) : [{ path: given, name: '' }];
    for (const { path, error } of found) {
      if (error) failures.push({ path, message: error.message });
      else if (!files.has(resolve(path))) files.set(resolve(path), path);
    }
  }
  return { files: [...files.values()], failures };
}

/** In order of name. Each folder is entered once, and by its own name rather than a link's. */
export async function scoresUnder(root: string, options: WalkOptions = {}): Promise<FoundScore[]> {
  const found: FoundScore[] = [];
  const entered = new Set<string>();
  const linked: FoundScore[] = [{ path: root, name: '' }];
  let realRoot: string | undefined;

  async function enter({ path, name }: FoundScore): Promise<void> {
    const real = await realpath(path);
    const isAboveRoot = realRoot?.startsWith(join(real, sep));
    if (entered.has(real) || isAboveRoot) return;
    realRoot ??= real;
    entered.add(real);
    for await (const entry of entriesOf(path)) {
      options.signal?.throwIfAborted();
      const inner = { path: entry.path, name: name === '' ? entry.name : `${name}/${entry.name}` };
      if (entry.kind !== 'folder') {
        await noting(inner, async () => (await isScore(entry, options)) && found.push(inner));
      } else if (!OTHER_FOLDERS.has(entry.name)) {
        if (entry.isLink) linked.push(inner);
        else await noting(inner, () => enter(inner));
      }
    }
  }

  async function noting(place: FoundScore, work: () => Promise<unknown>): Promise<void> {
    try {
      await work();
    } catch (error) {
      options.signal?.throwIfAborted();
      found.push({ ...place, error: fileError(error, 'read', place.path) });
    }
  }

  // The list grows as links are met.
  for (const folder of linked) await noting(folder, () => enter(folder));
  return found.sort((a, b) => compareText(a.name, b.name));
}

/** A broken link with a score's name counts, so that it is reported. */
async function isScore({ name, path }: FolderEntry, { extensions }: WalkOptions): Promise<boolean> {
  const [extension, format] = [extname(name).toLowerCase(), formatOfPath(name)];
  if (extensions ? !extensions.includes(extension) : !format || format === 'midicapl') return false;
  const isSign = SIGNS[extension];
  if (!isSign) return true;
  return isSign(asciiOf((await readHead(path, HEAD_BYTES)).toString('latin1')));
}
