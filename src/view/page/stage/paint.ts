// A whole frame of the arrangement: lanes, grid, rows, names, ruler, cursor and playhead.
import { clock, count } from '../format.js';
import type { Playhead } from '../sound.js';
import { state } from '../state.js';
import { colour } from '../theme.js';
import { type Box, HEAD, RULER } from './boxes.js';
import { paintMark, paintMarks, tintOf } from './paint-marks.js';
import { paintCrowd, paintWave } from './paint-masses.js';
import { clipped, fill, type Pen, write } from './pen.js';
import { cursorPlace, hasNotes, secondsAt, type View } from './view.js';
import { GUTTER } from './viewport.js';

const BLACK_KEYS = [1, 3, 6, 8, 10];

export function paint(pen: Pen, view: View, playhead: Playhead | undefined): void {
  const { width, height } = view.viewport;
  const [tempo, ...rest] = view.boxes;
  fill(pen, colour('panel'), 0, { top: 0, height }, width);
  clipped(pen, 0, HEAD, () => {
    for (const box of rest)
      if (box.top < height && box.top + box.height > HEAD) paintBox(pen, view, box, playhead);
  });
  paintBox(pen, view, tempo!, playhead);
  clipped(pen, GUTTER, 0, () => paintRuler(pen, view, playhead));
  write(pen, 'Beat', 12, 12, { style: colour('muted') });
  for (const top of [RULER - 1, HEAD]) fill(pen, colour('line'), 0, { top, height: 1 }, width);
  fill(pen, colour('line'), GUTTER - 1, { top: 0, height }, 1);
}

/** Each multiple of `step` beats that is in sight. */
function* ticks({ viewport }: View, step: number): Generator<[x: number, beat: number]> {
  for (let i = Math.floor(viewport.left / step); viewport.x(i * step) < viewport.width; i++) {
    yield [Math.round(viewport.x(i * step)), i * step];
  }
}

/** The least power of two of beats that is this many pixels wide. */
const stepFor = ({ viewport }: View, pixels: number) =>
  2 ** Math.max(0, Math.ceil(Math.log2(pixels / viewport.scale)));

function paintBox(pen: Pen, view: View, box: Box, playhead: Playhead | undefined): void {
  const { viewport, scene, ghost } = view;
  const { section } = box;
  const body = { top: box.lanes[0]!.top, height: box.top + box.height - box.lanes[0]!.top };
  for (const [i, lane] of box.lanes.entries()) {
    const isShaded =
      section.kind === 'roll' ? BLACK_KEYS.includes(section.lanes[i]!.value! % 12) : i % 2 === 0;
    if (isShaded && section.kind !== 'tempo') fill(pen, colour('raised'), 0, lane, viewport.width);
  }
  const place = cursorPlace(view);
  if (place?.box === box)
    fill(pen, colour('accent', 0.08), 0, box.lanes[place.lane]!, viewport.width);

  clipped(pen, GUTTER, 0, () => {
    const grids = [
      [stepFor(view, 16), 0.45],
      [stepFor(view, 72), 0.9],
    ];
    if (hasNotes(box) && viewport.scale / state.grid >= 9) grids.push([1 / state.grid, 0.35]);
    for (const [step, alpha] of grids)
      for (const [x] of ticks(view, step!)) fill(pen, colour('line', alpha), x, body, 1);
    const detail = scene!.details[section.key];
    if (detail?.wave) paintWave(pen, view, box, detail);
    if (detail?.crowd) paintCrowd(pen, view, box, detail);
    if (detail) paintMarks(pen, view, box, detail.marks);
    if (ghost?.box.section.key === section.key)
      paintMark(pen, view, box, ghost.lane, { ...ghost.mark, change: 'added' });
    const column = { top: box.top - 8, height: box.height + 8 };
    const x = Math.round(viewport.x(state.cursor.beat));
    fill(pen, colour('text', 0.3), x, column, 1);
    if (place?.box === box && !state.selection)
      fill(pen, colour('text'), x - 1, box.lanes[place.lane]!, 2);
    if (playhead)
      fill(
        pen,
        colour('text'),
        viewport.x(hasNotes(box) ? playhead.noteBeat : playhead.beat) - 0.75,
        column,
        1.5,
      );
  });
  paintNames(pen, box);
}

function paintNames(pen: Pen, box: Box): void {
  const { section, lanes } = box;
  const room = GUTTER - 20;
  const isTempo = section.kind === 'tempo';
  if (section.kind === 'deck') fill(pen, colour(tintOf(box, 0)), 0, box, 3);
  const title = isTempo
    ? { style: colour('muted') }
    : { style: colour('text'), size: 12, weight: 650 };
  write(
    pen,
    section.name,
    12,
    box.top + (isTempo ? box.height / 2 : section.kind === 'deck' ? 14 : 11),
    { ...title, room },
  );
  for (const [i, { label, value }] of section.lanes.entries()) {
    const { top, height } = lanes[i]!;
    if (section.kind === 'roll' && BLACK_KEYS.includes(value! % 12))
      fill(pen, colour('muted', 0.55), GUTTER - 29, { top: top + 1, height: height - 2 }, 28);
    if (section.kind !== 'roll' || value! % 12 === 0)
      write(pen, label, 12, top + height / 2 + 0.5, { style: colour('muted'), room });
  }
}

function paintRuler(pen: Pen, view: View, playhead: Playhead | undefined): void {
  const { viewport, scene } = view;
  const step = stepFor(view, 72);
  for (const [x] of ticks(view, stepFor(view, 16)))
    fill(pen, colour('line'), x, { top: RULER - 6, height: 5 }, 1);
  for (const [x, beat] of ticks(view, step)) {
    fill(pen, colour('muted', 0.5), x, { top: 6, height: RULER - 7 }, 1);
    write(pen, count(beat), x + 5, 12, { style: colour('text'), weight: 600 });
    write(pen, clock(secondsAt(scene!, beat), step < 4 ? 1 : 0), x + 5, 24, {
      style: colour('muted'),
      size: 10,
    });
  }
  const x = viewport.x(playhead?.beat ?? state.cursor.beat) + 0.5;
  pen.fillStyle = colour(playhead ? 'text' : 'accent');
  pen.beginPath();
  for (const [dx, y] of [
    [-5, RULER - 8],
    [5, RULER - 8],
    [0, RULER - 1],
  ])
    pen.lineTo(x + dx!, y!);
  pen.fill();
}
