// Engraved notation: the score goes through the MusicXML writer to verovio.
import { setImmediate } from 'node:timers/promises';
import * as v from 'valibot';
import {
  callback,
  fields,
  flag,
  integer,
  number,
  oneOf,
  parse,
  satisfying,
  text,
} from '../../validate.js';
import { encodeScore } from '../encode.js';
import { WARNING_OPTIONS, type WarningOptions, withProblems } from '../options.js';
import { checkScore, type ScoreInput } from '../validate.js';
import { fairCopy, type Quantize } from './fair-copy.js';
import {
  type PictureFileOptions,
  pictureFormatOf,
  scaleField,
  toPng,
  writePages,
} from './output.js';
import { finishPage, layoutOptions, withHeading } from './page.js';
import { titleOf } from './subject.js';
import { engrave } from './verovio.js';

/** How a score is engraved. Sizes are in pixels, at 96 to the inch. */
export interface NotationOptions extends WarningOptions {
  /** Of a page. The default is A4's, 794. */
  width?: number;
  /** Of a page. The default is A4's, 1,123. */
  height?: number;
  /** A staff's height. The default is from 26 for a few tracks down to 14 for many. */
  staffSize?: number;
  /** Whether each page ends below its last staff. The default is false. */
  crop?: boolean;
  /** The default is the score's, or else its file's name. An empty one takes no room. */
  title?: string;
  /**
   * `auto`, the default, rounds played timing only. A number rounds all of it to that many steps in a quarter note:
   * 1, 2, 3, 4, 6, 8, 12, 16 or 24.
   */
  quantize?: 'auto' | 'none' | number;
  /** It is heeded between pages. */
  signal?: AbortSignal;
  /** Told of each page. */
  onProgress?: (progress: { done: number; total: number }) => void;
}

/** Few notes can still be very many ties or remarks. */
const MAX_XML = 2 ** 25;

const QUANTIZE = oneOf<Quantize>('auto', 'none', 1, 2, 3, 4, 6, 8, 12, 16, 24);
const OPTIONS = fields({
  ...WARNING_OPTIONS.entries,
  width: v.optional(integer(320, 8000), 794),
  height: v.optional(integer(200, 8000), 1123),
  staffSize: v.optional(number(10, 100)),
  crop: v.optional(flag, false),
  title: v.optional(text(0, 10_000)),
  quantize: v.optional(QUANTIZE, 'auto'),
  signal: v.optional(
    satisfying<AbortSignal>('an AbortSignal', (value) => value instanceof AbortSignal),
  ),
  onProgress: v.optional(callback<NonNullable<NotationOptions['onProgress']>>()),
});
const FILE_OPTIONS = fields({ ...OPTIONS.entries, scale: scaleField(1.5) });
type Settings = v.InferOutput<typeof OPTIONS>;

/** Engraves a score, and gives each page as SVG text. It needs the package verovio. */
export async function notationSvgs(
  score: ScoreInput,
  options: NotationOptions = {},
): Promise<string[]> {
  return pagesOf(score, parse(OPTIONS, options, 'notationSvgs options'), (svg) => svg);
}

/** Engraves a score as SVG or PNG, by the extension. Gives the files: `a.png`, `a-2.png` and so on. */
export async function writeNotation(
  score: ScoreInput,
  path: string,
  options: NotationOptions & PictureFileOptions = {},
): Promise<string[]> {
  const { scale, ...settings } = parse(FILE_OPTIONS, options, 'writeNotation options');
  const format = pictureFormatOf(path);
  const encode = (svg: string) => (format === 'png' ? toPng(svg, scale) : svg);
  return writePages(path, await pagesOf<string | Buffer>(score, settings, encode));
}

async function pagesOf<T>(
  input: ScoreInput,
  settings: Settings,
  encode: (svg: string) => T | Promise<T>,
): Promise<T[]> {
  const { width, height, signal, onProgress } = settings;
  signal?.throwIfAborted();
  const score = checkScore(input);
  const [xml, tracks] = withProblems('the score', 'line', settings, (problems) => {
    const copy = { ...fairCopy(score, settings.quantize, problems), metadata: {} };
    const written = encodeScore(copy, 'musicxml', problems) as string;
    problems.limit(written.length, MAX_XML, 'characters of MusicXML to engrave');
    return [written, copy.tracks.length] as const;
  });
  const page = { width, height, staffSize: settings.staffSize ?? staffSizeFor(tracks) };
  const creators = score.metadata.creators?.join(', ') ?? '';
  const headed = withHeading(xml, settings.title ?? titleOf(score), creators, page);
  const pages: T[] = [];
  for await (const { svg, total } of engrave(headed, layoutOptions(page, settings.crop))) {
    pages.push(await encode(finishPage(svg, page)));
    onProgress?.({ done: pages.length, total });
    await setImmediate();
    signal?.throwIfAborted();
  }
  return pages;
}

const staffSizeFor = (tracks: number) => Math.max(14, Math.min(26, 28 - 1.5 * tracks));
