import type Sharp from 'sharp';
import { GroovelogError, reasonOf } from '../../errors.js';

/** Its binary comes as an optional dependency of its own, which `--omit=optional` leaves out. */
export async function loadSharp(): Promise<typeof Sharp> {
  try {
    return (await import('sharp')).default;
  } catch (cause) {
    const message = `this picture needs sharp, which did not load (${reasonOf(cause)}): run \`npm install --include=optional\``;
    throw new GroovelogError('unsupported', message, { cause });
  }
}
