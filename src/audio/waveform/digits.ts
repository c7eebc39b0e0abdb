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
};

/** SVG for digits and colons, 10 high, from the top left corner given. It takes the group's stroke. */
export function digits(text: string, x: number, y: number): string {
  let svg = '';
  for (const character of text) {
    svg += `<path transform="translate(${x} ${y})" d="${GLYPHS[character]}"/>`;
    x += character === ':' ? 5 : 9;
  }
  return svg;
}
