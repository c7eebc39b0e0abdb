// The forward-backward algorithm, scaled at each beat.
import { type Chain, GROUP_OF, startOf } from './chain.js';
import type { Evidence } from './evidence.js';
import { CHORDS, GROUPS } from './names.js';

/** Forward values are kept for this many beats at a time, and computed again when they are due. */
const BLOCK = 512;

/** Expected numbers of draws, laid out as a chain's probabilities are. */
export type Draws = Pick<Chain, 'moves' | 'picks'>;

/** Told of each beat, from the last to the first. `states` is used again for the next. */
export type Visit = (t: number, states: Float64Array, change: number) => void;

interface Step {
  states: Float64Array;
  /** By key and group: what leaves the beat before once the key is drawn, and what enters this. */
  exits: Float64Array;
  entries: Float64Array;
  change: number;
  scale: number;
}

/** Gives the log of the sum over all paths, and adds to `draws`. */
export function posterior(chain: Chain, evidence: Evidence[], visit: Visit, draws?: Draws): number {
  const runBlock = (from: number, before: Float64Array) => {
    const steps: Step[] = [];
    for (let t = from; t < Math.min(from + BLOCK, evidence.length); t++)
      steps.push(forward(chain, steps.at(-1)?.states ?? before, evidence[t]!, t === 0));
    return steps;
  };
  const starts = [startOf(chain)];
  for (let from = 0; from + BLOCK < evidence.length; from += BLOCK)
    starts.push(runBlock(from, starts.at(-1)!).at(-1)!.states);

  const later = new Float64Array(chain.picks.length).fill(1);
  let logSum = 0;
  for (let block = starts.length - 1; block >= 0; block--) {
    const steps = runBlock(block * BLOCK, starts[block]!);
    for (let t = block * BLOCK + steps.length - 1; t >= block * BLOCK; t--) {
      const step = steps.pop()!;
      const { states } = step;
      for (let state = 0; state < states.length; state++) states[state]! *= later[state]!;
      visit(t, states, backward(chain, later, evidence[t]!, step, draws));
      logSum += Math.log(step.scale) + evidence[t]!.offset;
    }
  }
  return logSum;
}

function forward(chain: Chain, before: Float64Array, beat: Evidence, isFirst: boolean): Step {
  const { keys, moves, picks } = chain;
  const change = isFirst ? 1 : beat.change;
  const exits = new Float64Array(keys.length * GROUPS);
  for (let k = 0, state = 0; k < keys.length; k++)
    for (let chord = 0; chord < CHORDS; chord++)
      exits[k * GROUPS + GROUP_OF[chord]!]! += before[state++]!;
  modulate(chain, exits);

  const entries = new Float64Array(exits.length);
  for (let from = 0; from < exits.length; from++) {
    const first = from - (from % GROUPS);
    for (let to = 0; to < GROUPS; to++)
      entries[first + to]! += exits[from]! * moves[from * GROUPS + to]!;
  }

  const states = new Float64Array(before.length);
  let scale = 0;
  for (let k = 0, state = 0; k < keys.length; k++) {
    const fit = beat.keys[keys[k]!]!;
    for (let chord = 0; chord < CHORDS; chord++, state++) {
      const changed = change * entries[k * GROUPS + GROUP_OF[chord]!]! * picks[state]!;
      scale += states[state] =
        ((1 - change) * before[state]! + changed) * fit * beat.chords[chord]!;
    }
  }
  for (let state = 0; state < states.length; state++) states[state]! /= scale;
  return { states, exits, entries, change, scale };
}

/** Takes `later` back over one beat, and gives the probability that a chord was drawn in it. */
function backward(
  chain: Chain,
  later: Float64Array,
  beat: Evidence,
  step: Step,
  draws?: Draws,
): number {
  const { keys, moves, picks } = chain;
  const { exits, entries, change, scale } = step;
  const entered = new Float64Array(entries.length);
  for (let k = 0, state = 0; k < keys.length; k++) {
    const fit = beat.keys[keys[k]!]! / scale;
    for (let chord = 0; chord < CHORDS; chord++, state++) {
      const group = k * GROUPS + GROUP_OF[chord]!;
      later[state]! *= fit * beat.chords[chord]!;
      const picked = change * picks[state]! * later[state]!;
      entered[group]! += picked;
      if (draws) draws.picks[state]! += entries[group]! * picked;
    }
  }

  const left = new Float64Array(exits.length);
  let changed = 0;
  for (let from = 0; from < exits.length; from++) {
    const first = from - (from % GROUPS);
    for (let to = 0; to < GROUPS; to++) {
      const moved = moves[from * GROUPS + to]! * entered[first + to]!;
      left[from]! += moved;
      if (draws) draws.moves[from * GROUPS + to]! += exits[from]! * moved;
    }
    changed += exits[from]! * left[from]!;
  }
  modulate(chain, left);

  for (let k = 0, state = 0; k < keys.length; k++)
    for (let chord = 0; chord < CHORDS; chord++, state++)
      later[state] = (1 - change) * later[state]! + left[k * GROUPS + GROUP_OF[chord]!]!;
  return changed;
}

/** The draw of a key, in place. It is symmetric, and so serves both directions. */
function modulate({ keep, jump }: Chain, values: Float64Array): void {
  for (let group = 0; group < GROUPS; group++) {
    let total = 0;
    for (let i = group; i < values.length; i += GROUPS) total += values[i]!;
    for (let i = group; i < values.length; i += GROUPS)
      values[i] = keep * values[i]! + jump * total;
  }
}
