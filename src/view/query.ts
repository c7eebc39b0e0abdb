// Reads the parameters of a request.
import type { Sequence } from '../index.js';
import { MAX_BEAT } from '../time/beat.js';
import { integer, number, parse, type Schema } from '../validate.js';
import type { Viewpoint } from './past.js';
import type { Window } from './scene/band.js';

const MAX_ITEMS = 1000;
const MAX_COLUMNS = 32_768;

export class Query {
  readonly #parameters: URLSearchParams;
  readonly #latest: Sequence;

  constructor(parameters: URLSearchParams, latest: Sequence) {
    this.#parameters = parameters;
    this.#latest = latest;
  }

  get at(): Sequence {
    return this.number('at', integer(0, this.#latest), this.#latest);
  }

  get timeline(): string {
    return this.#parameters.get('timeline') ?? 'mix';
  }

  get viewpoint(): Viewpoint {
    const base = this.has('base') ? this.number('base', integer(0)) : undefined;
    return { at: this.at, timeline: this.timeline, base };
  }

  get window(): Window {
    const from = this.number('from', number(0, 2 * MAX_BEAT));
    const to = this.number('to', number(from + 1e-3, 100 * MAX_BEAT));
    return { from, to, columns: this.number('columns', integer(1, MAX_COLUMNS)) };
  }

  get slice(): [offset: number, limit: number] {
    return [this.number('offset', integer(0), 0), this.number('limit', integer(0, MAX_ITEMS), 100)];
  }

  has(name: string): boolean {
    return this.#parameters.has(name);
  }

  number(name: string, schema: Schema<number>, fallback?: number): number {
    const text = this.#parameters.get(name);
    const value =
      text === null ? fallback : text.trim() === '' || Number.isNaN(+text) ? text : +text;
    return parse(schema, value, name);
  }
}
