// Runs Joy. Calls wait in an array, not on JavaScript's stack, and a tail call leaves nothing there.
import type { Stage } from '../../language.js';
import { overLimit } from '../over-limit.js';
import { ANY, expect, type Kind, Refusal } from './kinds.js';
import { MAX_CALLS, MAX_NESTING, MAX_SIZE, MAX_STACK } from './limits.js';
import type { Performer } from './performer.js';
import { List, type Value, weightOf, Word } from './values.js';

/** A combinator at work. It yields what must run before it goes on, and may return a tail call. */
export type Task = Generator<List | Task, List | void, void>;
/** What it returns is run in its place. */
export type Primitive = (machine: Machine) => List | Task | void;
export type Words = Record<string, Primitive>;

export interface Dictionary {
  /** The words of the text that is being evaluated have this origin. */
  origin: symbol;
  find(name: string): List | Primitive | undefined;
}

interface Frame {
  work: List | Task;
  word: Word | undefined;
  site: Word | undefined;
}

export class Machine {
  /** The word that is running. */
  word: Word | undefined;
  /** The word of this text that led to it, which may be the same one. */
  site: Word | undefined;
  /** Set by words that change something other than the stack and the music. */
  hasActed = false;
  /** The stack as earlier evaluations left it. */
  readonly inherited: List;
  readonly #frames: Frame[] = [];
  #term: Value | undefined;

  constructor(
    public stack: List,
    readonly dictionary: Dictionary,
    readonly stage: Stage,
    readonly performer: Performer,
  ) {
    this.inherited = stack;
  }

  /** Whether the running word is written outside every quotation and definition. */
  get isTopLevel(): boolean {
    return this.word === this.#term;
  }

  push(...values: Value[]): void {
    for (const value of values) {
      if (this.stack.size >= MAX_STACK) throw overLimit(MAX_STACK, 'values on the stack');
      if (weightOf(value) > MAX_SIZE) throw overLimit(MAX_SIZE, 'items in one value');
      if (value instanceof List && value.nesting > MAX_NESTING)
        throw overLimit(MAX_NESTING, 'lists inside each other');
      this.stack = this.stack.cons(value);
    }
  }

  pop(): Value {
    return this.take(ANY);
  }

  take<T>(kind: Kind<T>): T {
    const { size, head, tail } = this.stack;
    if (size === 0)
      throw new Refusal('invalid_argument', `needs ${kind.wants}, but the stack has run out`);
    this.stack = tail;
    return expect(kind, head);
  }

  /** Takes several values, which are named and given in the order in which they were pushed. */
  takeAll<T extends unknown[]>(...kinds: { [K in keyof T]: Kind<T[K]> }): T {
    const values: unknown[] = [];
    for (const kind of kinds.toReversed()) values.push(this.take(kind));
    return values.reverse() as T;
  }

  /** Runs one top-level term to its end. */
  run(term: Value): void {
    const frames = this.#frames;
    this.word = this.site = undefined;
    this.#term = term;
    this.#execute(term);
    for (let frame; (frame = frames.at(-1));) {
      const { work } = frame;
      this.word = frame.word;
      this.site = frame.site;
      if (work instanceof List) {
        if (work.size === 1) frames.pop();
        else frame.work = work.tail;
        this.#execute(work.head);
      } else {
        const { done, value } = work.next();
        if (done) frames.pop();
        if (value) this.#enter(value);
      }
    }
  }

  #execute(term: Value): void {
    if (!(term instanceof Word)) return this.push(term);
    this.word = term;
    if (term.origin === this.dictionary.origin) this.site = term;
    const meaning = this.dictionary.find(term.name);
    if (!meaning) throw new Refusal('not_found', 'is not defined');
    const work = meaning instanceof List ? meaning : meaning(this);
    if (work) this.#enter(work);
  }

  #enter(work: List | Task): void {
    if (work === List.EMPTY) return;
    if (this.#frames.length >= MAX_CALLS) throw overLimit(MAX_CALLS, 'calls inside each other');
    this.#frames.push({ work, word: this.word, site: this.site });
  }
}
