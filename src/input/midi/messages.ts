// The status bytes of MIDI 1.0. A channel message has its channel in the low four bits.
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
