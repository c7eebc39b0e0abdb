// What is played: the events of a text, and those that its Lisp and its variables come to.
import type { Source } from '../../source.js';
import type { Duration, Placed, Tree } from './ast.js';
import type { Key } from './pitches.js';

/** A new value for an attribute. Shares are from 0 to 1. */
export type Change =
  | { kind: 'octave' | 'transposition' | 'channel' | 'referencePitch'; value: number }
  | { kind: 'octaveUp' | 'octaveDown' }
  | { kind: 'tempo' | 'modulation'; value: number }
  | { kind: 'volume' | 'dynamic' | 'trackVolume' | 'panning' | 'quantization'; value: number }
  | { kind: 'duration'; value: Duration }
  | { kind: 'key'; value: Key };

export interface Attribute extends Placed {
  type: 'attribute';
  change: Change;
  isGlobal: boolean;
}

/** The least that playing something takes. */
export interface Cost {
  steps: number;
  notes: number;
}

/** The value of a variable. It refers to no other by name, so it cannot come to hold itself. */
export interface Captured {
  type: 'captured';
  /** The text that the offsets of its events are in. */
  source: Source;
  events: Action[];
  cost: Cost;
}

export type Action = Tree<Attribute | Captured>;

/** The actions of some types. */
export type Of<Type extends Action['type']> = Extract<Action, { type: Type }>;
