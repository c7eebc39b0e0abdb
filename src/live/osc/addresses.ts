// What the server does for each address. The names and type tags are psnd's.
import * as v from 'valibot';
import { counted, GroovelogError } from '../../errors.js';
import {
  BEND,
  bendBytes,
  CENTRE,
  CONTROLLER,
  NOTE_OFF,
  NOTE_ON,
  PROGRAM,
} from '../../score/formats/midi/messages.js';
import { FINITE, integer, number, parse, type Schema } from '../../validate.js';
import { noSuchParameter } from '../parameter-values.js';
import type { LiveSession } from '../session.js';
import { TEMPO } from '../stage.js';
import type { Calls } from './calls.js';
import { MAX_NOTE_MS } from './limits.js';
import type { OscMessage } from './packet.js';
import type { Timetable } from './timetable.js';

export interface Context {
  readonly session: LiveSession;
  readonly calls: Calls;
  readonly timetable: Timetable;
  /** Aborts when the server closes. */
  readonly signal: AbortSignal;
  /** `types` has a letter of i, f and s for each value. */
  readonly reply: (address: string, types?: string, ...values: (number | string)[]) => void;
}

type Handler = (values: readonly unknown[], context: Context) => unknown;

const TEXT = v.string('a string');
const DATA = integer(0, 127);
const USUAL_NOTE_MS = 500;

/** What a server sends. These are no errors and get no reply, so servers that send to each other stay quiet. */
const OUTGOING = /^\/psnd\/(pong|(status|midi|reply)\/\w+|param\/(value|error|info|list\/end))$/;

/** Checks the arguments against `schemas`, in order. `defaults` stand in for the one that may be left out. */
function taking<T extends Record<string, unknown>>(
  schemas: { [Name in keyof T]: Schema<T[Name]> },
  handle: (named: T, context: Context) => unknown,
  defaults: NoInfer<Partial<T>> = {},
): Handler {
  const all = Object.keys(schemas);
  const required = all.filter((name) => !(name in defaults));
  const usage = all.map((name) => (name in defaults ? `[${name}]` : name)).join(' ');
  return (values, context) => {
    const names = [all, required].find(({ length }) => length === values.length);
    if (!names) {
      const given = counted(values.length, 'argument');
      throw new GroovelogError('invalid_argument', `it takes ${usage || 'nothing'}, not ${given}`);
    }
    const named = names.map((name, index) => [name, parse(schemas[name]!, values[index], name)]);
    return handle({ ...defaults, ...Object.fromEntries(named) } as T, context);
  };
}

const channel = integer(0, 15);
const FIRST_CHANNEL = { channel: 0 };

const HANDLERS: Record<string, Handler> = {
  '/psnd/ping': taking({}, (_, { reply }) => reply('/psnd/pong')),
  '/psnd/tempo': taking({ bpm: TEMPO }, ({ bpm }, { calls }) => calls.setTempo(bpm)),
  '/psnd/note': taking(
    { channel, pitch: DATA, velocity: DATA, milliseconds: number(1, MAX_NOTE_MS) },
    ({ channel, pitch, velocity, milliseconds }, { session }) =>
      session.send([NOTE_ON | channel, pitch, velocity], { durationMs: milliseconds }),
    { milliseconds: USUAL_NOTE_MS },
  ),
  '/psnd/noteon': taking(
    { channel, pitch: DATA, velocity: DATA },
    ({ channel, pitch, velocity }, { session }) =>
      session.send([NOTE_ON | channel, pitch, velocity]),
    FIRST_CHANNEL,
  ),
  '/psnd/noteoff': taking(
    { channel, pitch: DATA },
    ({ channel, pitch }, { session }) => session.send([NOTE_OFF | channel, pitch, 0]),
    FIRST_CHANNEL,
  ),
  '/psnd/cc': taking(
    { channel, controller: DATA, value: DATA },
    ({ channel, controller, value }, { session }) =>
      session.send([CONTROLLER | channel, controller, value]),
    FIRST_CHANNEL,
  ),
  '/psnd/pc': taking(
    { channel, program: DATA },
    ({ channel, program }, { session }) => session.send([PROGRAM | channel, program]),
    FIRST_CHANNEL,
  ),
  '/psnd/bend': taking(
    { channel, value: integer(-CENTRE, CENTRE - 1) },
    ({ channel, value }, { session }) => session.send([BEND | channel, ...bendBytes(value)]),
    FIRST_CHANNEL,
  ),
  '/psnd/panic': taking({}, (_, { session, timetable }) => {
    timetable.clear();
    return session.panic();
  }),
  '/psnd/stop': taking({}, (_, { session }) => session.stop()),
  '/psnd/play': taking({}, (_, { session, calls }) => calls.make(() => session.play())),
  '/psnd/eval': taking({ code: TEXT }, ({ code }, { session, calls, signal }) =>
    calls.make(() => session.evaluate(code, { signal, remote: true })),
  ),
  '/psnd/query/tempo': taking({}, (_, { session, reply }) =>
    reply('/psnd/reply/tempo', 'f', session.tempo),
  ),
  '/psnd/query/playing': taking({}, (_, { session, reply }) =>
    reply('/psnd/reply/playing', 'i', Number(session.state.isPlaying)),
  ),
  '/psnd/param/set': taking({ name: TEXT, value: FINITE }, ({ name, value }, context) => {
    parameterNamed(name, context);
    return context.session.parameters.set(name, value);
  }),
  '/psnd/param/get': taking({ name: TEXT }, ({ name }, context) =>
    context.reply('/psnd/param/value', 'sf', name, parameterNamed(name, context).value),
  ),
  '/psnd/param/list': taking({}, (_, { session, reply }) => {
    const all = session.parameters.list();
    for (const each of all)
      reply('/psnd/param/info', 'sffff', each.name, each.value, each.min, each.max, each.default);
    reply('/psnd/param/list/end', 'i', all.length);
  }),
};

function parameterNamed(name: string, { session, reply }: Context) {
  const found = session.parameters.list().find((each) => each.name === name);
  if (found) return found;
  reply('/psnd/param/error', 'ss', name, 'not found');
  throw noSuchParameter(name);
}

/** Does at once all that need not wait for the session. */
export async function dispatch({ address, values }: OscMessage, context: Context): Promise<void> {
  if (Object.hasOwn(HANDLERS, address)) await HANDLERS[address]!(values, context);
  else setBound(address, values, context.session);
}

function setBound(address: string, values: readonly unknown[], { parameters }: LiveSession): void {
  const bound = parameters.list().filter(({ osc }) => osc === address);
  if (bound.length === 0 && !OUTGOING.test(address))
    throw new GroovelogError('not_found', 'there is no such address');
  // A pad may send more than one value; the first counts.
  for (const { name } of bound) parameters.set(name, parse(FINITE, values[0], 'the value'));
}
