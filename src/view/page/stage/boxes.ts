// Where each section and lane lies. The ruler and the tempo stay at the top, and the rest scroll.
import { clamp } from '../format.js';
import type { Section } from '../protocol.js';

export const RULER = 34;
const TEMPO = 34;
/** The height of what does not scroll. */
export const HEAD = RULER + TEMPO;
const GAP = 8;
const TITLE = 22;
/** How much taller the lanes grow to fill the window. */
const MAX_GROWTH = 2;

export interface Strip {
  top: number;
  height: number;
}

/** In the canvas's pixels. */
export interface Box extends Strip {
  section: Section;
  lanes: Strip[];
}

export interface Place {
  box: Box;
  lane: number;
}

function laneHeight({ kind }: Section, lane: number): number {
  if (kind === 'deck') return lane === 0 ? 72 : 20;
  return { tempo: 22, rails: 18, roll: 6 }[kind];
}

const titleHeight = ({ kind }: Section) => (kind === 'rails' || kind === 'roll' ? TITLE : 0);

export function layOut(
  [tempo, ...rest]: Section[],
  room: number,
  scrolled: number,
): { boxes: Box[]; height: number } {
  const sum = (values: number[]) => values.reduce((a, b) => a + b, 0);
  const fixed = HEAD + GAP + sum(rest.map((section) => GAP + titleHeight(section)));
  const least = sum(
    rest.flatMap((section) => section.lanes.map((_, lane) => laneHeight(section, lane))),
  );
  const growth = clamp((room - fixed) / least, 1, MAX_GROWTH);
  const strip = { top: RULER, height: TEMPO };
  const boxes: Box[] = [{ section: tempo!, ...strip, lanes: [strip] }];
  let y = HEAD + GAP - scrolled;
  for (const section of rest) {
    const top = y;
    y += titleHeight(section);
    const lanes = section.lanes.map((_, lane) => {
      const height = Math.floor(growth * laneHeight(section, lane));
      return { top: (y += height) - height, height };
    });
    boxes.push({ section, top, height: y - top, lanes });
    y += GAP;
  }
  return { boxes, height: y + scrolled };
}

export function placeAt(boxes: readonly Box[], y: number): Place | undefined {
  const holds = ({ top, height }: Strip) => y >= top && y < top + height;
  const box = (y < HEAD ? boxes.slice(0, 1) : boxes).find(holds);
  const lane = box?.lanes.findIndex(holds) ?? -1;
  return lane < 0 ? undefined : { box: box!, lane };
}
