// What a piano roll has besides its notes: rows, a keyboard, bars above and time below.
import { timeTicks } from '../../audio/picture/time-axis.js';
import { GroovelogError } from '../../errors.js';
import type { Score } from '../model.js';
import { Bars } from '../notation/bars.js';
import { QUARTER, toUnits } from '../notation/units.js';
import { Problems } from '../problems.js';
import { FAINT_INK, INK, type RollView, rowHeight, xOf, yOf } from './roll-view.js';
import { label, rect, rounded } from './svg.js';

export const KEYBOARD_WIDTH = 30;

const LABEL_SIZE = 11;
/** The least pixels between numbered bars, and between any lines. */
const [NUMBER_SPACING, LINE_SPACING] = [44, 12];

const isBlack = (pitch: number) => [1, 3, 6, 8, 10].includes(pitch % 12);
const lines = (path: string, color: string) =>
  path && `<path d="${path}" stroke="${color}" fill="none"/>`;
/** The middle of a pixel, where a thin line is sharp. */
const crisp = (position: number) => Math.round(position) + 0.5;

export function pitchAxis(view: RollView): string[] {
  const { plot, lowest, highest } = view;
  const height = rowHeight(view);
  const keys = { ...plot, x: plot.x - KEYBOARD_WIDTH, width: KEYBOARD_WIDTH };
  const hasC = Math.floor(highest / 12) * 12 >= lowest;
  const octavesApart = Math.ceil(LABEL_SIZE / (12 * height));
  const parts: string[] = [];
  let [gaps, octaves] = ['', ''];
  for (let pitch = lowest; pitch <= highest; pitch++) {
    const y = yOf(view, pitch);
    if (isBlack(pitch)) {
      parts.push(rect({ ...plot, y, height }, 'fill="#f3f5f8"'));
      parts.push(rect({ x: keys.x, y, width: 0.62 * keys.width, height }, `fill="${INK}"`));
      gaps += `M${keys.x} ${rounded(y + height / 2)}h${keys.width}`;
    } else if (!isBlack(pitch + 11)) {
      gaps += `M${keys.x} ${rounded(y + height)}h${keys.width}`;
    }
    if (pitch % 12 === 0) octaves += `M${plot.x} ${crisp(y + height - 0.5)}h${plot.width}`;
    if (hasC ? pitch % (12 * octavesApart) === 0 : pitch === lowest) {
      const name = 'CCDDEFFGGAAB'[pitch % 12]! + (isBlack(pitch) ? '#' : '');
      const style = { fill: FAINT_INK, 'text-anchor': 'end' };
      const octave = Math.floor(pitch / 12) - 1;
      parts.push(label(name + octave, keys.x - 6, y + height / 2 + 4, LABEL_SIZE, style));
    }
  }
  const outline = { ...keys, x: keys.x + 0.5, y: keys.y + 0.5, width: keys.width + plot.width };
  return [
    lines(gaps, '#b9c0cc'),
    ...parts,
    lines(octaves, '#d9dee6'),
    lines(`M${crisp(plot.x)} ${plot.y}v${plot.height}`, '#b9c0cc'),
    rect(outline, 'fill="none" stroke="#b9c0cc"'),
  ];
}

export function timeAxis({ plot, start, end }: RollView): string[] {
  const bottom = plot.y + plot.height;
  const ticks = timeTicks({ start, seconds: end - start }, plot.width);
  const style = { fill: FAINT_INK, 'text-anchor': 'middle' };
  return [
    lines(ticks.map(({ x }) => `M${crisp(plot.x + x)} ${bottom}v5`).join(''), '#98a2b3'),
    ...ticks.map((tick) => label(tick.label, plot.x + tick.x, bottom + 18, LABEL_SIZE, style)),
  ];
}

/** Where bars are narrow, only every second, fourth or eighth is drawn. Where they are wide, so are beats. */
export function barAxis(view: RollView, score: Score, problems: Problems): string[] {
  const bars = barsOf(score, problems);
  if (!bars) return [];
  const { plot, clock } = view;
  const unitsAt = (seconds: number) => toUnits(clock.ticksAt(seconds), score.resolution);
  const [from, to] = [Math.round(unitsAt(view.start)), Math.round(unitsAt(view.end))];
  const [first, last] = [bars.indexAt(from), bars.indexAt(to - 1)];
  const xAt = (units: number) => xOf(view, (units / QUARTER) * score.resolution);
  const barWidth = (xAt(bars.end) - plot.x) / (last - first + 1) || plot.width;
  const stride = (spacing: number) => 2 ** Math.max(0, Math.ceil(Math.log2(spacing / barWidth)));
  const numbers: string[] = [];
  let [strong, weak, lastNumber] = ['', '', -Infinity];
  for (let i = first; i <= last; i++) {
    const { start, end, metre } = bars.list[i]!;
    const number = bars.hasPickup ? i : i + 1;
    if ((number - 1) % stride(LINE_SPACING) !== 0) continue;
    const x = xAt(start);
    const isNumbered = number > 0 && (number - 1) % stride(NUMBER_SPACING) === 0;
    if (start >= from && isNumbered && x - lastNumber >= 0.6 * NUMBER_SPACING) {
      strong += `M${crisp(x)} ${plot.y - 14}V${plot.y + plot.height}`;
      numbers.push(label(String(number), x + 4, plot.y - 5, LABEL_SIZE, { fill: FAINT_INK }));
      lastNumber = x;
    } else if (start > from) weak += `M${crisp(x)} ${plot.y}v${plot.height}`;
    const beat = (4 * QUARTER) / metre.denominator;
    const [left, right] = [Math.max(from, start), Math.min(to, end)];
    if (((xAt(right) - x) * beat) / (right - left) < LINE_SPACING) continue;
    const firstBeat = start + beat * (Math.floor((left - start) / beat) + 1);
    for (let time = firstBeat; time < right; time += beat)
      weak += `M${crisp(xAt(time))} ${plot.y}v${plot.height}`;
  }
  return [lines(weak, '#e6e9ef'), lines(strong, '#c5ccd8'), ...numbers];
}

function barsOf(score: Score, problems: Problems): Bars | undefined {
  try {
    // What notation would warn of, such as a key that changes inside a bar, is nothing to a roll.
    return new Bars(score, new Problems('', 'line'));
  } catch (error) {
    if (!(error instanceof GroovelogError)) throw error;
    problems.warn('it is too long for its bars to be drawn');
    return undefined;
  }
}
