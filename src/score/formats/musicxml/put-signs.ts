// Gathers the signs of all parts onto the bars that they share.
import type { BarSigns } from '../unfold.js';
import type { Signs } from './written.js';

interface BarPost {
  bar: number;
  signs: Signs;
  isPrinted: boolean;
}

const goesBack = ({ signs }: BarPost) => 'daCapo' in signs || 'dalSegno' in signs;

/** A sign in any part holds for all. Where they differ, playback outranks print, and then the first part. */
export function putSigns(bars: BarSigns[], posts: readonly BarPost[]): void {
  const sounded = posts.filter(({ isPrinted }) => !isPrinted);
  // A file that says how to play one jump would say so of all that it means.
  const saysJumps = sounded.some(goesBack);
  const printed = posts.filter((post) => post.isPrinted && !(saysJumps && goesBack(post)));
  const merged = new Map<number, Signs>();
  for (const { bar, signs } of [...sounded, ...printed])
    merged.set(bar, { ...signs, ...merged.get(bar) });

  let open: { start: number; endings: readonly number[] } | undefined;
  for (const [index, bar] of bars.entries()) {
    const { startsEnding, stopsEnding, ...signs } = merged.get(index) ?? {};
    Object.assign(bar, signs);
    // Of a bracket that lacks its start or its stop, only one bar is certain.
    if (startsEnding) open = { start: index, endings: (bar.endings = startsEnding) };
    else if (!open && stopsEnding?.length && signs.closesRepeat) bar.endings = stopsEnding;
    if (!open || !stopsEnding) continue;
    for (const under of bars.slice(open.start, index + 1)) under.endings = open.endings;
    open = undefined;
  }

  // In print, the same symbol marks where to leave for the coda and the coda itself.
  const [leave, coda] = bars.filter((bar) => bar.coda !== undefined);
  if (leave && coda && !bars.some((bar) => bar.toCoda !== undefined)) {
    leave.toCoda = coda.coda!;
    delete leave.coda;
  }
}
