import * as v from 'valibot';
import { isMessage, MAX_SYSEX_BYTES, SYSEX } from '../../score/formats/midi/messages.js';
import { integer, satisfying, type Schema } from '../../validate.js';

export const channel: Schema<number> = v.optional(integer(0, 15), 0);
export const seven = integer(0, 127);
export const bend = integer(-8192, 8191);

export const message = satisfying<Uint8Array | number[]>(
  `one whole message of up to ${MAX_SYSEX_BYTES} bytes`,
  isMessage,
);

export const sysex: Schema<Uint8Array> = v.pipe(
  satisfying<Uint8Array>(
    `up to ${MAX_SYSEX_BYTES} bytes from 0xF0 to 0xF7`,
    (data) => isMessage(data) && (data as Uint8Array)[0] === SYSEX,
  ),
  v.transform((data) => Uint8Array.from(data)),
);
