// Scala's .scl files: a description, a count, and that many pitches, one to a line.
import { GroovelogError } from '../../errors.js';
import { decodeText, nameOfFile, readBytes } from '../../files/text.js';
import { fields, filePath, parse } from '../../validate.js';
import { MAX_BYTES } from '../limits.js';
import { READ_OPTIONS, TEXT_OR_BYTES, type WarningOptions, withProblems } from '../options.js';
import { Source } from '../source.js';
import { isPositive, MAX_DEGREES, ratioOfCents, type Scale } from './scale.js';

/** How to read a Scala file. */
export interface ReadScaleOptions extends WarningOptions {
  /** Of text with no byte-order mark. The default is detected. */
  encoding?: string;
}

/** A line without the spaces around it, and where in the source that starts. */
interface Line {
  text: string;
  at: number;
}

const { encoding, onWarning } = READ_OPTIONS.entries;
const OPTIONS = fields({ encoding, onWarning });
const CENTS = /^[+-]?(?:\d+\.\d*|\.\d+)/;
const RATIO = /^([+-]?\d+)(?:[ \t]*\/[ \t]*([+-]?\d*))?/;
/** A number holds up to 308. */
const MAX_DIGITS = 300;

/** Reads a Scala `.scl` file. */
export async function readScale(path: string, options: ReadScaleOptions = {}): Promise<Scale> {
  const checked = parse(OPTIONS, options, 'readScale options');
  return scaleIn(await readBytes(parse(filePath, path, 'the file')), nameOfFile(path), checked);
}

/** Reads the content of a Scala `.scl` file. */
export function parseScale(
  input: string | Uint8Array | ArrayBuffer,
  options: ReadScaleOptions = {},
): Scale {
  const checked = parse(OPTIONS, options, 'parseScale options');
  return scaleIn(parse(TEXT_OR_BYTES, input, 'the scale'), 'the scale', checked);
}

function scaleIn(input: string | Buffer, name: string, options: ReadScaleOptions): Scale {
  if (input.length > MAX_BYTES)
    throw new GroovelogError('out_of_range', `${name} is larger than 256 MiB`);
  const text = typeof input === 'string' ? input : decodeText(input, name, options);
  return withProblems(name, 'line', options, (problems) =>
    scaleOf(new Source(text, name, problems)),
  );
}

function scaleOf(source: Source): Scale {
  const lines = linesOf(source);
  const expect = (what: string): Line => {
    const line = lines.next().value;
    if (!line) throw source.error(`it ends before ${what}`, source.text.trimEnd().length);
    return line;
  };
  const description = expect('its description').text;
  const count = countOf(source, expect('the number of pitches'));
  const ratios = Array.from({ length: count }, (_, index) =>
    pitchOf(source, expect(`pitch ${index + 1} of ${count}`)),
  );
  // Remarks may follow, but another pitch suggests that the count is wrong.
  const extra = lines.next().value;
  if (extra && (CENTS.test(extra.text) || RATIO.test(extra.text)))
    source.warn(`pitches beyond the stated ${count} were left out`, extra.at);
  return { description, ratios };
}

/** All but comments and blank lines. The description alone may be blank. */
function* linesOf({ text: whole }: Source): Generator<Line, undefined> {
  let isFirst = true;
  for (let start = 0; start < whole.length;) {
    const found = whole.indexOf('\n', start);
    const end = found < 0 ? whole.length : found;
    const rest = whole.slice(start, end).trimStart();
    start = end + 1;
    if (rest.startsWith('!') || (rest === '' && !isFirst)) continue;
    isFirst = false;
    yield { text: rest.trimEnd(), at: end - rest.length };
  }
}

function countOf(source: Source, { text, at }: Line): number {
  const digits = /^\d+(?=$|[\s!])/.exec(text)?.[0];
  if (digits === undefined) {
    const hint = CENTS.test(text) || text.includes('/') ? '; a description line comes first' : '';
    throw source.error(`the number of pitches must be a whole number${hint}`, at);
  }
  if (Number(digits) > MAX_DEGREES)
    throw source.error(`it has more than the limit of ${MAX_DEGREES} pitches`, at, 'out_of_range');
  return Number(digits);
}

function pitchOf(source: Source, line: Line): number {
  const cents = CENTS.exec(line.text)?.[0];
  const [written, ratio] =
    cents === undefined ? fractionOf(source, line) : [cents, ratioOfCents(Number(cents))];
  const [next, after] = [line.text.charAt(written.length), line.at + written.length];
  if (next === '/' || next === '.')
    throw source.error('a pitch has one slash, for a ratio, or one period, for cents', after);
  // The format ignores whatever follows a value, but "701,955" was not meant as 701/1.
  if (/[^\s!]/.test(next)) source.warn('text joined to a pitch was ignored', after);
  if (!isPositive(ratio))
    throw source.error('the pitch is too far from 1/1 to hold', line.at, 'out_of_range');
  return ratio;
}

function fractionOf(source: Source, { text, at }: Line): [written: string, ratio: number] {
  const match = RATIO.exec(text);
  if (!match) throw source.error('expected a ratio such as 3/2, or cents such as 701.955', at);
  const [written, above = '', below = '1'] = match;
  const digitsOf = (term: string, offset: number) => {
    if (term.startsWith('-')) throw source.error('a ratio cannot be negative', offset);
    if (!/\d/.test(term)) throw source.error('expected a whole number after the slash', offset);
    const digits = term.replace(/^\+?0*/, '');
    if (digits === '') throw source.error('neither part of a ratio can be 0', offset);
    return digits;
  };
  const [top, bottom] = [digitsOf(above, at), digitsOf(below, at + written.length - below.length)];
  // Both parts are scaled alike, so that neither overflows where their quotient does not.
  const excess = Math.max(0, top.length - MAX_DIGITS, bottom.length - MAX_DIGITS);
  return [written, Number(`${top}e-${excess}`) / Number(`${bottom}e-${excess}`)];
}
