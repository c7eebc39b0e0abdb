/** Red, green, blue and alpha, from 0 to 255. */
export type Rgba = readonly [number, number, number, number];

/** RGBA pixels, and labels to be drawn over them. */
export interface Picture {
  width: number;
  height: number;
  pixels: Uint8Array;
  /** An SVG image, and the row at which it starts. */
  labels?: { svg: string; top: number };
}

/** 256 MiB of pixels: a square of 8,192. */
export const MAX_PIXELS = 2 ** 26;

/** Hexadecimal as in CSS, with or without the `#`. */
export const COLOR_PATTERN = /^(#?([\da-f]{3,4}|[\da-f]{6}|[\da-f]{8})|transparent)$/i;

export function parseColor(text: string): Rgba {
  if (/^transparent$/i.test(text)) return [0, 0, 0, 0];
  const digits = text.replace('#', '');
  const bytes = Buffer.from(digits.length <= 4 ? digits.replace(/./g, '$&$&') : digits, 'hex');
  return [bytes[0]!, bytes[1]!, bytes[2]!, bytes[3] ?? 255];
}

/** The colour that lies `share` of the way from one to another. */
export function blend(from: Rgba, to: Rgba, share: number): Rgba {
  const part = (i: 0 | 1 | 2 | 3) => Math.round(from[i] + share * (to[i] - from[i]));
  return [part(0), part(1), part(2), part(3)];
}

export class Canvas {
  readonly #width: number;
  readonly #height: number;
  readonly #pixels: Uint8ClampedArray;
  readonly #words: Int32Array;

  constructor(width: number, height: number, background: Rgba) {
    this.#width = width;
    this.#height = height;
    this.#words = new Int32Array(width * height).fill(wordOf(background));
    this.#pixels = new Uint8ClampedArray(this.#words.buffer);
  }

  /** Paints one column from `top` down to `bottom`. A pixel that it partly covers is partly painted. */
  column(x: number, top: number, bottom: number, color: Rgba): void {
    const word = wordOf(color);
    for (let y = Math.max(Math.floor(top), 0); y < Math.min(bottom, this.#height); y++) {
      const opacity = ((Math.min(y + 1, bottom) - Math.max(y, top)) * color[3]) / 255;
      if (opacity === 1) this.#words[y * this.#width + x] = word;
      else if (opacity > 0) this.#cover(4 * (y * this.#width + x), color, opacity);
    }
  }

  row(y: number, left: number, right: number, color: Rgba): void {
    for (let x = left; x < right; x++) this.column(x, y, y + 1, color);
  }

  /** `strokes` is SVG with no colour of its own, whose origin is the left of the row `top`. */
  finish(labels?: { strokes: string; color: Rgba; top: number }): Picture {
    const [width, height] = [this.#width, this.#height];
    const picture = { width, height, pixels: new Uint8Array(this.#words.buffer) };
    if (!labels) return picture;
    const { strokes, color, top } = labels;
    const paint = `stroke="rgb(${color.slice(0, 3).join()})" stroke-opacity="${color[3] / 255}"`;
    const pen = 'fill="none" stroke-width="1.2" stroke-linecap="round" stroke-linejoin="round"';
    const svg = `<svg xmlns="http://www.w3.org/2000/svg" width="${width}" height="${height - top}" ${paint} ${pen}>${strokes}</svg>`;
    return { ...picture, labels: { svg, top } };
  }

  #cover(at: number, color: Rgba, opacity: number): void {
    const pixels = this.#pixels;
    const below = (pixels[at + 3]! / 255) * (1 - opacity);
    for (let i = 0; i < 3; i++) {
      pixels[at + i] = (color[i]! * opacity + pixels[at + i]! * below) / (opacity + below);
    }
    pixels[at + 3] = 255 * (opacity + below);
  }
}

const wordOf = (color: Rgba) => color[0] | (color[1] << 8) | (color[2] << 16) | (color[3] << 24);
