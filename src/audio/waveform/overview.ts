// A whole file in one picture: a lane for each channel, over a time axis.
import { digits } from './digits.js';

/** The waveform takes each colour at its time, and blends from one to the next. */
export interface ColorStop {
  seconds: number;
  /** `#rrggbb`. */
  color: string;
}

export interface Overview {
  /** One page from a PeakReducer, as wide as the picture. */
  peaks: Float32Array;
  channelCount: number;
  secondsPerColumn: number;
  height: number;
  colors: readonly ColorStop[];
}

const AXIS_HEIGHT = 28;
const LANE_MARGIN = 8;
const MIN_TICK_SPACING = 90;
const TICK_SECONDS = [1, 2, 5, 10, 15, 30, 60, 120, 300, 600, 1800, 3600, 7200];

export function overviewSvg(overview: Overview): string {
  const { peaks, channelCount, secondsPerColumn, height, colors } = overview;
  const width = peaks.length / (2 * channelCount);
  const floor = height - AXIS_HEIGHT;
  const stops = colors.map(({ seconds, color }) => {
    return `<stop offset="${seconds / secondsPerColumn / width}" stop-color="${color}"/>`;
  });

  const step = TICK_SECONDS.find((s) => s / secondsPerColumn >= MIN_TICK_SPACING) ?? 14_400;
  let grid = `M0 ${floor + 0.5}H${width}`;
  let labels = '';
  for (let seconds = 0; seconds / secondsPerColumn < width; seconds += step) {
    const x = Math.round(seconds / secondsPerColumn) + 0.5;
    grid += `M${x} 0V${height}`;
    if (x + MIN_TICK_SPACING / 2 < width) labels += digits(clockTime(seconds), x + 6, floor + 9.5);
  }

  let columns = '';
  const lane = floor / channelCount;
  for (let i = 0; i < peaks.length / 2; i++) {
    const middle = ((i % channelCount) + 0.5) * lane;
    const y = (sample: number) =>
      middle - Math.max(-1, Math.min(1, sample)) * (lane / 2 - LANE_MARGIN);
    const x = Math.floor(i / channelCount);
    columns += `M${x} ${y(peaks[2 * i + 1]!) - 0.5}h1V${y(peaks[2 * i]!) + 0.5}h-1z`;
  }

  return `<svg xmlns="http://www.w3.org/2000/svg" width="${width}" height="${height}">
    <linearGradient id="colors" gradientUnits="userSpaceOnUse" x2="${width}">${stops.join('')}</linearGradient>
    <rect width="100%" height="100%" fill="#12151c"/>
    <path d="${grid}" stroke="#2c3340"/>
    <g fill="none" stroke="#9aa4b5" stroke-width="1.2" stroke-linecap="round" stroke-linejoin="round">${labels}</g>
    <path d="${columns}" fill="url(#colors)"/>
  </svg>`;
}

/** `m:ss`, or `h:mm:ss` from an hour on. */
export function clockTime(seconds: number): string {
  const whole = Math.round(seconds);
  const pad = (part: number) => String(part % 60).padStart(2, '0');
  const minutes = Math.floor(whole / 60);
  return `${minutes < 60 ? minutes : `${Math.floor(minutes / 60)}:${pad(minutes)}`}:${pad(whole)}`;
}
