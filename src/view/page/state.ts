// All that the page knows of what its user is looking at. Any change redraws, at most once a frame.
import type { Status } from './protocol.js';

export interface Cursor {
  beat: number;
  section?: string;
  lane: number;
}

export interface Selection {
  id: number;
  /** A changed row is drawn twice in a comparison, with one id. */
  isRemoved: boolean;
}

interface State {
  status?: Status;
  isConnected: boolean;
  /** The event that is shown. With none, the page follows the newest. */
  at?: number;
  timeline: string;
  /** The commit of that timeline to compare with. */
  base?: number;
  selection?: Selection;
  /** Whether the cursor is to go to the selection once its place is known. */
  shouldReveal: boolean;
  cursor: Cursor;
  /** Steps in a beat. */
  grid: number;
  isScrubbing: boolean;
}

const current: State = {
  isConnected: false,
  timeline: 'mix',
  shouldReveal: false,
  cursor: { beat: 0, lane: 0 },
  grid: 4,
  isScrubbing: false,
};
export const state: Readonly<State> = current;

const painters: (() => void)[] = [];
let isDue = false;

export function update(patch: Partial<State> = {}): void {
  Object.assign(current, patch);
  if (isDue) return;
  isDue = true;
  requestAnimationFrame(() => {
    isDue = false;
    if (current.status) for (const paint of painters) paint();
  });
}

/** `paint` runs after each change, once the server has been heard from. */
export function onUpdate(paint: () => void): void {
  painters.push(paint);
}

export const latest = (): number => state.status?.sequence ?? 0;

export const shown = (): number => state.at ?? latest();

export const viewpoint = () => ({ at: shown(), timeline: state.timeline, base: state.base });

export const isWritable = (): boolean => state.isConnected && state.status?.access === 'writable';
