// Cuts a mix into stems, which can be rendered apart and in any order. The cuts depend on the mix alone,
// and so does the order in which stems are summed: the samples are the same for any number of workers.
import type { TempoChange } from '../time/tempo-map.js';
import { type Frames, SAMPLE_RATE } from '../time/units.js';
import type { Arrangement, DeckPlan } from './arrangement.js';
import type { VolumePlan } from './effects/volume.js';
import { byStart, type Interval, overlaps, unite } from './span.js';

/** No more stems than this sound at once. With more decks, several share a bus. */
const MAX_BUSES = 8;
/** Short plays that follow each other within this time share a stem, and decode their music once. */
const SHORT = 60 * SAMPLE_RATE;

/** Some frames of one bus. It is plain data, and nothing carries over into it from before. */
export interface Stem extends Interval {
  readonly bus: number;
  /** Rendering starts here, which is before `start` if that lies within a stretch or an effect. */
  readonly warmUp: Frames;
  readonly decks: readonly DeckPlan[];
  readonly tempo: readonly TempoChange[];
  /** In the one stem that has the pitched notes, and no decks. */
  readonly performance?: Arrangement['performance'];
}

/** The stems of a range of the mix, in order of their starts. */
export function planStems({ decks, tempo, performance }: Arrangement, range: Interval): Stem[] {
  const size = Math.ceil(decks.length / MAX_BUSES);
  const stems: Stem[] = [];
  for (let bus = 0; bus * size < decks.length; bus++) {
    const own = decks.slice(bus * size, (bus + 1) * size);
    const remembering = unite(
      own.flatMap(({ runs, inserts }) => [...runs.filter(({ stretch }) => stretch), ...inserts]),
    );
    for (const busy of busyIntervals(own, range)) {
      const [start, end] = [Math.max(busy.start, range.start), Math.min(busy.end, range.end)];
      const warmUp =
        remembering.find((each) => each.start < start && start < each.end)?.start ?? start;
      const parts = own.map((deck) => partOf(deck, { start: warmUp, end }));
      const sounding = parts.filter(({ runs }) => runs.length > 0);
      if (sounding.length === 0) continue;
      stems.push({
        bus,
        start,
        end,
        warmUp,
        decks: sounding,
        tempo: tempo.excerpt(warmUp, end + 1),
      });
    }
  }
  const end = Math.min(range.end, performance?.frames ?? 0);
  if (end > range.start)
    stems.push({
      bus: MAX_BUSES,
      start: range.start,
      end,
      warmUp: 0,
      decks: [],
      tempo: [],
      performance,
    });
  return stems.sort(byStart);
}

function busyIntervals(decks: readonly DeckPlan[], range: Interval): Interval[] {
  const merged: Interval[] = [];
  for (const { start, end } of unite(decks.flatMap(({ runs, inserts }) => [...runs, ...inserts]))) {
    if (!overlaps({ start, end }, range)) continue;
    const isShort = end - (merged.at(-1)?.start ?? -Infinity) <= SHORT;
    merged.push({ start: isShort ? merged.pop()!.start : start, end });
  }
  return merged;
}

function partOf({ runs, trim, inserts, fader }: DeckPlan, part: Interval): DeckPlan {
  const within = <T extends Interval>(items: readonly T[]) =>
    items.filter((item) => overlaps(item, part));
  const volume = ({ factors, ramps }: VolumePlan) => ({
    factors: within(factors),
    ramps: within(ramps),
  });
  return { runs: within(runs), trim: volume(trim), inserts: within(inserts), fader: volume(fader) };
}
