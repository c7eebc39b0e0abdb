// The keys of the arrangement: a cursor goes over its lanes and selects what it is on.
import { editNote } from '../commands.js';
import { clamp } from '../format.js';
import { state } from '../state.js';
import { HEAD, type Place } from './boxes.js';
import {
  addNote,
  cursorPlace,
  hasNotes,
  isSelected,
  markAt,
  marksIn,
  putCursor,
  snap,
  type View,
} from './view.js';

const ARROWS: Record<string, [across: number, down: number]> = {
  ArrowLeft: [-1, 0],
  ArrowRight: [1, 0],
  ArrowUp: [0, -1],
  ArrowDown: [0, 1],
};

export function bindKeyboard(element: HTMLElement, view: View): void {
  element.addEventListener('keydown', (event) => {
    if (!view.scene || event.ctrlKey || event.metaKey || event.altKey) return;
    const place = cursorPlace(view) ?? { box: view.boxes.find(hasNotes)!, lane: 0 };
    if (press(view, place, event)) event.preventDefault();
  });
}

export function revealLane({ viewport }: View, { box, lane }: Place): void {
  const { top, height } = box.lanes[lane]!;
  if (box.section.key !== 'tempo')
    viewport.scrollDown(clamp(0, top + height + 8 - viewport.height, top - 8 - HEAD));
}

function press(view: View, place: Place, { key, shiftKey }: KeyboardEvent): boolean {
  const { viewport } = view;
  const { cursor, selection, grid } = state;
  const note = hasNotes(place.box) && selection && !selection.isRemoved ? selection.id : undefined;
  const moveTo = (to: Place, beat: number, mark = markAt(view, to, beat, 0.499 / grid)) => {
    putCursor(to, Math.max(0, beat), mark);
    viewport.reveal(Math.max(0, beat), 0.5);
    revealLane(view, to);
  };
  const jumps: Record<string, number> = {
    Home: 0,
    End: view.scene!.end,
    PageUp: cursor.beat - viewport.span,
    PageDown: cursor.beat + viewport.span,
  };
  const [across, down] = ARROWS[key] ?? [];
  if (across !== undefined && shiftKey) {
    const steps = place.box.section.kind === 'roll' ? 0 - down! : down!;
    if (note) void editNote({ type: 'move', id: note, beats: across / grid, steps });
  } else if (across !== undefined) {
    const places = view.boxes.flatMap((box) => box.lanes.map((_, lane) => ({ box, lane })));
    const index = places.findIndex(({ box, lane }) => box === place.box && lane === place.lane);
    moveTo(
      places[index + down!] ?? place,
      across === 0 ? cursor.beat : snap(cursor.beat + across / grid),
    );
  } else if (key in jumps) {
    moveTo(place, snap(jumps[key]!));
  } else if (key.toLowerCase() === 'n') {
    const sign = shiftKey ? -1 : 1;
    const marks = marksIn(view, place).sort((a, b) => sign * (a.at - b.at || a.id - b.id));
    const index = marks.findIndex(isSelected);
    const mark =
      index >= 0 ? marks[index + 1] : marks.find(({ at }) => sign * (at - cursor.beat) >= 0);
    if (mark) moveTo(place, mark.at, mark);
  } else if (key === 'Enter') {
    if (markAt(view, place, snap(cursor.beat), 0)?.at !== snap(cursor.beat))
      addNote(place, cursor.beat);
  } else if (key === 'Delete' || key === 'Backspace') {
    if (note) void editNote({ type: 'delete', id: note });
  } else {
    return false;
  }
  viewport.hold();
  return true;
}
