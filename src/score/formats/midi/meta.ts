import { FRAME_RATES, type MidiEvent, TEXT_TYPES } from './events.js';

/** Undefined for a known event that is malformed. The standard has readers ignore extra bytes. */
export function metaEvent(tick: number, code: number, data: Uint8Array): MidiEvent | undefined {
  const text = TEXT_TYPES[code - 1];
  if (text) return { tick, type: text, data };
  const { length, 0: a = 0, 1: b = 0, 2: c = 0, 3: d = 0, 4: e = 0 } = data;
  switch (code) {
    case 0x00:
      if (length === 0) return { tick, type: 'sequenceNumber' };
      return length < 2 ? undefined : { tick, type: 'sequenceNumber', number: (a << 8) | b };
    case 0x20:
      return length < 1 || a > 15 ? undefined : { tick, type: 'channelPrefix', channel: a };
    case 0x21:
      return length < 1 ? undefined : { tick, type: 'port', port: a };
    case 0x2f:
      return { tick, type: 'endOfTrack' };
    case 0x51: {
      const microsecondsPerBeat = (a << 16) | (b << 8) | c;
      if (length < 3 || microsecondsPerBeat === 0) return undefined;
      return { tick, type: 'tempo', microsecondsPerBeat };
    }
    case 0x54:
      if (length < 5) return undefined;
      return {
        tick,
        type: 'smpteOffset',
        framesPerSecond: FRAME_RATES[(a >> 5) & 3]!,
        hours: a & 31,
        minutes: b,
        seconds: c,
        frames: d,
        hundredths: e,
      };
    case 0x58:
      if (length < 4) return undefined;
      return {
        tick,
        type: 'timeSignature',
        numerator: a,
        denominator: 2 ** b,
        clocksPerClick: c,
        thirtySecondsPerBeat: d,
      };
    case 0x59:
      if (length < 2 || b > 1) return undefined;
      return { tick, type: 'keySignature', sharps: (a << 24) >> 24, minor: b === 1 };
    case 0x7f:
      return { tick, type: 'sequencerSpecific', data };
    default:
      return { tick, type: 'meta', code, data };
  }
}
