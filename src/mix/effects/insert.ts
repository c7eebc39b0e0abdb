// An effect in a deck's chain: when it listens, when it is heard, and how much of it.
import type { Curve, MixRowOf } from '../../events/rows.js';
import type { TempoMap } from '../../time/tempo-map.js';
import type { Frames } from '../../time/units.js';
import { blend, isFullyIn } from '../blend.js';
import { type CurvePiece, curveParam, cycleOf, type Param } from '../params.js';
import { type Processor, spareBlock } from '../processor.js';
import { type Faded, type Interval, rampIn, type Span } from '../span.js';
import { CHAIN, type EffectType, kindOf } from './kinds.js';

export type EffectSpan = Span<EffectType>;

export const isEffect = (span: Span): span is EffectSpan => CHAIN.includes(span.row.type);

/** Its own interval is that in which it listens. */
export interface InsertPlan extends Interval {
  /** The first of its rows. */
  readonly row: MixRowOf<EffectType>;
  readonly pieces: readonly CurvePiece[];
  readonly heard: Faded;
}

/**
 * Gives the inserts in the order of the chain. `soundsThrough` tells whether the deck's sound goes on
 * unbroken from the frame before to this one; where it does not, a fade would only let dry sound out.
 */
export function planInserts(
  spans: readonly EffectSpan[],
  soundsThrough: (frame: Frames) => boolean,
): InsertPlan[] {
  return joined(spans)
    .map(({ row, pieces }): InsertPlan => {
      const { lead = 0, rings } = kindOf(row.type);
      const span = { start: pieces[0]!.start, end: pieces.at(-1)!.end };
      const entersSound = soundsThrough(span.start);
      const fadeIn = entersSound ? rampIn(span) : 0;
      const fadeOut = rings || soundsThrough(span.end) ? rampIn(span) : 0;
      const start = Math.max(0, span.start - (entersSound ? lead : 0));
      return { start, end: span.end, row, pieces, heard: { ...span, fadeIn, fadeOut } };
    })
    .sort((a, b) => CHAIN.indexOf(a.row.type) - CHAIN.indexOf(b.row.type));
}

/** A sweep that hands over to a hold must not let the dry sound through in between. */
function joined(spans: readonly EffectSpan[]) {
  const groups: { row: EffectSpan['row']; pieces: CurvePiece[] }[] = [];
  const openEnds = new Map<string, CurvePiece[][]>();
  for (const { row, start, end, until } of spans) {
    const { curve: field, joins } = kindOf(row.type);
    const curve = field ? (row as unknown as Record<string, Curve>)[field]! : 1;
    const settings = JSON.stringify({ ...row, id: 0, at: 0, until: undefined, [field ?? 'id']: 0 });
    let pieces = joins ? openEnds.get(settings + start)?.shift() : undefined;
    if (!pieces) groups.push({ row, pieces: (pieces = []) });
    pieces.push({ start, end, at: row.at, until, curve });
    openEnds.set(settings + end, [...(openEnds.get(settings + end) ?? []), pieces]);
  }
  return groups;
}

export class Insert implements Processor {
  readonly #heard: Faded;
  readonly #wet: Param | undefined;
  readonly #effect: Processor;

  /** `first` is the first frame that it will be given. */
  constructor({ row, pieces, heard }: InsertPlan, tempo: TempoMap, first: Frames) {
    const kind = kindOf(row.type);
    const curve = curveParam(pieces, tempo);
    const cycle = cycleOf(heard, row.at, 'bpm' in row ? row.bpm : undefined, tempo);
    const longest = Math.min(cycle.longest, heard.end - first);
    const lead = Math.max(0, heard.start - first);
    this.#heard = heard;
    this.#wet = kind.curve === 'wet' && curve.steady !== 1 ? curve : undefined;
    this.#effect = kind.make(row, { curve, cycle, longest, start: heard.start, lead });
  }

  process(samples: Float32Array, start: Frames, frames: Frames): void {
    if (!this.#wet && isFullyIn(this.#heard, start, frames)) {
      this.#effect.process(samples, start, frames);
      return;
    }
    spareBlock.set(samples);
    this.#effect.process(spareBlock, start, frames);
    blend(samples, spareBlock, this.#heard, this.#wet?.values(start, frames), start, frames);
  }
}
