// A list of any length, of which only the rows in sight are fetched and made.
import { byId, make } from './dom.js';
import { clamp } from './format.js';
import type { Slice } from './protocol.js';
import { type Parameters, Resource } from './server.js';
import { update } from './state.js';

/** Browsers cannot make an element much taller. A longer list scrolls faster than its pixels. */
const MAX_HEIGHT = 8_000_000;
/** Rows that are fetched beyond those in sight, at least. */
const MARGIN = 40;

export interface ListOptions<Item, Answer> {
  /** Of its element, and of its question to the server. */
  name: string;
  rowHeight: number;
  restMs?: number;
  fill(item: Item, answer: Answer): (Node | string)[];
  /** Differs where `fill` would give something else for the same item. */
  look?(): unknown;
  onChoose(item: Item, isExtending: boolean): void;
}

export class List<Item, Answer extends Slice<Item> = Slice<Item>> {
  readonly resource: Resource<Answer>;
  readonly element: HTMLElement;
  readonly #options: ListOptions<Item, Answer>;
  readonly #body = make('div', '');
  readonly #rows = new Map<number, HTMLElement>();
  #drawn: unknown[] = [];
  #chosen: number | undefined;
  /** A row that was chosen before it had been fetched. */
  #pending: { isExtending: boolean } | undefined;
  #total = 0;

  constructor(options: ListOptions<Item, Answer>) {
    this.#options = options;
    this.resource = new Resource(options.name, options.restMs);
    this.element = byId(options.name);
    this.element.append(this.#body);
    this.element.addEventListener('scroll', () => update());
    this.element.addEventListener('keydown', (event) => this.#press(event));
    // A row may be made anew between a press and its release, which would lose a click.
    this.#body.addEventListener('pointerdown', ({ target, shiftKey, button }) => {
      const index = (target as Element).closest<HTMLElement>('[role=option]')?.dataset.index;
      if (index !== undefined && button === 0) this.#choose(Number(index), shiftKey);
    });
    new ResizeObserver(() => update()).observe(this.element);
  }

  /** Marks a row that was chosen by other means. */
  mark(index: number | undefined, shouldScroll = false): void {
    if (this.#pending) return;
    this.#chosen = index;
    if (index !== undefined && shouldScroll) this.#scrollTo(index);
  }

  /** `rowsAbove` have been put in at the top. Unless the top is in sight, what is in sight stays so. */
  resize(total: number, rowsAbove = 0): void {
    const top = this.#top;
    this.#total = total;
    this.#body.style.height = `${Math.min(MAX_HEIGHT, total * this.#options.rowHeight)}px`;
    if (top > 0 && rowsAbove > 0) this.#top = top + rowsAbove * this.#options.rowHeight;
  }

  show(parameters: Parameters | undefined): void {
    const { rowHeight } = this.#options;
    const [top, height] = [this.#top, this.element.clientHeight];
    const [first, last] = [Math.floor(top / rowHeight), Math.ceil((top + height) / rowHeight)];
    const offset = Math.max(0, (Math.floor(first / MARGIN) - 1) * MARGIN);
    this.resource.want(
      parameters && { ...parameters, offset, limit: Math.ceil(height / rowHeight) + 3 * MARGIN },
    );
    const answer = this.resource.value;
    const itemAt = (index: number) => answer?.items[index - answer.offset];
    const item = this.resource.isFresh ? itemAt(this.#chosen ?? -1) : undefined;
    if (this.#pending && item) {
      this.#options.onChoose(item, this.#pending.isExtending);
      this.#pending = undefined;
    }

    const drawn = [answer, this.#options.look?.()];
    const isSame = drawn.every((each, i) => each === this.#drawn[i]);
    this.#drawn = drawn;
    for (const [index, row] of this.#rows) {
      if (isSame && index >= first && index < last) continue;
      row.remove();
      this.#rows.delete(index);
    }
    const shift = this.element.scrollTop - top;
    this.element.removeAttribute('aria-activedescendant');
    for (let index = first; index < last; index++) {
      if (!itemAt(index)) continue;
      const row = this.#rows.get(index) ?? this.#makeRow(index, itemAt(index)!, answer!);
      row.style.top = `${index * rowHeight + shift}px`;
      row.ariaSelected = String(index === this.#chosen);
      if (index === this.#chosen) this.element.setAttribute('aria-activedescendant', row.id);
    }
  }

  #makeRow(index: number, item: Item, answer: Answer): HTMLElement {
    const row = make('div', '', ...this.#options.fill(item, answer));
    const id = `${this.#options.name}-${index}`;
    Object.assign(row, { id, role: 'option', ariaPosInSet: index + 1, ariaSetSize: answer.total });
    row.dataset.index = String(index);
    row.style.height = `${this.#options.rowHeight}px`;
    this.#body.insertBefore(
      row,
      this.#rows.get(Math.min(...[...this.#rows.keys()].filter((i) => i > index))) ?? null,
    );
    this.#rows.set(index, row);
    return row;
  }

  #press(event: KeyboardEvent): void {
    const page = Math.max(1, Math.floor(this.element.clientHeight / this.#options.rowHeight) - 1);
    const moves: Record<string, number> = {
      ArrowUp: -1,
      ArrowDown: 1,
      PageUp: -page,
      PageDown: page,
      Home: -Infinity,
      End: Infinity,
      Enter: 0,
    };
    const move = moves[event.key];
    if (move === undefined || this.#total === 0) return;
    event.preventDefault();
    this.#choose(clamp((this.#chosen ?? -1) + move, 0, this.#total - 1), event.shiftKey);
  }

  #choose(index: number, isExtending: boolean): void {
    const answer = this.resource.value;
    const item = answer?.items[index - answer.offset];
    this.#chosen = index;
    this.#pending = item ? undefined : { isExtending };
    this.#scrollTo(index);
    if (item) this.#options.onChoose(item, isExtending);
    update();
  }

  #scrollTo(index: number): void {
    const { rowHeight } = this.#options;
    const top = clamp(
      this.#top,
      (index + 1) * rowHeight - this.element.clientHeight,
      index * rowHeight,
    );
    if (top !== this.#top) this.#top = top;
  }

  /** Pixels of the whole list for each that is scrolled. */
  get #stretch(): number {
    const [whole, { clientHeight }] = [this.#total * this.#options.rowHeight, this.element];
    return whole > MAX_HEIGHT ? (whole - clientHeight) / (MAX_HEIGHT - clientHeight) : 1;
  }

  get #top(): number {
    return Math.max(0, this.element.scrollTop) * this.#stretch;
  }

  set #top(top: number) {
    this.element.scrollTop = top / this.#stretch;
  }
}
