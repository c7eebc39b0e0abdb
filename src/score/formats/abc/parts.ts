// The order of parts that a header's P: field gives.
import { quote } from '../../../errors.js';
import { MAX_DEPTH } from '../../limits.js';
import { MAX_PLAYED_PARTS, pastLimit } from './limits.js';
import type { Tune } from './tune.js';
import type { Passage } from './written.js';

/** A letter for each part that is played. With none, the tune is played as it is written. */
export function playOrderOf(tune: Tune): string | undefined {
  const { playOrder, parts, source } = tune;
  if (!playOrder?.text) return undefined;
  const warn = (cause: string) => source.warn(cause, playOrder.offset);
  const order = expand(playOrder, tune);
  const known = order?.replace(/./g, (part) => (parts.has(part) ? part : ''));
  if (!known) {
    const fault = order ? 'names no part that is labelled' : 'is not an order of parts';
    warn(`${quote(`P:${playOrder.text}`)} ${fault}, so the tune is played as it is written`);
    return undefined;
  }
  for (const part of new Set(order))
    if (!parts.has(part)) warn(`the P: field names part ${part}, which has no label`);
  for (const part of parts)
    if (!known.includes(part)) warn(`the P: field does not name part ${part}, so it is not played`);
  return known;
}

/** Such as `A(BC)2.D3`. */
function expand({ text, offset }: Passage, { source }: Tune): string | undefined {
  if (/[^A-Z\d().\s]/.test(text)) return undefined;
  const outer: string[] = [];
  // The last part or group is kept apart, since a count may follow it.
  let [done, last] = ['', ''];
  for (const [token] of text.matchAll(/[A-Z()]|\d+/g)) {
    const count = /\d/.test(token) ? Number(token) : 1;
    if (done.length + Math.max(1, last.length) * count > MAX_PLAYED_PARTS)
      throw pastLimit(source, MAX_PLAYED_PARTS, 'parts to play', offset);
    if (token === '(') {
      if (outer.push(done + last) > MAX_DEPTH)
        throw pastLimit(source, MAX_DEPTH, 'brackets inside each other', offset);
      [done, last] = ['', ''];
    } else if (token === ')') {
      if (outer.length === 0) return undefined;
      [done, last] = [outer.pop()!, done + last];
    } else if (/\d/.test(token)) last = last.repeat(count);
    else [done, last] = [done + last, token];
  }
  if (done.length + last.length > MAX_PLAYED_PARTS)
    throw pastLimit(source, MAX_PLAYED_PARTS, 'parts to play', offset);
  return outer.length === 0 ? done + last : undefined;
}
