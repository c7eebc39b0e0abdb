// Joy's values. None ever changes, so keeping a stack to go back to costs nothing.
import { SET_SIZE } from './limits.js';

/** A `number` is a safe integer. */
export type Value = number | boolean | string | Float | Char | BitSet | Word | List;

export class Float {
  constructor(readonly float: number) {}
}

export class Char {
  /** A UTF-16 code unit. */
  constructor(readonly code: number) {}

  get text(): string {
    return String.fromCharCode(this.code);
  }
}

export class BitSet {
  constructor(readonly bits: bigint) {}

  get members(): number[] {
    const all = Array.from({ length: SET_SIZE }, (_, member) => member);
    return all.filter((member) => (this.bits >> BigInt(member)) & 1n);
  }
}

export class Word {
  constructor(
    readonly name: string,
    /** Stands for the text that it was read from, if it was. */
    readonly origin?: symbol,
    readonly offset = 0,
  ) {}
}

/** A linked list, which is also a quotation. The stack is one too, with its top first. */
export class List {
  static readonly EMPTY = new List(false);

  readonly head: Value;
  readonly tail: List;
  readonly size: number;
  /** Its items and characters at every depth. A shared list counts each time, as it does in print. */
  readonly weight: number;
  readonly nesting: number;

  private constructor(head: Value, tail?: List) {
    this.head = head;
    this.tail = tail ?? this;
    this.size = tail ? tail.size + 1 : 0;
    this.weight = tail ? tail.weight + 1 + weightOf(head) : 0;
    this.nesting = Math.max(tail?.nesting ?? 1, head instanceof List ? head.nesting + 1 : 1);
  }

  static of(items: readonly Value[], tail = List.EMPTY): List {
    return items.reduceRight<List>((list, item) => list.cons(item), tail);
  }

  cons(head: Value): List {
    return new List(head, this);
  }

  drop(count: number): List {
    if (count <= 0) return this;
    let list = this.tail;
    for (let left = Math.min(count, this.size); left > 1; left--) list = list.tail;
    return list;
  }

  *[Symbol.iterator](): Generator<Value> {
    for (let list = this.drop(0); list.size > 0; list = list.tail) yield list.head;
  }
}

export function weightOf(value: Value): number {
  if (value instanceof List) return value.weight;
  if (value instanceof Word) return value.name.length;
  return typeof value === 'string' ? value.length : 0;
}

/** Of an integer, a float or a character. */
export function numberOf(value: Value): number | undefined {
  if (typeof value === 'number') return value;
  if (value instanceof Float) return value.float;
  return value instanceof Char ? value.code : undefined;
}

/** False, zero and whatever is empty count as false. */
export function isTrue(value: Value): boolean {
  if (typeof value === 'boolean') return value;
  if (value instanceof List) return value.size > 0;
  if (value instanceof BitSet) return value.bits !== 0n;
  return value !== '' && numberOf(value) !== 0;
}

export function isEqual(a: Value, b: Value): boolean {
  if (a === b) return true;
  if (a instanceof List && b instanceof List) {
    if (a.size !== b.size) return false;
    for (let [x, y] = [a, b]; x !== y; x = x.tail, y = y.tail)
      if (!isEqual(x.head, y.head)) return false;
    return true;
  }
  if (a instanceof Word && b instanceof Word) return a.name === b.name;
  if (a instanceof BitSet && b instanceof BitSet) return a.bits === b.bits;
  return numberOf(a) !== undefined && numberOf(a) === numberOf(b);
}

/** A value as it is written. */
export function show(value: Value): string {
  if (typeof value === 'string') return JSON.stringify(value);
  if (typeof value !== 'object') return String(value);
  if (value instanceof List) return `[${Array.from(value, show).join(' ')}]`;
  if (value instanceof BitSet) return `{${value.members.join(' ')}}`;
  if (value instanceof Word) return value.name;
  if (value instanceof Char) return `'${JSON.stringify(value.text).slice(1, -1)}`;
  const digits = String(value.float);
  return /[.e]/.test(digits) ? digits : `${digits}.0`;
}
