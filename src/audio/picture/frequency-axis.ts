import { type FilterBank, type Triangle, triangularBank } from '../spectrum/filter-bank.js';
import { type FrequencyScale, MEL_SCALES } from '../spectrum/mel.js';

const SCALES = {
  log: { to: Math.log, from: Math.exp },
  linear: { to: (hz) => hz, from: (hz) => hz },
  mel: MEL_SCALES.slaney,
} satisfies Record<FrequencyScaleName, FrequencyScale>;

/** How a spectrogram spaces its frequencies. */
export type FrequencyScaleName = 'log' | 'linear' | 'mel';

/** Where a logarithmic axis starts. */
const LOWEST_HZ = 20;
const MIN_TICK_SPACING = 28;

/** Lays the frequencies up to half the sample rate over `rows` pixels, counted from the bottom. */
export class FrequencyAxis {
  readonly #name: FrequencyScaleName;
  readonly #sampleRate: number;
  readonly #rows: number;
  readonly #bottom: number;
  readonly #perRow: number;

  constructor(name: FrequencyScaleName, sampleRate: number, rows: number) {
    this.#name = name;
    this.#sampleRate = sampleRate;
    this.#rows = rows;
    this.#bottom = SCALES[name].to(name === 'log' ? LOWEST_HZ : 0);
    this.#perRow = (SCALES[name].to(sampleRate / 2) - this.#bottom) / rows;
  }

  /** A band for each row. It sums the bins that the row covers, or blends the two that it is between. */
  bank(size: number, gain: number): FilterBank {
    const binAt = (row: number) =>
      (SCALES[this.#name].from(this.#bottom + (row + 0.5) * this.#perRow) * size) /
      this.#sampleRate;
    const triangles = Array.from({ length: this.#rows }, (_, row): Triangle => {
      const middle = binAt(row);
      return [Math.min(binAt(row - 1), middle - 1), middle, Math.max(binAt(row + 1), middle + 1)];
    });
    return triangularBank(triangles, size / 2 + 1, () => gain);
  }

  /** Round frequencies, far enough apart for their labels. */
  ticks(): { row: number; label: string }[] {
    const top = this.#sampleRate / 2;
    const decades = [10, 100, 1000, 10_000, 100_000];
    let choices = [1, 5, 2].flatMap((digit) => decades.map((decade) => digit * decade));
    if (this.#name === 'linear') {
      const step = Math.min(...choices.filter((hz) => hz >= (MIN_TICK_SPACING * top) / this.#rows));
      choices = Array.from({ length: Math.floor(top / step) }, (_, i) => (i + 1) * step);
    }
    const ticks: { row: number; label: string }[] = [];
    for (const hz of [0, ...choices]) {
      const row = (SCALES[this.#name].to(hz) - this.#bottom) / this.#perRow;
      const isClear = ticks.every((tick) => Math.abs(tick.row - row) >= MIN_TICK_SPACING - 1);
      if (row >= 0 && hz <= top && isClear)
        ticks.push({ row, label: hz < 1000 ? `${hz} Hz` : `${hz / 1000} kHz` });
    }
    return ticks;
  }
}
