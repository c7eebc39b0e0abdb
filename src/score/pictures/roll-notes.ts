// The notes of a piano roll. Later layers lie over earlier ones.
import { type Layer, type RollView, rowHeight, xOf, yOf } from './roll-view.js';
import { rect, rounded } from './svg.js';

/** With more notes than this in sight, the picture's size no longer depends on their number. */
const MAX_SHAPES = 20_000;
const MAX_COLUMNS = 2048;
/** Steps of velocity that merged notes keep. */
const SHADES = 8;
/** In pixels, so that a drum's hit or a note of no length shows. */
const MIN_WIDTH = 2;
/** In pixels, of each track's share of a note that several play. */
const MIN_STRIPE = 2;

/** A velocity as a share of the greatest in sight, so that a quiet piece is not pale throughout. */
type Strength = (velocity: number) => number;

const opacityOf = (strength: number) => rounded(0.25 + 0.75 * strength);

export function noteShapes(view: RollView, layers: Layer[], showsVelocity: boolean): string[] {
  let [count, loudest] = [0, 1];
  for (const { notes } of layers) {
    count += notes.length;
    for (const { velocity } of notes) loudest = Math.max(loudest, velocity);
  }
  const strengthOf: Strength = (velocity) => (showsVelocity ? velocity / loudest : 1);
  return (count > MAX_SHAPES ? mergedNotes : singleNotes)(view, layers, strengthOf);
}

function singleNotes(view: RollView, layers: Layer[], strengthOf: Strength): string[] {
  const row = rowHeight(view);
  const gap = row >= 5 ? 1 : 0;
  const stripeOf = stripesOf(layers, Math.max(1, Math.floor((row - gap) / MIN_STRIPE)));
  return layers.flatMap(({ color, notes }, layer) => [
    `<g class="notes" fill="${color}">`,
    ...notes.map(({ time, duration, pitch, velocity }) => {
      const x = xOf(view, time);
      // The gap parts a note from its repetition.
      const width = Math.max(MIN_WIDTH, xOf(view, time + duration) - x - 0.75);
      const { index, count } = stripeOf(time, pitch, layer);
      const height = (row - gap) / count;
      const box = { x, y: yOf(view, pitch) + gap / 2 + index * height, width, height };
      const radius = rounded(Math.min(2.5, width / 4, height / 4));
      return rect(box, `rx="${radius}" fill-opacity="${opacityOf(strengthOf(velocity))}"`);
    }),
    '</g>',
  ]);
}

/** Layers that strike a pitch together share its row, or a doubled part would be hidden. */
function stripesOf(layers: Layer[], most: number) {
  const players = new Map<string, Map<number, number>>();
  for (const [layer, { notes }] of layers.entries()) {
    for (const { time, pitch } of notes) {
      const ranks = players.get(`${time} ${pitch}`) ?? new Map<number, number>();
      if (!ranks.has(layer)) players.set(`${time} ${pitch}`, ranks.set(layer, ranks.size));
    }
  }
  return (time: number, pitch: number, layer: number) => {
    const ranks = players.get(`${time} ${pitch}`)!;
    return { index: ranks.get(layer)! % most, count: Math.min(most, ranks.size) };
  };
}

/** Paints the notes on a grid of cells, and gives a path for each colour and shade. */
function mergedNotes(view: RollView, layers: Layer[], strengthOf: Strength): string[] {
  const { plot, lowest, highest } = view;
  const columns = Math.min(MAX_COLUMNS, plot.width);
  const columnOf = (time: number) => ((xOf(view, time) - plot.x) * columns) / plot.width;
  const colors = [...new Set(layers.map(({ color }) => color))];
  const rows = Array.from({ length: highest - lowest + 1 }, () => new Row(columns));
  for (const { color, notes } of layers.toReversed()) {
    const firstPaint = colors.indexOf(color) * SHADES;
    for (const { time, duration, pitch, velocity } of notes) {
      const from = Math.min(columns - 1, Math.floor(columnOf(time)));
      const to = Math.max(from + 1, Math.round(columnOf(time + duration)));
      const shade = Math.round(strengthOf(velocity) * (SHADES - 1));
      rows[highest - pitch]!.paint(from, to, firstPaint + shade);
    }
  }
  const paths = new Map<number, string>();
  for (const [y, { cells }] of rows.entries()) {
    for (let from = 0, to = 1; from < columns; from = to++) {
      const paint = cells[from]!;
      while (cells[to] === paint) to++;
      if (paint >= 0) paths.set(paint, `${paths.get(paint) ?? ''}M${from} ${y}.5H${to}`);
    }
  }
  const place = `translate(${plot.x} ${plot.y}) scale(${plot.width / columns} ${rowHeight(view)})`;
  return [
    `<g class="notes" transform="${place}">`,
    ...Array.from(paths, ([paint, path]) => {
      const opacity = opacityOf((paint % SHADES) / (SHADES - 1));
      return `<path stroke="${colors[Math.floor(paint / SHADES)]}" stroke-opacity="${opacity}" d="${path}"/>`;
    }),
    '</g>',
  ];
}

/** Cells that keep their first paint. Painted ones are skipped, so a long note costs no more than a short one. */
class Row {
  readonly cells: Int16Array;
  /** For each cell itself if it is bare, and otherwise a later one with nothing bare between. */
  readonly #next: Uint16Array;

  constructor(columns: number) {
    this.cells = new Int16Array(columns).fill(-1);
    this.#next = Uint16Array.from({ length: columns + 1 }, (_, i) => i);
  }

  paint(from: number, to: number, paint: number): void {
    for (let i = this.#bareFrom(from); i < to; i = this.#bareFrom(i)) {
      this.cells[i] = paint;
      this.#next[i] = i + 1;
    }
  }

  #bareFrom(i: number): number {
    const next = this.#next;
    while (next[i] !== i) i = next[i] = next[next[i]!]!;
    return i;
  }
}
