// A whole file in one picture: a lane for each channel, over a time axis.
import { Canvas, type Picture, type Rgba } from './canvas.js';
import { lettering, widthOf } from './lettering.js';
import { type TimeSpan, timeTicks } from './time-axis.js';

export interface Overview {
  /** As `FittedPeaks` gives them. */
  peaks: Float32Array;
  channelCount: number;
  span: TimeSpan;
  width: number;
  height: number;
  background: Rgba;
  /** With none there is no axis and no grid, and the waveform has the whole height. */
  axis: Rgba | undefined;
  colorAt(x: number, channel: number): Rgba;
}

const AXIS_HEIGHT = 28;
const LABEL_MARGIN = 6;
const LANE_MARGIN = 0.04;
const GRID_OPACITY = 0.2;

export function drawOverview(overview: Overview): Picture {
  const { peaks, channelCount, width, height } = overview;
  const canvas = new Canvas(width, height, overview.background);
  // A thumbnail has no room for one.
  const axis = height >= 3 * AXIS_HEIGHT ? overview.axis : undefined;
  const floor = axis ? height - AXIS_HEIGHT : height;

  let strokes = '';
  if (axis) {
    const grid: Rgba = [axis[0], axis[1], axis[2], axis[3] * GRID_OPACITY];
    canvas.row(floor, 0, width, grid);
    for (const { x, label } of timeTicks(overview.span, width)) {
      canvas.column(x, 0, height, grid);
      if (x + LABEL_MARGIN + widthOf(label) < width)
        strokes += lettering(label, x + LABEL_MARGIN, 9);
    }
  }

  const lane = floor / channelCount;
  const reach = (lane - 1) / 2 - (axis ? lane * LANE_MARGIN : 0);
  for (let i = 0; i < peaks.length / 2 && !Number.isNaN(peaks[2 * i]); i++) {
    const [x, channel] = [Math.floor(i / channelCount), i % channelCount];
    const y = (sample: number) =>
      (channel + 0.5) * lane - Math.max(-1, Math.min(1, sample)) * reach;
    canvas.column(
      x,
      y(peaks[2 * i + 1]!) - 0.5,
      y(peaks[2 * i]!) + 0.5,
      overview.colorAt(x, channel),
    );
  }
  return canvas.finish(axis && { strokes, color: axis, top: floor });
}
