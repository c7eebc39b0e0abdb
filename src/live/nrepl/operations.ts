// What the server does for each op. The names and fields are those of Alda's own server.
import { randomUUID } from 'node:crypto';
import * as v from 'valibot';
import { asGroovelogError, quote } from '../../errors.js';
import { aldaInstrument, aldaInstrumentName } from '../../score/formats/alda/instruments.js';
import type { Score } from '../../score/model.js';
import { parse } from '../../validate.js';
import { languageNamed, listLanguages } from '../registry.js';
import type { LiveSession } from '../session.js';
import { excerpt } from './excerpt.js';
import type { NreplMessage } from './message.js';

/** The Alda whose language is read. Alda's client refuses a server that names none. */
const ALDA_VERSION = '2.4.3';

const TEXT = v.string('UTF-8 text');
const REQUEST = v.object({ op: TEXT, language: v.optional(TEXT) });
const CODE = v.object({ code: TEXT });
const RANGE = v.object({ from: v.optional(TEXT), to: v.optional(TEXT) });

export interface Context {
  readonly session: LiveSession;
  /** For a request that names none. */
  readonly language: string | undefined;
  /** Aborts when the server closes. */
  readonly signal: AbortSignal;
  /** For a failure that comes after its reply. */
  readonly report: (error: unknown) => void;
}

interface Call extends Context {
  readonly request: NreplMessage;
  readonly language: string;
}

type Operation = (call: Call) => NreplMessage | Promise<NreplMessage>;

/** An operation whose reply has only its status. */
const action =
  (act: (call: Call) => unknown): Operation =>
  async (call) => {
    await act(call);
    return {};
  };

const inspection =
  (topic: string): Operation =>
  async ({ session, language }) => ({
    [topic]: JSON.stringify(await session.inspect(topic, { language })),
  });

const OPERATIONS: Record<string, Operation> = {
  // All clients share the one live session, so an nREPL session is only a name.
  clone: () => ({ 'new-session': randomUUID() }),
  close: () => ({ status: ['done', 'session-closed'] }),
  describe: ({ language }) => ({
    ops: Object.fromEntries(Object.keys(OPERATIONS).map((op) => [op, {}])),
    versions: { alda: { 'version-string': ALDA_VERSION } },
    aux: { language, languages: listLanguages().map(({ name }) => name) },
  }),
  eval: async (call) => {
    const { out = '', warnings } = await evaluate(call);
    return { value: out.trimEnd(), warnings };
  },
  'eval-and-play': (call) => evaluate(call),
  load: (call) => evaluate(call, { reset: true, silent: true }),
  'new-score': action(({ session, language }) => session.reset({ language })),
  replay: action(replay),
  // The sound ends at once. The promise is for recording that, which waits behind every evaluation.
  stop: action(({ session, report }) => void session.stop().catch(report)),
  undo: async ({ session }) => ((await session.undo()) ? {} : refusal('there is nothing to undo')),
  redo: async ({ session }) => ((await session.redo()) ? {} : refusal('there is nothing to redo')),
  export: async (call) => {
    const score = await scoreOf(call);
    // It brings every format with it, which would double the time that `groovelog/live` takes to load.
    const { formatScore } = await import('../../score/encode.js');
    return { 'binary-data': formatScore(score, 'midi') };
  },
  instruments: () => ({ instruments: instrumentNames() }),
  'score-text': async ({ session, language }) => ({
    text: (await session.inspect('text', { language })) as string,
  }),
  'score-data': inspection('data'),
  'score-events': inspection('events'),
  'score-ast': inspection('ast'),
};

/** Gives the one reply to a request, and never fails. */
export async function answer(request: NreplMessage, context: Context): Promise<NreplMessage> {
  const reply = await perform(request, context).catch((error: unknown) => {
    const { message } = asGroovelogError(error);
    // Clients that were not made for Alda show `err`, and know nothing of `problems`.
    return { ...refusal(message), err: request.op === 'eval' ? `${message}\n` : undefined };
  });
  return { status: ['done'], ...reply, id: request.id, session: request.session };
}

export function refusal(problem: string, ...statuses: string[]): NreplMessage {
  return { status: ['done', 'error', ...statuses], problems: [problem] };
}

async function perform(request: NreplMessage, context: Context): Promise<NreplMessage> {
  const { op, language: named } = parse(REQUEST, request, 'the request');
  if (!Object.hasOwn(OPERATIONS, op)) return refusal(`there is no op ${quote(op)}`, 'unknown-op');
  const language = languageNamed(named ?? context.language ?? context.session.language).name;
  return OPERATIONS[op]!({ ...context, request, language });
}

/** Empty fields are left out, because alda-rb takes any field of a reply for its result. */
async function evaluate(
  { session, request, language, signal }: Call,
  options: { reset?: boolean; silent?: boolean } = {},
) {
  const { code } = parse(CODE, request, 'the request');
  const result = await session.evaluate(code, { ...options, language, signal, remote: true });
  return {
    out: result.output || undefined,
    warnings: result.warnings.length > 0 ? result.warnings : undefined,
  };
}

async function replay(call: Call): Promise<void> {
  const { from, to } = parse(RANGE, call.request, 'the request');
  const score = excerpt(await scoreOf(call), from, to);
  await call.session.stop();
  await call.session.play(score);
}

/** Alda has a score as it was written, with no gaps between the entries. Other languages have what was played. */
async function scoreOf({ session, language }: Call): Promise<Score> {
  if (language !== 'alda') return session.exportScore();
  return (await session.inspect('score', { language })) as Score;
}

function instrumentNames(): string[] {
  const melodic = Array.from({ length: 128 }, (_, program) => aldaInstrumentName(program));
  return [...melodic, 'percussion'].map((name) => aldaInstrument(name)!.name);
}
