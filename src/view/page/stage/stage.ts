// The arrangement. It asks for the beats and the sections in sight, with a margin to scroll into.
import { byId, setText } from '../dom.js';
import { clock } from '../format.js';
import { selected } from '../inspector.js';
import type { Scene } from '../protocol.js';
import { Resource } from '../server.js';
import { onUpdate, state, update, viewpoint } from '../state.js';
import { playhead } from '../transport.js';
import { layOut } from './boxes.js';
import { showEmptiness } from './empty.js';
import { bindKeyboard, revealLane } from './keyboard.js';
import { paint } from './paint.js';
import { bindPointer } from './pointer.js';
import { secondsAt, type View } from './view.js';
import { Viewport } from './viewport.js';

/** Sections are asked for in such groups. */
const GROUP = 8;

export function showStage(): Viewport {
  const [element, canvas] = [byId('stage'), byId<HTMLCanvasElement>('canvas')];
  const viewport = new Viewport(element, byId('extent'));
  const view: View = { viewport, boxes: [] };
  const scene = new Resource<Scene>('scene');
  const pen = canvas.getContext('2d', { alpha: false })!;
  let wasInSight = true;
  let position = '';
  bindPointer(canvas, view);
  bindKeyboard(element, view);

  onUpdate(() => {
    view.scene = scene.value;
    viewport.measure(view.scene?.end ?? 0);
    const head = playhead();
    // The view turns the page for the playhead, unless it was scrolled away from it.
    if (head && wasInSight && head.beat > viewport.left + viewport.span)
      viewport.reveal(head.beat, 0.02);
    wasInSight = !head || viewport.has(head.beat);
    if (view.scene) {
      const { boxes, height } = layOut(view.scene.sections, viewport.height, viewport.top);
      view.boxes = boxes;
      revealSelection(view);
      viewport.extend(height);
      resize(canvas, pen, viewport);
      paint(pen, view, head);
      showEmptiness(view.scene.rows === 0);
      const beat = head?.beat ?? state.cursor.beat;
      if (head || (beat >= view.scene.from && beat <= view.scene.to)) {
        position = `${clock(head?.seconds ?? secondsAt(view.scene, beat), 1)} · beat ${beat.toFixed(2)}`;
      }
      setText('position', position);
    }
    scene.want({ ...viewpoint(), ...windowOf(view), revision: state.status!.revision });
    element.ariaBusy = String(!scene.isFresh);
  });
  return viewport;
}

/** It changes in steps of half a view, and its columns are the pixels, so a waveform holds still as it scrolls. */
function windowOf({ viewport, boxes }: View) {
  const { left, scale, width, height } = viewport;
  const half = Math.ceil(width / 2) || 1;
  const start = Math.max(0, Math.floor((left * scale) / half - 0.5)) * half;
  const isSeen = boxes.map(
    ({ top, height: own }, i) => i > 0 && top + own > -height / 2 && top < 1.5 * height,
  );
  const first = Math.floor(Math.max(0, isSeen.indexOf(true)) / GROUP) * GROUP;
  const count =
    Math.min(16, Math.ceil(Math.max(1, isSeen.lastIndexOf(true) + 2 - first) / GROUP)) * GROUP;
  return { from: start / scale, to: (start + 4 * half) / scale, columns: 4 * half, first, count };
}

function revealSelection(view: View): void {
  if (!state.shouldReveal || !selected.isFresh) return;
  const found = selected.value;
  const box = view.boxes.find(({ section }) => section.key === found?.section);
  if (found && !box?.lanes[found.lane]) return;
  update({ shouldReveal: false });
  if (!found) return;
  const { row, section, lane } = found;
  const { viewport } = view;
  // In a crowd, a single row cannot be seen.
  if (view.scene!.details[section]?.crowd) viewport.zoom(Math.max(1, 24 / viewport.scale), row.at);
  update({ cursor: { beat: row.at, section, lane } });
  viewport.reveal(row.at, 0.3);
  revealLane(view, { box: box!, lane });
}

function resize(
  canvas: HTMLCanvasElement,
  pen: CanvasRenderingContext2D,
  { width, height }: Viewport,
): void {
  const [across, down] = [
    Math.round(width * devicePixelRatio),
    Math.round(height * devicePixelRatio),
  ];
  if (canvas.width !== across || canvas.height !== down)
    [canvas.width, canvas.height] = [across, down];
  Object.assign(canvas.style, { width: `${width}px`, height: `${height}px` });
  pen.setTransform(devicePixelRatio, 0, 0, devicePixelRatio, 0, 0);
}
