// How pages look: what verovio is asked for, and what is changed in its SVG.
import { element, leaf } from '../formats/musicxml/write-element.js';
import { fitted } from './svg.js';

/** In pixels, at 96 to the inch. */
export interface PageSize {
  width: number;
  height: number;
  staffSize: number;
}

/** A staff's height in verovio's own units, in which it takes the page's size. */
const STAFF = 72;
const [MARGIN, TITLE_SIZE] = [44, 22];

/** Signs that verovio sets in its music font, which few viewers load from an SVG, as ordinary characters. */
const SIGNS: [glyphs: RegExp, text: string][] = [
  [/[\ue1d5\ueca5]/g, '♩'],
  [/[\ue260\uea64\ued60]/g, '♭'],
  [/[\ue261\uea65\ued61]/g, '♮'],
  [/[\ue262\uea66\ued62]/g, '♯'],
  [/[\ue263\uea67\ued63]/g, '♯♯'],
  [/[\ue264\uea63\ued64]/g, '♭♭'],
  [/[\ue550-\ue552]/g, '‿'],
];
/** Text is this share of the music font's size, which is a staff's height. */
const TEXT_SHARE = 9 / 16;

export function layoutOptions({ width, height, staffSize }: PageSize, crop: boolean): object {
  const units = (pixels: number) => Math.round((pixels * STAFF) / staffSize);
  const margin = Math.min(500, units(Math.min(MARGIN, width / 16)));
  return {
    pageWidth: units(width),
    pageHeight: units(height),
    pageMarginTop: margin,
    pageMarginRight: margin,
    pageMarginBottom: margin,
    pageMarginLeft: margin,
    adjustPageHeight: crop,
    // A system that is taller than the page would otherwise be cut off.
    shrinkToFit: true,
    breaksNoWidow: true,
    footer: 'none',
    bottomMarginHeader: 6,
    spacingSystem: 8,
    minLastJustification: 0.5,
    smuflTextFont: 'none',
    // The same score then gives the same file.
    xmlIdChecksum: true,
  };
}

/** Verovio prints the credits of a MusicXML file, and not its creators. */
export function withHeading(xml: string, title: string, creators: string, page: PageSize): string {
  const width = page.width - 2 * MARGIN;
  const credit = (text: string, justify: string, valign: string) => {
    // A credit that is low on the page would be taken for a footer.
    const words = leaf('credit-words', text, { 'default-y': 10_000, justify, valign });
    return text && element('credit', [words], { page: 1 });
  };
  const credits =
    credit(fitted(title, TITLE_SIZE, width), 'center', 'top') +
    credit(fitted(creators, TEXT_SHARE * page.staffSize, width), 'right', 'bottom');
  return xml.replace('<part-list>', (list) => credits + list);
}

const ROOT = /<svg width="([\d.]+)px" height="([\d.]+)px"([^>]*)>/;
const TITLE =
  /(class="pgHead">\s*<text[^>]*>\s*<tspan[^>]*"middle">\s*<tspan[^>]*>\s*<tspan font-size=")\d+/;
const MUSIC_TEXT = /<tspan font-family="Leipzig" font-size="(\d+)px"([^>]*)>([^<]*)/g;
const PAPER = '<rect width="100%" height="100%" fill="white" style="stroke:none"/>';
const FONTS = "Times, 'Times New Roman', 'Liberation Serif', FreeSerif, serif";

/** Gives a page its size in pixels, white paper, a large title, and text that needs no music font. */
export function finishPage(svg: string, { width, staffSize }: PageSize): string {
  // The drawing is in tenths of a unit.
  const titleSize = Math.round((10 * TITLE_SIZE * STAFF) / staffSize);
  return svg
    .replace(ROOT, (_, w: string, h: string, rest: string) => {
      const height = Math.round((width * Number(h)) / Number(w));
      return `<svg width="${width}" height="${height}" viewBox="0 0 ${w} ${h}"${rest}>\n${PAPER}`;
    })
    .replace('font-family="Times, serif"', `font-family="${FONTS}"`)
    .replace(TITLE, (_, before: string) => before + titleSize)
    .replace(MUSIC_TEXT, (_, size: string, rest: string, glyphs: string) => {
      const signs = SIGNS.reduce((text, [pattern, sign]) => text.replace(pattern, sign), glyphs);
      return `<tspan font-size="${Math.round(Number(size) * TEXT_SHARE)}px"${rest}>${signs}`;
    })
    .replaceAll('<tspan font-size=', '<tspan xml:space="preserve" font-size=');
}
