// Collects the music of one voice into spans, as its bar lines, signs and overlays divide it.
import type { Source } from '../../source.js';
import type { BarSigns } from '../unfold.js';
import { type Budget, MAX_OVERLAYS, pastLimit } from './limits.js';
import type { Item, Mark, Sound, Span } from './written.js';

export interface BarLine {
  /** The colons before it and after it. */
  closing: number;
  opening: number;
  isDouble: boolean;
  /** Whether it is `::`. */
  isJoint: boolean;
}

export const PLAIN_BAR_LINE: BarLine = { closing: 0, opening: 0, isDouble: false, isJoint: false };

/** A sign that acts at the end of its bar. */
export type Jump = Pick<BarSigns, 'daCapo' | 'dalSegno' | 'toCoda' | 'fine'>;

export class Staff {
  readonly spans: Span[] = [];
  readonly #source: Source;
  readonly #budget: Budget;
  /** The span that is being written, which is not yet in the list, and whether time has passed in it. */
  #open: Span = { offset: 0, layers: [[]], part: '' };
  #hasSound = false;
  /** The index of the span that an overlay has reached. */
  #overlay: { index: number; layer: number } | undefined;
  /** The index of the span at a `(&`. */
  #overlayFrom: number | undefined;
  /** Signs that wait for the note or bar line that they stand before. */
  #jump: Jump | undefined;
  #target: 'segno' | 'coda' | undefined;
  #isCodaAtNextBar = false;
  #hasReturned = false;
  #openingColons = 0;

  constructor(source: Source, budget: Budget) {
    this.#source = source;
    this.#budget = budget;
  }

  get isOverlaid(): boolean {
    return this.#overlay !== undefined;
  }

  add(item: Item, offset: number): void {
    this.#budget.spend(1, offset);
    const { layers } = this.spans[this.#overlay?.index ?? Infinity] ?? this.#open;
    const layer = this.#overlay?.layer ?? 0;
    while (layers.length <= layer) layers.push([]);
    layers[layer]!.push(item);
  }

  /** With the markers that stand before it. Gives the span that it falls in, unless it is of an overlay. */
  addSound(sound: Sound, part: string, markers: readonly Mark[]): Span {
    if (!this.#overlay) {
      if (this.#target === 'coda' && this.#hasSound && !this.#hasReturned) {
        this.#isCodaAtNextBar = true;
        this.#target = undefined;
      }
      if (this.#target || part !== this.#open.part) this.#divide();
      this.#placeTarget();
      if (!this.#hasSound) {
        this.#open.offset = sound.offset;
        this.#open.part = part;
      }
      this.#hasSound = true;
    }
    this.#placeJump(this.#open);
    for (const marker of markers) this.add(marker, sound.offset);
    this.add(sound, sound.offset);
    return this.#open;
  }

  addBarLine({ closing, opening, isDouble, isJoint }: BarLine): void {
    if (this.#overlay && this.#overlay.index < this.spans.length) {
      do this.#overlay.index++;
      while (this.#spanAt(this.#overlay.index)?.isContinuation);
      if (this.#overlay.index >= this.spans.length && !this.#hasSound) this.#overlay = undefined;
      if (this.#overlay) return;
    }
    this.#overlay = undefined;
    // An ending may be empty. Any other two bar lines in a row are one.
    if (this.#hasSound || (closing > 0 && this.#open.ending)) this.#close();
    this.#open.isContinuation = false;
    const last = this.spans.at(-1);
    if (last) {
      this.#placeJump(last);
      if (isDouble) last.endsSection = true;
      if (closing > 0 && !this.#open.opensRepeat) {
        last.closesRepeat = true;
        last.closesAndOpens = isJoint;
        if (closing > 1 && this.#openingColons > 1) last.times = closing + 1;
        this.#openingColons = 0;
      }
    }
    if (opening > 0) {
      this.#open.opensRepeat = true;
      this.#openingColons = opening;
    }
    if (this.#isCodaAtNextBar) this.#open.hasCodaSign = true;
    this.#isCodaAtNextBar = false;
    this.#placeTarget();
  }

  startEnding(passes: readonly number[]): void {
    if (this.#overlay) return;
    this.#divide();
    this.#open.ending = passes;
  }

  addJump(jump: Jump): void {
    this.#jump = { ...this.#jump, ...jump };
    this.#hasReturned ||= Boolean(jump.daCapo) || jump.dalSegno !== undefined;
  }

  addTarget(target: 'segno' | 'coda'): void {
    if (!this.#hasSound) this.#placeTarget();
    this.#target = target;
  }

  /** Goes back by a number of bar lines, or to a `(&`, for another layer of notes. */
  startOverlay(barLines: number, offset: number): void {
    // Players take a lone `&` at the start of a bar to mean that bar.
    if (barLines === 1 && !this.#hasSound && !this.#overlay && this.#overlayFrom === undefined)
      return;
    let index = this.#overlayFrom ?? this.spans.length + Number(this.#hasSound);
    let layer = this.#hasSound ? this.#open.layers.length : 1;
    for (let left = this.#overlayFrom === undefined ? barLines : 0; left > 0 && index > 0;)
      if (!this.#spanAt(--index)!.isContinuation) left--;
    for (let at = index; at < this.spans.length; at++)
      layer = Math.max(layer, this.spans[at]!.layers.length);
    if (layer > MAX_OVERLAYS)
      throw pastLimit(this.#source, MAX_OVERLAYS, 'overlays on a bar', offset);
    this.#budget.spend(1 + this.spans.length - index, offset);
    if (index < this.spans.length || this.#hasSound) this.#overlay = { index, layer };
  }

  /** For `(&`. */
  openOverlays(): void {
    this.#divide();
    this.#overlayFrom = this.spans.length;
  }

  /** For `&)`. */
  closeOverlays(): void {
    this.#overlay = this.#overlayFrom = undefined;
    this.#divide();
  }

  /** A jump that follows the last bar line of a line is for the bar before it. */
  endLine(): void {
    const last = this.spans.at(-1);
    if (last && !this.#hasSound) this.#placeJump(last);
  }

  finish(): void {
    this.#overlay = undefined;
    this.addBarLine(PLAIN_BAR_LINE);
    if (this.#open.layers[0]!.length > 0) this.spans.push({ ...this.#open, opensRepeat: false });
  }

  #spanAt(index: number): Span | undefined {
    return index === this.spans.length ? this.#open : this.spans[index];
  }

  /** Starts a new span within a bar. */
  #divide(): void {
    if (!this.#hasSound || this.#overlay) return;
    this.#close();
    this.#open.isContinuation = true;
  }

  #close(): void {
    const { offset, part } = this.#open;
    this.#budget.spend(1, offset);
    this.spans.push(this.#open);
    this.#open = { offset, layers: [[]], part };
    this.#hasSound = false;
  }

  #placeJump(span: Span): void {
    if (this.#jump) Object.assign(span, this.#jump);
    this.#jump = undefined;
  }

  #placeTarget(): void {
    if (this.#target === 'segno') this.#open.segno = '';
    if (this.#target === 'coda') this.#open.hasCodaSign = true;
    this.#target = undefined;
  }
}
