// SVG as text. Only `label` takes a user's words, and it escapes them.
import { leaf } from '../formats/musicxml/write-element.js';
import { oneLine } from '../notation/output.js';

export interface Box {
  x: number;
  y: number;
  width: number;
  height: number;
}

export const rounded = (value: number): number => Math.round(value * 100) / 100;

export const rect = ({ x, y, width, height }: Box, attributes: string): string =>
  `<rect x="${rounded(x)}" y="${rounded(y)}" width="${rounded(width)}" height="${rounded(height)}" ${attributes}/>`;

export const label = (
  text: string,
  x: number,
  y: number,
  size: number,
  attributes: Record<string, string>,
): string => leaf('text', text, { x: rounded(x), y: rounded(y), 'font-size': size, ...attributes });

/** In ems, and on the wide side, since the font is the viewer's. */
function advanceOf(character: string): number {
  if (character >= '\u2e80' || 'MWmw@'.includes(character)) return 1;
  if (" .,:;'!|()fijlrtI".includes(character)) return 0.36;
  return character === character.toLowerCase() ? 0.62 : 0.72;
}

export const textWidth = (text: string, size: number): number =>
  size * Array.from(text, advanceOf).reduce((sum, advance) => sum + advance, 0);

/** On one line, and cut short with an ellipsis if it is wider than `width`. */
export function fitted(text: string, size: number, width: number): string {
  let [kept, left] = ['', width / size];
  for (const character of oneLine(text)) {
    left -= advanceOf(character);
    if (left < 0) return `${Array.from(kept).slice(0, -1).join('').trimEnd()}…`;
    kept += character;
  }
  return kept;
}
