// What a live-coding language is, and what it may do. Its interpreter runs in a worker of its own.
import type { Beats } from '../time/units.js';

/** A language, as `registerLanguage` takes it. */
export interface Language {
  /** Lower-case letters, digits and hyphens. It is the prompt, and `:name` switches to it. */
  name: string;
  /** The `import.meta.url` of the module that registers it, which the worker imports too. */
  module: string;
  /** Other names for it. */
  aliases?: readonly string[];
  /** Of its files, each with its dot. */
  extensions?: readonly string[];
  /** A promise that its code can reach no file, process or JavaScript. Without it, code from the network is refused. */
  isSandboxed?: boolean;
  /** The `:commands` that it evaluates itself, as usage and meaning: `{ 'mute NAME': 'silence a slot' }`. */
  commands?: Readonly<Record<string, string>>;
  /** False if more lines must follow, as after an open bracket. */
  isComplete?(code: string): boolean;
  /** Gives an interpreter with nothing defined. */
  create(): Interpreter | Promise<Interpreter>;
}

/**
 * A language's state. After an undo, a restart or a failure, a new one is given all the earlier code again.
 * So what it does must follow from that code and from its stage alone.
 */
export interface Interpreter {
  /** Whether an `evaluate` that throws leaves it as it was, which spares making it again. */
  readonly isAtomic?: boolean;
  /** Whether `loop` has something to play. */
  readonly isLooping?: boolean;
  /** Puts the code's notes on the stage. If it throws, none of them is played. */
  evaluate(code: string, stage: Stage): void | Promise<void>;
  /** Puts the notes of one beat of the session on the stage, which starts there. It must change nothing. */
  loop?(beat: number, stage: Stage): void | Promise<void>;
  /** The names that it knows, for completion. */
  words?(): Iterable<string>;
  /** Plain data about its state, for `session.inspect`; undefined for a topic that it does not have. */
  inspect?(topic: string): unknown;
}

/** Where something happens on a stage. */
export interface StagePlace {
  /** From the start of the stage. The default is 0. */
  at?: Beats;
  /** What has a part waits for that part's earlier evaluations to end, and counts `at` from there. */
  part?: string;
}

/** A note on a stage. */
export interface StageNote extends StagePlace {
  /** 0 to 127; middle C is 60. */
  pitch: number;
  duration: Beats;
  /** 0 to 127. The default is 80. */
  velocity?: number;
  /** 0, the default, to 15. Drums are on 9. */
  channel?: number;
}

/** A parameter as it stands. */
export interface ParameterInfo {
  readonly name: string;
  /** An `int` is rounded, and a `bool` is 0 or 1. */
  readonly type: 'float' | 'int' | 'bool';
  readonly min: number;
  readonly max: number;
  readonly default: number;
  readonly value: number;
  /** The MIDI controller that moves it, with a channel from 0 to 15. */
  readonly midi?: { readonly channel: number; readonly controller: number };
  /** The OSC address that moves it. */
  readonly osc?: string;
}

/** What code can ask of the session's outputs. Code from the network may ask only for `panic`. */
export type StageRequest = 'list' | 'midi' | 'virtual' | 'sf' | 'panic';

/** All that one evaluation, or one beat of a loop, can see and do. Each call checks its arguments. */
export interface Stage {
  /** What errors call the code: a file, or "the input". */
  readonly source: string;
  /** In beats a minute: the session's, or the last that was set here. */
  readonly tempo: number;
  /** Plays a note. */
  note(note: StageNote): void;
  /** Any one MIDI channel message. A note-on sounds until a note-off, which may come in a later evaluation. */
  send(message: ArrayLike<number>, place?: StagePlace): void;
  /** Sets the whole session's tempo, from 1 to 10,000. */
  setTempo(bpm: number, place?: StagePlace): void;
  /** Makes the evaluation last up to there at least, as a closing rest does. */
  extend(place: StagePlace): void;
  /** From 0 up to 1, and the same in every replay. A named stream is not moved on by the others. */
  random(stream?: string): number;
  /** A parameter's value. Throws `not_found` if there is none of that name. */
  parameter(name: string): number;
  /** It is set once the evaluation has succeeded, and reads as set at once. */
  setParameter(name: string, value: number): void;
  /** Every parameter, in the order in which they were defined. */
  parameters(): ParameterInfo[];
  /** Adds to the evaluation's output. It adds no line ending. */
  print(text: string): void;
  /** Does what the REPL's command of that name does, before the notes play. */
  request(command: StageRequest, argument?: string): void;
  /** Says that the code only asked something, so that it is not made a commit. */
  markUnchanged(): void;
}
