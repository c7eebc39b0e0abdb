// What a synth is made from. This file loads nothing heavy, so any module's options may use it.
import { existsSync } from 'node:fs';
import { resolve } from 'node:path';
import * as v from 'valibot';
import { fields, filePath, integer, list, number, satisfying } from '../../validate.js';

/** A `.sf2` or `.sf3` file as a path or as bytes, or `builtin` for the built-in voices. */
export type SoundFontSource =
  | string
  | Uint8Array
  | {
      source: string | Uint8Array;
      /** Of this font alone. */
      gainDb?: number;
      /** Added to its bank numbers, so that an earlier font does not hide its presets. */
      bankOffset?: number;
    };

/** What a synth sounds like. */
export interface SynthOptions {
  /** Of several, the first that has a preset plays it. The default is the system's, or else `builtin`. */
  soundFont?: SoundFontSource | readonly SoundFontSource[];
  /** The frequency in Hz of each of the 128 keys; one with 0 or NaN is silent. Drums are not retuned. */
  tuning?: readonly number[];
  /** The default is 0. */
  gainDb?: number;
}

export interface FontSettings {
  source: string | Uint8Array;
  gainDb: number;
  bankOffset: number;
}

/** Options with every default settled, as data that can go to another thread. */
export interface SynthSettings {
  fonts: FontSettings[];
  tuning: number[] | undefined;
  gainDb: number;
}

export const BUILTIN = 'builtin';
const MAX_FONTS = 64;

/** Uncompressed fonts come first, since their notes need no decoding. */
const USUAL_PLACES = [
  '/usr/share/sounds/sf2/default-GM.sf2',
  '/usr/share/sounds/sf2/FluidR3_GM.sf2',
  '/usr/share/sounds/sf2/TimGM6mb.sf2',
  '/usr/share/soundfonts/default.sf2',
  '/usr/share/soundfonts/FluidR3_GM.sf2',
  '/usr/local/share/soundfonts/default.sf2',
  '/opt/homebrew/share/soundfonts/default.sf2',
  'C:\\ProgramData\\soundfonts\\default.sf2',
  '/usr/share/sounds/sf3/default-GM.sf3',
];

const gainDb = v.optional(number(-120, 40));
const plainSource = satisfying<string | Uint8Array>(
  'a path or bytes',
  (value) => value instanceof Uint8Array || v.is(filePath, value),
);
const fullSource = fields({ source: plainSource, gainDb, bankOffset: v.optional(integer(0, 127)) });
const isRecord = (value: unknown) => Object.prototype.toString.call(value) === '[object Object]';
const source = v.lazy((value) => (isRecord(value) ? fullSource : plainSource));
const sources = list<SoundFontSource>(source, 1, MAX_FONTS);
const frequency = satisfying<number>(
  'a frequency in Hz',
  (value) => typeof value === 'number' && !(value < 0) && value !== Infinity,
);

export const synthFields = {
  soundFont: v.optional(v.lazy((value) => (Array.isArray(value) ? sources : source))),
  tuning: v.optional(list(frequency, 128, 128)),
  gainDb,
};

/** The options must have been checked. */
export function settingsOf({ soundFont, tuning, gainDb = 0 }: SynthOptions): SynthSettings {
  const fonts = [soundFont ?? systemFont()].flat().map(fontOf);
  return { fonts, tuning: tuning && [...tuning], gainDb };
}

function systemFont(): string {
  return process.env['GROOVELOG_SOUNDFONT'] || (USUAL_PLACES.find(existsSync) ?? BUILTIN);
}

function fontOf(font: SoundFontSource): FontSettings {
  const isPlain = typeof font === 'string' || font instanceof Uint8Array;
  const { source, gainDb = 0, bankOffset = 0 } = isPlain ? { source: font } : font;
  const isPath = typeof source === 'string' && source !== BUILTIN;
  return { source: isPath ? resolve(source) : source, gainDb, bankOffset };
}
