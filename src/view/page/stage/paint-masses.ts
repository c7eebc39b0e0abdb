// What is drawn from columns and not from rows: a deck's waveform, and a crowd of rows.
import { CROWD, type Detail } from '../protocol.js';
import { channelsOf, colour } from '../theme.js';
import type { Box } from './boxes.js';
import { restAlpha, tintOf } from './paint-marks.js';
import { bytesOf, type Pen } from './pen.js';
import type { View } from './view.js';

/** Kept for the title of a clip. */
const TITLE = 18;

const waves = new WeakMap<Detail, Uint8Array>();
const crowds = new WeakMap<Detail, { picture: OffscreenCanvas; theme: unknown }>();

export function paintWave(pen: Pen, { viewport, scene }: View, box: Box, detail: Detail): void {
  if (!waves.has(detail)) waves.set(detail, bytesOf(detail.wave!));
  const wave = waves.get(detail)!;
  const columns = wave.length / 2;
  const origin = viewport.x(scene!.from);
  const step = ((scene!.to - scene!.from) * viewport.scale) / columns;
  const [first, last] = [
    Math.max(0, Math.floor(-origin / step)),
    Math.min(columns, Math.ceil((viewport.width - origin) / step)),
  ];
  const { top, height } = box.lanes[0]!;
  const reach = (height - TITLE - 5) / 2;
  const middle = top + TITLE + reach;
  // The peaks are faint, and the RMS solid within them.
  for (const [layer, alpha] of [0.42, 0.95].entries()) {
    pen.fillStyle = colour(tintOf(box, 0), alpha * restAlpha());
    for (let column = first; column < last; column++) {
      const half = (wave[2 * column + layer]! / 255) * reach;
      const x = Math.round(origin + column * step);
      if (half > 0)
        pen.fillRect(x, middle - half, Math.round(origin + (column + 1) * step) - x, 2 * half);
    }
  }
}

export function paintCrowd(pen: Pen, { viewport, scene }: View, box: Box, detail: Detail): void {
  const theme = channelsOf('text');
  if (crowds.get(detail)?.theme !== theme)
    crowds.set(detail, { picture: pictureOf(box, detail), theme });
  const { picture } = crowds.get(detail)!;
  const [left, right] = [viewport.x(scene!.from), viewport.x(scene!.to)];
  pen.imageSmoothingEnabled = false;
  for (const [lane, { top, height }] of box.lanes.entries()) {
    const inset = height < 12 ? 0 : 3;
    pen.drawImage(
      picture,
      0,
      lane,
      picture.width,
      1,
      left,
      top + inset,
      right - left,
      height - 2 * inset,
    );
  }
}

/** A pixel for each cell of each lane. */
function pictureOf(box: Box, { crowd }: Detail): OffscreenCanvas {
  const bytes = bytesOf(crowd!);
  const image = new ImageData(bytes.length / box.lanes.length, box.lanes.length);
  const most = bytes.reduce((max, byte) => Math.max(max, byte & CROWD.count), 1);
  const [rest, tints] = [restAlpha(), box.lanes.map((_, lane) => channelsOf(tintOf(box, lane)))];
  bytes.forEach((byte, i) => {
    if (byte === 0) return;
    const change = byte & CROWD.removed ? 'removed' : byte & CROWD.added ? 'added' : undefined;
    image.data.set(change ? channelsOf(change) : tints[Math.floor(i / image.width)]!, 4 * i);
    image.data[4 * i + 3] = 255 * (change ? 1 : rest * (0.3 + (0.6 * (byte & CROWD.count)) / most));
  });
  const picture = new OffscreenCanvas(image.width, image.height);
  picture.getContext('2d')!.putImageData(image, 0, 0);
  return picture;
}
