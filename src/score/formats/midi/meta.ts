import { FRAME_RATES, type MetaMessage, type MidiEvent, TEXT_TYPES } from './events.js';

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

export const [END_OF_TRACK, PORT, TEMPO] = [0x2f, 0x21, 0x51];

/** The inverse of `metaEvent`. */
export function metaBytes(event: MetaMessage): [code: number, data: Uint8Array | number[]] {
  switch (event.type) {
    case 'sequenceNumber':
      return [0x00, event.number === undefined ? [] : [event.number >> 8, event.number & 255]];
    case 'channelPrefix':
      return [0x20, [event.channel]];
    case 'port':
      return [PORT, [event.port]];
    case 'endOfTrack':
      return [END_OF_TRACK, []];
    case 'tempo':
      return [TEMPO, [16, 8, 0].map((shift) => (event.microsecondsPerBeat >> shift) & 255)];
    case 'smpteOffset': {
      const rate = FRAME_RATES.findIndex(
        (each) => Math.floor(each) === Math.floor(event.framesPerSecond),
      );
      return [
        0x54,
        [(rate << 5) | event.hours, event.minutes, event.seconds, event.frames, event.hundredths],
      ];
    }
    case 'timeSignature':
      return [
        0x58,
        [
          event.numerator,
          Math.log2(event.denominator),
          event.clocksPerClick,
          event.thirtySecondsPerBeat,
        ],
      ];
    case 'keySignature':
      return [0x59, [event.sharps & 255, Number(event.minor)]];
    case 'sequencerSpecific':
      return [0x7f, event.data];
    case 'meta':
      return [event.code, event.data];
    default:
      return [TEXT_TYPES.indexOf(event.type) + 1, event.data];
  }
}
