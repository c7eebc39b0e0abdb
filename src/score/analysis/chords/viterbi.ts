import { type Chain, GROUP_OF, startOf } from './chain.js';
import type { Evidence } from './evidence.js';
import { CHORDS, GROUPS } from './names.js';

export interface State {
  key: number;
  chord: number;
}

/** The likeliest run of states. Scores are probabilities, scaled at each beat. */
export function viterbi(chain: Chain, evidence: Evidence[]): State[] {
  const { keys, picks } = chain;
  const scores = startOf(chain);
  const entries = new Float64Array(keys.length * GROUPS);
  const trail: { hasChanged: Uint8Array; sources: Uint16Array }[] = [];
  let [best, top] = [0, 1];

  evidence.forEach((beat, t) => {
    const change = t === 0 ? 1 : beat.change;
    const sources = bestEntries(chain, scores, entries);
    const hasChanged = new Uint8Array(scores.length);
    const scale = 1 / top;
    top = 0;
    for (let k = 0, state = 0; k < keys.length; k++) {
      const fit = beat.keys[keys[k]!]! * scale;
      for (let chord = 0; chord < CHORDS; chord++, state++) {
        const stayed = (1 - change) * scores[state]!;
        const changed = change * entries[k * GROUPS + GROUP_OF[chord]!]! * picks[state]!;
        if (changed > stayed) hasChanged[state] = 1;
        const score = (changed > stayed ? changed : stayed) * fit * beat.chords[chord]!;
        scores[state] = score;
        if (score <= top) continue;
        top = score;
        best = state;
      }
    }
    trail.push({ hasChanged, sources });
  });

  const path: State[] = [];
  for (const { hasChanged, sources } of trail.reverse()) {
    const [k, chord] = [Math.floor(best / CHORDS), best % CHORDS];
    path.push({ key: keys[k]!, chord });
    if (hasChanged[best]) best = sources[k * GROUPS + GROUP_OF[chord]!]!;
  }
  return path.reverse();
}

/** Fills `entries` with the best way into each key and group, and gives the state that each is from. */
function bestEntries(
  { keys, moves, keep, jump }: Chain,
  scores: Float64Array,
  entries: Float64Array,
): Uint16Array {
  const sources = new Uint16Array(entries.length);
  const leaders = new Uint16Array(keys.length);
  entries.fill(0);
  for (let from = 0; from < GROUPS; from++) {
    const [first, last] = [GROUP_OF.indexOf(from), GROUP_OF.lastIndexOf(from)];
    let overall = first;
    for (let k = 0; k < keys.length; k++) {
      let leader = k * CHORDS + first;
      for (let state = leader + 1; state <= k * CHORDS + last; state++)
        if (scores[state]! > scores[leader]!) leader = state;
      leaders[k] = leader;
      if (scores[leader]! > scores[overall]!) overall = leader;
    }
    const jumped = jump * scores[overall]!;
    for (let k = 0; k < keys.length; k++) {
      const kept = (keep + jump) * scores[leaders[k]!]!;
      const exit = Math.max(kept, jumped);
      for (let to = 0; to < GROUPS; to++) {
        const score = exit * moves[(k * GROUPS + from) * GROUPS + to]!;
        if (score <= entries[k * GROUPS + to]!) continue;
        entries[k * GROUPS + to] = score;
        sources[k * GROUPS + to] = kept >= jumped ? leaders[k]! : overall;
      }
    }
  }
  return sources;
}
