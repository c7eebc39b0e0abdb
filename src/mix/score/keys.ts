// How a score lies in a project. Its notes and tempos are note rows. All else is in keys, one for each
// list, with times in beats, so that a new version changes only the keys that differ.
import * as v from 'valibot';
import { GroovelogError } from '../../errors.js';
import type { Json } from '../../events/rows.js';
import { parse } from '../../validate.js';

export const VERSION = 1;
/** Not `score` alone, which a game is likely to use for its own. */
export const HEAD_KEY = 'groovelog.score';

export const listKey = (list: string): string => `${HEAD_KEY}.${list}`;
export const trackKey = (rail: number, list?: string): string =>
  `${HEAD_KEY}.track.${rail}${list ? `.${list}` : ''}`;

/** A live session adds each change's controllers in a key of their own, from 1, so that none is written twice. */
export const pageKey = (rail: number, page: number): string =>
  trackKey(rail, `controllers.${page}`);

/** The lists that are kept in keys. */
export const KEPT_LISTS = [
  'keySignatures',
  'timeSignatures',
  'barlines',
  'lyrics',
  'markers',
  'annotations',
  'messages',
] as const;
export const KEPT_TRACK_LISTS = ['controllers', 'lyrics', 'annotations'] as const;

const HEAD = v.looseObject(
  {
    version: v.number('a number'),
    resolution: v.pipe(v.number('a number'), v.integer('an integer'), v.minValue(1, 'at least 1')),
    /** The rail of each track, in the score's order. */
    rails: v.array(v.number('a number'), 'a list'),
    end: v.optional(v.number('a number')),
  },
  'an object, as an import of a score leaves it',
);

export function headOf(value: Json | undefined) {
  if (value === undefined) return undefined;
  const version = (value as { version?: unknown } | null)?.version;
  if (typeof version === 'number' && version > VERSION) {
    throw new GroovelogError(
      'unsupported',
      `the project's score has version ${version}, which needs a newer groovelog`,
    );
  }
  return parse(HEAD, value, `key "${HEAD_KEY}"`);
}

/** Whether a key says how the pitched notes sound. */
export const isSoundKey = (key: string): boolean =>
  /^groovelog\.score(\.messages|\.track\.-?\d+(\.controllers(\.\d+)?)?)?$/.test(key);

export function soundKeysOf(kv: Readonly<Record<string, Json>>): Record<string, Json> {
  return Object.fromEntries(Object.entries(kv).filter(([key]) => isSoundKey(key)));
}
