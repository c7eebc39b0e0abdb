// Text as strokes, for a machine with no fonts, where it would be drawn as empty boxes. Letters are capitals
// and small capitals. Each is a path in a box 6 wide and 10 high, like the digits of the audio pictures.
import { lettering } from '../../audio/picture/lettering.js';
import { rounded } from './svg.js';

const RING = 'M0 3a3 3 0 0 1 6 0v4a3 3 0 0 1-6 0z';
const BOWL = 'M0 10V0h3.2a2.8 2.8 0 0 1 0 5.6H0';
const GLYPHS: Record<string, string> = {
  A: 'M0 10L3 0l3 10M1 7h4',
  C: 'M6 2.5A3 3 0 0 0 0 3v4a3 3 0 0 0 6 .5',
  D: 'M0 0v10h2a4 4 0 0 0 4-4V4a4 4 0 0 0-4-4z',
  E: 'M6 0H0v10h6M0 5h5',
  F: 'M6 0H0v10M0 5h5',
  G: 'M6 2.5A3 3 0 0 0 0 3v4a3 3 0 0 0 6 0V5.5H3.5',
  I: 'M3 0v10M1 0h4M1 10h4',
  J: 'M6 0v7a3 3 0 0 1-6 0',
  K: 'M0 0v10M6 0L0 6M2 4l4 6',
  L: 'M0 0v10h6',
  M: 'M0 10V0l3 6l3-6v10',
  N: 'M0 10V0l6 10V0',
  O: RING,
  P: BOWL,
  Q: `${RING}M3.5 7.5l3 3`,
  R: `${BOWL}M3 5.6L6 10`,
  S: 'M5.7 1.8C5-.8 .3-.5 .3 2.5S6 4.5 6 7.5S.8 10.8 0 8',
  T: 'M0 0h6M3 0v10',
  U: 'M0 0v7a3 3 0 0 0 6 0V0',
  V: 'M0 0l3 10L6 0',
  W: 'M-.5 0L1 10l2-7l2 7L6.5 0',
  X: 'M0 0l6 10M6 0L0 10',
  Y: 'M0 0l3 5.5L6 0M3 5.5V10',
  Z: 'M0 0h6L0 10h6',
  '#': 'M2 0v10M4 0v10M0 4l6-1M0 7l6-1',
  '♭': 'M1 0v10c6-4 4-7 0-4',
  '♩': 'M5 0v8.5a2 1.5 0 1 0 0 .1M2 8.5h2',
  '=': 'M0 4h6M0 7h6',
  '+': 'M0 5.5h6M3 2.5v6',
  '/': 'M5 0L1 10',
  _: 'M0 10h6',
  ',': 'M3 9.5l-1 2',
  "'": 'M3 0v2.5',
  '"': 'M2 0v2.5M4 0v2.5',
  '!': 'M3 0v7M3 9.7v.3',
  '?': 'M.5 2.5A2.5 2.5 0 1 1 3 5v2M3 9.7v.3',
  '(': 'M4.5-.5q-4 5.5 0 11',
  ')': 'M1.5-.5q4 5.5 0 11',
};
const ALIKE: Record<string, string> = { '♯': '#', '’': "'", '–': '-', '·': '-', ';': ':' };
const ENTITIES: Record<string, string> = { quot: '"', apos: "'", amp: '+', lt: '(', gt: ')' };

const ADVANCE = 8.5;
const SMALL = 0.78;
/** A glyph's unit in ems, at which the text is about as wide as in a font. */
const UNIT = 0.066;

/** Replaces each `<text>` in our own or verovio's SVG, in which `<` and `>` are always markup. */
export function withStrokedText(svg: string): string {
  return svg.replace(/<text\b[^>]*(?<!\/)>.*?<\/text>/gs, (element) => {
    const tags = element.match(/<[^>]*>/g)!.join('');
    const attribute = (name: string) => new RegExp(` ${name}="(?!0px)([^"]*)"`).exec(tags)?.[1];
    const [x, y, size] = ['x', 'y', 'font-size'].map((name) => parseFloat(attribute(name) ?? '0'));
    const words = element
      .replace(/<title.*?<\/title>|\n\s*|<[^>]*>/g, '')
      .replace(/&(\w+);/g, (_, name: string) => ENTITIES[name] ?? '?');
    const { paths, width } = strokesOf(words);
    const shift = { middle: width / 2, end: width }[attribute('text-anchor') ?? ''] ?? 0;
    const place = `translate(${x} ${y}) scale(${size! * UNIT}) translate(${rounded(-shift)})`;
    const pen = `fill="none" stroke="${attribute('fill') ?? 'black'}" stroke-width="1.2"`;
    return `<g transform="${place}" ${pen} stroke-linecap="round" stroke-linejoin="round">${paths}</g>`;
  });
}

function strokesOf(words: string): { paths: string; width: number } {
  let [paths, width] = ['', 0];
  for (const character of words.normalize('NFKD').replace(/\p{M}/gu, '')) {
    const capital = ALIKE[character] ?? character.toUpperCase();
    const scale = character === character.toUpperCase() ? 1 : SMALL;
    const glyph = /^[\dBH:.-]$/.test(capital)
      ? `<g transform="translate(-.5 -.5)">${lettering(capital, 0, 0)}</g>`
      : `<path d="${GLYPHS[capital] ?? GLYPHS['?']}"/>`;
    if (capital !== ' ')
      paths += `<g transform="translate(${rounded(width)} ${-10 * scale}) scale(${scale})">${glyph}</g>`;
    width += ' .:'.includes(capital) ? 5 : ADVANCE * scale;
  }
  return { paths, width };
}
