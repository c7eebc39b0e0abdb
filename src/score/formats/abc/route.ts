// The order in which each voice plays its spans.
import { lastAtOrBelow } from '../../../time/search.js';
import { unfold } from '../unfold.js';
import type { Budget } from './limits.js';
import { playOrderOf } from './parts.js';
import { completeSigns } from './signs.js';
import type { Tune } from './tune.js';
import { lengthOf, type Span } from './written.js';

/** The played spans of each voice, from a place where all voices start together. */
export type Section = (readonly Span[])[];

/** Quarter notes between two sums of lengths that are the same time. */
const SLACK = 1e-6;

export function sectionsOf(tune: Tune, staves: readonly Span[][], budget: Budget): Section[] {
  const order = playOrderOf(tune);
  if (staves.length > 1) {
    shareJumps(staves);
    if (order) shareLabels(staves);
  }
  const route = (spans: readonly Span[]) => {
    completeSigns(spans, tune.source);
    const played = unfold(spans, {
      warn: (cause, index) => tune.source.warn(cause, spans[index]!.offset),
      tooLong: (cause, index) => tune.source.error(cause, spans[index]!.offset, 'out_of_range'),
    }).map(({ index }) => spans[index]!);
    charge(played, budget);
    return played;
  };
  if (!order) return [staves.map(route)];

  // What comes before the first label is an introduction.
  const sections = new Map<string, Section>();
  return ['', ...order.split('')].map((part) => {
    const known = sections.get(part);
    for (const played of known ?? []) charge(played, budget, tune.playOrder!.offset);
    const section = known ?? staves.map((spans) => route(spansOfPart(spans, part)));
    sections.set(part, section);
    return section;
  });
}

/** A D.C. that has no fine or coda in its own part says no more than the order of parts does. */
function spansOfPart(all: readonly Span[], part: string): Span[] {
  const spans = all.filter((span) => span.part === part);
  if (!spans.some(({ fine, hasCodaSign }) => fine || hasCodaSign))
    for (const span of spans) span.daCapo = false;
  return spans;
}

function charge(played: readonly Span[], budget: Budget, offset?: number): void {
  if (played.length === 0 && offset !== undefined) budget.spend(1, offset);
  for (const span of played) {
    let symbols = span.layers.length;
    for (const layer of span.layers)
      for (const item of layer) symbols += (item.kind === 'sound' && item.heads.length) || 1;
    budget.spend(symbols, offset ?? span.offset);
  }
}

/** The written start of each span, and then the end of the last. */
function timesOf(spans: readonly Span[]): number[] {
  const times = [0];
  for (const span of spans) times.push(times.at(-1)! + lengthOf(span));
  return times;
}

const returns = ({ daCapo, dalSegno }: Span) => Boolean(daCapo) || dalSegno !== undefined;

/** A D.C. or D.S. is often written in one voice for all of them. */
function shareJumps(staves: readonly Span[][]): void {
  const lead = staves.find((spans) => spans.some(returns));
  if (!lead) return;
  const leadTimes = timesOf(lead);
  const indexAt = (time: number) => {
    const index = lastAtOrBelow(leadTimes, time + SLACK);
    return time - leadTimes[index]! < SLACK ? index : NaN;
  };
  for (const spans of staves) {
    if (spans === lead) continue;
    const times = timesOf(spans);
    for (const [index, span] of spans.entries()) {
      const starting = lead[indexAt(times[index]!)];
      const ending = lastEndingAt(lead, leadTimes, indexAt(times[index + 1]!));
      span.segno ??= starting?.segno;
      span.hasCodaSign ??= starting?.hasCodaSign;
      if (times[index + 1] === times[index]) continue;
      span.daCapo ??= ending?.daCapo;
      span.dalSegno ??= ending?.dalSegno;
      span.toCoda ??= ending?.toCoda;
      span.fine ??= ending?.fine;
    }
  }
}

/** Only marks may follow a staff's last bar line, in a span that takes no time. */
const lastEndingAt = (spans: readonly Span[], times: readonly number[], index: number) =>
  spans[times[index - 1] === times[index] ? index - 2 : index - 1];

/** So are the labels of parts. A voice as long as the first takes that one's labels by time. */
function shareLabels([lead, ...others]: readonly Span[][]): void {
  const leadTimes = timesOf(lead!);
  if (lead!.every(({ part }) => part === '')) return;
  for (const spans of others) {
    const times = timesOf(spans);
    if (Math.abs(times.at(-1)! - leadTimes.at(-1)!) > SLACK) continue;
    for (const [index, span] of spans.entries())
      span.part = (lead![lastAtOrBelow(leadTimes, times[index]! + SLACK)] ?? lead!.at(-1)!).part;
  }
}
