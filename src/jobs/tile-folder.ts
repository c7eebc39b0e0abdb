// A folder of tiles: `manifest.json`, and `ch0-00000.webp` onward for each channel.
import { readdir, rename } from 'node:fs/promises';
import { GroovelogError, quote } from '../errors.js';
import { errnoOf } from '../files/file-error.js';
import { withDraft } from '../files/whole.js';

export interface TileShape {
  /** Frames in one column. */
  pcmPerPixel: number;
  width: number;
  height: number;
}

export interface TileManifest extends TileShape {
  version: 1;
  sampleRate: number;
  channelCount: number;
  frames: number;
  /** For each channel. */
  tileCount: number;
}

export const MANIFEST = 'manifest.json';

export function tileName(channel: number, index: number): string {
  return `ch${channel}-${String(index).padStart(5, '0')}.webp`;
}

const isOwn = (name: string) =>
  name === MANIFEST || name === '.DS_Store' || /^ch\d+-\d{5,}\.webp$/.test(name);

/** Runs `make` on a temporary path, and puts the folder that it made in place of `path`. */
export function makeTileFolder<T>(path: string, make: (draft: string) => Promise<T>): Promise<T> {
  return withDraft(path, async (draft) => {
    const existing = await readdir(path).catch((error: unknown) => {
      if (errnoOf(error) !== 'ENOENT') throw error;
    });
    const foreign = existing?.find((name) => !isOwn(name));
    if (foreign !== undefined) {
      const message = `cannot replace ${quote(path)}: it holds ${quote(foreign)}, which is no tile`;
      throw new GroovelogError('io_error', message);
    }
    const result = await make(draft);
    await withDraft(path, async (old) => {
      if (existing) await rename(path, old);
      await rename(draft, path);
    });
    return result;
  });
}
