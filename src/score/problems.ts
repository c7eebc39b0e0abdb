import { type ErrorCode, GroovelogError } from '../errors.js';

/** What is wrong with one file. A fault that repeats gives one warning, however often it is met. */
export class Problems {
  readonly #name: string;
  readonly #unit: string;
  readonly #met = new Map<string, { place: number | undefined; count: number }>();

  /** `name` is the file as messages call it, and `unit` what its places are counted in. */
  constructor(name: string, unit: 'line' | 'byte') {
    this.#name = name;
    this.#unit = unit;
  }

  /** Notes a fault that reading can go on from. */
  warn(cause: string, place?: number): void {
    const met = this.#met.get(cause);
    if (met) met.count++;
    else this.#met.set(cause, { place, count: 1 });
  }

  /** The error for a fault that it cannot. */
  error(cause: string, place?: number, code: ErrorCode = 'invalid_argument'): GroovelogError {
    return new GroovelogError(code, this.#message(cause, place));
  }

  /** Throws if there are more of something than its limit. */
  limit(count: number, limit: number, noun: string): void {
    if (count <= limit) return;
    throw this.error(`it has more than the limit of ${limit} ${noun}`, undefined, 'out_of_range');
  }

  /** One for each kind of fault, with its first place. */
  get warnings(): string[] {
    return Array.from(this.#met, ([cause, { place, count }]) =>
      this.#message(count > 1 ? `${cause} (${count} times)` : cause, place),
    );
  }

  #message(cause: string, place: number | undefined): string {
    return `${place === undefined ? '' : `${this.#unit} ${place} of `}${this.#name}: ${cause}`;
  }
}
