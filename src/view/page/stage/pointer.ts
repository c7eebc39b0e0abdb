// The mouse in the arrangement: click to select, double-click to add, drag to move a note or the view.
import { canEdit, editNote } from '../commands.js';
import type { Mark } from '../protocol.js';
import { state, update } from '../state.js';
import { seek } from '../transport.js';
import { type Place, placeAt, RULER } from './boxes.js';
import { addNote, hasNotes, markAt, putCursor, snap, valueOf, type View } from './view.js';
import { GUTTER } from './viewport.js';

/** In pixels: how far off a click may be, and how far a press goes before it is a drag. */
const REACH = 5;

interface Spot {
  beat: number;
  place?: Place;
  mark?: Mark;
}

export function bindPointer(canvas: HTMLCanvasElement, view: View): void {
  const { viewport } = view;
  const spotOf = ({ offsetX, offsetY }: MouseEvent): Spot => {
    const beat = viewport.beatAt(offsetX);
    const place = offsetX < GUTTER ? undefined : placeAt(view.boxes, offsetY);
    return { beat, place, mark: place && markAt(view, place, beat, REACH / viewport.scale) };
  };
  const isMovable = ({ place, mark }: Spot) =>
    mark !== undefined && mark.change !== 'removed' && hasNotes(place!.box) && canEdit();
  let press: (Spot & { x: number; y: number; isDrag: boolean }) | undefined;

  canvas.addEventListener('pointerdown', (event) => {
    if (event.button !== 0) return;
    canvas.setPointerCapture(event.pointerId);
    viewport.hold();
    press = { ...spotOf(event), x: event.offsetX, y: event.offsetY, isDrag: false };
  });

  canvas.addEventListener('pointermove', (event) => {
    const spot = spotOf(event);
    if (!press) {
      canvas.style.cursor = isMovable(spot)
        ? 'grab'
        : spot.mark || event.offsetY < RULER
          ? 'pointer'
          : '';
      return;
    }
    press.isDrag ||= Math.hypot(event.offsetX - press.x, event.offsetY - press.y) > REACH;
    if (!press.isDrag) return;
    if (!isMovable(press)) {
      viewport.scrollTo(viewport.left + press.beat - spot.beat);
      if (event.pointerType === 'mouse') viewport.scrollDown(-event.movementY);
      return;
    }
    const { mark, place } = press;
    const isLane =
      spot.place?.box.section.key === place!.box.section.key && valueOf(spot.place) !== undefined;
    // A note that goes straight up or down keeps its beat, even one that is off the grid.
    const isLevel = Math.abs(event.offsetX - press.x) <= REACH;
    const at = isLevel ? mark!.at : Math.max(0, snap(mark!.at + spot.beat - press.beat));
    const { box, lane } = isLane ? spot.place! : (view.ghost ?? place!);
    view.ghost = { box, lane, mark: { ...mark!, at, until: mark!.until + at - mark!.at } };
    update();
  });

  canvas.addEventListener('pointerup', () => {
    const [done, { ghost }] = [press, view];
    press = undefined;
    if (!done) return;
    const { beat, place, mark } = done;
    if (ghost && mark && done.isDrag) {
      const steps = (valueOf(ghost) ?? 0) - (valueOf(place!) ?? valueOf(ghost) ?? 0);
      void editNote({ type: 'move', id: mark.id, beats: ghost.mark.at - mark.at, steps }).then(
        forgetGhost,
      );
    } else if (!done.isDrag && done.x >= GUTTER) {
      const at = Math.max(0, snap(beat));
      if (place) putCursor(place, mark && hasNotes(place.box) ? mark.at : at, mark);
      else update({ cursor: { ...state.cursor, beat: at } });
      if (done.y < RULER) seek(at);
    }
  });

  function forgetGhost(): void {
    view.ghost = undefined;
    update();
  }

  canvas.addEventListener('pointercancel', () => {
    press = undefined;
    forgetGhost();
  });

  canvas.addEventListener('dblclick', (event) => {
    const { beat, place, mark } = spotOf(event);
    if (place && (!mark || mark.change === 'removed')) addNote(place, beat);
  });

  const turn = (event: WheelEvent) => {
    const unit = event.deltaMode === WheelEvent.DOM_DELTA_PIXEL ? 1 : 24;
    const [across, down] = [event.deltaX * unit, event.deltaY * unit];
    const { scrollHeight, clientHeight } = canvas.parentElement!;
    if (event.ctrlKey || event.metaKey)
      viewport.zoom(
        2 ** (-Math.sign(down) * Math.min(0.5, Math.abs(down) / 80)),
        viewport.beatAt(event.offsetX),
      );
    else if (Math.abs(across) > Math.abs(down))
      viewport.scrollTo(viewport.left + across / viewport.scale);
    else if (event.shiftKey || scrollHeight <= clientHeight)
      viewport.scrollTo(viewport.left + down / viewport.scale);
    else return;
    event.preventDefault();
  };
  canvas.addEventListener('wheel', turn, { passive: false });
}
