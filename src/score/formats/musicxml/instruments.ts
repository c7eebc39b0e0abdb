// `<midi-instrument>`, in MIDI's own ranges.
import type { Source } from '../../source.js';
import { Cc } from '../midi/messages.js';
import { settingOf, toSevenBits } from './values.js';
import type { Element } from './xml.js';

/** Its numbers count from 0, where MusicXML's count from 1. */
export interface Instrument {
  channel?: number;
  program?: number;
  /** The key that its unpitched notes strike. */
  drum?: number;
  controllers: [controller: number, value: number][];
}

export function readInstrument(element: Element, source: Source): Instrument {
  const fromOne = (name: string, most: number) => {
    const value = settingOf(element, name, [1, most], source);
    return value === undefined ? undefined : Math.round(value) - 1;
  };
  const channel = fromOne('midi-channel', 16);
  const program = fromOne('midi-program', 128);
  const drum = fromOne('midi-unpitched', 128);
  const bank = fromOne('midi-bank', 16_384);
  const volume = settingOf(element, 'volume', [0, 100], source);

  const controllers: Instrument['controllers'] = [];
  if (bank !== undefined) controllers.push([Cc.bank, bank >> 7], [Cc.bankFine, bank & 127]);
  if (volume !== undefined) controllers.push([Cc.volume, toSevenBits(volume * 1.27)]);
  return {
    ...(channel !== undefined && { channel }),
    ...(program !== undefined && { program }),
    ...(drum !== undefined && { drum }),
    controllers: [...controllers, ...readPan(element, source)],
  };
}

/** −90° is hard left. A place behind the listener is heard as its mirror image in front. */
export function readPan(element: Element, source: Source): Instrument['controllers'] {
  const degrees = settingOf(element, 'pan', [-180, 180], source);
  if (degrees === undefined) return [];
  const inFront = Math.abs(degrees) > 90 ? Math.sign(degrees) * 180 - degrees : degrees;
  return [[Cc.pan, toSevenBits(64 + (inFront / 90) * (inFront < 0 ? 64 : 63))]];
}
