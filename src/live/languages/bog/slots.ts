// The state of Bog: named groups of clauses, and the swing.
import { GroovelogError, printable, quote, within } from '../../../errors.js';
import { overLimit } from '../over-limit.js';
import type { Clause } from './clauses.js';
import type { EventRule } from './events.js';
import { MAX_CLAUSES } from './limits.js';
import { Program } from './program.js';

interface Slot {
  readonly clauses: readonly Clause[];
  readonly isMuted: boolean;
}

export interface SlotRule {
  rule: EventRule;
  isMuted: boolean;
  /** What errors call its slot. */
  place: string;
  /** Of its random numbers. It depends on no other slot. */
  stream: string;
}

export class Slots {
  swing = 0;
  #slots = new Map<string, Slot>();
  /** The last number that named a bare clause. */
  #number = 0;
  #program: Program | undefined;

  copy(): Slots {
    const copy = new Slots();
    copy.swing = this.swing;
    copy.#slots = new Map(this.#slots);
    copy.#number = this.#number;
    copy.#program = this.#program;
    return copy;
  }

  get names(): string[] {
    return [...this.#slots.keys()];
  }

  /** It has the clauses of muted slots too, since other slots may call them. */
  get program(): Program {
    const clauses = () => [...this.#slots.values()].flatMap((slot) => slot.clauses);
    return (this.#program ??= new Program(clauses().map(({ rule }) => rule)));
  }

  get rules(): SlotRule[] {
    return [...this.#slots].flatMap(([name, { clauses, isMuted }]) =>
      clauses
        .filter(({ event }) => event)
        .map(({ event, key }, index) => ({
          rule: event!,
          isMuted,
          place: `slot '${name}'`,
          stream: `bog ${/^\d+$/.test(name) ? key : name} ${index}`,
        })),
    );
  }

  /** Gives whether it replaced a slot. */
  define(name: string, clauses: Clause[]): boolean {
    const isKnown = this.#slots.has(name);
    this.#slots.set(name, { clauses, isMuted: false });
    this.#program = undefined;
    return isKnown;
  }

  /** For a bare clause: the numbered slot that has it already, or else the next number. */
  nameFor({ key }: Clause): string {
    for (const [name, { clauses }] of this.#slots)
      if (clauses[0]!.key === key && clauses.length === 1 && /^\d+$/.test(name)) return name;
    while (this.#slots.has(String(++this.#number)));
    return String(this.#number);
  }

  remove(name: string): void {
    this.#named(name);
    this.#slots.delete(name);
    this.#program = undefined;
  }

  clear(): void {
    this.#slots.clear();
    this.#number = 0;
    this.#program = undefined;
  }

  mute(name: string, isMuted: boolean): void {
    this.#slots.set(name, { ...this.#named(name), isMuted });
  }

  list(): string {
    const lines = [...this.#slots].map(([name, { clauses, isMuted }]) => {
      const text = clauses.map((clause) => clause.text).join(' ');
      return `${name}: ${printable(text)}${isMuted ? ' [muted]' : ''}`;
    });
    return lines.length > 0 ? ['Slots:', ...lines].join('\n') : 'No slots defined';
  }

  /** Refuses now what would otherwise fail only when a rule first came to it, perhaps many bars later. */
  check(): void {
    const count = [...this.#slots.values()].reduce((sum, { clauses }) => sum + clauses.length, 0);
    if (count > MAX_CLAUSES) throw overLimit(MAX_CLAUSES, 'clauses');
    const { program } = this;
    const seen = new Set<string>();
    for (const { rule, place } of this.rules)
      within(place, () => {
        for (const goal of program.reach(rule.body, seen))
          if (!program.has(goal)) throw program.unknown(goal);
      });
  }

  #named(name: string): Slot {
    const slot = this.#slots.get(name);
    if (slot) return slot;
    throw new GroovelogError('not_found', `there is no slot ${quote(name)}; :slots lists them`);
  }
}
