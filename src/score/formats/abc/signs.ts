// ABC leaves much of a repeat unsaid: where it starts, and how far its endings go. This says it.
import type { Source } from '../../source.js';
import type { Span } from './written.js';

/** In place, for the spans of one voice that are played together. */
export function completeSigns(spans: readonly Span[], source: Source): void {
  markEndings(spans, source);
  markStarts(spans, source);
  markCodas(spans);
}

function markEndings(spans: readonly Span[], source: Source): void {
  // Of the endings of one repeat: how many spans the first has, the highest pass, and their last spans.
  let [firstLength, highest] = [0, 0];
  let closes: Span[] = [];
  for (let start = 0; start < spans.length; start++) {
    const passes = spans[start]!.ending;
    if (!passes) continue;
    const isFirst = !spans[start - 1]?.endings || passes[0] === 1;
    // In `:|2` with no first ending, the music just goes on.
    if (isFirst && passes[0] !== 1 && spans[start - 1]?.closesRepeat) continue;
    const stop = nextSign(spans, start);
    const hasNext = (spans[stop + 1]?.ending?.[0] ?? 0) > 1;
    if (isFirst) [firstLength, highest, closes] = [stop - start + 1, 0, []];
    highest = Math.max(highest, passes.at(-1)!);

    let end = stop;
    if (!hasNext && !(isFirst && spans[stop]!.closesRepeat))
      end = endOfLast(spans, start, stop, firstLength);
    for (let at = start; at <= end; at++) spans[at]!.endings = passes;
    closes.push(spans[end]!);
    if (!isFirst && !hasNext && spans[end]!.closesRepeat) {
      if (!goesBackAgain(spans, end)) for (const close of closes) close.times = highest;
      else source.warn('a :| after the last ending plays its repeat once more', spans[end]!.offset);
    }
    start = end;
  }
}

/** The last span before another repeat sign or ending. */
function nextSign(spans: readonly Span[], start: number): number {
  let at = start;
  for (let next; (next = spans[at + 1]); at++)
    if (spans[at]!.closesRepeat || next.ending || next.opensRepeat) break;
  return at;
}

/**
 * Whether a `:|` after the last ending is taken at its word. It is often a slip, but abc2midi and abcjs both
 * obey it, except in a `::`, at the end of the tune, and before further endings that have no `|:`.
 */
function goesBackAgain(spans: readonly Span[], index: number): boolean {
  const [span, next] = [spans[index]!, spans[index + 1]];
  if (!span.closesRepeat || span.closesAndOpens || !next) return false;
  return next.opensRepeat === true || !spans[nextSign(spans, index + 1) + 1]?.ending;
}

/** A last ending goes to a double bar. With none, it is as long as the first. */
function endOfLast(spans: readonly Span[], start: number, stop: number, length: number): number {
  for (let at = start; at < stop; at++) if (spans[at]!.endsSection) return at;
  const isShort = stop - start <= length;
  return goesBackAgain(spans, stop) || (isShort && spans[stop]!.closesRepeat)
    ? stop
    : Math.min(stop, start + length - 1);
}

/** The first repeat with no `|:` goes back to the start, and a later one to the last repeat or double bar. */
function markStarts(spans: readonly Span[], source: Source): void {
  let open: Span | undefined;
  let likely = 0;
  let hasRepeated = false;
  let isPastFirstEnding = false;
  for (const [index, span] of spans.entries()) {
    if (span.opensRepeat) {
      // Repeats do not nest.
      if (open) dropStart(open, source);
      open = span;
    }
    if (!span.endings || span.ending?.[0] === 1) isPastFirstEnding = false;
    if (span.closesRepeat && !isPastFirstEnding) {
      (open ?? spans[likely]!).opensRepeat = true;
      open = undefined;
      hasRepeated = true;
      isPastFirstEnding = Boolean(span.endings);
    }
    const isBoundary = span.endings ? isPastFirstEnding : hasRepeated && span.endsSection;
    if (span.closesRepeat || isBoundary) likely = index + 1;
  }
  if (open) dropStart(open, source);
}

function dropStart(span: Span, source: Source): void {
  span.opensRepeat = false;
  source.warn('a |: has no :|, so its music is played once', span.offset);
}

/** A coda sign before the last D.C. or D.S. is where to leave, and one after it is where to go. */
function markCodas(spans: readonly Span[]): void {
  const lastJump = spans.findLastIndex(({ daCapo, dalSegno }) => daCapo || dalSegno !== undefined);
  const lastSign = spans.findLastIndex(({ hasCodaSign }) => hasCodaSign);
  const saysWhereToLeave = spans.some(({ toCoda }) => toCoda !== undefined);
  for (const [index, span] of spans.entries()) {
    if (!span.hasCodaSign) continue;
    if (index > lastJump || saysWhereToLeave) span.coda = '';
    else if (index > 0 && lastSign > lastJump) spans[index - 1]!.toCoda = '';
  }
}
