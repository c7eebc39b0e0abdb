import { quote } from '../../../errors.js';
import type { SourceError } from '../../source.js';
import type { Action } from './actions.js';
import type { Duration, Length, LispForm, Pitch, Placed } from './ast.js';
import type { Cursor } from './cursor.js';
import { beatsOf } from './durations.js';

/** What a form comes to. */
export type Value =
  | Exclude<LispForm, { type: 'list' }>
  | (Placed &
      (
        | { type: 'list'; items: Value[] }
        | { type: 'pitch'; pitch: Pitch }
        | { type: 'duration'; duration: Duration }
        | { type: 'event'; event: Action }
      ));

type NoteValue = Extract<Length, { dots: number }>;

/** Alda overlooks one character after the dots. */
const NOTE_VALUE = /^(\d+(?:\.\d+)?)(\.*).?$/su;
const LARGEST_INTEGER = 2 ** 31 - 1;

/** The arguments of one call, which are checked as they are taken. */
export class Arguments {
  /** Of the call. */
  readonly offset: number;
  readonly #name: string;
  readonly #values: Value[];
  readonly #cursor: Cursor;
  #taken = 0;

  constructor(name: string, offset: number, values: Value[], cursor: Cursor) {
    this.offset = offset;
    this.#name = name;
    this.#values = values;
    this.#cursor = cursor;
  }

  /** How many have not been taken. */
  get left(): number {
    return this.#values.length - this.#taken;
  }

  /** Whether the next is of this type. */
  has(type: Value['type']): boolean {
    return this.#values[this.#taken]?.type === type;
  }

  /** Takes the next, which must be of this type. `what` names that for people. */
  take<Type extends Value['type']>(type: Type, what: string): Extract<Value, { type: Type }> {
    const value = this.#values[this.#taken++];
    if (value?.type !== type) throw this.wants(what);
    return value as Extract<Value, { type: Type }>;
  }

  /** Takes all that are left. */
  rest(): Value[] {
    const rest = this.#values.slice(this.#taken);
    this.#taken = this.#values.length;
    return rest;
  }

  /** Takes a number within these bounds. */
  number(least: number, most = Infinity): number {
    const what = `a number ${most === Infinity ? `of at least ${least}` : `from ${least} to ${most}`}`;
    const { value } = this.take('number', what);
    if (value < least || value > most) throw this.wants(what);
    return value;
  }

  /** Takes a whole number, which has 32 bits in Alda. */
  integer(what = 'a whole number', least = -LARGEST_INTEGER - 1, most = LARGEST_INTEGER): number {
    const { value } = this.take('number', what);
    if (!Number.isInteger(value) || value < least || value > most) throw this.wants(what);
    return value;
  }

  /** Takes a note value such as `4` or `"4."`, or tied ones such as `"2~8"`. */
  noteValues(): NoteValue[] {
    if (this.has('number')) return [{ denominator: this.number(1), dots: 0 }];
    const what = 'a note length such as 4 or "4."';
    const texts = this.take('string', what).value.split('~');
    return texts.map((text) => {
      const [, digits, dots = ''] = NOTE_VALUE.exec(text) ?? [];
      if (!(Number(digits) > 0)) throw this.wants(what);
      return { denominator: Number(digits), dots: dots.length };
    });
  }

  /** Takes the same as `noteValues`, and gives it in quarter notes. */
  beats(): number {
    return this.noteValues().reduce((sum, each) => sum + beatsOf(each.denominator, each.dots), 0);
  }

  /** Throws if any have not been taken. */
  finish(): void {
    const extra = this.#values[this.#taken];
    if (extra) throw this.#cursor.error(`${quote(this.#name)} has too many arguments`, extra);
  }

  /** The error for the one that was taken last, which should have been `what`. */
  wants(what: string): SourceError {
    const place = this.#values[this.#taken - 1] ?? this;
    return this.#cursor.error(`${quote(this.#name)} needs ${what}`, place);
  }
}
