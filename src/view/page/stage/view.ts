// What is on the canvas now, for those who paint it and those who act on it.
import { editNote } from '../commands.js';
import { clamp } from '../format.js';
import type { Mark, Scene } from '../protocol.js';
import { type Selection, state, update } from '../state.js';
import type { Box, Place } from './boxes.js';
import type { Viewport } from './viewport.js';

export interface View {
  readonly viewport: Viewport;
  scene?: Scene;
  boxes: Box[];
  /** Where a note that is being dragged would land. */
  ghost?: Place & { mark: Mark };
}

export const hasNotes = ({ section }: Box): boolean =>
  section.kind === 'rails' || section.kind === 'roll';

export const snap = (beat: number): number => Math.round(beat * state.grid) / state.grid;

const selectionOf = (mark?: Mark): Selection | undefined =>
  mark && { id: mark.id, isRemoved: mark.change === 'removed' };

export const isSelected = ({ id, change }: Mark): boolean =>
  id === state.selection?.id && (change === 'removed') === state.selection.isRemoved;

export function marksIn({ scene }: View, { box, lane }: Place): Mark[] {
  return scene?.details[box.section.key]?.marks.filter((mark) => mark.lane === lane) ?? [];
}

/** Of the marks within `reach` beats: one that is there before one that is removed, a point before a span, and then the nearest. */
export function markAt(view: View, place: Place, beat: number, reach: number): Mark | undefined {
  const distance = ({ at, until }: Mark) => Math.max(at - beat, beat - until, 0);
  const rank = (mark: Mark) => [
    Number(mark.change === 'removed'),
    Number(mark.until > mark.at),
    distance(mark),
    -mark.at,
  ];
  const order = (a: Mark, b: Mark) =>
    rank(a)
      .map((value, i) => value - rank(b)[i]!)
      .find(Boolean) ?? 0;
  return marksIn(view, place)
    .filter((mark) => distance(mark) <= reach)
    .sort(order)[0];
}

export function cursorPlace({ boxes }: View): Place | undefined {
  const box = boxes.find(({ section }) => section.key === state.cursor.section);
  return box && { box, lane: clamp(state.cursor.lane, 0, box.lanes.length - 1) };
}

export function putCursor({ box, lane }: Place, beat: number, mark?: Mark): void {
  update({
    cursor: { beat, section: box.section.key, lane },
    selection: selectionOf(mark),
    shouldReveal: false,
  });
}

/** The lane's rail or pitch, if a note can be put in it. */
export const valueOf = ({ box, lane }: Place): number | undefined => box.section.lanes[lane]!.value;

export function addNote(place: Place, beat: number): void {
  const [value, at] = [valueOf(place), Math.max(0, snap(beat))];
  if (value === undefined) return;
  void editNote({ type: 'add', at, [place.box.section.kind === 'roll' ? 'pitch' : 'rail']: value });
}

export function secondsAt({ times }: Scene, beat: number): number {
  const next = times.findIndex(([each], i) => i > 0 && each > beat);
  const last = next < 0 ? times.length - 1 : next;
  const [[a, start], [b, end]] = [times[last - 1]!, times[last]!];
  return b > a ? start + ((beat - a) * (end - start)) / (b - a) : start;
}
