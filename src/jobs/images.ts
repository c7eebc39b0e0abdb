// Everything that sharp encodes. It runs on the calling thread's behalf, on threads of its own.
import { writeFile } from 'node:fs/promises';
import * as v from 'valibot';
import type { Picture } from '../audio/picture/canvas.js';
import { loadSharp } from '../audio/picture/sharp.js';
import { GroovelogError, reasonOf } from '../errors.js';
import { makeFile } from '../files/whole.js';
import { fields, filePath, integer, oneOf, parse, satisfying } from '../validate.js';
import { compressionLevel, side } from './picture-schemas.js';

const CHANNELS = { gray8: 1, gray_alpha8: 2, rgb8: 3, rgba8: 4 } as const satisfies Record<
  PixelFormat,
  number
>;

/** The bytes of one pixel. Alpha is not premultiplied. */
export type PixelFormat = 'gray8' | 'gray_alpha8' | 'rgb8' | 'rgba8';

/** Pixels in memory, row by row from the top. */
export interface RasterImage {
  pixels: Uint8Array | Uint8ClampedArray;
  /** Up to 16383, as is the height. */
  width: number;
  height: number;
  /** Bytes from one row to the next. 0, the default, means that rows lie end to end. */
  stride?: number;
  pixelFormat: PixelFormat;
}

/** How hard to compress. Every level is lossless. */
export interface WebpOptions {
  /** From 0, the quickest, to 9, the smallest. −1, the default, is 6. */
  compressionLevel?: number;
}

const IMAGE = fields({
  pixels: satisfying<RasterImage['pixels']>(
    'a Uint8Array',
    (p) => p instanceof Uint8Array || p instanceof Uint8ClampedArray,
  ),
  width: side,
  height: side,
  stride: v.optional(integer(0), 0),
  pixelFormat: oneOf(...(Object.keys(CHANNELS) as PixelFormat[])),
});
const OPTIONS = fields({ compressionLevel });

/** Encodes an image as lossless WebP, which keeps even the colour of transparent pixels. */
export async function encodeWebp(
  image: RasterImage,
  options: WebpOptions = {},
): Promise<Uint8Array> {
  const { pixels, width, height, pixelFormat, ...checked } = parse(IMAGE, image, 'the image');
  const { compressionLevel: level = -1 } = parse(OPTIONS, options, 'the WebP options');
  const channels = CHANNELS[pixelFormat];
  const row = width * channels;
  const stride = checked.stride || row;
  const refuse = (reason: string) => new GroovelogError('invalid_argument', `the image: ${reason}`);
  if (stride < row)
    throw refuse(
      `stride is ${stride}, but a row of ${width} ${pixelFormat} pixels takes ${row} bytes`,
    );
  const needed = (height - 1) * stride + row;
  if (pixels.length < needed)
    throw refuse(`pixels has ${pixels.length} bytes, but ${width}×${height} needs ${needed}`);

  const packed = new Uint8Array(row * height);
  for (let y = 0; y < height; y++)
    packed.set(pixels.subarray(y * stride, y * stride + row), y * row);
  const effort = Math.round(((level < 0 ? 6 : level) * 2) / 3);
  return withSharp((sharp) =>
    sharp(packed, { raw: { width, height, channels }, limitInputPixels: false })
      .webp({ lossless: true, exact: true, effort })
      .toBuffer(),
  );
}

/** Writes what `encodeWebp` gives to a file, which appears whole or not at all. */
export async function writeWebp(
  image: RasterImage,
  path: string,
  options: WebpOptions = {},
): Promise<void> {
  parse(filePath, path, 'the WebP file');
  const bytes = await encodeWebp(image, options);
  await makeFile(path, (draft) => writeFile(draft, bytes));
}

export type PictureFormat = 'png' | 'webp' | 'jpeg';

const ENCODINGS = {
  png: {},
  webp: { lossless: true },
  jpeg: { quality: 92, chromaSubsampling: '4:4:4' },
};

export function encodePicture(
  { pixels, width, height, labels }: Picture,
  format: PictureFormat,
): Promise<Uint8Array> {
  return withSharp((sharp) => {
    const image = sharp(pixels, { raw: { width, height, channels: 4 } }).composite(
      labels ? [{ input: Buffer.from(labels.svg), left: 0, top: labels.top }] : [],
    );
    if (isOpaque(pixels)) image.removeAlpha();
    return image.toFormat(format, ENCODINGS[format]).toBuffer();
  });
}

function isOpaque(pixels: Uint8Array): boolean {
  for (let i = 3; i < pixels.length; i += 4) if (pixels[i] !== 255) return false;
  return true;
}

async function withSharp<T>(
  work: (sharp: typeof import('sharp').default) => Promise<T>,
): Promise<T> {
  const sharp = await loadSharp();
  try {
    return await work(sharp);
  } catch (error) {
    throw new GroovelogError(
      'backend_error',
      `sharp could not encode the image: ${reasonOf(error)}`,
      { cause: error },
    );
  }
}
