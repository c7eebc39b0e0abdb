// From SVG text to files.
import { writeFile } from 'node:fs/promises';
import { extname } from 'node:path';
import * as v from 'valibot';
import { loadSharp } from '../../audio/picture/sharp.js';
import { GroovelogError, quote, reasonOf } from '../../errors.js';
import { makeFile } from '../../files/whole.js';
import { filePath, number, parse } from '../../validate.js';
import { withStrokedText } from './strokes.js';

/** What a picture's file takes. */
export interface PictureFileOptions {
  /** A PNG's pixels for each of the SVG's, from 0.25 to 8. The default is 1 for a roll and 1.5 for notation. */
  scale?: number;
}

export const scaleField = (usual: number) => v.optional(number(0.25, 8), usual);

const MAX_PIXELS = 2 ** 28;
/** At this many dots to the inch, sharp gives a pixel for each of an SVG's. */
const PLAIN_DENSITY = 72;

export function pictureFormatOf(path: string): 'svg' | 'png' {
  const extension = extname(parse(filePath, path, 'the file'))
    .toLowerCase()
    .slice(1);
  if (extension === 'svg' || extension === 'png') return extension;
  const message = `the extension of ${quote(path)} names no picture format; the formats are svg, png`;
  throw new GroovelogError('unsupported', message);
}

let hasFonts: boolean | undefined;

export async function toPng(svg: string, scale: number): Promise<Buffer> {
  const [, width, height] = /width="([\d.]+)(?:px)?" height="([\d.]+)/.exec(svg)!;
  if (Number(width) * Number(height) * scale ** 2 > MAX_PIXELS) {
    const message = `the PNG would have more than the limit of ${MAX_PIXELS} pixels`;
    throw new GroovelogError('out_of_range', message);
  }
  hasFonts ??= !(await rasterize(specimen('i'), 1)).equals(await rasterize(specimen('W'), 1));
  return rasterize(hasFonts ? svg : withStrokedText(svg), scale);
}

/** With no font every letter is the same box. At this size, the number inside a box is too small to tell. */
const specimen = (letter: string) =>
  `<svg xmlns="http://www.w3.org/2000/svg" width="16" height="16"><text y="12" font-size="12">${letter}</text></svg>`;

async function rasterize(svg: string, scale: number): Promise<Buffer> {
  const sharp = await loadSharp();
  try {
    const options = { density: PLAIN_DENSITY * scale, limitInputPixels: false, unlimited: true };
    return await sharp(Buffer.from(svg), options).flatten({ background: 'white' }).png().toBuffer();
  } catch (cause) {
    const message = `sharp could not draw the picture: ${reasonOf(cause)}`;
    throw new GroovelogError('backend_error', message, { cause });
  }
}

/** The first page is at `path`, and the next has `-2` before the extension. None appears until all are written. */
export async function writePages(path: string, pages: (string | Buffer)[]): Promise<string[]> {
  const extension = extname(path);
  const paths = pages.map((_, i) =>
    i === 0 ? path : `${path.slice(0, -extension.length)}-${i + 1}${extension}`,
  );
  const writeFrom = (i: number): Promise<void> =>
    makeFile(paths[i]!, async (draft) => {
      await writeFile(draft, pages[i]!);
      if (i + 1 < pages.length) await writeFrom(i + 1);
    });
  await writeFrom(0);
  return paths;
}
