import type { Problems } from '../../problems.js';

export function unpackMxl(bytes: Uint8Array, problems: Problems): Uint8Array {
  throw problems.error('TO BE WRITTEN', bytes.length);
}

export function packMxl(xml: string): Uint8Array {
  return Buffer.from(xml);
}
