// The few strokes that everything on the canvas is made of.
import type { Strip } from './boxes.js';

export type Pen = CanvasRenderingContext2D;

const FAMILY = getComputedStyle(document.documentElement).fontFamily;

export function fill(
  pen: Pen,
  style: string,
  x: number,
  { top, height }: Strip,
  width: number,
): void {
  pen.fillStyle = style;
  pen.fillRect(x, top, width, height);
}

export interface Lettering {
  style: string;
  size?: number;
  weight?: number;
  /** Text that is wider is cut short. */
  room?: number;
  /** A rim, which keeps the text readable over a curve. */
  halo?: string;
}

export function write(
  pen: Pen,
  text: string,
  x: number,
  y: number,
  { style, size = 11, weight = 500, room = Infinity, halo }: Lettering,
): void {
  if (room < size) return;
  pen.font = `${weight} ${size}px ${FAMILY}`;
  const { width } = pen.measureText(text);
  const kept = Math.floor((text.length * room) / width) - 2;
  if (width > room && kept < 8) return;
  pen.fillStyle = style;
  pen.textBaseline = 'middle';
  const shown = width > room ? `${text.slice(0, kept)}…` : text;
  if (halo) {
    Object.assign(pen, { strokeStyle: halo, lineWidth: 3, lineJoin: 'round' });
    pen.strokeText(shown, x, y);
  }
  pen.fillText(shown, x, y);
}

export function clipped(pen: Pen, left: number, top: number, paint: () => void): void {
  pen.save();
  pen.beginPath();
  pen.rect(left, top, 1e5, 1e5);
  pen.clip();
  paint();
  pen.restore();
}

export const bytesOf = (base64: string): Uint8Array =>
  Uint8Array.from(atob(base64), (character) => character.charCodeAt(0));
