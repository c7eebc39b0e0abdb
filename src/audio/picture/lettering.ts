// Axis labels are drawn as strokes and not as text, so a picture is the same on a machine with no
// fonts. Each glyph is an SVG path in a box 6 wide and 10 high.
const GLYPHS: Record<string, string> = {
  0: 'M0 3a3 3 0 0 1 6 0v4a3 3 0 0 1-6 0z',
  1: 'M1 2l2.5-2v10',
  2: 'M.2 2.6a2.8 2.7 0 1 1 4.8 2L0 10h6',
  3: 'M.4 0h5L2.6 3.9a3.1 3.1 0 1 1-2.4 4.6',
  4: 'M4.6 10V0L0 7h6.3',
  5: 'M5.4 0H1L.6 4.5a3.2 3.2 0 1 1-.4 4.3',
  6: 'M4.4 0L.5 5.4a3 3 0 1 0 .8-.9',
  7: 'M0 0h6l-4 10',
  8: 'M3 4.5a2.3 2.25 0 1 1 .01 0a2.9 2.75 0 1 1-.02 0z',
  9: 'M1.6 10l3.9-5.4a3 3 0 1 0-.8.9',
  ':': 'M1 3.5v.3M1 8.5v.3',
  '.': 'M1 9.7v.3',
  '-': 'M1 6h5',
  ' ': '',
  B: 'M0 5h3a2.5 2.5 0 0 0 0-5H0v10h3.5a2.5 2.5 0 0 0 0-5',
  H: 'M0 0v10M6 0v10M0 5h6',
  d: 'M6 0v10M6 6.5a3 3.5 0 1 0 0 .01',
  k: 'M1 0v10M6 3L1 7.5M3 5.8L6 10',
  z: 'M.5 3h5l-5 7h5',
};

export const LETTER_HEIGHT = 10;

const advanceOf = (character: string) => (':. '.includes(character) ? 5 : 9);

export function widthOf(text: string): number {
  return Array.from(text, advanceOf).reduce((sum, advance) => sum + advance, -3);
}

/** SVG for a label, from the top left corner given. It takes the stroke of its picture. */
export function lettering(text: string, x: number, y: number): string {
  let svg = '';
  for (const character of text) {
    svg += `<path transform="translate(${Math.round(x) + 0.5} ${Math.round(y) + 0.5})" d="${GLYPHS[character]}"/>`;
    x += advanceOf(character);
  }
  return svg;
}
