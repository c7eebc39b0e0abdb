// Rows: clips, effects with their curves, tempos and notes.
import type { Mark } from '../protocol.js';
import { state } from '../state.js';
import { type Colour, colour, hue } from '../theme.js';
import type { Box, Strip } from './boxes.js';
import { fill, type Pen, write } from './pen.js';
import { hasNotes, isSelected, type View } from './view.js';
import { GUTTER } from './viewport.js';

export function tintOf({ section }: Box, lane: number): Colour {
  if (section.kind === 'deck') return hue(Number(section.key.slice('deck '.length)) - 1);
  return section.kind === 'tempo' ? 'muted' : section.kind === 'roll' ? hue(1) : hue(lane);
}

/** What is unchanged steps back while the drawn timelines are compared. */
export const restAlpha = (): number =>
  state.base !== undefined && ['mix', 'notes'].includes(state.timeline) ? 0.72 : 1;

interface Shape extends Strip {
  left: number;
  width: number;
  tint: Colour;
}

export function paintMarks(pen: Pen, view: View, box: Box, marks: readonly Mark[]): void {
  const rank = (mark: Mark) =>
    isSelected(mark)
      ? 4
      : mark.change === 'added'
        ? 3
        : mark.change
          ? 2
          : mark.until > mark.at
            ? 0
            : 1;
  for (const mark of marks.toSorted((a, b) => rank(a) - rank(b)))
    paintMark(pen, view, box, mark.lane, mark);
}

export function paintMark(pen: Pen, view: View, box: Box, lane: number, mark: Mark): void {
  const { viewport } = view;
  // The ends are kept near the canvas, where its numbers are exact.
  const left = Math.max(GUTTER - 20, viewport.x(mark.at));
  const right = Math.min(viewport.width + 20, viewport.x(mark.until));
  const strip = box.lanes[lane];
  if (right < left || !strip || strip.top > viewport.height || strip.top + strip.height < 0) return;
  const inset = strip.height < 12 ? 0.5 : 2;
  const shape = {
    left,
    width: right - left,
    top: strip.top + inset,
    height: strip.height - 2 * inset,
    tint: mark.change ?? (mark.track === undefined ? tintOf(box, lane) : hue(mark.track + 1)),
  };
  pen.globalAlpha = mark.change || isSelected(mark) ? 1 : restAlpha();
  if (hasNotes(box)) paintNote(pen, shape, mark, viewport.scale);
  else if (box.section.key === 'tempo') paintTempo(pen, shape, mark);
  else if (mark.until === mark.at) paintFlag(pen, shape, mark);
  else if (shape.width < 3 && !isSelected(mark))
    fill(pen, colour(shape.tint, 0.6), left, shape, Math.max(1, shape.width));
  else paintSpan(pen, view, shape, mark, lane === 0);
  pen.globalAlpha = 1;
}

function outline(
  pen: Pen,
  { left, top, width, height, tint }: Shape,
  mark: Mark,
  alpha: number,
): void {
  pen.beginPath();
  pen.roundRect(left + 0.5, top + 0.5, Math.max(1, width - 1), height - 1, 3);
  pen.setLineDash(mark.change === 'removed' && width > 12 ? [4, 3] : []);
  pen.lineWidth = isSelected(mark) ? 2 : mark.change ? 1.5 : 1;
  pen.strokeStyle = isSelected(mark) ? colour('text') : colour(tint, mark.change ? 1 : alpha);
  pen.stroke();
  pen.setLineDash([]);
}

function paintNote(pen: Pen, shape: Shape, mark: Mark, scale: number): void {
  const { left, top, width, height, tint } = shape;
  const isPitched = mark.track !== undefined && mark.until > mark.at;
  const head = isPitched ? Math.max(1.5, width - 1) : Math.max(2, Math.min(9, scale / 2.5));
  const body = { ...shape, left: isPitched ? left : left - head / 2, width: head };
  const alpha =
    mark.change === 'removed' ? 0.25 : mark.change ? 1 : 0.4 + 0.6 * (mark.strength ?? 1);
  if (!isPitched && width > 0)
    fill(
      pen,
      colour(tint, 0.45 * alpha),
      left,
      { top: top + height * 0.3, height: height * 0.4 },
      width,
    );
  if (head < 4) {
    fill(pen, colour(tint, alpha), body.left, body, head);
  } else {
    pen.fillStyle = colour(tint, alpha);
    pen.beginPath();
    pen.roundRect(body.left, top, head, height, 2.5);
    pen.fill();
  }
  if (isSelected(mark))
    outline(
      pen,
      { ...body, left: body.left - 2, width: head + 4, top: top - 1, height: height + 2 },
      mark,
      1,
    );
  else if (mark.change === 'removed') outline(pen, body, mark, 1);
}

function paintTempo(pen: Pen, shape: Shape, mark: Mark): void {
  const { left, top, width, height, tint } = shape;
  const level = 4 + (height - 17) * mark.curve![0]!;
  const line = isSelected(mark) ? 'text' : (mark.change ?? 'accent');
  fill(pen, colour(line, 0.16), left, { top: top + height - level, height: level }, width);
  fill(pen, colour(line), left, { top: top + height - level, height: 1.5 }, Math.max(1.5, width));
  const x = Math.max(left, GUTTER) + 3;
  const text = width > 90 ? `${mark.label} BPM` : mark.label;
  const room = left + width - x - 2;
  if (room > 6.5 * text.length && mark.change !== 'removed')
    write(pen, text, x, top + 6, { style: colour(tint), size: 10.5 });
}

/** A row with no length: a cue, a pause, an unload, or a change of the notes' tempo. */
function paintFlag(pen: Pen, shape: Shape, mark: Mark): void {
  const { left, top, height, tint } = shape;
  const style = colour(isSelected(mark) ? 'text' : tint);
  fill(pen, style, left - 1, shape, 2);
  if (mark.label !== 'unload')
    write(pen, mark.label, left + 4, top + height - 8, { style: colour('text'), size: 10 });
}

function paintSpan(
  pen: Pen,
  { viewport, scene }: View,
  shape: Shape,
  mark: Mark,
  isClip: boolean,
): void {
  const { left, top, width, height, tint } = shape;
  fill(pen, colour(tint, mark.change ? 0.16 : 0.08), left, shape, width);
  if (mark.curve && width > 3) {
    const [first, last] = [
      viewport.x(Math.max(mark.at, scene!.from)),
      viewport.x(Math.min(mark.until, scene!.to)),
    ];
    const levels = mark.curve.length > 1 ? mark.curve : [mark.curve[0]!, mark.curve[0]!];
    pen.beginPath();
    for (const [i, level] of levels.entries()) {
      pen.lineTo(
        first + ((last - first) * i) / (levels.length - 1),
        top + height - 1 - level * (height - 2),
      );
    }
    pen.strokeStyle = colour(tint);
    pen.lineWidth = 1.5;
    pen.stroke();
    pen.lineTo(last, top + height);
    pen.lineTo(first, top + height);
    pen.fillStyle = colour(tint, 0.2);
    pen.fill();
  }
  outline(pen, shape, mark, 0.35);
  const x = Math.max(left, GUTTER) + 6;
  const lettering = {
    style: colour('text', isClip ? 1 : 0.85),
    size: isClip ? 11.5 : 10,
    weight: isClip ? 600 : 500,
    room: left + width - x - 4,
  };
  write(pen, mark.label, x, isClip ? top + 10 : top + height / 2 + 0.5, {
    ...lettering,
    halo: isClip ? undefined : colour('panel', 0.85),
  });
}
