import type { Primitive } from '../machine.js';
import { COMBINATORS } from './combinators.js';
import { ITERATORS } from './iterators.js';
import { LIST_WORDS } from './lists.js';
import { LOGIC_WORDS } from './logic.js';
import { MIDI_WORDS } from './midi.js';
import { MUSIC_WORDS } from './music.js';
import { NUMBER_WORDS } from './numbers.js';
import { RANDOM_WORDS } from './random.js';
import { RECURSION_WORDS } from './recursion.js';
import { SESSION_WORDS } from './session.js';
import { STACK_WORDS } from './stack.js';
import { THEORY_WORDS } from './theory.js';

export const BUILT_IN: ReadonlyMap<string, Primitive> = new Map(
  [
    STACK_WORDS,
    NUMBER_WORDS,
    LOGIC_WORDS,
    LIST_WORDS,
    COMBINATORS,
    ITERATORS,
    RECURSION_WORDS,
    MUSIC_WORDS,
    THEORY_WORDS,
    MIDI_WORDS,
    RANDOM_WORDS,
    SESSION_WORDS,
  ].flatMap((words) => Object.entries(words)),
);
