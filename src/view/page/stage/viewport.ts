// Which beats are in sight. The element's scroll bar follows it, and not the other way round, since a
// long mix at a close zoom is wider than an element can be.
import { clamp } from '../format.js';
import { update } from '../state.js';

/** The width of the lanes' names. */
export const GUTTER = 104;
/** Between them and beat 0, so that a note there is whole. */
const INSET = 10;
const MAX_SCALE = 400;
const MAX_WIDTH = 4_000_000;
const MIN_BEATS = 16;

export class Viewport {
  /** The first beat in sight. */
  left = 0;
  /** Pixels for each beat. */
  scale = 24;
  readonly #element: HTMLElement;
  readonly #extent: HTMLElement;
  /** The last beat of any moment that has been shown, so that scrubbing does not move the view. */
  #end = MIN_BEATS;
  /** Until its user moves it, it shows everything. */
  #isFitted = true;
  #scrolled = 0;
  #size = { width: 0, height: 0, top: 0 };

  constructor(element: HTMLElement, extent: HTMLElement) {
    this.#element = element;
    this.#extent = extent;
    new ResizeObserver(() => update()).observe(element);
    element.addEventListener('scroll', () => {
      if (Math.abs(element.scrollLeft - this.#scrolled) >= 1) {
        this.scrollTo(
          (element.scrollLeft / (element.scrollWidth - element.clientWidth)) * this.#slack,
        );
      }
      update();
    });
  }

  get width(): number {
    return this.#size.width;
  }

  get height(): number {
    return this.#size.height;
  }

  get top(): number {
    return this.#size.top;
  }

  /** The beats in sight. */
  get span(): number {
    return this.#room / this.scale;
  }

  x(beat: number): number {
    return GUTTER + INSET + (beat - this.left) * this.scale;
  }

  beatAt(x: number): number {
    return this.left + (x - GUTTER - INSET) / this.scale;
  }

  has(beat: number): boolean {
    return beat >= this.left && beat <= this.left + this.span;
  }

  fit(): void {
    this.#isFitted = true;
    update();
  }

  /** Keeps it where it is while rows are added. */
  hold(): void {
    this.#isFitted = false;
  }

  /** About a beat, or about the middle if that is out of sight. */
  zoom(factor: number, beat: number): void {
    const pivot = this.has(beat) ? beat : this.left + this.span / 2;
    const scale = clamp(this.scale * factor, this.#fitScale / 2, MAX_SCALE);
    const left = pivot - ((pivot - this.left) * this.scale) / scale;
    this.scale = scale;
    this.scrollTo(left);
  }

  scrollTo(left: number): void {
    this.left = clamp(left, 0, this.#slack);
    this.hold();
    update();
  }

  scrollDown(pixels: number): void {
    this.#element.scrollTop += pixels;
  }

  /** Scrolls, if it must, to put a beat at a share of the width. */
  reveal(beat: number, share: number): void {
    this.#end = Math.max(this.#end, beat);
    if (!this.has(beat)) this.scrollTo(beat - share * this.span);
  }

  /** Reads the element's size, once a frame. */
  measure(end: number): void {
    const { clientWidth, clientHeight, scrollTop } = this.#element;
    this.#size = { width: clientWidth, height: clientHeight, top: scrollTop };
    this.#end = Math.max(this.#end, end);
    if (this.#isFitted) [this.left, this.scale] = [0, this.#fitScale];
  }

  /** Sets the scroll bars, for content of this height. */
  extend(height: number): void {
    const slack = this.#isFitted ? 0 : Math.min(MAX_WIDTH, Math.floor(this.#slack * this.scale));
    Object.assign(this.#extent.style, { width: `${this.width + slack}px`, height: `${height}px` });
    const scrolled = slack > 0 ? (this.left / this.#slack) * slack : 0;
    if (Math.abs(scrolled - this.#scrolled) < 1) return;
    this.#element.scrollLeft = scrolled;
    this.#scrolled = this.#element.scrollLeft;
  }

  get #room(): number {
    return Math.max(50, this.width - GUTTER - INSET);
  }

  get #fitScale(): number {
    return this.#room / (1.02 * this.#end);
  }

  /** The furthest that `left` goes: half a view past the end stays free for new notes. */
  get #slack(): number {
    return Math.max(0, this.#end - this.span / 2);
  }
}
