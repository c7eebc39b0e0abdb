import * as v from 'valibot';
import { fields, parse, satisfying } from '../validate.js';

/** A mark belongs to the letter before it, as the vowels of Hindi and Thai do. */
const WORDS = /[\p{L}\p{N}][\p{L}\p{N}\p{M}]*/gu;

const SEPARATOR = v.optional(
  satisfying<string>(
    'text with no letter or digit',
    (text) => typeof text === 'string' && !/[\p{L}\p{N}]/u.test(text),
  ),
  '-',
);
const OPTIONS = fields({ separator: SEPARATOR });

/** The words of a text in lower case, joined by a separator, `-` by default. Letters of any script are kept. */
export function slugify(text: string, separator?: string | { separator?: string }): string {
  const checked = parse(
    OPTIONS,
    typeof separator === 'object' ? separator : { separator },
    'slugify',
  );
  const lower = parse(v.string('text'), text, 'slugify: the text').toLowerCase().normalize('NFC');
  return (lower.match(WORDS) ?? []).join(checked.separator);
}
