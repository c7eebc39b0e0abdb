// Steps LIPS's evaluator, and makes the calls for it. LIPS's own calls count no arguments and have no
// limit of depth, and its `call/cc` and `call-with-values` are not procedures with tail calls.
import { GroovelogError, reasonOf } from '../../../errors.js';
import { expected, itemsOf } from './arguments.js';
import { MAX_DEPTH } from './limits.js';
import type { Environment, Frame, LipsSymbol, State } from './lips-types.js';
import { lips, lipsGlobals, newScope, notDefined } from './lips.js';
import { brief } from './printer.js';
import { checkLength, Closure, cons, ErrorObject, isPair, isSymbol, listOf } from './values.js';
import { Native, nativesOf, nil, symbol } from './values.js';

/** What a native gives in place of a value, to have the machine go on somewhere else. */
class Jump {
  constructor(readonly go: (state: State) => void) {}
}

/** Ends the evaluation, whatever handlers there are. */
export class Stop extends Error {
  /** Without a failure, it is an `exit`. */
  constructor(readonly failure?: ErrorObject) {
    super('the evaluation was stopped');
  }
}

/** Raises an error object of a native's own making. */
export class Raise extends Error {
  constructor(readonly object: ErrorObject) {
    super(object.message);
  }
}

/** LIPS exports neither its state's class nor its last frame, but it shows both to a macro. */
const { StateClass, lastFrame } = lips.evaluate(listOf([symbol('look')]), {
  env: newScope(null, {
    look: new lips.Macro('look', (_, state) => ({
      StateClass: state.constructor,
      lastFrame: state.cc,
    })),
  }),
}) as {
  StateClass: new (form: unknown, frame: Frame, options: { env: Environment }) => State;
  lastFrame: Frame;
};

function checkCount(name: string, least: number, most: number, given: number): void {
  if (given >= least && given <= most) return;
  const wanted =
    most === least ? least : most === Infinity ? `at least ${least}` : `${least} to ${most}`;
  const isOne = least === 1 && (most === 1 || most === Infinity);
  throw new Error(`${name}: expected ${wanted} argument${isOne ? '' : 's'}, got ${given}`);
}

function enter(state: State, { lambda, scope }: Closure, args: unknown[]): void {
  const { name = 'lambda', required, rest, body } = lambda;
  checkCount(name, required.length, rest === undefined ? required.length : Infinity, args.length);
  state.env = newScope(scope);
  const bindings = state.env.__env__;
  required.forEach((each, at) => (bindings[each] = args[at]));
  if (rest !== undefined) bindings[rest] = listOf(args.slice(required.length));
  state.object = body;
  state.ready = false;
}

function call(state: State, procedure: unknown, args: unknown[]): void {
  if (procedure instanceof Closure) return enter(state, procedure, args);
  if (!(procedure instanceof Native)) throw new Error(`${brief(procedure)} is not a procedure`);
  checkCount(procedure.name, procedure.least, procedure.most, args.length);
  let result;
  try {
    result = procedure.run(args);
  } catch (error) {
    if (error instanceof Stop || error instanceof Raise) throw error;
    const code = error instanceof GroovelogError ? error.code : 'invalid_argument';
    throw new GroovelogError(code, `${procedure.name}: ${reasonOf(error)}`);
  }
  state.ready = true;
  if (result instanceof Jump) result.go(state);
  else state.object = lips.box(result);
}

/** Takes the value of a call's operator or operand, and goes on to the next or makes the call. */
function nextOperand(this: Frame, state: State): void {
  const { args } = this._state;
  args.push(state.object);
  let rest = this.__object__;
  state.env = this.__env__;
  for (; isPair(rest) && !isPair(rest.car); rest = rest.cdr)
    checkLength(args.push(isSymbol(rest.car) ? state.env.get(rest.car) : rest.car));
  if (isPair(rest)) {
    this.__object__ = rest.cdr;
    state.object = rest.car;
    state.ready = false;
    return;
  }
  if (rest !== nil) throw new Error('a call must be a list, with no dot');
  state.cc = this.__continuation__!;
  call(state, args.shift(), args);
}

/** LIPS evaluates the special forms and the uses of macros. */
function evaluate(state: State): void {
  const { object, env, cc } = state;
  const head = isPair(object) ? object.car : object;
  const value = isSymbol(head) ? env.get(head) : head;
  if (isPair(object)) {
    if (value instanceof lips.Macro) return void state.eval().next();
    const _state = { name: 'call', n: cc._state.n + 1, args: [] };
    state.cc = {
      __env__: env,
      __object__: object.cdr,
      __continuation__: cc,
      __next__: nextOperand,
      _state,
    };
  }
  state.object = value;
  state.ready = !isPair(head);
}

/** A continuation's frames are copied one at a time as they are reached, so `call/cc` costs the same at any depth. */
function unshared(frame: Frame): Frame {
  if (!frame.isShared) return frame;
  frame.__continuation__!.isShared = true;
  return { ...frame, isShared: false, _state: { ...frame._state, args: [...frame._state.args] } };
}

function step(state: State): void {
  if (state.cc._state.n > MAX_DEPTH)
    throw new GroovelogError('out_of_range', `the recursion is deeper than ${MAX_DEPTH} calls`);
  if (!state.ready) return evaluate(state);
  const frame = (state.cc = unshared(state.cc));
  const assigned = frame._state.name === 'set!' && (frame.__object__ as LipsSymbol).__name__;
  if (assigned && !frame.__env__.has(assigned)) throw notDefined(assigned);
  frame.__next__(state);
}

/** Gives a form's value. An error becomes a call of `raise`; one of a limit cannot be caught. */
export function run(form: unknown, scope: Environment, raise?: unknown): unknown {
  // It tells LIPS where the top level is, for the definitions that macros make.
  lipsGlobals.set('**interaction-environment**', scope);
  const state = new StateClass(form, lastFrame, { env: scope });
  state.check_promise = false;
  while (!state.ready || state.cc !== lastFrame) {
    try {
      step(state);
    } catch (error) {
      if (error instanceof Stop) throw error;
      const code = error instanceof GroovelogError ? error.code : 'invalid_argument';
      if (/Maximum call stack/.test(reasonOf(error)))
        throw new Stop(new ErrorObject('this is nested too deeply', [], 'out_of_range'));
      const object =
        error instanceof Raise ? error.object : new ErrorObject(reasonOf(error), [], code);
      if (code === 'out_of_range' || !raise) throw new Stop(object);
      call(state, raise, [object]);
    }
  }
  return state.object;
}

function continuationAt(cc: Frame): Native {
  cc.isShared = true;
  const resume = ([object]: unknown[]) => new Jump((state) => Object.assign(state, { cc, object }));
  return new Native('continuation', 1, 1, resume);
}

export const CONTROL = nativesOf({
  apply: [
    2,
    Infinity,
    ([procedure, ...args]) => {
      const all = args.slice(0, -1).concat(itemsOf(args.at(-1)));
      return new Jump((state) => call(state, procedure, all));
    },
  ],
  // The prelude adds `dynamic-wind` and multiple values to it.
  '%call/cc': [1, 1, ([to]) => new Jump((state) => call(state, to, [continuationAt(state.cc)]))],
  '%eval': [
    2,
    2,
    ([form, scope]) => {
      const env = scope instanceof lips.Environment ? scope : expected('an environment', scope);
      const object = cons(symbol(' begin'), listOf([form]));
      return new Jump((state) => Object.assign(state, { env, object, ready: false }));
    },
  ],
});
