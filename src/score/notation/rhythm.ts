// Turns a voice into the notes and rests of each bar, with their ties, tuplets and beams.
import { type Bar, type Bars, lengthOf } from './bars.js';
import { type Tuplet, tupletsIn } from './tuplets.js';
import { floorPowerOfTwo, inOrder, isPlain, QUARTER, type Units } from './units.js';
import { type Pulse, pulseOf, quartersOf, simplePulse, type Value, valuesOf } from './values.js';
import type { Stack } from './voices.js';

/** One written note, chord or rest. */
export interface Figure extends Value {
  start: Units;
  end: Units;
  /** A rest has none. It is tied wherever the stack goes further than the figure. */
  stack: Stack | undefined;
  /** The figures under one bracket share the object. */
  tuplet: Tuplet | undefined;
  /** Whether a beam joins it to the figure before. */
  isBeamed: boolean;
}

/** The figures of each bar in turn; an empty bar has none. A figure begins at each of `cuts`, which ascend. */
export function* rhythmOf(
  voice: Stack[],
  bars: Bars,
  cuts: Units[] = [],
): Generator<Figure[], void> {
  let [first, cut] = [0, 0];
  for (const [index, bar] of bars.list.entries()) {
    while (first < voice.length && voice[first]!.end <= bar.start) first++;
    const stacks: Stack[] = [];
    for (let i = first; i < voice.length && voice[i]!.start < bar.end; i++) stacks.push(voice[i]!);
    const edges = stacks.flatMap(({ start, end }) => [start, end]);
    while (cuts[cut]! < bar.end) edges.push(cuts[cut++]!);
    const points = inOrder(edges.filter((time) => time > bar.start && time < bar.end));
    const isEmpty = stacks.length === 0 && points.length === 0;
    yield isEmpty ? [] : figuresOf(bar, stacks, points, index === 0 && bars.hasPickup);
  }
}

/** With no stacks and no points, they are the rests that fill the bar. */
export function figuresOf(bar: Bar, stacks: Stack[], points: Units[], isPickup: boolean): Figure[] {
  const pulse = pulseOf(bar.metre);
  const missing = lengthOf(bar.metre) - (bar.end - bar.start);
  const origin = bar.start - (isPickup && isPlain(missing) ? missing : 0);
  const [from, to] = [bar.start - origin, bar.end - origin];
  const inner = points.map((time) => time - origin);
  const tuplets = tupletsIn(from, to, inner, pulse.beat * QUARTER);
  const edges = inOrder([from, to, ...inner, ...tuplets.flatMap((each) => [each.from, each.to])]);

  const figures: Figure[] = [];
  let [nextStack, nextTuplet] = [0, 0];
  for (let i = 1; i < edges.length; i++) {
    const [left, right] = [edges[i - 1]!, edges[i]!];
    if ((stacks[nextStack]?.end ?? Infinity) <= origin + left) nextStack++;
    if ((tuplets[nextTuplet]?.to ?? Infinity) <= left) nextTuplet++;
    const sounds = (stacks[nextStack]?.start ?? Infinity) <= origin + left;
    const stack = sounds ? stacks[nextStack] : undefined;
    const tuplet =
      (tuplets[nextTuplet]?.from ?? Infinity) <= left ? tuplets[nextTuplet] : undefined;
    const scale = tuplet ? (QUARTER / tuplet.actual) * tuplet.normal : QUARTER;
    const written = (time: Units) => (time - (tuplet?.from ?? 0)) / scale;
    const within = tuplet ? simplePulse(floorPowerOfTwo(written(tuplet.to)) / 2) : pulse;
    let start = origin + left;
    for (const value of valuesOf(written(left), written(right), within, !stack)) {
      const end = start + quartersOf(value) * scale;
      const figure = {
        base: value.base,
        dots: value.dots,
        start,
        end,
        stack,
        tuplet,
        isBeamed: false,
      };
      figure.isBeamed = sharesBeam(figures.at(-1), figure, origin, pulse);
      figures.push(figure);
      start = end;
    }
  }
  return figures;
}

function sharesBeam(before: Figure | undefined, figure: Figure, origin: Units, pulse: Pulse) {
  if (!before?.stack || !figure.stack || before.base >= 1 || figure.base >= 1) return false;
  if (before.tuplet ?? figure.tuplet) return before.tuplet === figure.tuplet;
  const areEighths = quartersOf(before) === 0.5 && quartersOf(figure) === 0.5;
  const beats = areEighths && pulse.hasFourBeats && pulse.beat === 1 ? 2 : 1;
  const group = QUARTER * beats * (pulse.isCompound ? pulse.beat : Math.max(1, pulse.beat));
  return (
    Math.floor((before.start - origin) / group) === Math.floor((figure.start - origin) / group)
  );
}
