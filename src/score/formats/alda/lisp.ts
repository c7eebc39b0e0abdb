// Alda's Lisp. It has no variables and no effects, so a call always comes to the same event.
import { quote } from '../../../errors.js';
import type { Action, Of } from './actions.js';
import type { Duration, LispForm, Pitch, Placed } from './ast.js';
import type { Cursor } from './cursor.js';
import { Arguments, type Value } from './lisp-arguments.js';
import { ATTRIBUTES } from './lisp-attributes.js';
import { takePitch } from './lisp-pitches.js';

type Builtin = (args: Arguments) => Value;

const A_DURATION = 'a duration such as (note-length 4) or (ms 500)';

const event = (event: Action & Placed): Value => ({ type: 'event', offset: event.offset, event });
const pitch = ({ offset }: Arguments, pitch: Pitch): Value => ({ type: 'pitch', offset, pitch });
const duration = ({ offset }: Arguments, duration: Duration): Value => ({
  type: 'duration',
  offset,
  duration,
});
const takeDuration = (args: Arguments) => args.take('duration', A_DURATION).duration;
const anyDuration = (args: Arguments) => args.left > 0 && { duration: takeDuration(args) };

const BUILTINS: Record<string, Builtin> = {
  list: (args) => ({ type: 'list', offset: args.offset, items: args.rest() }),
  ms: (args) => duration(args, [{ ms: args.number(1) }]),
  'note-length': (args) => {
    const values = args.noteValues();
    if (values.length > 1) throw args.wants('one length: "duration" ties several');
    return duration(args, values);
  },
  duration: (args) =>
    duration(args, Array.from({ length: args.left }, () => takeDuration(args)).flat()),
  'midi-note': (args) => pitch(args, { midi: args.integer() }),
  pitch: (args) => pitch(args, takePitch(args)),
  note: (args) => {
    const { pitch } = args.take('pitch', "a pitch such as (pitch '(c sharp)) or (midi-note 61)");
    return event({ type: 'note', offset: args.offset, pitch, ...anyDuration(args) });
  },
  pause: (args) => event({ type: 'rest', offset: args.offset, ...anyDuration(args) }),
  slur: (args) => {
    const note = args.take('event', 'a note').event;
    if (note.type !== 'note') throw args.wants('a note');
    return event({ ...note, isSlurred: true });
  },
  part: (args) => {
    const { value } = args.take('string', 'a name such as "piano"');
    return event({ type: 'part', offset: args.offset, names: [value] });
  },
};

function functionNamed(name: string): Builtin | undefined {
  const isGlobal = name.endsWith('!');
  const read = ATTRIBUTES.get(isGlobal ? name.slice(0, -1) : name);
  if (!read) return Object.hasOwn(BUILTINS, name) ? BUILTINS[name] : undefined;
  return (args) => event({ type: 'attribute', offset: args.offset, change: read(args), isGlobal });
}

/** Turns calls into events. */
export class Lisp {
  readonly #cursor: Cursor;
  readonly #known = new Map<Of<'call'>, Action>();

  constructor(cursor: Cursor) {
    this.#cursor = cursor;
  }

  /** A call that gives some other value does nothing, as in Alda. */
  eventOf(call: Of<'call'>): Action {
    const known = this.#known.get(call);
    if (known) return known;
    const value = this.#call(call.items, call.offset);
    if (value.type !== 'event')
      this.#cursor.warn('a Lisp call gives neither a note nor an attribute, so it does nothing');
    const action: Action =
      value.type === 'event' ? value.event : { type: 'sequence', offset: call.offset, events: [] };
    this.#known.set(call, action);
    return action;
  }

  #evaluate(form: LispForm): Value {
    if (form.type === 'list') return this.#call(form.items, form.offset);
    if (form.type === 'quote') return form.form;
    if (form.type !== 'symbol') return form;
    throw this.#cursor.error(`${quote(form.name)} has no value: write ' before a word`, form);
  }

  #call([head, ...rest]: LispForm[], offset: number): Value {
    if (head?.type !== 'symbol')
      throw this.#cursor.error('a call must start with the name of a function', head ?? { offset });
    if (head.name === 'quote') {
      if (rest.length !== 1) throw this.#cursor.error('"quote" needs one argument', head);
      return rest[0]!;
    }
    const run = functionNamed(head.name);
    if (!run)
      throw this.#cursor.error(`there is no attribute or function ${quote(head.name)}`, head);
    const values = rest.map((form) => this.#evaluate(form));
    const args = new Arguments(head.name, offset, values, this.#cursor);
    const value = run(args);
    args.finish();
    return value;
  }
}
