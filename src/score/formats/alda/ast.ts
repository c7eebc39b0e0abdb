// An Alda text as plain data: JSON holds all of it.

/** Anything that stands at one place of a text. */
export interface Placed {
  /** An index into the text. */
  offset: number;
}

/** A note value such as `4.`, a fixed time, or a number of quarter notes. */
export type Length = { denominator: number; dots: number } | { ms: number } | { beats: number };

/** Lengths that are tied. */
export type Duration = Length[];

/** A letter with no `alter`, in semitones, follows the key signature. */
export type Pitch = { letter: string; alter?: number } | { midi: number };

/** What stands in parentheses. */
export type LispForm = Placed &
  (
    | { type: 'number'; value: number }
    | { type: 'string'; value: string }
    | { type: 'symbol'; name: string }
    | { type: 'quote'; form: LispForm }
    | { type: 'list'; items: LispForm[] }
  );

/** The first and the last of some passes through a repeat, which count from 1. */
export type Passes = [first: number, last: number];

/** An event, among whose descendants there may also be some of the kind `Extra`. */
export type Tree<Extra> =
  | Extra
  | (Placed &
      (
        | { type: 'part'; names: string[]; alias?: string }
        | { type: 'note'; pitch: Pitch; duration?: Duration; isSlurred?: true }
        | { type: 'rest'; duration?: Duration }
        | { type: 'octave'; octave: number | 'up' | 'down' }
        | { type: 'barline' }
        | { type: 'call'; items: LispForm[] }
        | { type: 'marker'; name: string }
        | { type: 'atMarker'; name: string }
        | { type: 'voice'; number: number }
        | { type: 'endVoices' }
        | { type: 'variable'; name: string }
        | { type: 'definition'; name: string; events: Tree<Extra>[] }
        | { type: 'sequence'; events: Tree<Extra>[] }
        | { type: 'voices'; events: Tree<Extra>[] }
        | { type: 'chord'; events: Tree<Extra>[] }
        | { type: 'cram'; events: Tree<Extra>[]; duration?: Duration }
        | { type: 'repeat'; event: Tree<Extra>; times: number }
        | { type: 'ending'; event: Tree<Extra>; passes: Passes[] }
      ));

/** One thing that a text says. A `part` or a `voice` holds for the events that follow it. */
export type AldaEvent = Tree<never>;
