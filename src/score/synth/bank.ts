// The presets of all of a synth's fonts.
import { createHash } from 'node:crypto';
import { readFile, stat } from 'node:fs/promises';
import { GroovelogError, quote } from '../../errors.js';
import { fileError } from '../../files/file-error.js';
import { builtinPatches } from './builtin.js';
import type { Patch, Preset } from './font.js';
import { BUILTIN, type FontSettings } from './settings.js';

export interface Instrument {
  preset: Preset;
  patch: Patch;
  gain: number;
}

const MAX_FONT_BYTES = 2 ** 31 - 1;
/** A thread keeps the fonts that it used last. */
const CACHED_FONTS = 4;
const cache = new Map<string, Patch[]>();

const idOf = (bank: number, program: number, isDrum: boolean) =>
  (2 * bank + Number(isDrum)) * 2 ** 16 + program;

export class Bank {
  /** Instruments and then drum kits, by bank and program. */
  readonly presets: readonly Preset[];
  readonly #instruments = new Map<number, Instrument>();
  readonly #first: Instrument;
  readonly #firstKit: Instrument;

  static async load(fonts: readonly FontSettings[], sampleRate: number): Promise<Bank> {
    const instruments: Instrument[] = [];
    for (const { source, gainDb, bankOffset } of fonts) {
      const patches = source === BUILTIN ? builtinPatches(sampleRate) : await loadFont(source);
      for (const patch of patches) instruments.push(instrumentOf(patch, gainDb, bankOffset));
    }
    return new Bank(instruments, instrumentOf(builtinPatches(sampleRate).at(-1)!, 0, 0));
  }

  /** `spareKit` plays the drums if no font has any, since an instrument would play them as pitches. */
  constructor(instruments: readonly Instrument[], spareKit: Instrument) {
    for (const each of instruments) {
      const id = idOf(each.preset.bank, each.preset.program, each.preset.isDrum);
      if (!this.#instruments.has(id)) this.#instruments.set(id, each);
    }
    const sorted = [...this.#instruments.values()].sort(
      ({ preset: a }, { preset: b }) =>
        Number(a.isDrum) - Number(b.isDrum) || a.bank - b.bank || a.program - b.program,
    );
    this.presets = Object.freeze(sorted.map(({ preset }) => preset));
    this.#first = sorted[0]!;
    this.#firstKit = sorted.find(({ preset }) => preset.isDrum) ?? spareKit;
  }

  /** What is missing falls back to the same program in bank 0, and then to the first of its kind. */
  find(bank: number, program: number, isDrum: boolean): Instrument {
    return (
      this.#instruments.get(idOf(bank, program, isDrum)) ??
      this.#instruments.get(idOf(0, program, isDrum)) ??
      (isDrum ? this.#firstKit : this.#first)
    );
  }
}

function instrumentOf(patch: Patch, gainDb: number, bankOffset: number): Instrument {
  const { name, bank, program, isDrum } = patch;
  const preset = Object.freeze({ name, bank: bank + bankOffset, program, isDrum });
  return { preset, patch, gain: 10 ** (gainDb / 20) };
}

async function loadFont(source: string | Uint8Array): Promise<Patch[]> {
  const isPath = typeof source === 'string';
  const id = isPath ? await identify(source) : createHash('sha1').update(source).digest('hex');
  let patches = cache.get(id);
  if (!patches) {
    const bytes = isPath
      ? await readFile(source).catch(failToRead(source))
      : new Uint8Array(source);
    const { parseFont } = await import('./sound-font.js');
    patches = await parseFont(bytes, isPath ? quote(source) : 'the font given as bytes');
  }
  cache.delete(id);
  cache.set(id, patches);
  if (cache.size > CACHED_FONTS) cache.delete(cache.keys().next().value!);
  return patches;
}

/** It changes when the file does. */
async function identify(path: string): Promise<string> {
  const stats = await stat(path).catch(failToRead(path));
  if (!stats.isFile())
    throw new GroovelogError('invalid_argument', `${quote(path)} is not a SoundFont file`);
  if (stats.size > MAX_FONT_BYTES)
    throw new GroovelogError('out_of_range', `${quote(path)} is over a SoundFont's limit of 2 GiB`);
  return `${path} ${stats.size} ${stats.mtimeMs} ${stats.ctimeMs}`;
}

const failToRead = (path: string) => (error: unknown) =>
  Promise.reject(fileError(error, 'read', path));
