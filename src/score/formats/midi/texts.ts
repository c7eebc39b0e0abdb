// A MIDI file does not say how its text is encoded. Reading guesses, and notes what it takes to give
// every text its own bytes back, even where the guess was wrong or the file mixes encodings.
import { isAscii, isUtf8 } from 'node:buffer';
import { GroovelogError, quote } from '../../../errors.js';
import { iconv } from '../../../files/text.js';
import type { MidiLayout } from '../../model.js';

type Layout = Pick<MidiLayout, 'encoding' | 'texts'>;

const bufferOf = ({ buffer, byteOffset, length }: Uint8Array) =>
  Buffer.from(buffer, byteOffset, length);

/** `all` are the file's texts, in order. Gives them decoded, in the same order. */
export function decodeTexts(
  all: readonly Uint8Array[],
  given?: string,
): { decoded: string[]; layout: Layout } {
  if (given !== undefined && !iconv().encodingExists(given)) {
    throw new GroovelogError('invalid_argument', `unknown encoding ${quote(given)}`);
  }
  const buffers = all.map(bufferOf);
  const encoding = given ?? guess(buffers.filter((bytes) => !isUtf8(bytes)));
  if (encoding === undefined) return { decoded: buffers.map(String), layout: {} };
  // Two texts that read the same but differ in their bytes could not be told apart again. In Latin-1 there are none.
  return (
    decodeAll(buffers, encoding, (bytes) => given === undefined && isUtf8(bytes)) ??
    decodeAll(buffers, encoding, () => false) ??
    decodeAll(buffers, 'latin1', () => false)!
  );
}

function decodeAll(
  buffers: readonly Buffer[],
  encoding: string,
  isUnicode: (bytes: Buffer) => boolean,
) {
  const seen = new Map<string, Buffer>();
  const decoded = buffers.map((bytes) =>
    isUnicode(bytes) ? String(bytes) : iconv().decode(bytes, encoding, { stripBOM: false }),
  );
  for (const [i, text] of decoded.entries()) {
    if (seen.get(text)?.equals(buffers[i]!) === false) return undefined;
    seen.set(text, buffers[i]!);
  }
  const encode = textEncoder({ encoding });
  const texts = [...seen].flatMap(([text, bytes]): [string, string][] =>
    bytes.equals(encode(text)) ? [] : [[text, bytes.toString('hex')]],
  );
  return { decoded, layout: texts.length > 0 ? { encoding, texts } : { encoding } };
}

/** Western letters can pass for Shift-JIS, but then come out as lone kanji within words. */
function guess(legacy: readonly Buffer[]): string | undefined {
  if (legacy.length === 0) return undefined;
  let evidence = 0;
  for (const bytes of legacy) {
    const text = iconv().decode(bytes, 'shift_jis');
    const count = (pattern: RegExp) => text.match(pattern)?.join('').length ?? 0;
    evidence += count(/[\u3000-\u30ff\uff01-\uff5e]|[\u4e00-\u9fff]{2,}|[\uff66-\uff9f]{3,}/g);
    evidence -=
      2 * count(/[\ufffd\ue000-\uf8ff]/g) +
      count(/(?<=[a-z])[\u4e00-\u9fff]|[\u4e00-\u9fff](?=[a-z])/gi);
  }
  return evidence > 0 ? 'shift_jis' : 'windows-1252';
}

/** A text that the file's encoding cannot hold is written as UTF-8. */
export function textEncoder({ encoding, texts }: Layout = {}): (text: string) => Buffer {
  const known = new Map(texts);
  return (text) => {
    const [hex, unicode] = [known.get(text), Buffer.from(text)];
    if (hex !== undefined) return Buffer.from(hex, 'hex');
    if (encoding === undefined || isAscii(unicode) || !iconv().encodingExists(encoding))
      return unicode;
    const bytes = iconv().encode(text, encoding);
    return iconv().decode(bytes, encoding) === text ? bytes : unicode;
  };
}
