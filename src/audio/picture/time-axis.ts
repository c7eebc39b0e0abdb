/** The seconds that a picture shows. */
export interface TimeSpan {
  start: number;
  seconds: number;
}

export interface Tick {
  x: number;
  label: string;
}

const MIN_SPACING = 90;
// prettier-ignore
const STEPS = [
  0.0001, 0.0002, 0.0005, 0.001, 0.002, 0.005, 0.01, 0.02, 0.05, 0.1, 0.2, 0.5,
  1, 2, 5, 10, 15, 30, 60, 120, 300, 600, 900, 1800, 3600,
];

/** Round times, far enough apart for their labels. */
export function timeTicks({ start, seconds }: TimeSpan, width: number): Tick[] {
  const least = (MIN_SPACING * seconds) / width;
  const step = STEPS.find((each) => each >= least) ?? 3600 * Math.ceil(least / 3600);
  const decimals = Math.max(0, -Math.floor(Math.log10(step)));
  const ticks: Tick[] = [];
  for (let i = Math.ceil(start / step - 1e-6); ; i++) {
    const x = Math.round(((i * step - start) / seconds) * width);
    if (x >= width) return ticks;
    if (x >= 0) ticks.push({ x, label: clockTime(i * step, decimals) });
  }
}

/** `m:ss`, or `h:mm:ss` from an hour on. */
export function clockTime(seconds: number, decimals = 0): string {
  const [whole, fraction] = Math.abs(seconds).toFixed(decimals).split('.');
  const pad = (part: number) => String(part % 60).padStart(2, '0');
  const minutes = Math.floor(Number(whole) / 60);
  const head = minutes < 60 ? minutes : `${Math.floor(minutes / 60)}:${pad(minutes)}`;
  return `${head}:${pad(Number(whole))}${fraction ? `.${fraction}` : ''}`;
}
