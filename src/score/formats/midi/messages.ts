// MIDI 1.0's messages as bytes, for files, ports and the synth alike. It imports nothing.

// Status bytes. A channel message has its channel in the low four bits.
export const NOTE_OFF = 0x80;
export const NOTE_ON = 0x90;
export const KEY_PRESSURE = 0xa0;
export const CONTROLLER = 0xb0;
export const PROGRAM = 0xc0;
export const CHANNEL_PRESSURE = 0xd0;
export const BEND = 0xe0;
export const SYSEX = 0xf0;
export const SYSEX_END = 0xf7;
/** This and every status above it is a message of one byte. */
export const REAL_TIME = 0xf8;

/** Controller numbers. */
export const Cc = {
  bank: 0,
  modulation: 1,
  data: 6,
  volume: 7,
  pan: 10,
  expression: 11,
  bankFine: 32,
  dataFine: 38,
  sustain: 64,
  sostenuto: 66,
  nrpnFine: 98,
  nrpn: 99,
  rpnFine: 100,
  rpn: 101,
  soundOff: 120,
  reset: 121,
  notesOff: 123,
} as const;

/** The middle of a value of 14 bits. A bend is counted from it. */
export const CENTRE = 8192;

/** A bend from −8192 to 8191 as its two data bytes. */
export const bendBytes = (bend: number): [low: number, high: number] => [
  (bend + CENTRE) & 127,
  (bend + CENTRE) >> 7,
];

export const bendOf = (low: number, high: number): number => 128 * high + low - CENTRE;

/** With its first and last bytes. */
export const MAX_SYSEX_BYTES = 65_536;

/** Time code, song position, song select and tune request. */
const COMMON_LENGTHS: Record<number, number> = { 0xf1: 2, 0xf2: 3, 0xf3: 2, 0xf6: 1 };

/** The bytes in a message with this status, or 0 if that is not fixed. */
export function lengthOf(status: number): number {
  if (status >= REAL_TIME) return 1;
  if (status >= SYSEX) return COMMON_LENGTHS[status] ?? 0;
  return status >= PROGRAM && status < BEND ? 2 : 3;
}

/** Whether these are the bytes of exactly one message. */
export function isMessage(bytes: unknown): boolean {
  if (!Array.isArray(bytes) && !(bytes instanceof Uint8Array)) return false;
  const list = bytes as ArrayLike<number>;
  const isWithin = (index: number, min: number, max: number) =>
    Number.isInteger(list[index]) && list[index]! >= min && list[index]! <= max;
  if (list.length > MAX_SYSEX_BYTES || !isWithin(0, 0x80, 0xff)) return false;
  const isSysex = list[0] === SYSEX;
  const end = isSysex ? list.length - 1 : list.length;
  if (isSysex ? list[end] !== SYSEX_END : end !== lengthOf(list[0]!)) return false;
  for (let i = 1; i < end; i++) if (!isWithin(i, 0, 127)) return false;
  return true;
}
