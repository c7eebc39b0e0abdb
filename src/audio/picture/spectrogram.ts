// Level as colour, over time and frequency, between a frequency axis, a time axis and a key.
import { blend, Canvas, parseColor, type Picture } from './canvas.js';
import type { FrequencyAxis } from './frequency-axis.js';
import { LETTER_HEIGHT, lettering, widthOf } from './lettering.js';
import { type TimeSpan, timeTicks } from './time-axis.js';

const MARGINS = { left: 76, right: 96, top: 16, bottom: 34 };
const [KEY_GAP, KEY_WIDTH, TICK, LABEL_GAP] = [12, 12, 4, 9];
const MIN_KEY_SPACING = 28;
const BACKGROUND = parseColor('12151c');
const INK = parseColor('9aa4b5');

/** From quiet to loud, ever lighter, so that it reads in grey and to the colour-blind. */
const HEAT = ['020208', '1a1248', '551a78', '962878', 'd6445c', 'f88448', 'fec870', 'fffde0'].map(
  parseColor,
);
const SHADES = Array.from({ length: 256 }, (_, i) => {
  const at = (i / 255) * (HEAT.length - 1);
  return blend(HEAT[Math.floor(at)]!, HEAT[Math.ceil(at)]!, at % 1);
});

/** The part of a picture that the spectrum takes. */
export function plotSize(width: number, height: number): { columns: number; rows: number } {
  return {
    columns: width - MARGINS.left - MARGINS.right,
    rows: height - MARGINS.top - MARGINS.bottom,
  };
}

export interface Spectrogram {
  /** Column by column, from the bottom up. A full-scale sine has 1. */
  power: Float32Array;
  width: number;
  height: number;
  span: TimeSpan;
  frequencies: FrequencyAxis;
  /** Decibels from full scale down to black. */
  range: number;
}

export function drawSpectrogram({
  power,
  width,
  height,
  span,
  frequencies,
  range,
}: Spectrogram): Picture {
  const { columns, rows } = plotSize(width, height);
  const { left, top } = MARGINS;
  const [bottom, key] = [top + rows, left + columns + KEY_GAP];
  const canvas = new Canvas(width, height, BACKGROUND);
  const shadeOf = (share: number) =>
    SHADES[Math.round(255 * Math.min(Math.max(share || 0, 0), 1))]!;
  for (let row = 0; row < rows; row++) {
    const y = bottom - 1 - row;
    for (let x = 0; x < columns; x++) {
      canvas.column(
        left + x,
        y,
        y + 1,
        shadeOf(1 + (10 * Math.log10(power[x * rows + row]!)) / range),
      );
    }
    canvas.row(y, key, key + KEY_WIDTH, shadeOf((row + 0.5) / rows));
  }

  let strokes = '';
  const yOf = (row: number) => bottom - 1 - Math.min(Math.floor(row), rows - 1);
  for (const { row, label } of frequencies.ticks()) {
    canvas.row(yOf(row), left - TICK, left, INK);
    strokes += lettering(label, left - LABEL_GAP - widthOf(label), yOf(row) - LETTER_HEIGHT / 2);
  }
  for (const { x, label } of timeTicks(span, columns)) {
    canvas.column(left + x, bottom, bottom + TICK, INK);
    strokes += lettering(label, left + x - widthOf(label) / 2, bottom + LABEL_GAP + 2);
  }
  const step =
    [5, 10, 20, 50, 100].find((decibels) => (decibels / range) * rows >= MIN_KEY_SPACING) ?? range;
  for (let decibels = 0; decibels <= range; decibels += step) {
    const y = yOf((1 - decibels / range) * rows);
    canvas.row(y, key + KEY_WIDTH, key + KEY_WIDTH + TICK, INK);
    strokes += lettering(`${-decibels} dB`, key + KEY_WIDTH + LABEL_GAP, y - LETTER_HEIGHT / 2);
  }
  return canvas.finish({ strokes, color: INK, top: 0 });
}
