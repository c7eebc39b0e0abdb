import { openAiff } from './aiff.js';
import { type ByteReader, spells } from './byte-reader.js';
import type { Decoding } from './decoding.js';
import type { Problems } from './problems.js';
import { openWav } from './wav.js';

export async function openByContent(reader: ByteReader, problems: Problems): Promise<Decoding> {
  const head = await reader.peek(12);
  if (head.length === 0) throw problems.error('invalid_argument', 'it is empty');
  if (spells(head, 'WAVE', 8)) return openWav(reader, problems);
  if (spells(head, 'AIF', 8)) return openAiff(reader, problems);
  throw problems.error('unsupported', 'it is not in a known audio format');
}
