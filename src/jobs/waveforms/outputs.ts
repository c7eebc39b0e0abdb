// Each output holds just the settings that decide its bytes, so no other makes it out of date.
import type { Settings } from './settings.js';

export interface PeaksOutput {
  format: 'dat' | 'json';
  pcmPerPixel: number;
  bits: 8 | 16;
  splitChannels: boolean;
}

export interface TilesOutput {
  format: 'webp';
  pcmPerPixel: number;
  width: number;
  height: number;
  color: boolean;
}

/** The waveform takes each colour at its time, and blends from one to the next. */
export interface ColorStop {
  seconds: number;
  color: string;
}

export interface OverviewOutput {
  format: 'png';
  width: number;
  height: number;
  splitChannels: boolean;
  wave: readonly ColorStop[] | 'tones';
  background: string;
  axis?: string;
}

export type Output = PeaksOutput | TilesOutput | OverviewOutput;

/** Goes up whenever the same audio and settings come to give other bytes, so that old ones are redone. */
export const REVISION = 1;

export function tilesOutput(
  pcmPerPixel: number,
  shape: { width?: number; height?: number; color: boolean },
): TilesOutput {
  const { width = 4096, height = 256, color } = shape;
  return { format: 'webp', pcmPerPixel, width, height, color };
}

export function overviewOutput(settings: Settings): OverviewOutput {
  const { width = 1600, height = 320, splitChannels, backgroundColor: background } = settings;
  const wave = settings.color ? 'tones' : [{ seconds: 0, color: settings.waveColor }];
  return {
    format: 'png',
    width,
    height,
    splitChannels,
    wave,
    background,
    axis: settings.axis ? settings.axisColor : undefined,
  };
}

/** The outputs by what their names add to the input's. */
export function outputsOf(settings: Settings): Map<string, Output> {
  const { bits, splitChannels } = settings;
  const levels = new Set(settings.pcmPerPixel);
  const outputs = new Map<string, Output>();
  for (const format of settings.format) {
    if (format === 'png') {
      outputs.set('.png', overviewOutput(settings));
      continue;
    }
    for (const pcmPerPixel of levels) {
      const level = levels.size > 1 ? `.${pcmPerPixel}` : '';
      if (format === 'webp') outputs.set(`${level}.tiles`, tilesOutput(pcmPerPixel, settings));
      else outputs.set(`${level}.${format}`, { format, pcmPerPixel, bits, splitChannels });
    }
  }
  return outputs;
}
