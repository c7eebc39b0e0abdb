// LIPS has no types of its own. These cover what is used here, some of it internal: so its version is pinned.

export interface Pair {
  car: unknown;
  cdr: unknown;
}

export interface LipsSymbol {
  /** A JavaScript symbol, if `syntax-rules` has renamed it. */
  __name__: string | symbol;
  /** The name as it was written. */
  literal(): string;
}

export interface LipsString {
  __string__: string;
}

export interface LipsCharacter {
  __char__: string;
}

export interface LipsNumber {
  __type__: string;
  /** Of an integer or a float. */
  __value__?: number | bigint;
  __num__?: LipsNumber;
  __denom__?: LipsNumber;
  __re__?: LipsNumber;
  __im__?: LipsNumber;
  valueOf(): number | bigint;
  toString(radix?: number): string;
}

export type Name = string | symbol;
export type Bindings = Record<Name, unknown>;

export interface Environment {
  __env__: Bindings;
  __parent__: Environment | null;
  get(name: Name | LipsSymbol | LipsString, options?: { throwError?: boolean }): unknown;
  set(name: string, value: unknown): void;
  has(name: Name): boolean;
}

/** What waits for a value. LIPS changes it as it goes, so a continuation needs a copy. */
export interface Frame {
  /** For a call, the operands that are still to be evaluated. */
  __object__: unknown;
  __env__: Environment;
  /** Ours: a continuation holds it, and all those below it. */
  isShared?: boolean;
  __continuation__: Frame | null;
  __next__(this: Frame, state: State): void;
  _state: { name: string; n: number; args: unknown[] };
}

/** The evaluator's registers. */
export interface State {
  /** A value if `ready`, and otherwise an expression. */
  object: unknown;
  ready: boolean;
  env: Environment;
  cc: Frame;
  check_promise: boolean;
  eval(): Iterator<unknown, boolean>;
}

export interface Macro {
  _invoke_state(form: Pair, state: State): unknown;
}

interface Class<Instance, Args extends unknown[]> {
  new (...args: Args): Instance;
  prototype: Instance;
}

export interface Lips {
  Pair: Class<Pair, [car: unknown, cdr: unknown]>;
  LSymbol: Class<LipsSymbol, [name: string]>;
  LString: Class<LipsString, [text: string]>;
  LCharacter: Class<LipsCharacter, [character: string]>;
  LNumber: Class<LipsNumber, [value: number]>;
  LBigInteger: Class<LipsNumber, [value: bigint]>;
  LRational: Class<LipsNumber, [parts: { num: LipsNumber; denom: LipsNumber }]>;
  LComplex: Class<LipsNumber, [parts: { re: LipsNumber; im: LipsNumber }]>;
  LFloat: Class<LipsNumber, [value: number]>;
  Environment: Class<Environment, [Bindings, parent: Environment | null, name: string]>;
  Macro: Class<Macro, [name: string, expand: (form: Pair, state: State) => unknown]>;
  Syntax: Class<Macro, never>;
  nil: object;
  eof: object;
  env: Environment;
  /** Makes JavaScript's numbers and strings Scheme's. */
  box(value: unknown): unknown;
  evaluate(form: unknown, options: { env: Environment }): unknown;
}
