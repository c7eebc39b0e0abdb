import { AUDIO } from './audio.ts';
import { INPUT } from './input.ts';
import { LIVE } from './live.ts';
import { PLAYERS } from './players.ts';
import { PROJECTS } from './projects.ts';
import { SCORES } from './scores.ts';
import { STORES } from './stores.ts';
import { VIEWER } from './viewer.ts';

/**
 * Each kind of object or call that holds a resource.
 *
 * - `prepare(own)` makes what outlives the cycles, and gives the function that opens one object and uses it. What it
 *   hands to `own` is closed at the end; an `emitter` there has its listeners counted.
 * - `close` stands in for the method of that name.
 * - `isCall`: the cycle gives no object, and has nothing to close.
 * - `usesPool`: it leaves the pool's threads to their idle timer.
 * - `staysAlive`: it is meant to keep a program alive until it is closed.
 */
export const KINDS = {
  ...PROJECTS,
  ...STORES,
  ...PLAYERS,
  ...INPUT,
  ...AUDIO,
  ...SCORES,
  ...LIVE,
  ...VIEWER,
};
