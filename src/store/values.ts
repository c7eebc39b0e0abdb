import { satisfying } from '../validate.js';

/** Of one value: 256 MiB of bytes, or as many characters. */
export const MAX_VALUE_BYTES = 2 ** 28;

export const bytes = satisfying<Uint8Array>(
  'a Uint8Array of up to 256 MiB',
  (value) => value instanceof Uint8Array && value.length <= MAX_VALUE_BYTES,
);
